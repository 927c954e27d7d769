/** A longer cell pushes the rest of its own row aside, rather than widen every row. */
const MAX_COLUMN_WIDTH = 80;

/** Rows as aligned lines under a heading. */
export function* tableLines(heading: readonly string[], rows: readonly (readonly string[])[]): Generator<string> {
  const widths = heading.map((title, i) =>
    rows.reduce((width, row) => Math.max(width, Math.min(row[i].length, MAX_COLUMN_WIDTH)), title.length),
  );
  const line = (cells: readonly string[]): string =>
    `${cells
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd()}\n`;
  yield line(heading);
  yield line(widths.map((width) => '-'.repeat(width)));
  for (const row of rows) yield line(row);
}
