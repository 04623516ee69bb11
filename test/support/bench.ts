import { expect, onTestFinished } from 'vitest';
import { Emulator } from '../../src/emulator/index.js';
import { openLcd } from '../../src/index.js';

/** Every way to wire a display, as emulator options. */
export const WIRINGS = {
  'PCF8574 at 100 kHz': {},
  'PCF8574 at 400 kHz': { clockHz: 400_000 },
  'PCF8574 with R/W grounded': { rw: false },
  mjkdz: { backpack: 'mjkdz' },
  lcdxio: { backpack: 'lcdxio' },
  MCP23008: { backpack: 'adafruit-mcp23008', clockHz: 400_000 },
  MCP23017: { backpack: 'adafruit-rgb-plate', clockHz: 400_000 },
  '4-bit GPIO': { bus: 'gpio4', rw: false },
  '4-bit GPIO with R/W': { bus: 'gpio4' },
  '8-bit GPIO': { bus: 'gpio8', rw: false },
  '8-bit GPIO with R/W': { bus: 'gpio8' },
};

export const HEART = [0, 10, 31, 31, 14, 4, 0, 0];

export function emulate(options = {}) {
  return new Emulator({ clock: 'virtual', oscillatorKHz: 190, ...options });
}

export const rowsOf = (emulator) => emulator.text.map((row) => row.trimEnd());

/** An open display on a virtual clock. The test fails if a datasheet limit is broken. */
export async function open(emulatorOptions = {}, lcdOptions = {}) {
  const bench = await openFaulty(emulatorOptions, lcdOptions);
  onTestFinished(() => expect(bench.emulator.violations).toEqual([]));
  return bench;
}

/** The same, for tests whose faults break limits on purpose. */
export async function openFaulty(emulatorOptions = {}, lcdOptions = {}) {
  const emulator = emulate(emulatorOptions);
  const lcd = await openLcd({ emulator, ...lcdOptions });
  return { emulator, lcd, rows: () => rowsOf(emulator) };
}

/** Calls back after every pin change, to see what the display shows in passing. */
export function watchEveryChange(emulator, look) {
  const { port } = emulator;
  const drive = port.drive.bind(port);
  port.drive = (mask, levels) => {
    drive(mask, levels);
    look();
  };
}
