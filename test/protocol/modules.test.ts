import { describe, expect, it } from 'vitest';
import { openLcd } from '../../src/index.js';
import { emulate, HEART, open, openFaulty, rowsOf, WIRINGS } from '../support/bench.js';

const MODULES = ['WP1602A', 'WH1602B', 'WC1602A', 'PDC1602M', 'PCM1602B'];

describe.each(Object.entries(WIRINGS))('%s', (_, wiring) => {
  describe.each(MODULES)('with a %s', (module) => {
    it.each([
      ['its own profile', { module, oscillatorKHz: 270 }, 270],
      ['the default profile at 190 kHz', {}, 190],
    ])('breaks no limit under %s', async (_, options, oscillatorKHz) => {
      const { lcd, emulator, rows } = await open({ ...wiring, module, oscillatorKHz }, options);
      await lcd.defineGlyph('@', HEART);
      await lcd.show(['old', 'text']);
      await lcd.clear();
      await lcd.print('ABC @');
      await lcd.refresh();
      expect(rows()).toEqual(['ABC @', '']);
      expect(emulator.glyphs[0][4]).toEqual(HEART);
    });
  });

  it.each([false, true])('starts after a failed power-on reset (keep: %s)', async (keep) => {
    const { lcd, rows } = await open({ ...wiring, resetFails: true }, { keep });
    await lcd.show(['Hello', 'World']);
    expect(rows()).toEqual(['Hello', 'World']);
  });

  it('starts from 8-bit mode, 4-bit mode and every pending half byte', async () => {
    const pendings = Array.from({ length: 32 }, (_, n) => [
      0x28,
      { nibble: n >> 1, rs: !!(n & 1) },
    ]);
    for (const [functionSet, pending] of [[0x30], [0x24], ...pendings]) {
      const emulator = emulate(wiring);
      for (const byte of [functionSet, 0x0f, 0x05, 0x18, 0x48]) {
        emulator.inject({ kind: 'instruction', byte });
      }
      if (pending) emulator.inject({ kind: 'glitch', ...pending });
      const lcd = await openLcd({ emulator, keep: true });
      await lcd.show(['Hello', 'World']);
      expect([rowsOf(emulator), emulator.cursor, emulator.violations]).toEqual([
        ['Hello', 'World'],
        undefined,
        [],
      ]);
    }
  });

  it('loses nothing when a slow clone is redrawn 100 times', async () => {
    const { lcd, rows } = await open({ ...wiring, oscillatorKHz: 140 }, { oscillatorKHz: 140 });
    for (let frame = 0; frame < 100; frame++) {
      const row = String(frame % 10).repeat(16);
      await lcd.show([row, frame]);
      expect(rows()).toEqual([row, String(frame)]);
    }
  });
});

describe('the busy flag', () => {
  it.each(['gpio4', 'gpio8', 'i2c'])('paces a 100 kHz module on %s', async (bus) => {
    const module = { bus, oscillatorKHz: 100, clockHz: 400_000, resetFails: true };
    const { lcd, rows } = await open(module, { busyFlag: true });
    await lcd.clear();
    await lcd.print('Slow but whole');
    expect(rows()).toEqual(['Slow but whole', '']);
  });

  it('is needed at that speed', async () => {
    const { emulator } = await openFaulty(
      { bus: 'gpio4', oscillatorKHz: 100 },
      { busyFlag: false },
    );
    expect(emulator.violations[0].kind).toBe('busy');
  });

  it('ends in an error if it never drops', async () => {
    const emulator = emulate({ bus: 'gpio4' });
    emulator.inject({ kind: 'unplug' });
    await expect(openLcd({ emulator })).rejects.toMatchObject({ code: 'BUSY_TIMEOUT' });
  });

  it.each([{}, { bus: 'gpio4' }])('survives a 3 s stall in mid-update (%o)', async (wiring) => {
    const { lcd, emulator, rows } = await open(wiring);
    const { clock } = emulator;
    const rest = clock.restUntil.bind(clock);
    clock.restUntil = (deadlineNs) => rest(deadlineNs + 3e9);
    await lcd.show(['Late, but never', 'corrupt']);
    expect(rows()).toEqual(['Late, but never', 'corrupt']);
  });
});
