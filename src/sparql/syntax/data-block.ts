import { iriText, stringText } from '../../rdf/lexical.js';
import { unexpected } from './source.js';
import type { Scanner, Token } from './tokens.js';

/** What stands between the braces of `INSERT DATA` or `DELETE DATA`, as TriG that needs no prefixes. */
export interface DataBlock {
  readonly trig: string;
  /** Where in the update it starts. Its lines are those of the update. */
  readonly start: number;
}

function inTrig({ kind, value }: Token): string | undefined {
  if (kind === 'iri') return iriText(value);
  if (kind === 'string') return stringText(value);
  if (kind === 'blank') return `_:b${value}`;
  if (kind === 'language') return `@${value}`;
  if (kind === 'keyword') return /^(A|TRUE|FALSE)$/.test(value) ? value.toLowerCase() : undefined;
  return kind === 'number' || kind === 'mark' ? value : undefined;
}

/** Bulk data is left to the reader of TriG, since sparqljs reads it slowly and cannot be interrupted. */
export function readDataBlock(scanner: Scanner): DataBlock {
  const { source } = scanner;
  const first = scanner.next();
  if (first.kind !== 'mark' || first.value !== '{') throw unexpected(source, first);
  let trig = '{';
  let place: 'default graph' | 'name' | 'named graph' | 'after graph' = 'default graph';
  for (let [last, token] = [first, scanner.next()]; ; [last, token] = [token, scanner.next()]) {
    const mark = token.kind === 'mark' || token.kind === 'keyword' ? token.value : '';
    const isOutside = place === 'default graph' || place === 'after graph';
    const between = source.text.slice(last.kind === 'string' ? last.start : last.end, token.start);
    if (between.includes('\n')) trig += between.replace(/[^\n]+/g, '');
    else if (token.kind !== 'language' && mark !== '^^' && !(last.kind === 'mark' && last.value === '^^')) trig += ' ';
    if (mark === '}' && isOutside) return { trig: `${trig}}`, start: first.start };
    // TriG has the graphs side by side, and not inside the default graph.
    if (mark === 'GRAPH' && isOutside) [trig, place] = [`${trig}} GRAPH`, 'name'];
    else if (mark === '{' && place === 'name' && last.kind === 'iri') [trig, place] = [`${trig}{`, 'named graph'];
    else if (mark === '}' && place === 'named graph') [trig, place] = [`${trig}} {`, 'after graph'];
    else {
      const text = mark === '{' || mark === '}' ? undefined : inTrig(token);
      if (text === undefined) throw unexpected(source, token);
      if (mark !== '.' || place !== 'after graph') trig += text;
      if (place === 'after graph') place = 'default graph';
    }
  }
}
