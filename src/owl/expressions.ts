import type { TermId } from '../rdf/term-id.js';
import { OWL, RDFS } from '../rdf/vocabulary.js';

/** An object property or its inverse. */
export interface PropertyExpression {
  readonly iri: TermId;
  readonly inverse: boolean;
}

export interface FacetRestriction {
  readonly facet: TermId;
  readonly value: TermId;
}

/** A set of data values. A datatype that the ontology defines is replaced by its definition. */
export type DataRange =
  | { readonly type: 'Datatype'; readonly iri: TermId }
  | { readonly type: 'DatatypeRestriction'; readonly iri: TermId; readonly facets: readonly FacetRestriction[] }
  | { readonly type: 'DataOneOf'; readonly values: readonly TermId[] }
  | { readonly type: 'DataAnd' | 'DataOr'; readonly operands: readonly DataRange[] }
  | { readonly type: 'DataNot'; readonly operand: DataRange };

/**
 * A set of individuals. Unqualified cardinalities have `owl:Thing` or `rdfs:Literal` as their filler.
 * Expressions nest at most `MAX_EXPRESSION_DEPTH` deep, so code may recurse on them.
 */
export type ClassExpression =
  /** `iri` is a blank node where the input uses one as a class without saying which. */
  | { readonly type: 'Class'; readonly iri: TermId }
  | { readonly type: 'And' | 'Or'; readonly operands: readonly ClassExpression[] }
  | { readonly type: 'Not'; readonly operand: ClassExpression }
  | { readonly type: 'OneOf'; readonly individuals: readonly TermId[] }
  | { readonly type: 'Some' | 'All'; readonly property: PropertyExpression; readonly filler: ClassExpression }
  | { readonly type: 'HasValue'; readonly property: PropertyExpression; readonly individual: TermId }
  | { readonly type: 'Self'; readonly property: PropertyExpression }
  | {
      readonly type: 'Min' | 'Max' | 'Exact';
      readonly count: number;
      readonly property: PropertyExpression;
      readonly filler: ClassExpression;
    }
  | { readonly type: 'DataSome' | 'DataAll'; readonly property: TermId; readonly filler: DataRange }
  | { readonly type: 'DataHasValue'; readonly property: TermId; readonly value: TermId }
  | {
      readonly type: 'DataMin' | 'DataMax' | 'DataExact';
      readonly count: number;
      readonly property: TermId;
      readonly filler: DataRange;
    };

/** Deeper parts of a class expression are cut off and given a helper name, defined by an axiom of its own. */
export const MAX_EXPRESSION_DEPTH = 100;

export const THING: ClassExpression = { type: 'Class', iri: OWL.Thing };
export const NOTHING: ClassExpression = { type: 'Class', iri: OWL.Nothing };
export const ANY_LITERAL: DataRange = { type: 'Datatype', iri: RDFS.Literal };

export function intersectionOf(operands: readonly ClassExpression[]): ClassExpression {
  return operands.length > 1 ? { type: 'And', operands } : (operands[0] ?? THING);
}

export function unionOf(operands: readonly ClassExpression[]): ClassExpression {
  return operands.length > 1 ? { type: 'Or', operands } : (operands[0] ?? NOTHING);
}

export function complementOf(operand: ClassExpression): ClassExpression {
  return operand.type === 'Not' ? operand.operand : { type: 'Not', operand };
}

export function inverseOf({ iri, inverse }: PropertyExpression): PropertyExpression {
  return { iri, inverse: !inverse };
}
