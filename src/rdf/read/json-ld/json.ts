import { countLineBreaks } from '../decode.js';
import type { Document } from '../document.js';

/** The JSON-LD library recurses. */
const MAX_DEPTH = 500;

const NUMBER_OR_WORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const STRING_PART = /[ !#-[\]-\uffff]+|\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const SPACE = /[ \t\r\n]*/y;

/**
 * `JSON.parse`, after a pass that finds what it does not tell: the line of a fault, keys that stand twice,
 * and integers that it would round.
 */
export async function parseJson(text: string, document: Document): Promise<unknown> {
  const { pace } = document.options;
  /** The keys of each open object; undefined for an array. */
  const open: (Set<string> | undefined)[] = [];
  let at = 0;

  const line = () => 1 + countLineBreaks(text.slice(0, at));
  const take = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    const isThere = pattern.test(text);
    if (isThere) at = pattern.lastIndex;
    return isThere;
  };
  const takeMark = (mark: string): boolean => {
    take(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  };
  const expected = (what: string) => {
    const found = at < text.length ? JSON.stringify(text.slice(at, at + 20).split('\n')[0] || '\n') : 'the end';
    return document.error(`malformed JSON: expected ${what} but found ${found}`, line());
  };
  const finishString = (): void => {
    while (take(STRING_PART));
    if (text[at] !== '"') throw expected('the rest of a string');
    at++;
  };
  const readKey = (keys: Set<string>): void => {
    if (!takeMark('"')) throw expected('a key in double quotes');
    const start = at - 1;
    finishString();
    const key = text.slice(start, at);
    if (keys.has(key))
      document.warn('dropped-statement', 'only the last value was read of the repeated key', key, true);
    keys.add(key);
    if (!takeMark(':')) throw expected('":"');
  };

  for (;;) {
    if (pace.due()) await pace.breathe();
    const keys = open.at(-1);
    if (keys) readKey(keys);
    const opened = takeMark('{') ? '}' : takeMark('[') ? ']' : undefined;
    if (opened && !takeMark(opened)) {
      if (open.push(opened === '}' ? new Set() : undefined) <= MAX_DEPTH) continue;
      throw document.error(`JSON is nested more than ${MAX_DEPTH} deep`, line(), 'limit');
    }
    if (!opened && takeMark('"')) finishString();
    else if (!opened) {
      const start = at;
      if (!take(NUMBER_OR_WORD)) throw expected('a value');
      const word = text.slice(start, at);
      if (/^-?\d{16,21}$/.test(word) && BigInt(word) !== BigInt(Number(word))) {
        const advice = `write it as {"@value": "${word}", "@type": "http://www.w3.org/2001/XMLSchema#integer"}`;
        throw document.error(`JSON-LD would round the number ${word}; ${advice}`, line());
      }
    }
    while (open.length > 0 && takeMark(open.at(-1) ? '}' : ']')) open.pop();
    if (open.length === 0) break;
    if (!takeMark(',')) throw expected(`"," or "${open.at(-1) ? '}' : ']'}"`);
  }
  take(SPACE);
  if (at < text.length) throw expected('the end');
  return JSON.parse(text);
}

/** JSON in the canonical form of RFC 8785, which an `rdf:JSON` literal has. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const members = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${canonicalJson(member)}`).join(',')}}`;
}
