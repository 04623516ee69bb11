import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { freePort } from '../support/mosquitto.js';
import { scratchFile } from '../support/processes.js';

/** The messages of the "ethlcd" connection, which reaches an HD44780 over TCP at a fixed port. */
const ETHLCD = { port: 2425, instruction: 1, data: 2, buttons: 3 };
const ROW_STARTS = [0x00, 0x40, 0x14, 0x54];
let displays = 0;

export function start(command, ...args) {
  const child = spawn(command, args.map(String), { stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** As much of a 20x4 as is needed to read it. Any cell with dots that is not ASCII reads as a block. */
async function startDisplay() {
  const host = `127.0.0.${2 + (displays++ % 250)}`;
  const [ddram, cgram] = [Buffer.alloc(128, ' '), Buffer.alloc(64)];
  let [memory, address] = [ddram, 0];
  const server = createServer({ noDelay: true }, (socket) => {
    socket
      .on('error', () => undefined)
      .on('data', ([kind, byte]) => {
        if (kind === ETHLCD.data) memory[address++] = byte;
        if (kind === ETHLCD.instruction && byte >= 0x40)
          [memory, address] = byte & 0x80 ? [ddram, byte & 0x7f] : [cgram, byte & 0x3f];
        if (kind === ETHLCD.buttons) server.emit('poll');
        socket.write(Buffer.from(kind === ETHLCD.buttons ? [kind, 0xff] : [kind]));
      });
  });
  await once(server.listen(ETHLCD.port, host), 'listening');
  onTestFinished(() => void server.close());
  const isLit = (code) =>
    code > 0x7d ||
    cgram
      .subarray(8 * (code & 7))
      .subarray(0, 8)
      .some((row) => row & 0x1f);
  const characterOf = (code) =>
    code >= 0x20 && code < 0x7e ? String.fromCharCode(code) : isLit(code) ? '█' : ' ';
  return {
    host,
    rows: () =>
      ROW_STARTS.map((first) =>
        Array.from(ddram.subarray(first, first + 20), characterOf)
          .join('')
          .trimEnd(),
      ),
    /** LCDd asks for keys between its frames, and draws several frames to each question. */
    async settle() {
      for (let count = 0; count < 3; count++) await once(server, 'poll');
    },
  };
}

/** Debian's LCDd, with its own HD44780 driver. */
export async function startLcdd() {
  const [port, display] = [await freePort(), await startDisplay()];
  const drivers = readdirSync('/usr/lib')
    .map((name) => `/usr/lib/${name}/lcdproc/`)
    .find(existsSync);
  const sections = {
    server: `DriverPath=${drivers} Driver=hd44780 Bind=127.0.0.1 Port=${port} ServerScreen=blank Heartbeat=off TitleSpeed=0 FrameInterval=15000`,
    menu: 'MenuKey=Escape EnterKey=Enter UpKey=Up DownKey=Down LeftKey=Left RightKey=Right',
    hd44780: `ConnectionType=ethlcd Device=${display.host} Size=20x4 Keypad=yes DelayBus=no`,
  };
  const text = Object.entries(sections).map(
    ([name, keys]) => `[${name}]\n${keys.replaceAll(' ', '\n')}\n`,
  );
  const child = start('/usr/sbin/LCDd', '-f', '-c', scratchFile(text.join(''), 'LCDd.conf'));
  await display.settle();
  let onExit;
  child.once('exit', () => onExit?.());
  const unlessItCrashes = (work) =>
    new Promise((resolve, reject) => work.then((onExit = resolve), reject));
  return { ...display, port, unlessItCrashes };
}
