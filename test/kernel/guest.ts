import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../support/processes.js';

const run = promisify(execFile);
const CACHE = join(tmpdir(), `charlcd-kernel-${userInfo().uid}`);

/** Boots once, with no network, runs each shell command in turn, and returns what each did. */
export async function runInGuest(prelude, commands) {
  await run('bash', [`${ROOT}/test/kernel/guest/build.sh`, CACHE]);
  const out = mkdtempSync(join(tmpdir(), 'charlcd-guest-'));
  const steps = Object.values(commands).map(
    (command, index) => `
      echo > /proc/lcdprobe
      (${command}) > /out/${index}.output 2>&1
      echo $? > /out/${index}.status
      cat /proc/lcdprobe > /out/${index}.log`,
  );
  writeFileSync(`${out}/script`, [prelude, ...steps].join('\n'));

  const shares = { usr: '/usr', node: dirname(process.execPath), project: ROOT, out };
  const machine = '-accel tcg -cpu qemu64 -m 1024 -nodefaults -nic none -display none -no-reboot';
  const args = [
    ...machine.split(' '),
    ...['-kernel', `${CACHE}/vmlinuz`, '-initrd', `${CACHE}/initrd`],
    ...['-append', 'console=ttyS0 quiet panic=-1', '-serial', `file:${out}/console`],
    ...Object.entries(shares).flatMap(([tag, path]) => [
      '-virtfs',
      `local,path=${path},mount_tag=${tag},security_model=none${tag === 'out' ? '' : ',readonly=on'}`,
    ]),
  ];
  try {
    await run('qemu-system-x86_64', args, { timeout: 800_000 });
    const read = (name) => readFileSync(`${out}/${name}`, 'utf8');
    if (!existsSync(`${out}/${steps.length - 1}.log`))
      throw new Error(`The guest died:\n${read('console')}`);
    const results = Object.keys(commands).map((name, index) => [
      name,
      {
        status: Number(read(`${index}.status`)),
        output: read(`${index}.output`),
        log: read(`${index}.log`),
      },
    ]);
    return Object.fromEntries(results);
  } finally {
    rmSync(out, { recursive: true });
  }
}
