import { describe, expect, it } from 'vitest';
import { Emulator } from '../../src/emulator/index.js';
import { BOARDS } from '../../src/hardware/boards.js';
import { openLcd } from '../../src/index.js';
import { HEART, open, openFaulty } from '../support/bench.js';
import { fakeLinux } from '../support/fake-linux.js';

const VERSIONS = Object.entries(BOARDS).flatMap(([backpack, { lamps }]) =>
  (lamps.length > 0 ? lamps : [{}]).map(({ chip, registers = [] }) => ({
    backpack,
    chip,
    channels: registers.length,
  })),
);
const ORANGE = { 3: [255, 128, 0], 1: [255, 255, 255], 0: [255, 255, 255] };
const near = (levels) => levels.map((level) => (level ? expect.closeTo(level, -0.5) : 0));

describe.each(VERSIONS)('$backpack with $chip', ({ backpack, chip, channels }) => {
  const board = { backpack, backlightChip: chip };

  it.each([100_000, 250_000, 400_000])(
    'shows text, glyphs and colour at %i Hz',
    async (clockHz) => {
      const { lcd, emulator, rows } = await open({ ...board, clockHz });
      await lcd.show(['Łódź 21.5°C ♥', '0123456789abcdef']);
      await lcd.setBacklight('#ff8000');
      expect([rows(), emulator.glyphs[0][12]]).toEqual([
        ['Łódź 21.5°C ♥', '0123456789abcdef'],
        HEART,
      ]);
      expect(emulator.light).toEqual(near(ORANGE[channels]));
      await lcd.clear();
      await lcd.print('x');
      expect(rows()).toEqual(['x', '']);
    },
  );

  it('is restored after a power cut, and does not blink while it is healthy', async () => {
    const { lcd, emulator, rows } = await open(board);
    await Promise.all([
      lcd.show('Tea ♥'),
      lcd.setBacklight('#2080ff'),
      lcd.setBrightness(0.6),
      lcd.setContrast(0.6),
    ]);
    const look = () => [rows(), emulator.light, emulator.driveVolts];
    const before = look();
    emulator.resetCounters();
    await emulator.advance(11_000);
    expect(emulator.counters).toMatchObject({
      backlightChanges: 0,
      blankings: 0,
      clears: 0,
      lineModeChanges: 0,
    });
    emulator.inject({ kind: 'power-cycle' });
    expect(rows()).toEqual(['', '']);
    await emulator.advance(6000);
    expect(look()).toEqual(before);
  });

  if (channels === 0) return;
  it('dims as the eye sees it, and only zero is dark', async () => {
    const { lcd, emulator } = await open(board);
    const powers = [];
    for (const brightness of [0, 0.001, 0.5, 1]) {
      await lcd.setBrightness(brightness);
      powers.push(emulator.light[0]);
    }
    expect(powers).toEqual([0, 1, ...near([0.184 * 255]), 255]);
  });
});

it.each(['aip31068', 'st7032'])(
  'a full 16x2 on %s takes at most 42 wire bytes at 100 kHz',
  async (backpack) => {
    const { lcd, emulator } = await open({ backpack });
    emulator.resetCounters();
    await lcd.show(['a'.repeat(16), 'b'.repeat(16)]);
    expect(emulator.counters.wireBytes).toBeLessThanOrEqual(42);
  },
);

it.each([0, 1, 2, 7, 20])(
  'a transfer that breaks off after %i bytes is put right',
  async (after) => {
    const { lcd, emulator, rows } = await openFaulty({ backpack: 'grove-rgb', size: '40x2' });
    emulator.inject({ kind: 'nack' }, { after });
    await lcd.show(['0123456789'.repeat(4), 'é♥']);
    expect(rows()).toEqual(['0123456789'.repeat(4), 'é♥']);
  },
);

describe('an ST7032', () => {
  it.each([3.3, 5])(
    'at %f V starts at 4.5 V of drive, and follows the contrast',
    async (supplyVolts) => {
      const { lcd, emulator } = await open({ backpack: 'st7032', supplyVolts });
      expect(emulator.driveVolts).toBeCloseTo(4.5, 1);
      await lcd.setContrast(1);
      expect(emulator.driveVolts).toBeGreaterThan(4.9);
      await lcd.setContrast(0);
      expect(emulator.driveVolts).toBeLessThan(2.6);
    },
  );

  it('is a safe guess for an AiP31068', async () => {
    const { emulator } = fakeLinux({ emulator: new Emulator({ backpack: 'aip31068' }) });
    const lcd = await openLcd({ i2c: { backpack: 'st7032' } });
    await lcd.show('First');
    await lcd.close();
    expect(emulator.text[0].trim()).toBe('First');
  });

  it('uses only the six slots that every glass has', async () => {
    const { lcd, rows } = await open({ backpack: 'st7032' });
    await lcd.show('ą ć ę ł ń ś ź ż');
    expect(rows()[0]).toBe('ą ć ę ł ń ś z z');
  });
});

