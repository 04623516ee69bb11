// Widgets are plain strings of block characters. They run inside status loops, so none throws.

const FIFTHS = ['', '▎', '▍', '▋', '▊'];
const HEIGHTS = '▁▂▃▄▅▆▇█';
const WIDEST_BAR = 1000;

/** NaN counts as the low end. */
function clamp(value: number, low: number, high: number): number {
  return value > low ? Math.min(value, high) : low;
}

/** A bar exactly `width` cells wide, filled from the left in steps of a fifth of a cell. */
export function bar(fraction: number, width: number): string {
  const cells = Math.floor(clamp(width, 0, WIDEST_BAR));
  const fifths = Math.round(clamp(fraction, 0, 1) * cells * 5);
  return ('█'.repeat(Math.floor(fifths / 5)) + (FIFTHS[fifths % 5] ?? '')).padEnd(cells);
}

/**
 * One cell a value, in eight heights from `min` to `max`, which default to the values' own range.
 * A value that is not a finite number leaves a gap.
 */
export function sparkline(
  values: readonly number[],
  range: { min?: number; max?: number } = {},
): string {
  const list: readonly number[] = Array.isArray(values) ? values : [];
  const finite = list.filter(Number.isFinite);
  const min = range.min ?? finite.reduce((a, b) => Math.min(a, b), Infinity);
  const max = range.max ?? finite.reduce((a, b) => Math.max(a, b), -Infinity);
  const heightOf = (value: number): string =>
    HEIGHTS.charAt(Math.round(clamp((value - min) / (max - min), 0, 1) * (HEIGHTS.length - 1)));
  return Array.from(list, (value) => (Number.isFinite(value) ? heightOf(value) : ' ')).join('');
}
