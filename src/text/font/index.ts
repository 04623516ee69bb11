import type { Bitmap } from '../bitmap.js';
import { composeAccented } from './accented.js';
import { CYRILLIC_GREEK } from './cyrillic-greek.js';
import { LATIN } from './latin.js';
import { BLOCKS, ICONS, SYMBOLS } from './symbols.js';

export { BASE_LETTERS } from './latin.js';
export { BLOCKS, STAND_INS } from './symbols.js';

/** Every built-in bitmap. Letters stand on row 6, as A00's do. */
export const BITMAPS: ReadonlyMap<string, Bitmap> = new Map([
  ...composeAccented(),
  ...LATIN,
  ...CYRILLIC_GREEK,
  ...SYMBOLS,
  ...ICONS,
  ...BLOCKS,
]);
