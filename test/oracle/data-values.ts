import type { DataRange } from '../../src/owl/expressions.js';
import type { Dictionary } from '../../src/rdf/dictionary.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { localName, NAMES, TERMS } from './vocabulary.js';

/** The few data values that random ontologies need, without src/datatypes. A symbol is a value of another kind. */
export type DataValue = number | boolean | string | symbol;

export function dataValue(literal: TermId, terms: Dictionary = TERMS): DataValue {
  const lexical = terms.value(literal);
  const datatype = localName(terms.datatype(literal), terms);
  if (datatype === 'string') return lexical;
  if (datatype === 'boolean') return lexical === 'true' || lexical === '1';
  return ['integer', 'int', 'decimal'].includes(datatype) ? Number(lexical) : Symbol.for(terms.text(literal));
}

/**
 * The values of all literals, and `spare` more from each infinite part of the data domain that the ranges can tell
 * apart. A model that uses only these is a model over the whole data domain.
 */
export function dataUniverse(spare: number): DataValue[] {
  const values = [...NAMES.integers, ...NAMES.otherLiterals].map((literal) => dataValue(literal));
  for (let i = 0; i < spare; i++) values.push(-1 - i, 3 + i, 1.5 + i, `spare ${i}`, Symbol.for(`spare ${i}`));
  return [...new Set(values)];
}

const DATATYPES: Record<string, (value: DataValue) => boolean> = {
  Literal: () => true,
  string: (value) => typeof value === 'string',
  boolean: (value) => typeof value === 'boolean',
  decimal: (value) => typeof value === 'number',
  integer: (value) => Number.isInteger(value),
  nonNegativeInteger: (value) => Number.isInteger(value) && (value as number) >= 0,
};

const FACETS: Record<string, (value: number, bound: number) => boolean> = {
  minInclusive: (value, bound) => value >= bound,
  minExclusive: (value, bound) => value > bound,
  maxInclusive: (value, bound) => value <= bound,
  maxExclusive: (value, bound) => value < bound,
};

export function inRange(value: DataValue, range: DataRange): boolean {
  switch (range.type) {
    case 'Datatype':
      return DATATYPES[localName(range.iri)](value);
    case 'DatatypeRestriction':
      return (
        DATATYPES[localName(range.iri)](value) &&
        range.facets.every(({ facet, value: bound }) =>
          FACETS[localName(facet)](value as number, dataValue(bound) as number),
        )
      );
    case 'DataOneOf':
      return range.values.some((literal) => dataValue(literal) === value);
    case 'DataAnd':
      return range.operands.every((operand) => inRange(value, operand));
    case 'DataOr':
      return range.operands.some((operand) => inRange(value, operand));
    case 'DataNot':
      return !inRange(value, range.operand);
  }
}
