import { describe, expect, it } from 'vitest';
import { open } from '../support/bench.js';

const frame = (character) => Array(4).fill(character.repeat(20));

async function measure(options, action) {
  const { lcd, emulator, rows } = await open({ size: '20x4', ...options });
  await lcd.show(frame('a'));
  emulator.resetCounters();
  await action(lcd, emulator);
  return { ...emulator.counters, rows: rows() };
}

describe('traffic', () => {
  it.each([
    [100_000, 320, 4],
    [400_000, 400, 1],
  ])('a whole 20x4 at %i Hz is within 5% of %i bytes', async (clockHz, limit, transfers) => {
    const sent = await measure({ clockHz }, (lcd) => lcd.show(frame('b')));
    expect(sent).toMatchObject({ instructions: 0, dataWrites: 80, transfers });
    expect(sent.wireBytes).toBeLessThanOrEqual(1.05 * limit);
  });

  it.each([10_000, 100_000, 400_000])('no transfer holds a %i Hz bus for long', async (clockHz) => {
    const { lcd, emulator } = await open({ size: '20x4', clockHz });
    const lengths = [];
    const write = emulator.port.write.bind(emulator.port);
    emulator.port.write = (bytes) => (lengths.push(bytes.length + 1), write(bytes));
    await lcd.show(['ąćęłńóśź', ...frame('x')]);
    expect(Math.max(...lengths)).toBeLessThanOrEqual(Math.max(16, clockHz / 9 / 100));
  });

  it.each([
    {},
    { clockHz: 400_000 },
    { backpack: 'adafruit-mcp23008' },
    { backpack: 'adafruit-rgb-plate' },
  ])('one changed cell costs at most 12 bytes (%o)', async (options) => {
    const sent = await measure(options, (lcd) =>
      lcd.show(Object.assign(frame('a'), { 2: 'aaaaabaaaaaaaaaaaaaa' })),
    );
    expect(sent.dataWrites).toBe(1);
    expect(sent.wireBytes).toBeLessThanOrEqual(12);
  });

  it('10,000 calls in one tick send one frame', async () => {
    const sent = await measure({}, (lcd) =>
      Promise.all(
        Array.from({ length: 10_000 }, (_, count) => lcd.show(frame(String(count % 10)))),
      ),
    );
    expect(sent).toMatchObject({ dataWrites: 80, rows: frame('9') });
  });

  it('shorter text leaves no digit and needs no Clear, and a repeat sends nothing', async () => {
    const { lcd, emulator, rows } = await open();
    await lcd.show('CO2 1000');
    emulator.resetCounters();
    await lcd.show('CO2 950');
    expect(rows()[0]).toBe('CO2 950');
    const { wireBytes } = emulator.counters;
    await lcd.show('CO2 950');
    expect(emulator.counters.wireBytes).toBe(wireBytes);
    await lcd.show('');
    expect([rows(), emulator.counters.clears]).toEqual([['', ''], 0]);
  });

  it('a glyph is uploaded once, even if it leaves and returns', async () => {
    const { lcd, emulator } = await open();
    await lcd.show('♥');
    await lcd.show('x');
    emulator.resetCounters();
    await lcd.show('♥');
    expect(emulator.counters.dataWrites).toBe(1);
  });

  it('repair takes under 2% of a 100 kHz bus on a 20x4 with eight glyphs', async () => {
    const sent = await measure({}, async (lcd, emulator) => {
      await lcd.setLine(0, 'ąćęłńóśź');
      emulator.resetCounters();
      await emulator.advance(5500);
    });
    expect(sent.dataWrites).toBe(80 + 64);
    expect(sent.wireBytes * 9).toBeLessThan(0.02 * 5 * 100_000);
  });
});
