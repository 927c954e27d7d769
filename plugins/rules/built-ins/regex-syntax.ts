import { OxowlError } from '../../../src/base/errors.js';
import { MINUS } from '../../../src/datatypes/family.js';
import { type Characters, combineCharacters, span } from '../../../src/datatypes/strings/characters.js';
import { parsePattern } from '../../../src/datatypes/strings/pattern.js';
import { quoted, UnusableArgument, UnusableRegex } from './built-in.js';

const EVERY_CHARACTER = span(0, 0x10ffff);

/** Some hundreds of `\w`, which take a second to compile. */
const MAX_TRANSLATED_LENGTH = 4_000_000;

/** An escape, the opening of a group, a counted repetition, or one character. */
const TOKEN = /\\[pP]\{[\w-]*\}|\\.|\(\?:?|\{\d+(?:,\d*)?\}|./gsu;
const OPERATOR = /^(?:[|()?*+^$]|\(\?:|\{.+\})$/;

/** Like Java and Perl, and beyond XPath, any ASCII punctuation may be escaped. */
const ESCAPED_PUNCTUATION = /^\\[ -/:-@[-`{-~]$/;

export function unusableRegex(source: string, reason: string): UnusableArgument {
  return new UnusableRegex(`the regular expression ${quoted(source)} ${reason}`);
}

export function beyondLimit(source: string, reason: string): OxowlError {
  return new OxowlError('limit', `the regular expression ${quoted(source)} ${reason}`);
}

const codePoint = (point: number): string => `\\x{${point.toString(16)}}`;
const verbatim = (character: string): string => codePoint(character.codePointAt(0) as number);

function ranges(characters: Characters): string {
  return characters.map((flip, i) => (i % 2 === 0 ? codePoint(flip) : `-${codePoint(flip - 1)}`)).join('');
}

/** Spells out a class of XML Schema, since RE2 has no subtraction and gives `\d`, `\s` and `\w` other meanings. */
function characterClass(text: string, source: string): string {
  let pattern = parsePattern(text);
  while (pattern && 'parts' in pattern) pattern = pattern.parts[0];
  if (pattern?.type !== 'characters') throw unusableRegex(source, `is invalid at ${quoted(text)}`);
  // A negation stays one, so that case is ignored before it applies.
  if (!text.startsWith('[^') && pattern.characters.length > 0) return `[${ranges(pattern.characters)}]`;
  return `[^${ranges(combineCharacters(EVERY_CHARACTER, pattern.characters, MINUS))}]`;
}

/** Splits an expression into tokens, of which a class in brackets is one. */
function* tokensOf(source: string, dropsSpace: boolean): Iterable<string> {
  let depth = 0;
  let brackets = '';
  for (const [token] of source.matchAll(TOKEN)) {
    if (token === '[') depth++;
    if (depth === 0) {
      if (!dropsSpace || !' \t\n\r'.includes(token)) yield token;
      continue;
    }
    brackets += ESCAPED_PUNCTUATION.test(token) && !'\\[]^-'.includes(token[1]) ? token[1] : token;
    if (token === ']' && --depth === 0) {
      yield brackets;
      brackets = '';
    }
  }
  if (depth > 0) throw unusableRegex(source, 'lacks a closing ]');
}

function translateToken(token: string, source: string, flags: string): string {
  if (OPERATOR.test(token)) return token;
  if (token === '.') return flags.includes('s') ? '(?s:.)' : '[^\\n\\r]';
  if (token.startsWith('[')) return characterClass(token, source);
  if (ESCAPED_PUNCTUATION.test(token)) return verbatim(token[1]);
  if (/^\\[1-9]$/.test(token)) throw unusableRegex(source, 'has a back-reference, which is not supported');
  // The flag i does not apply to \p{Lu} and its like.
  if (token.startsWith('\\')) return `(?-i:${characterClass(token, source)})`;
  if (token === '(?') throw unusableRegex(source, 'has a look-around or an inline flag, which XPath does not allow');
  if ('{}]'.includes(token)) throw unusableRegex(source, `is invalid at ${quoted(token)}`);
  return verbatim(token);
}

/** Writes a regular expression of XPath 3.1, with its flags, in the syntax of RE2. */
export function toRe2(source: string, flags: string): string {
  if (!/^[smixq]*$/.test(flags)) throw new UnusableArgument(`${quoted(flags)} has a flag other than s, m, i, x and q`);
  let translated = (flags.includes('i') ? '(?i)' : '') + (flags.includes('m') ? '(?m)' : '');
  if (flags.includes('q')) return translated + Array.from(source, verbatim).join('');
  for (const token of tokensOf(source, flags.includes('x'))) {
    translated += translateToken(token, source, flags);
    if (translated.length > MAX_TRANSLATED_LENGTH) throw beyondLimit(source, 'has too many large character classes');
  }
  return translated;
}
