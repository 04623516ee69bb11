import type { Size } from './screen.js';

/** Breaks at words. The last row takes all that is left. */
export function wrapped(text: string, { columns, widthOf }: Size, rowCount: number): string[] {
  const rows: string[] = [];
  let rest = text;
  while (rows.length < rowCount - 1) {
    let end = 0;
    for (const character of rest.slice(0, 16 * columns)) {
      if (widthOf(rest.slice(0, end) + character) > columns) break;
      end += character.length;
    }
    if (end === rest.length) break;
    const space = rest.lastIndexOf(' ', end);
    if (space > rest.search(/\S/)) end = space;
    rows.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end).trimStart();
  }
  return [...rows, rest];
}
