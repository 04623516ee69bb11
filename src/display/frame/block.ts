import { BLANK, type Cell } from '../../text/cell.js';
import type { Charset, Style } from '../../text/charset.js';
import { alignRow, take, wrap } from '../../text/layout.js';
import type { Layout } from '../arguments.js';

export const CYRILLIC_OR_GREEK = /[\u0386-\u052f\u1f00-\u1fff]/;
export const KANA = /[\u3041-\u30fa\uff66-\uff9d]/;

/** Replaces each glyph that will get no slot by its whole fallback. */
export type Spell = (cells: Iterable<Cell>) => Iterable<Cell>;

export interface Area {
  readonly firstRow: number;
  readonly rowCount: number;
  readonly columns: number;
}

/** Text that was given for some rows. It is kept, because another row can change how it is written. */
export class Block {
  readonly area: Area;
  readonly layout: Layout;
  readonly text: string;
  /** The left and the right part. */
  readonly ends: string;
  /** Whether it is one row, and too long for it. */
  readonly scrolls: boolean;
  readonly hasWords: boolean;
  readonly hasKana: boolean;
  /** Tells the style in which it is scrolling. */
  playing: string | undefined;
  readonly #lines: readonly string[];
  readonly #charset: Charset;

  constructor(area: Area, lines: readonly string[], layout: Layout, charset: Charset) {
    this.area = area;
    this.layout = layout;
    this.text = lines.join('\n');
    this.ends = `${layout.left ?? ''} ${layout.right ?? ''}`;
    this.#lines = lines;
    this.#charset = charset;
    this.hasWords = CYRILLIC_OR_GREEK.test(this.text + this.ends);
    this.hasKana = KANA.test(this.text + this.ends);
    this.scrolls =
      layout.overflow === 'scroll' &&
      this.fit(charset.cellsOf(this.text), {}, (cells) => cells).overflows;
  }

  rows(style: Style, spell: Spell): Cell[][] {
    const { columns, rowCount } = this.area;
    const rows = this.#lines.flatMap((line): Iterable<Cell>[] => {
      const cells = this.#charset.cellsOf(line, style);
      return this.layout.overflow === 'wrap' ? wrap(spell(cells), columns, rowCount) : [cells];
    });
    return Array.from(
      { length: rowCount },
      (_, row) => this.fit(rows[row] ?? [], style, spell).row,
    );
  }

  /** One whole row: these cells between the left part, and the right part with a gap before it. */
  fit(
    cells: Iterable<Cell>,
    style: Style,
    spell: Spell,
  ): { row: Cell[]; room: number; overflows: boolean } {
    const { columns } = this.area;
    const { left, right, align } = this.layout;
    const cellsOf = (text: string | undefined, room: number): Cell[] =>
      text && room > 0 ? take(spell(this.#charset.cellsOf(text, style)), room) : [];
    const start = cellsOf(left, columns);
    const end = cellsOf(right, columns - start.length);
    if (end.length > 0 && start.length + end.length < columns) end.unshift(BLANK);
    const room = columns - start.length - end.length;
    const middle = take(spell(cells), room + 1);
    return {
      row: start.concat(alignRow(middle, room, align), end),
      room,
      overflows: middle.length > room,
    };
  }
}
