import { execFile } from 'node:child_process';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SYSTEMS = '/var/cache/charlcd/debian';
export const KERNEL = join(tmpdir(), `charlcd-kernel-${userInfo().uid}`);
export const RELEASE = join(ROOT, 'release');

export async function sh(command, cwd = ROOT) {
  return (await promisify(execFile)('sh', ['-c', command], { cwd, maxBuffer: 1 << 26 })).stdout;
}

/** Runs once, before all the files of this project. */
export async function setup() {
  await Promise.all([
    sh('npm run package'),
    sh(`bash test/debian/systems.sh ${SYSTEMS} ${KERNEL}`),
  ]);
}
