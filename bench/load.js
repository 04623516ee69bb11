import { setTimeout as sleep } from 'node:timers/promises';
import { Emulator } from '../dist/emulator/index.js';
import { openLcd } from '../dist/index.js';
import { frameOf, megabytes, percentile, report } from './tools.js';

const WIRINGS = {
  'I2C 100 kHz': {},
  'I2C 400 kHz': { clockHz: 400_000 },
  '4-bit GPIO': { bus: 'gpio4', rw: false },
  '8-bit GPIO, busy flag': { bus: 'gpio8' },
};
const IDLE_MS = 10_500;

/** The time between turns of the event loop, while frames are sent back to back. */
async function loopHoldMs(lcd) {
  const sendFrames = async (count) => {
    while (count-- > 0) await lcd.show(frameOf(count % 2 ? 'a' : 'b'));
  };
  await sendFrames(50);
  const holds = [];
  let lastMs = performance.now();
  let turn = setImmediate(function record() {
    const nowMs = performance.now();
    // The loop spins freely while a transfer is on the wire. Those turns would hide the long ones.
    if (nowMs - lastMs > 0.05) holds.push(nowMs - lastMs);
    lastMs = nowMs;
    turn = setImmediate(record);
  });
  await sendFrames(400);
  clearImmediate(turn);
  return percentile(holds, 0.99);
}

async function idleShare() {
  const before = process.cpuUsage();
  await sleep(IDLE_MS);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / IDLE_MS;
}

const rows = [];
for (const [wiring, options] of Object.entries(WIRINGS)) {
  const lcd = await openLcd({ emulator: new Emulator({ size: '20x4', ...options }) });
  const holdMs = await loopHoldMs(lcd);
  await lcd.setLine(0, 'ąćęłńóśź');
  const idle = await idleShare();
  rows.push({
    wiring,
    'loop held (p99)': `${holdMs.toFixed(2)} ms`,
    'idle CPU': `${(100 * idle).toFixed(2)}%`,
  });
  await lcd.close();
}
report("Cost to the program, with the emulator's own work included", rows);

const lcd = await openLcd({ emulator: new Emulator({ size: '20x4', clock: 'virtual' }) });
const heaps = [];
for (let updates = 1; updates <= 1_000_000; updates++) {
  await lcd.show([`Update ${updates}`, 'Łódź ♥']);
  if (![10_000, 100_000, 1_000_000].includes(updates)) continue;
  globalThis.gc();
  heaps.push({ updates, heap: megabytes(process.memoryUsage().heapUsed) });
}
report('Memory', heaps);
