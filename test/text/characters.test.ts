import fs from 'node:fs';
import { createRequire } from 'node:module';
import vm from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ROMS } from '../../src/hardware/roms.js';
import { drawingOf, drawnCharacters } from '../../src/text/font/index.js';
import { HEART, open } from '../support/bench.js';

async function shown(text, rom = 'A00') {
  const { lcd, emulator, rows } = await open({ size: '40x2', rom });
  await lcd.setLine(0, text);
  const length = [...rows()[0]].length;
  return { text: rows()[0], codes: emulator.codes[0].slice(0, length), glyphs: emulator.glyphs[0] };
}

const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, n) => String.fromCodePoint(first + n));

describe('the ROM', () => {
  it.each([
    ['21.5°C', 'A00', [0x32, 0x31, 0x2e, 0x35, 0xdf, 0x43]],
    ['21.5°C', 'A02', [0x32, 0x31, 0x2e, 0x35, 0xb0, 0x43]],
    ['¥→←äöüµΩ℃', 'A00', [0x5c, 0x7e, 0x7f, 0xe1, 0xef, 0xf5, 0xe4, 0xf4, 0xdf, 0x43]],
    ['\\~éЖ♥↑', 'A02', [0x5c, 0x7e, 0xe9, 0x82, 0x9d, 0x18]],
    [
      'ガパがぱｶﾞー。',
      'A00',
      [0xb6, 0xde, 0xca, 0xdf, 0xb6, 0xde, 0xca, 0xdf, 0xb6, 0xde, 0xb0, 0xa1],
    ],
    [
      'Привет, мир №1',
      'cyrillic',
      [0xa8, 0x70, 0xb8, 0xb3, 0x65, 0xbf, 0x2c, 0x20, 0xbc, 0xb8, 0x70, 0x20, 0xcc, 0x31],
    ],
    ['°é\\~ßω→', '0B', [0xb2, 0x82, 0x5c, 0x7e, 0xe0, 0xf4, 0xc7]],
    ['°é→äñパ', 'ST7032', [0xdf, 0x82, 0x7e, 0x84, 0x9b, 0xca, 0xdf]],
    ['aé€É', { é: 0x82, '€': 0x24, É: 0x82 }, [0x61, 0x82, 0x24, 0x82]],
    ['АΟ“’\u00a0–１', 'A00', [0x41, 0x4f, 0x22, 0x27, 0x20, 0x2d, 0x31]],
  ])('shows %s on %s', async (text, rom, codes) => {
    expect((await shown(text, rom)).codes).toEqual(codes);
  });

  it.each([
    ['{|}°\\~', 'cyrillic'],
    ['█', '0B'],
    ['█', 'ST7032'],
    ['°█', { é: 0x82 }],
  ])('draws %s where %j lacks it', async (text, rom) => {
    const { codes, ...rest } = await shown(text, rom);
    expect([rest.text, codes.every((code) => code < 8)]).toEqual([text, true]);
  });

  it('has every kana on A00', async () => {
    for (const kana of [...range(0x3041, 0x3096), ...range(0x30a1, 0x30fc)]) {
      expect(
        (await shown(kana)).codes.every((code) => code > 0xa0),
        kana,
      ).toBe(true);
    }
  });

  describe.each([
    ['A00', 'jp'],
    ['A02', 'eu'],
  ])('%s agrees with the dots of char-lcd', (rom, name) => {
    const source = fs.readFileSync(createRequire(import.meta.url).resolve('char-lcd'), 'utf8');
    const { font, cmap } = vm.runInNewContext(
      `${source.replace('return CharLCD;', `return _${name};`)}; CharLCD`,
    );

    it('on which codes are blank', () => {
      expect(ROMS[rom].characters.map((character) => character === ' ')).toEqual(
        Array.from({ length: 256 }, (_, code) => !font[code]?.some(Boolean)),
      );
    });

    it('on the code of each character that both name', () => {
      const both = ROMS[rom].characters.flatMap((character, code) =>
        character.codePointAt(0) in cmap ? [[character, code, cmap[character.codePointAt(0)]]] : [],
      );
      expect(both.length).toBeGreaterThan(40);
      // Its map gives these the code of another shape than the one that it draws for them.
      const misfiled = both
        .filter(([, ours, theirs]) => ours !== theirs)
        .map(([character]) => character);
      expect(misfiled).toEqual(rom === 'A02' ? ['♬'] : []);
    });
  });
});

