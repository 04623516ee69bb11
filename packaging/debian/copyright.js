import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, readText, ROOT } from '../tree.js';

/** charlcd's licence, and then that of each package in these folders. */
export function copyright(folders) {
  const parts = folders.map((folder) => {
    const { name, version, license, author } = readJson(`${folder}/package.json`);
    return `${name} ${version} (${license})\n\n${licenceIn(folder) ?? standIn(name, license, author)}`;
  });
  const own = `${readText('LICENSE')}\ncharlcd bundles the following packages.`;
  return `${[own, ...parts].join(`\n\n${'-'.repeat(72)}\n`)}\n`;
}

function licenceIn(folder) {
  const name = readdirSync(join(ROOT, folder)).find((one) => /^licen[cs]e/i.test(one));
  return name && readText(`${folder}/${name}`).replaceAll('\r', '').trim();
}

/** For a package that names its licence, but has no file of it. */
function standIn(name, license, author) {
  if (license !== 'MIT' || !author) throw new Error(`The licence of ${name} is unknown.`);
  return `By ${author.name ?? author}, under the MIT licence, whose terms are given above.`;
}
