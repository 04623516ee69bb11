import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bar } from '../../src/index.js';
import { HEART, open, watchEveryChange } from '../support/bench.js';

const ICONS = [...'♥🔔✓✗🔒🌡💧☀☁🔋📶▶'];

it('twelve icons take turns, and the ninth at once falls back', async () => {
  const { lcd, rows } = await open();
  for (const icons of [ICONS.slice(0, 6), ICONS.slice(6)]) {
    await lcd.show(icons.join(''));
    expect(rows()[0]).toBe(icons.join(''));
  }
  await lcd.show([ICONS.slice(6).join(''), '♥🔔✓']);
  expect(rows()).toEqual([ICONS.slice(6).join(''), '♥🔔*']);
});

it("the user's glyphs and widgets come first, and letters get their slots back", async () => {
  const { lcd, rows } = await open();
  await lcd.defineGlyph('@', HEART);
  await lcd.setLine(0, 'ąćęłńóśź');
  await lcd.setLine(1, `@${bar(0.5, 1)}`);
  expect(rows()).toEqual(['ąćęłńósz', '@▋']);
  await lcd.setLine(1, '');
  expect(rows()).toEqual(['ąćęłńóśź', '']);
});

it('width is counted after a wide fallback', async () => {
  const { lcd, rows } = await open();
  await lcd.setLine(0, ICONS.slice(0, 8).join(''));
  await lcd.setLine(1, 'Ж æ.', { align: 'right' });
  expect(rows()[1]).toBe('          Zh ae.');
  await lcd.print('щ!', { row: 1, col: 0 });
  expect(rows()[1]).toBe('shch!     Zh ae.');
});

it('no cell ever shows a wrong shape, and no visible glyph is evicted', async () => {
  const { lcd, emulator } = await open({ size: '8x2', bus: 'gpio8', rw: false });
  const dots = () =>
    emulator.codes.flatMap((row, r) => row.map((code, c) => String(emulator.glyphs[r][c] ?? code)));
  let passing = [];
  watchEveryChange(emulator, () => passing.push(dots()));
  const line = fc.array(fc.constantFrom(...ICONS, ...'ąćęńóa '), { maxLength: 8, size: 'max' });
  let wanted = [[], []];

  for (const [row, characters] of fc.sample(fc.tuple(fc.nat(1), line), { seed: 8, numRuns: 150 })) {
    const [before, textBefore, wantedBefore] = [
      dots(),
      emulator.text.map((text) => [...text]),
      wanted,
    ];
    passing = [];
    wanted = Object.assign([...wanted], { [row]: characters });
    await lcd.setLine(row, characters.join(''));
    const after = dots();
    for (const cells of passing) {
      const isRight = (cell, index) =>
        cell === before[index] ||
        cell === after[index] ||
        (cell === '32' && before[index] !== after[index]);
      expect(cells.every(isRight)).toBe(true);
    }
    wanted.forEach((line, r) =>
      line.forEach((character, c) => {
        const stayed = wantedBefore[r][c] === character && textBefore[r][c] === character;
        if (stayed) expect([...emulator.text[r]][c]).toBe(character);
      }),
    );
  }
});