describe('beyond the ROM', () => {
  it.each([
    'Küche Öl',
    'blåbær Ørn',
    'dzień Łódź',
    'Noël, ça a été',
    'Nhiệt độ',
    '年月日火水木金土',
    'a\\b ~ ¥ →',
    '€ £ ² ³ ± … ↑ ↓',
  ])('%s is shown as typed, composed or not', async (text) => {
    const composed = await shown(text);
    expect(composed.text).toBe(text);
    expect(await shown(text.normalize('NFD'))).toEqual(composed);
  });

  it('a backslash has the dots of one', async () => {
    expect((await shown('\\')).glyphs[0]).toEqual([0, 16, 8, 4, 2, 1, 0, 0]);
  });

  it.each(['A00', 'A02'])(
    'every letter of the promised alphabets has its own cell on %s',
    async (rom) => {
      const { lcd, emulator } = await open({ rom, bus: 'gpio8', rw: false });
      const cyrillic = [...range(0x410, 0x44f), ...'ЁёЄєІіЇїҐґ'];
      const greek = [...range(0x386, 0x3ce)];
      const vietnamese = [...range(0x1ea0, 0x1ef9), ...'ơƠưƯ'];
      const letters = [...range(0xc0, 0x17f), ...cyrillic, ...greek, ...vietnamese].filter((one) =>
        /\p{L}/u.test(one),
      );
      const substitutes = [];
      for (const letter of letters) {
        await lcd.show(`${letter}|`);
        const [first, second] = emulator.text[0];
        expect(second, letter).toBe('|');
        if (first !== letter) substitutes.push(letter);
      }
      // All of these are drawn exactly like a character in the ROM.
      expect(substitutes.join('')).toMatch(/^[ßĐАВГЕКМНОРСТФХаеорсуфхЁёІіЇїΑΒΕΖΗΙΚΜΝΟΠΡΤΥΧΪβμο]+$/);
    },
  );

  it('every built-in bitmap is five dots wide and seven or eight high', () => {
    const isSound = (rows) =>
      [7, 8].includes(rows.length) && rows.every((row) => row >= 0 && row < 32);
    expect(drawnCharacters().filter((one) => !isSound(drawingOf(one).bitmap))).toEqual([]);
  });

  it.each([
    ['a😀b', 'a😀b'],
    ['👍🏽', '👍'],
    ['❤️ 1️⃣ 🇳🇴', '♥ 1 🇳'],
    ['🦄👩‍🚀', '*👩'],
    ['10⁻³ 5²³ ½5 s⁻¹', '10^-3 5^23 1/2 5 s^-1'],
    ['12月20日 晴れ', '12月20日 ?ﾚ'],
    ['北京', 'BeiJing'],
    ['a≠b 1½ ¼ 10⁴', 'a≠b 1 1/2 1/4 10^4'],
    [`a${'\u0336'.repeat(1e5)}${'\u0316'.repeat(1e5)}b`, 'ab'],
    ['ﬁ Việt', 'fi Việt'],
    ['a\u200b\u00adb\u0336', 'ab'],
    ['\ue000\ud800', '??'],
  ])('case %# falls back', async (text, expected) => {
    expect((await shown(text)).text.replace('❤', '♥')).toBe(expected);
  });

  it("the user's glyph comes before the ROM, and changes what is already shown", async () => {
    const { lcd, emulator } = await open();
    await lcd.show('A');
    await lcd.defineGlyph('A', HEART);
    expect(emulator.glyphs[0][0]).toEqual(HEART);
    await lcd.defineGlyph('A', [...HEART].reverse());
    expect(emulator.glyphs[0][0]).toEqual([...HEART].reverse());
  });

  it('a glyph can be bound to a grapheme of several code points, however far into the text', async () => {
    const { lcd, emulator } = await open();
    await lcd.defineGlyph('👩‍🚀', HEART);
    for (const padding of [0, 252, 253, 254, 255]) {
      await lcd.show(`${'\u200b'.repeat(padding)}👩‍🚀|`);
      expect([emulator.glyphs[0][0], emulator.codes[0][1]]).toEqual([HEART, 0x7c]);
    }
  });
});

describe('control characters', () => {
  it.each([
    ['pi4\n', 'pi4'],
    ['pi4\r\n', 'pi4'],
    ['\ufeffa\tb', 'a b'],
    ['\x1b[1;31mred\x1b[0m \x1b]8;;http://x\x07link\x1b]8;;\x1b\\\x1b(B', 'red link'],
    ['a\x00\x01\x07\x08\x7f\x90b', 'ab'],
  ])('%j shows as %s', async (text, expected) => {
    expect((await shown(text)).text).toBe(expected);
  });

  it('any string stays inside its row, and reaches no slot that was not drawn for it', async () => {
    const { lcd, emulator } = await open({ size: '20x4', bus: 'gpio8', rw: false });
    await lcd.show(['above', '', 'below', 'last']);
    const anyText = fc.oneof(
      ...['binary', 'binary-ascii', 'grapheme'].map((unit) =>
        fc.string({ unit, maxLength: 60, size: 'max' }),
      ),
    );
    const layout = fc.record({
      align: fc.constantFrom('left', 'center', 'right'),
      overflow: fc.constantFrom('clip', 'wrap', 'scroll'),
    });
    const property = fc.asyncProperty(anyText, layout, async (text, options) => {
      await lcd.setLine(1, text, options);
      expect(emulator.text.filter((_, row) => row !== 1).map((row) => row.trim())).toEqual([
        'above',
        'below',
        'last',
      ]);
      expect(emulator.text[1]).not.toContain('▒');
    });
    await fc.assert(property, { seed: 2004, numRuns: 1000 });
  });
});
