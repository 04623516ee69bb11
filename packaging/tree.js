// A package's files are an object from path to content: text, bytes, or one of the two below.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const executable = (content) => ({ content, isExecutable: true });
export const linkTo = (target) => ({ target });

export const read = (path) => readFileSync(join(ROOT, path));
export const readText = (path) => read(path).toString();
export const readJson = (path) => JSON.parse(readText(path));

/** The same files, moved into this folder. */
export function under(folder, tree) {
  return Object.fromEntries(
    Object.entries(tree).map(([path, file]) => [`${folder}/${path}`, file]),
  );
}

/** The project's files in this folder whose path matches, at the place that they have now. */
export function copyOf(folder, wanted = /./) {
  const paths = readdirSync(join(ROOT, folder), { recursive: true })
    .filter((path) => wanted.test(path))
    .map((path) => `${folder}/${path}`)
    .filter((path) => statSync(join(ROOT, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, read(path)]));
}
