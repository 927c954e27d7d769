import { OxowlError } from '../../../src/base/errors.js';
import { XSD } from '../../../src/datatypes/family.js';

export const STRING = `${XSD}string`;
export const INTEGER = `${XSD}integer`;

export interface Literal {
  readonly lexical: string;
  /** A full IRI, which is `rdf:langString` for a string with a language tag. */
  readonly datatype: string;
  readonly language?: string;
}

/**
 * Gives every full tuple of arguments that satisfies the built-in. An argument may be unbound, as `undefined`, only
 * where its signature can solve for it. A tuple may be the very array that was passed.
 */
export type BuiltIn = (args: readonly (Literal | undefined)[]) => readonly (readonly Literal[])[];

/** Built-ins by local name. */
export type BuiltIns = Readonly<Record<string, BuiltIn>>;

/** A built-in was given an argument that it is not defined for, which is likely a mistake in the rule or the data. */
export class UnusableArgument extends Error {
  override readonly name: string = 'UnusableArgument';
}

/** Another engine may know the expression and find matches, so a result without them is incomplete. */
export class UnusableRegex extends UnusableArgument {}

const MAX_QUOTED_LENGTH = 40;

export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

/** The literal as a message shows it. */
export function shown({ lexical, datatype, language }: Literal): string {
  if (language) return `${quoted(lexical)}@${language}`;
  if (datatype === STRING) return quoted(lexical);
  return `${quoted(lexical)}^^${datatype.startsWith(XSD) ? `xsd:${datatype.slice(XSD.length)}` : `<${datatype}>`}`;
}

export function isNot(literal: Literal, expected: string): UnusableArgument {
  return new UnusableArgument(`${shown(literal)} is not ${expected}`);
}

export const MAX_DIGITS = 2_000;
const MAX_STRING_LENGTH = 1_000_000;

export function tooManyDigits(): OxowlError {
  return new OxowlError('limit', `a computed value has more than ${MAX_DIGITS} digits`);
}

/** A computed number, time or duration. */
export function numericLiteral(lexical: string, datatype: string): Literal {
  if (lexical.length > MAX_DIGITS && lexical.replace(/\D/g, '').length > MAX_DIGITS) throw tooManyDigits();
  return { lexical, datatype };
}

export function checkStringLength(length: number): void {
  if (length > MAX_STRING_LENGTH) {
    throw new OxowlError('limit', `a computed string has more than ${MAX_STRING_LENGTH} characters`);
  }
}

export function stringLiteral(lexical: string): Literal {
  checkStringLength(lexical.length);
  return { lexical, datatype: STRING };
}
