import { characterCount } from '../../../src/datatypes/strings/characters.js';
import { literalOf, parseValue } from '../../../src/datatypes/value.js';
import { type BuiltIn, type BuiltIns, checkStringLength, type Literal, stringLiteral } from './built-in.js';
import { computed, predicate } from './modes.js';
import { numberLiteral, promoted } from './numbers.js';
import { isKind, numberOf, operandOf, textOf } from './values.js';

function relation(holds: (a: string, b: string) => boolean): BuiltIn {
  return predicate((args) => holds(textOf(args[0]), textOf(args[1])));
}

function onTexts(compute: (...texts: string[]) => string): BuiltIn {
  return computed((inputs) => stringLiteral(compute(...inputs.map(textOf))));
}

/** Lower case joins K with the Kelvin sign, and upper case then joins ß with ss and the two sigmas. */
function caseless(text: string): string {
  return text.toLowerCase().toUpperCase();
}

/** Any value can be concatenated, in its canonical form. */
function castToString(literal: Literal): string {
  const operand = operandOf(literal);
  if (typeof operand === 'number') return String(operand);
  if (isKind(operand, 'text')) return operand.text;
  return literalOf(parseValue({ ...literal, language: literal.language ?? '' })).lexical;
}

function concatenation(inputs: readonly Literal[]): Literal {
  const texts = inputs.map(castToString);
  checkStringLength(texts.reduce((length, text) => length + text.length, 0));
  return stringLiteral(texts.join(''));
}

/** The characters at the positions p, counted from 1, with round(start) ≤ p < round(start) + round(length). */
function substring([input, start, length]: readonly Literal[]): Literal {
  const rounded = (literal: Literal): number => Math.round(promoted(numberOf(literal), 'double'));
  const text = textOf(input);
  const first = rounded(start) - 1;
  const from = Math.max(0, first);
  const to = length ? first + rounded(length) : Infinity;
  if (!(from < to)) return stringLiteral('');
  return stringLiteral(
    characterCount(text) === text.length ? text.slice(from, to) : [...text].slice(from, to).join(''),
  );
}

function translate(text: string, from: string, to: string): string {
  const targets = [...to];
  const replacements = new Map<string, string>();
  for (const [i, character] of [...from].entries()) {
    if (!replacements.has(character)) replacements.set(character, targets[i] ?? '');
  }
  return Array.from(text, (character) => replacements.get(character) ?? character).join('');
}

/** SWRL, section 8.4, without the built-ins that take a regular expression. */
export const STRINGS: BuiltIns = {
  stringEqualIgnoreCase: relation((a, b) => caseless(a) === caseless(b)),
  contains: relation((text, part) => text.includes(part)),
  containsIgnoreCase: relation((text, part) => caseless(text).includes(caseless(part))),
  startsWith: relation((text, part) => text.startsWith(part)),
  endsWith: relation((text, part) => text.endsWith(part)),
  stringConcat: computed(concatenation),
  stringLength: computed(([input]) => numberLiteral(characterCount(textOf(input)))),
  substring: computed(substring),
  substringBefore: onTexts((text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
  substringAfter: onTexts((text, part) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '')),
  normalizeSpace: onTexts((text) => text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '')),
  upperCase: onTexts((text) => text.toUpperCase()),
  lowerCase: onTexts((text) => text.toLowerCase()),
  translate: onTexts(translate),
};
