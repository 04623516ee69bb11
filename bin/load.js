// Loads the CLI's bundles, and keeps V8's compiled code for the next run. Compiling is otherwise
// a quarter of a command's time. Without the cache everything works the same.
const fs = require('node:fs');
const { Script } = require('node:vm');
const { pathToFileURL } = require('node:url');

const PARAMETERS = 'module, require, importModule, fileUrl';

/** Code from there is run, so the folder must be this user's alone. */
function cacheFolder() {
  const uid = process.geteuid();
  const folder = `${process.env.TMPDIR || '/tmp'}/charlcd-code-${uid}`;
  if (!fs.existsSync(folder)) fs.mkdirSync(folder, { mode: 0o700 });
  const stats = fs.lstatSync(folder);
  if (!stats.isDirectory() || stats.uid !== uid || stats.mode & 0o077) throw new Error('Not ours');
  return folder;
}

function quietly(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** V8 keeps only the functions that have run, so each `purpose` has a cache of its own. */
function load(name, purpose) {
  const filename = require.resolve(`../dist/cli/${name}.cjs`);
  const { ino, ctimeMs } = fs.statSync(filename);
  const key = [name, purpose, process.version, process.arch].join('-');
  const path = quietly(() => `${cacheFolder()}/${key}`);
  // V8 itself compares only the length of the source.
  const stamp = Buffer.from(`${ino} ${ctimeMs}`.padEnd(64));
  const kept = path && quietly(() => fs.readFileSync(path));
  const cachedData = kept && stamp.compare(kept, 0, 64) === 0 ? kept.subarray(64) : undefined;

  const source = `(function (${PARAMETERS}) {${fs.readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData });
  if (path && (!cachedData || script.cachedDataRejected)) {
    process.once('exit', (status) => status === 0 && quietly(() => save(path, stamp, script)));
  }
  const module = { exports: {} };
  const requireOrLoad = (wanted) => (wanted === 'yaml' ? loadYaml() : require(wanted));
  script.runInThisContext()(
    module,
    requireOrLoad,
    (wanted) => import(wanted),
    pathToFileURL(filename).href,
  );
  return module.exports;
}

let yaml;
const loadYaml = () => (yaml ??= load('yaml', 'any'));

function save(path, stamp, script) {
  const draft = `${path}.${process.pid}`;
  const fd = fs.openSync(draft, 'w');
  try {
    fs.writeFileSync(fd, Buffer.concat([stamp, script.createCachedData()]));
    // V8 does not check the contents, so a power cut must not leave half of them.
    fs.fsyncSync(fd);
    fs.renameSync(draft, path);
  } finally {
    fs.closeSync(fd);
    fs.rmSync(draft, { force: true });
  }
}

const words = process.argv.slice(2);
const kind = words.includes('print') ? 'print' : 'other';
module.exports = load('bundle', /[^ -~]/.test(words.join('')) ? `${kind}-unicode` : kind);
