import fs from 'node:fs';

interface Manifest {
  readonly version: string;
  /** Only in the Debian package: the modules that would need a compiler. */
  readonly leftOut?: readonly string[];
}

/** A file by its path from the package's root. This file and the CLI's bundle lie equally deep. */
export function packageFile(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}

function readManifest(): Manifest {
  return JSON.parse(fs.readFileSync(packageFile('package.json'), 'utf8')) as Manifest;
}

export function packageVersion(): string {
  return readManifest().version;
}

export function isLeftOut(module: string): boolean {
  try {
    return readManifest().leftOut?.includes(module) ?? false;
  } catch {
    // Inside another program's bundle there is no manifest.
    return false;
  }
}
