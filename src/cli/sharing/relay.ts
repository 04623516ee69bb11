// The sender's end of the holder's socket.
import net from 'node:net';
import { placeOf } from '../../display/opening/connect.js';
import type { Settings } from '../../display/opening/options.js';
import { isErrno } from '../../linux/errno.js';
import { LcdError } from '../../util/errors.js';
import { DRAWING_METHODS, type ServerCalls } from './calls.js';
import { isAlive, type Reply, socketsOn } from './socket.js';

const PATIENCE_MS = 4000;

/** Calls that are carried out by the process behind this socket. */
export function relayTo(path: string, holder: string): ServerCalls {
  const methods = [...DRAWING_METHODS, 'read', 'checkLamp', 'command'].map((method) => [
    method,
    (...args: unknown[]) => send(path, holder, [method, ...args]),
  ]);
  return Object.fromEntries(methods) as ServerCalls;
}

function send(path: string, holder: string, request: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const fail = (code: LcdError['code'], problem: string): void =>
      reject(new LcdError(code, `The display is held by ${holder}, ${problem}`));
    let answer = '';
    const socket = net.connect(path).setEncoding('utf8').end(JSON.stringify(request));
    const timer = setTimeout(() => {
      fail('IN_USE', `which has not answered for ${PATIENCE_MS / 1000} s. It may have hung.`);
      socket.destroy();
    }, PATIENCE_MS);
    socket.on('data', (text: string) => (answer += text));
    socket.on('error', (error) => {
      if (isErrno(error, 'EACCES', 'EPERM')) {
        fail(
          'NO_PERMISSION',
          "which takes commands only from those whom the device's mode lets in.",
        );
      }
    });
    socket.on('close', () => {
      clearTimeout(timer);
      try {
        const { result, error } = JSON.parse(answer) as Reply;
        if (error) reject(new LcdError(error.code ?? 'IO_ERROR', error.message));
        else resolve(result);
      } catch {
        fail(
          'CLOSED',
          'which cannot be reached. It may just have ended, or be in another container.',
        );
      }
    });
  });
}

/** The server for this wiring. It is found even while its display is away. */
export async function findServer(settings: Settings, need: string): Promise<ServerCalls> {
  const place = await placeOf(settings);
  const alive = [];
  for (const socket of socketsOn('serve', place))
    if (await isAlive(socket.path)) alive.push(socket);
  const same = alive.filter(({ id }) => id === place.id);
  const isOpen = (id: string): boolean => id.endsWith('-any');
  const [server, rival] =
    same.length > 0 ? same : alive.filter(({ id }) => isOpen(id) || isOpen(place.id));
  if (server && !rival) return relayTo(server.path, 'charlcd serve');
  const problem = rival
    ? `several run for a display ${place.description}. Give its address, or use MQTT or HTTP.`
    : `none runs for the display ${place.description}. Start it with the same wiring or config.`;
  throw new LcdError('NO_DEVICE', `${need} goes to charlcd serve, and ${problem}`);
}