describe.each([{ bus: 'gpio4', rw: false }, { bus: 'gpio8', rw: false }, {}, { rw: false }])(
  'a WS0010 on %j',
  (wiring) => {
    it.each([
      { kind: 'glitch', nibble: 4 },
      { kind: 'instruction', byte: 0x1f },
      { kind: 'power-cycle' },
    ])('recovers from %j', async (fault) => {
      const { lcd, emulator, rows } = await openFaulty({ ...wiring, module: 'WS0010' });
      await lcd.clear();
      await lcd.show('OLED ♥');
      expect([rows(), emulator.violations]).toEqual([['OLED ♥', ''], []]);
      emulator.inject(fault);
      await emulator.advance(7000);
      expect(rows()).toEqual(['OLED ♥', '']);
    });
  },
);

describe('a backlight that only switches', () => {
  it('takes the nearest colour, and is lit at any brightness above zero', async () => {
    const { lcd, emulator } = await open({ backpack: 'adafruit-rgb-plate' });
    const seen = [];
    for (const [color, brightness] of [
      ['#F20', 1],
      ['#003040', 0.1],
      ['#000000', 1],
      ['red', 0],
    ]) {
      await Promise.all([
        lcd.setBacklight(color),
        lcd.setBrightness(brightness),
        lcd.setContrast(0.2),
      ]);
      seen.push(emulator.backlight);
    }
    expect(seen).toEqual(['red', 'cyan', false, false]);
  });

  it('behind a custom transport is given only on, off and the named colours', async () => {
    const given = [];
    const note = async (backlight) => void given.push(backlight);
    const transport = { width: 4, write: async () => undefined, reset: note, setBacklight: note };
    const lcd = await openLcd({ transport, backlight: '#0000c0' });
    await lcd.setBacklight('#ff1000');
    await lcd.setBrightness(0.4);
    await lcd.setBrightness(0);
    await lcd.close();
    expect(given).toEqual(['blue', 'red', false]);
  });
});

it.each([
  [{ i2c: { backpack: 'grove' } }, /grove-rgb/],
  [{ i2c: { backpack: 'st7032', supplyVolts: 12 } }, /3.3 or 5/],
  [{ i2c: {}, pwmPin: 4 }, /12, 13, 18, 19/],
  [{ gpio: { rs: 25, e: 24, data: [23, 17, 18, 22] }, pwmPin: 18 }, /pwmPin uses pin 18/],
  [{ i2c: {}, pwmPin: 12, keys: { up: 12 } }, /a key already uses/],
  [{ i2c: {}, contrast: 50 }, /0 to 1/],
])('%j is refused', (options, message) => expect(openLcd(options)).rejects.toThrow(message));

describe('the lines of a WS0010 have 64 cells', () => {
  it('so its address runs on from 0x27 to 0x28', async () => {
    const { lcd } = await open({ module: 'WS0010', size: '20x4' });
    await lcd.setCursorStyle('line');
    await lcd.setEntryMode({ shift: true });
    await lcd.print('x', { row: 2, col: 19 });
    expect(await lcd.readStatus()).toMatchObject({ address: 0x28 });
  });

  it('and a 20x4 has each row in its place, also after a whole turn of shifting', async () => {
    const { lcd, emulator } = await open({ module: 'WS0010', size: '20x4' });
    const rows = [...'abcd'].map((letter) => letter.repeat(20));
    await lcd.show(rows);
    expect(emulator.text).toEqual(rows);
    await lcd.shift(40);
    expect(emulator.text).not.toEqual(rows);
    await lcd.shift(24);
    expect(emulator.text).toEqual(rows);
  });

  it('and its check finds a fault', async () => {
    const { lcd, emulator, rows } = await openFaulty({ module: 'WS0010' });
    await lcd.show('OLED');
    emulator.inject({ kind: 'power-cycle' });
    await emulator.advance(2000);
    expect(rows()).toEqual(['OLED', '']);
  });
});
