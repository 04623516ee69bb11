// The three drivers, each on the project's emulator. Each returns a function that shows a frame.
import { once } from 'node:events';
import { openSync, writeSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { openLcd } from '../dist/index.js';
import { loadIoctl } from '../dist/linux/ioctl.js';

const require = createRequire(import.meta.url);
// A pin change on the emulator is free. So each one also makes the system call that its back end
// would make, on /dev/null.
const sink = openSync('/dev/null', 'w');
const FIOCLEX = 0x5451;

function requireWith(name, replacements) {
  const load = Module._load;
  Module._load = (request, ...rest) => replacements[request] ?? load(request, ...rest);
  try {
    return require(name);
  } finally {
    Module._load = load;
  }
}

export async function charlcd(emulator, options = {}) {
  const { port } = emulator;
  if (port.drive) {
    const [ioctl, drive, values] = [loadIoctl(), port.drive.bind(port), Buffer.alloc(16)];
    port.drive = (mask, levels) => {
      ioctl(sink, FIOCLEX, values);
      drive(mask, levels);
    };
  }
  const lcd = await openLcd({ emulator, repairIntervalMs: 0, ...options });
  return (rows) => lcd.show(rows);
}

export async function npmLcd({ port, setup }) {
  const digit = Buffer.from('1');
  class Gpio {
    constructor(line) {
      this.mask = 1 << line;
      this.writeSync(0);
    }
    writeSync(level) {
      writeSync(sink, digit, 0, 1, 0);
      port.drive(this.mask, level ? this.mask : 0);
    }
  }
  const Lcd = requireWith('lcd', { onoff: { Gpio } });
  const lcd = new Lcd({ ...setup.pins, cols: 20, rows: 4 });
  await once(lcd, 'ready');
  return async (rows) => {
    for (const [row, text] of rows.entries()) {
      lcd.setCursor(0, row);
      await new Promise((resolve) => lcd.print(text, resolve));
    }
  };
}

export function liquidCrystal(emulator) {
  const { port, clock } = emulator;
  const bus = {
    sendByteSync(_, byte) {
      const [startNs, { wireNs }] = [clock.nowNs(), emulator.counters];
      port.write(Uint8Array.of(byte));
      clock.spinUntil(startNs + emulator.counters.wireNs - wireNs);
    },
  };
  const usleep = (us) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, us / 1000);
  const Lcd = requireWith('raspberrypi-liquid-crystal', {
    'i2c-bus': { openSync: () => bus },
    sleep: { usleep },
  });
  const lcd = new Lcd(1, 0x27, 20, 4);
  lcd.beginSync();
  return (rows) => rows.forEach((text, row) => lcd.printLineSync(row, text));
}
