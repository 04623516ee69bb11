import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { eventually } from './processes.js';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Without a config file it listens on loopback only. */
export async function startMosquitto() {
  const port = await freePort();
  const child = spawn('/usr/sbin/mosquitto', ['-p', port]);
  onTestFinished(async () => void (child.kill() && (await once(child, 'close'))));
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  await eventually(() => expect(log).toContain('running'));
  return { port, url: `mqtt://127.0.0.1:${port}` };
}
