// What the examples share. They run on the emulator unless told otherwise:
//   node examples/hello.js [--i2c 0x27 | --gpio] [--size 20x4] [--seconds 5]
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openLcd } from 'charlcd';
import { Emulator } from 'charlcd/emulator';

const { values: flags } = parseArgs({
  options: {
    i2c: { type: 'string' },
    gpio: { type: 'boolean' },
    size: { type: 'string', default: '16x2' },
    seconds: { type: 'string', default: 'Infinity' },
  },
});

function wiring() {
  if (flags.i2c) return { i2c: { address: Number(flags.i2c) } };
  if (flags.gpio) return { gpio: { rs: 25, e: 24, data: [23, 17, 18, 22] } };
  return { emulator: new Emulator({ size: flags.size }) };
}

const options = { ...wiring(), size: flags.size };
export const lcd = await openLcd(options);

/** Prints the emulator's screen. With a real display there is nothing to do. */
export function peek() {
  if (options.emulator) console.log(String(options.emulator));
}

/** Draws now, and again each second until `--seconds` have passed. */
export async function everySecond(draw) {
  for (let second = 0; second < Number(flags.seconds); second++) {
    if (second > 0) await sleep(1000 - (Date.now() % 1000));
    await draw();
    peek();
  }
  await lcd.close();
}
