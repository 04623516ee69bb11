import { type Bitmap, rowOf } from '../bitmap.js';

/**
 * Reads drawings that stand side by side, in blocks with a blank line between them.
 * A block's first line has each drawing's characters.
 */
export function readSheet(sheet: string): Map<string, Bitmap> {
  const drawings = new Map<string, Bitmap>();
  for (const block of sheet.trim().split('\n\n')) {
    const [names = [], ...rows] = block.split('\n').map((line) => line.trim().split(/ +/));
    names.forEach((characters, column) => {
      const bitmap = rows.map((row) => rowOf(row[column] ?? ''));
      for (const character of characters) drawings.set(character, bitmap);
    });
  }
  return drawings;
}
