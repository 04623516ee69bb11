import type { Panel } from '../../hardware/size.js';

const SECOND_LINE_ADDRESS = 0x40;

export function modulo(value: number, period: number): number {
  return ((value % period) + period) % period;
}

/**
 * Where the visible cells lie in memory. An index counts DDRAM's cells in the order in which the
 * address counter passes them, and goes on into the second controller.
 */
export class Geometry {
  readonly columns: number;
  readonly rows: number;
  readonly controllers: number;
  readonly cellsPerController: number;
  readonly twoLines: boolean;
  readonly lineLength: number;
  readonly #split: boolean;

  constructor({ columns, rows, split }: Panel, controllers: number, lineCells: number) {
    this.columns = columns;
    this.rows = rows;
    this.controllers = controllers;
    this.cellsPerController = 2 * lineCells;
    this.twoLines = rows > 1 || split;
    this.lineLength = this.cellsPerController / (this.twoLines ? 2 : 1);
    this.#split = split;
  }

  /** `shift` is how far the display has moved to the right. */
  indexOf(row: number, col: number, shift: number): number {
    const half = this.columns / 2;
    const isRightHalf = this.#split && col >= half;
    const isLower = row >= 2;
    const line = isRightHalf ? 1 : row % 2;
    const controller = isLower ? this.controllers - 1 : 0;
    // On one controller, rows 2 and 3 continue the lines of rows 0 and 1.
    const start = isLower && controller === 0 ? this.columns : isRightHalf ? -half : 0;
    const place = modulo(start + col - shift, this.lineLength);
    return controller * this.cellsPerController + line * this.lineLength + place;
  }

  /** Row by row, the indexes that are on screen. */
  visible(shift: number): number[][] {
    return Array.from({ length: this.rows }, (_, row) =>
      Array.from({ length: this.columns }, (_, col) => this.indexOf(row, col, shift)),
    );
  }

  /** For an index within one controller. */
  addressOf(index: number): number {
    return index < this.lineLength ? index : SECOND_LINE_ADDRESS + index - this.lineLength;
  }
}
