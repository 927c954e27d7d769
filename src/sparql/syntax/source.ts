import { OxowlError } from '../../base/errors.js';
import { oddCharacterHint } from '../../rdf/odd-characters.js';

/** How much of a long line is shown on each side of a fault. */
const SHOWN = 60;

/** The text of a query or an update, with what it takes to read it. */
export interface SparqlSource {
  readonly text: string;
  /** What errors call it, such as the name of its file. */
  readonly name: string;
  readonly kind: 'query' | 'update';
  readonly base: string | undefined;
  /** Those that it may use without declaring them. */
  readonly prefixes: ReadonlyMap<string, string>;
}

/** A stretch of the text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The line in which a span starts, and carets under that. */
function excerpt(text: string, { start, end }: Span): string {
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const [rest] = /[^\r\n]*/.exec(text.slice(start, start + SHOWN + 1)) as RegExpExecArray;
  const before =
    start - lineStart > SHOWN ? `…${text.slice(start - SHOWN, start)}` : text.slice(lineStart, start).trimStart();
  const after = rest.length > SHOWN ? `${rest.slice(0, SHOWN)}…` : rest;
  const width = Math.max(1, [...after.slice(0, end - start)].length);
  return `  ${(before + after).replace(/\p{Cc}/gu, ' ').trimEnd()}\n  ${' '.repeat([...before].length)}${'^'.repeat(width)}`;
}

export function syntaxError(
  { text, name, kind }: SparqlSource,
  span: Span,
  reason: string,
  cause?: unknown,
): OxowlError {
  const place = { file: name, line: lineAt(text, span.start) };
  return new OxowlError('syntax', `the ${kind} does not parse: ${reason}\n${excerpt(text, span)}`, { place, cause });
}

export function unexpected(source: SparqlSource, span: Span, cause?: unknown): OxowlError {
  const written = source.text.slice(span.start, Math.min(span.end, span.start + SHOWN));
  if (!written) return syntaxError(source, span, 'it ends too early', cause);
  const hint = /^["'<]/.test(written) ? '' : oddCharacterHint(written);
  return syntaxError(source, span, `unexpected ${JSON.stringify(written)}${hint}`, cause);
}
