import { BLANK, type Cell } from './cell.js';

export type Align = 'left' | 'center' | 'right';

/** The first cells, and no more are read. */
export function take(cells: Iterable<Cell>, count: number): Cell[] {
  const taken: Cell[] = [];
  for (const cell of cells) if (taken.push(cell) >= count) break;
  return taken;
}

/** Exactly one row: clipped at the right if too long, and otherwise padded. */
export function alignRow(cells: readonly Cell[], columns: number, align: Align): Cell[] {
  const spare = Math.max(0, columns - cells.length);
  const left = { left: 0, center: spare >> 1, right: spare }[align];
  const row = new Array<Cell>(columns);
  for (let column = 0; column < columns; column++) row[column] = cells[column - left] ?? BLANK;
  return row;
}

/** Breaks at spaces, and inside a word only where that is longer than a row. */
export function wrap(cells: Iterable<Cell>, columns: number, maxRows: number): Cell[][] {
  const isSpace = ({ character }: Cell): boolean => character === ' ';
  const isInk = (cell: Cell): boolean => !isSpace(cell);
  const rows: Cell[][] = [];
  let row: Cell[] = [];
  for (const cell of cells) {
    if (row.length === 0 && rows.length > 0 && isSpace(cell)) continue;
    if (row.push(cell) <= columns) continue;
    const lastSpace = row.findLastIndex(isSpace);
    const rest = row.splice(lastSpace > row.findIndex(isInk) ? lastSpace + 1 : columns);
    if (rows.push(row.slice(0, row.findLastIndex(isInk) + 1)) === maxRows) return rows;
    row = rest;
  }
  return row.length > 0 || rows.length === 0 ? [...rows, row] : rows;
}
