const DOUBLE_WIDTH = /[\p{Emoji_Presentation}\p{Script=Han}]/gu;

/** Rows of equal length inside a frame, for a terminal. */
export function box(rows: readonly string[]): string {
  const widthOf = (row: string): number =>
    Array.from(row).length + (row.match(DOUBLE_WIDTH)?.length ?? 0);
  const width = Math.max(...rows.map(widthOf));
  const edge = '─'.repeat(width);
  const lines = rows.map((row) => `│${row}${' '.repeat(width - widthOf(row))}│`);
  return [`┌${edge}┐`, ...lines, `└${edge}┘`].join('\n');
}
