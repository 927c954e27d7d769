// How terms are spelt in N-Triples and Turtle.
import type * as RDF from '@rdfjs/types';
import { NAMESPACES } from './vocabulary.js';

/** The characters that start a name, and those that go on with it, for a class of a regular expression. */
export const NAME_START =
  'A-Za-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
export const NAME_PART = `\\u0300-\\u036F${NAME_START}_0-9\\-\\u00B7\\u203F\\u2040`;

/** Turtle's PN_PREFIX, or the empty prefix. */
export const PREFIX_NAME = new RegExp(`^(?:[${NAME_START}](?:\\.?[${NAME_PART}])*)?$`, 'u');
/** A blank node's label, which is also a local name that needs no escapes. */
export const PLAIN_NAME = new RegExp(`^[${NAME_START}_0-9](?:\\.?[${NAME_PART}])*$`, 'u');
export const LANGUAGE_TAG = /^[a-z]{1,8}(?:-[a-z0-9]{1,8})*$/i;
export const LONE_SURROGATE = /\p{Surrogate}/u;
/** The characters that no IRI may hold. */
export const NOT_IN_IRI = /[\0- <>"{}|^`\\]/g;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the ones that need escapes
const NOT_IN_STRING = /["\\\0-\x1f\x7f\ufffe\uffff]/g;
const FIRST_NOT_IN_STRING = new RegExp(NOT_IN_STRING.source);
const ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
};

function hexOf(character: string): string {
  return character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
}

const characterOf = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));

const FIRST_NOT_IN_IRI = new RegExp(NOT_IN_IRI.source);

/** Whether it has none of the characters that no IRI may hold. */
export const isWritableIri = (iri: string): boolean => !FIRST_NOT_IN_IRI.test(iri);

/** With the characters that no IRI may hold percent-encoded. */
export const validIri = (iri: string): string => iri.replace(NOT_IN_IRI, encodeURIComponent);

/** An IRI in angle brackets. Even an invalid one cannot break out of them. */
export function iriText(iri: string): string {
  if (isWritableIri(iri)) return `<${iri}>`;
  return `<${iri.replace(NOT_IN_IRI, (character) => `\\u${hexOf(character)}`)}>`;
}

export function iriFromText(text: string): string {
  const iri = text.slice(1, -1);
  return iri.includes('\\') ? iri.replace(/\\u(.{4})/g, characterOf) : iri;
}

/** A string in double quotes, escaped as in canonical N-Triples. */
export function stringText(value: string): string {
  if (!FIRST_NOT_IN_STRING.test(value)) return `"${value}"`;
  return `"${value.replace(NOT_IN_STRING, (character) => ESCAPES[character] ?? `\\u${hexOf(character)}`)}"`;
}

export function stringFromText(text: string): string {
  // The canonical escapes are all JSON's too.
  return text.includes('\\') ? (JSON.parse(text) as string) : text.slice(1, -1);
}

const ESCAPE = /\\(?:u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(.?))/gs;
/** What each character stands for after a backslash, in a string of Turtle or SPARQL. */
export const ESCAPED = new Map([
  ["'", "'"],
  ...Object.entries(ESCAPES).map(([character, text]) => [text[1], character] as const),
]);

/** The value of what stands between the quotes of a string in Turtle. Undefined if an escape in it is not valid. */
export function unescaped(text: string): string | undefined {
  let isValid = true;
  const value = text.replace(ESCAPE, (_, short?: string, long?: string, letter?: string) => {
    const code = Number.parseInt(short ?? long ?? '', 16);
    const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    const character = isCharacter ? String.fromCodePoint(code) : ESCAPED.get(letter ?? '');
    isValid &&= character !== undefined;
    return character ?? '';
  });
  return isValid ? value : undefined;
}

/** Labels have no escapes, so this rare letter is the backslash in those that RDF/JS allows and Turtle does not. */
const LABEL_ESCAPE = '\u02ff';

export function blankText(label: string): string {
  // The first test spares most runs the compiling of the second.
  if (/^\w+$/.test(label) || (PLAIN_NAME.test(label) && !label.includes(LABEL_ESCAPE))) return `_:${label}`;
  return `_:${LABEL_ESCAPE}${label.replace(/\W/g, (character) => LABEL_ESCAPE + hexOf(character))}`;
}

export function blankFromText(text: string): string {
  return text[2] === LABEL_ESCAPE ? text.slice(3).replace(/\u02ff(.{4})/g, characterOf) : text.slice(2);
}

export const languageSuffix = (language: string, direction?: string | null): string =>
  `@${language.toLowerCase()}${direction ? `--${direction}` : ''}`;

/** An RDF/JS term in canonical N-Triples, and a variable as in SPARQL. */
export function termText(term: RDF.Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return iriText(term.value);
    case 'BlankNode':
      return blankText(term.value);
    case 'Literal': {
      const { value, language, direction, datatype } = term;
      if (language) return stringText(value) + languageSuffix(language, direction);
      return stringText(value) + (datatype.value === `${NAMESPACES.xsd}string` ? '' : `^^${iriText(datatype.value)}`);
    }
    case 'Quad':
      return `<<( ${termText(term.subject)} ${termText(term.predicate)} ${termText(term.object)} )>>`;
    default:
      return `?${term.value}`;
  }
}
