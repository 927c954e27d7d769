import { DATATYPES } from './datatype-map.js';
import { type Literal, RDF, RDFS_LITERAL, type Value } from './family.js';
import { opaqueValue } from './opaque.js';
import { isTaggedString, taggedString } from './strings/plain-literal.js';

export type { Literal, Value };

const DIRECTED_STRING = `${RDF}dirLangString`;

function isTagged({ language, datatype }: Literal): boolean {
  return language !== '' && datatype !== DIRECTED_STRING;
}

/** What a literal denotes. That is an opaque value if the literal is invalid or its datatype unknown. */
export function parseValue(literal: Literal): Value {
  const value = isTagged(literal)
    ? taggedString(literal.lexical, literal.language)
    : DATATYPES.get(literal.datatype)?.datatype.parse(literal.lexical);
  return value ?? opaqueValue(literal);
}

/** Whether the lexical form belongs to the datatype. Any form belongs to an unknown one. */
export function isValidLiteral(literal: Literal): boolean {
  if (isTagged(literal)) return isTaggedString(literal.lexical, literal.language);
  const datatype = DATATYPES.get(literal.datatype)?.datatype;
  return !datatype || (datatype.isValid?.(literal.lexical) ?? datatype.parse(literal.lexical) !== undefined);
}

/** One fixed literal that denotes the value. An irrational number has none, and gets a description as an `owl:real`. */
export function literalOf(value: Value): Literal {
  return value.family.literal(value);
}

export function isKnownDatatype(iri: string): boolean {
  return iri === RDFS_LITERAL || DATATYPES.has(iri);
}
