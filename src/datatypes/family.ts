export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const RDFS_LITERAL = 'http://www.w3.org/2000/01/rdf-schema#Literal';

export interface Literal {
  readonly lexical: string;
  /** A full IRI. */
  readonly datatype: string;
  /** The empty string if there is none. */
  readonly language: string;
}

/** A member of the data domain. Each family adds what it needs to know of its own values. */
export interface Value {
  /** Equal exactly when the values are identical in OWL 2. */
  readonly key: string;
  /** Whether its datatype is unknown or its literal invalid. */
  readonly opaque: boolean;
  readonly family: Family;
}

/** A Boolean operation on sets, given by its truth table. It must be false where both operands are. */
export type Operation = (inFirst: boolean, inSecond: boolean) => boolean;
export const AND: Operation = (a, b) => a && b;
export const OR: Operation = (a, b) => a || b;
export const MINUS: Operation = (a, b) => a && !b;

/** A set of values of one family that datatypes and facets can describe. It only meets its own family. */
export interface Region<V extends Value = Value> {
  combine(other: this, operation: Operation): Region<V>;
  has(value: V): boolean;
  /** The cardinality if that is below `limit` and `VAST`, otherwise any number from the lesser of those up. */
  count(limit: number): number;
  /** Different members in a fixed order; all of them, if they are finitely many. */
  values(): Iterable<V>;
}

export interface Datatype {
  readonly iri: string;
  /** The value of a lexical form, if it is valid. */
  parse(lexical: string): Value | undefined;
  /** Given where validity is cheaper to tell than the value. */
  isValid?(lexical: string): boolean;
  region(): Region;
}

/** Datatypes that share a value space. The families partition the data domain. */
export interface Family<V extends Value = Value> {
  readonly all: Region<V>;
  readonly datatypes: readonly Datatype[];
  /** The family's values that satisfy a facet, if the datatype has that facet with that value. */
  facet(facet: string, value: Value, datatype: string): Region<V> | undefined;
  literal(value: V): Literal;
}

export function typedLiteral(lexical: string, datatype: string): Literal {
  return { lexical, datatype, language: '' };
}

function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

/**
 * Drops XML white space from both ends. XML Schema does so before it reads a number, a truth value, a time or
 * binary data, and indented RDF/XML relies on it.
 */
export function trimmed(lexical: string): string {
  let start = 0;
  let end = lexical.length;
  while (start < end && isSpace(lexical.charCodeAt(start))) start++;
  while (start < end && isSpace(lexical.charCodeAt(end - 1))) end--;
  return lexical.slice(start, end);
}
