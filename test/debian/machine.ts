// A Debian under systemd, with no network. Commands and their output pass through a shared folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { KERNEL, SYSTEMS } from './systems.js';

const LOOP = `
  cd /mnt
  touch booted
  while true; do
    until [ -e command ]; do sleep 0.3; done
    mv command running
    bash -e running > output 2>&1 < /dev/null
    echo $? > draft
    mv draft status
  done`;

export async function bootMachine() {
  const folder = mkdtempSync(join(tmpdir(), 'charlcd-machine-'));
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const put = (name, content) => writeFileSync(join(folder, name), content);
  put('commands.sh', LOOP);
  const qemu = spawn('qemu-system-x86_64', [
    ...'-accel tcg -cpu qemu64 -m 1536 -nodefaults -nic none -display none'.split(' '),
    ...['-kernel', `${KERNEL}/vmlinuz`, '-initrd', `${SYSTEMS}/initrd`],
    ...['-append', 'console=ttyS0 quiet mitigations=off', '-serial', `file:${folder}/console`],
    ...['-drive', `file=${SYSTEMS}/disk.img,format=raw,if=virtio,snapshot=on`],
    ...['-virtfs', `local,path=${folder},mount_tag=out,security_model=none`],
  ]);

  async function take(name) {
    for (let waits = 0; !existsSync(join(folder, name)); waits++) {
      if (waits > 4000 || qemu.exitCode !== null)
        throw new Error(`No ${name}:\n${read('console')}`);
      await sleep(100);
    }
    const content = read(name);
    rmSync(join(folder, name));
    return content;
  }

  const machine = {
    /** Into the folder in which commands start. */
    put,
    booted: () => take('booted'),
    async attempt(command) {
      put('next', command);
      renameSync(join(folder, 'next'), join(folder, 'command'));
      return { status: Number(await take('status')), output: read('output').trim() };
    },
    async run(command) {
      const { status, output } = await machine.attempt(command);
      if (status !== 0) throw new Error(`${command}\nexited ${status}:\n${output}`);
      return output;
    },
    async stop() {
      if (qemu.kill()) await once(qemu, 'close');
      rmSync(folder, { recursive: true });
    },
  };
  await machine.booted().catch(async (error) => {
    await machine.stop();
    throw error;
  });
  return machine;
}
