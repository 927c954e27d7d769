import type { Row } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';
import { OWL, RDF, RDFS } from '../rdf/vocabulary.js';
import { type ClassExpression, type DataRange, type PropertyExpression, THING } from './expressions.js';
import type { Rule } from './rules.js';

export type Characteristic =
  'Functional' | 'InverseFunctional' | 'Transitive' | 'Symmetric' | 'Asymmetric' | 'Reflexive' | 'Irreflexive';

/** Two instances of the class that share a value for every property are the same individual. */
export interface Key {
  readonly type: 'Key';
  /** What the user calls it: the `owl:ICAssertion`, the class of an `owl:hasKey`, or the inverse-functional property. */
  readonly name: TermId;
  readonly origin: 'ICAssertion' | 'hasKey' | 'InverseFunctional';
  /** Whether it binds only individuals with an IRI, and among object values only those with an IRI. */
  readonly namedOnly: boolean;
  readonly onClass: ClassExpression;
  /** At least one. A value may be an individual or, unless the property is inverted, a literal. */
  readonly properties: readonly PropertyExpression[];
  /** For each property, the values that identify nothing, and so are not shared. */
  readonly placeholders?: readonly (readonly TermId[])[];
}

/**
 * What an axiom says. One IRI may be an object property and a data property at once. The two are then
 * separate relations, and a statement about the IRI becomes one axiom for each.
 */
export type Statement =
  | { readonly type: 'SubClassOf'; readonly sub: ClassExpression; readonly sup: ClassExpression }
  | { readonly type: 'EquivalentClasses' | 'DisjointClasses'; readonly classes: readonly ClassExpression[] }
  | { readonly type: 'DisjointUnion'; readonly iri: TermId; readonly classes: readonly ClassExpression[] }
  /** A chain of one property is a plain inclusion. */
  | { readonly type: 'SubPropertyOf'; readonly chain: readonly PropertyExpression[]; readonly sup: PropertyExpression }
  | { readonly type: 'EquivalentProperties' | 'DisjointProperties'; readonly properties: readonly PropertyExpression[] }
  | { readonly type: 'InverseProperties'; readonly first: PropertyExpression; readonly second: PropertyExpression }
  | { readonly type: 'Domain' | 'Range'; readonly property: PropertyExpression; readonly filler: ClassExpression }
  | { readonly type: 'Characteristic'; readonly characteristic: Characteristic; readonly property: PropertyExpression }
  | { readonly type: 'SubDataPropertyOf'; readonly sub: TermId; readonly sup: TermId }
  | { readonly type: 'EquivalentDataProperties' | 'DisjointDataProperties'; readonly properties: readonly TermId[] }
  | { readonly type: 'DataDomain'; readonly property: TermId; readonly filler: ClassExpression }
  | { readonly type: 'DataRange'; readonly property: TermId; readonly filler: DataRange }
  | { readonly type: 'FunctionalDataProperty'; readonly property: TermId }
  /** Says nothing to the reasoner, since uses of the datatype are replaced by the range. */
  | { readonly type: 'DatatypeDefinition'; readonly iri: TermId; readonly range: DataRange }
  | Key
  | Rule
  | { readonly type: 'ClassAssertion'; readonly individual: TermId; readonly filler: ClassExpression }
  | { readonly type: 'SameIndividual' | 'DifferentIndividuals'; readonly individuals: readonly TermId[] }
  /** The object is an individual or a literal. */
  | {
      readonly type: 'PropertyAssertion' | 'NegativePropertyAssertion';
      readonly subject: TermId;
      readonly property: TermId;
      readonly object: TermId;
    };

/** What a question may ask about, and a counterexample can refute. */
export type Refutable = Exclude<Statement, Key | Rule>;

/** A statement with every row that was read to make it: the main triple first, then those of its parts. */
export type Axiom = Statement & {
  readonly rows: readonly Row[];
  /** Set on an `EquivalentClasses` that only gives this helper name to a part of an expression. */
  readonly defines?: TermId;
};

const ASSERTIONS = new Set<Statement['type']>([
  'ClassAssertion',
  'SameIndividual',
  'DifferentIndividuals',
  'PropertyAssertion',
  'NegativePropertyAssertion',
]);

/** Whether a statement is about individuals. */
export function isAssertion({ type }: Statement): boolean {
  return ASSERTIONS.has(type);
}

/** What a fact about an individual says, as a statement. */
export function assertionOf(subject: TermId, property: TermId, object: TermId): Statement {
  switch (property) {
    case RDF.type: {
      const isAnything = object === RDFS.Resource || object === OWL.NamedIndividual;
      return {
        type: 'ClassAssertion',
        individual: subject,
        filler: isAnything ? THING : { type: 'Class', iri: object },
      };
    }
    case OWL.sameAs:
      return { type: 'SameIndividual', individuals: [subject, object] };
    case OWL.differentFrom:
      return { type: 'DifferentIndividuals', individuals: [subject, object] };
    default:
      return { type: 'PropertyAssertion', subject, property, object };
  }
}
