// The format of deb(5), written without dpkg, so that any Linux can make it.
import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';

const BLOCK_BYTES = 512;

export const gzip = (content) => gzipSync(content, { level: 9 });

/** `fields` are those of the control file, and `scripts` the maintainer scripts. */
export function archive({ fields, scripts, files, date }) {
  const entries = entriesOf(files);
  const sizeKiB = entries.reduce(
    (sum, { bytes }) => sum + (Math.ceil(bytes.length / 1024) || 1),
    0,
  );
  const control = Object.entries({ ...fields, 'Installed-Size': sizeKiB })
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('');
  const md5sums = entries
    .filter(({ type }) => type === 'File')
    .map(({ path, bytes }) => `${createHash('md5').update(bytes).digest('hex')}  ${path}\n`)
    .join('');
  return ar(date, {
    'debian-binary': Buffer.from('2.0\n'),
    'control.tar.gz': gzip(tar(date, entriesOf({ control, md5sums, ...scripts }))),
    'data.tar.gz': gzip(tar(date, entries)),
  });
}

/** In order, with each folder before what is in it. */
function entriesOf(tree) {
  const foldersOf = (path) =>
    path.includes('/') ? [`${dirname(path)}/`, ...foldersOf(dirname(path))] : [''];
  const paths = new Set(Object.keys(tree).flatMap((path) => [path, ...foldersOf(path)]));
  return [...paths].sort().map((path) => {
    const file = tree[path];
    const bytes = Buffer.alloc(0);
    if (file === undefined) return { path, bytes, type: 'Directory', mode: 0o755 };
    if (file.target)
      return { path, bytes, type: 'SymbolicLink', mode: 0o777, linkpath: file.target };
    const mode = file.isExecutable ? 0o755 : 0o644;
    return { path, bytes: Buffer.from(file.content ?? file), type: 'File', mode };
  });
}

function tar(mtime, entries) {
  const owner = { uid: 0, gid: 0, uname: 'root', gname: 'root' };
  const blocks = entries.flatMap(({ path, bytes, ...rest }) => {
    const header = new Header({ ...rest, ...owner, path: `./${path}`, size: bytes.length, mtime });
    if (header.encode()) throw new Error(`dpkg could not read the name ${path}.`);
    return [header.block, bytes, Buffer.alloc(-bytes.length & (BLOCK_BYTES - 1))];
  });
  return Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK_BYTES)]);
}

function ar(date, members) {
  const parts = Object.entries(members).flatMap(([name, bytes]) => {
    // The name, time, user, group, mode and size, each with its width.
    const columns = [
      [name, 16],
      [Math.floor(date / 1000), 12],
      [0, 6],
      [0, 6],
      [100644, 8],
      [bytes.length, 10],
    ];
    const header = columns.map(([value, width]) => String(value).padEnd(width)).join('');
    return [`${header}\`\n`, bytes, '\n'.repeat(bytes.length % 2)];
  });
  return Buffer.concat(['!<arch>\n', ...parts].map((part) => Buffer.from(part)));
}
