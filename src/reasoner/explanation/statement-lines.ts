import type { InputStatement } from './explanation.js';

const MAX_COLUMN_WIDTH = 72;

/** Statements for people, one a line with its file, and their reasons below them. At most `limit` are shown, and the rest are counted. */
export function statementLines(statements: readonly InputStatement[], indent: string, limit = Infinity): string[] {
  const shown = statements.slice(0, limit);
  const width = shown.reduce(
    (most, { text }) => (text.length > MAX_COLUMN_WIDTH ? most : Math.max(most, text.length)),
    0,
  );
  const lines = shown.flatMap(({ text, file, because = [], bindings = [] }) => [
    indent + (file === null ? text : `${text.padEnd(width)}  # ${file}`),
    ...bindings.map((use) => `${indent}    ${bindingsLine(use)}`),
    ...statementLines(because, `${indent}    `, limit),
  ]);
  if (shown.length < statements.length)
    lines.push(`${indent}… and ${statements.length - shown.length} more statements`);
  return lines;
}

/** One use of a rule. */
export function bindingsLine(bindings: Readonly<Record<string, string>>): string {
  const pairs = Object.entries(bindings).map((pair) => pair.join(' = '));
  return `with ${pairs.join(', ')}`;
}
