import type { Dictionary } from '../../rdf/dictionary.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { NAMESPACES, SWRL } from '../../rdf/vocabulary.js';

/** The part that a term plays in the mapping from RDF to OWL. */
export const Part = {
  /** A name of the user's, a blank node or a literal. */
  None: 1,
  /** In the namespace of RDF, RDFS or OWL, but not one of its terms. */
  Misspelt: 2,
  /** A built-in class or property that is read like one of the user's. */
  Plain: 3,
  Datatype: 4,
  Annotation: 5,
  /** `rdf:type`. */
  Type: 6,
  /** `owl:sameAs` and `owl:differentFrom`. */
  Identity: 7,
  /** `rdf:first`, `rdf:rest` and the facets: schema where the schema uses their node, and data elsewhere. */
  List: 8,
  /** The predicate of an axiom's main triple. */
  Axiom: 9,
  /** A predicate that builds a class expression or a data range. */
  Constructor: 10,
  /** A predicate of a node that stands for an axiom. */
  Detail: 11,
  /** A predicate that tells which triple an annotation is about. */
  Reification: 12,
  /** `owl:imports` and `owl:versionIRI`. */
  Header: 13,
  /** A type that declares a name or marks a node. */
  Declaration: 14,
  /** A type that says something of a property. */
  Characteristic: 15,
  Swrl: 16,
  /** Has a meaning only if a plugin claims it. */
  Unclaimed: 17,
} as const;
export type Part = (typeof Part)[keyof typeof Part];

/** The names in stores and validation reports that oxowl writes itself. They are read back like the user's own. */
const WRITTEN_OX_TERMS: readonly string[] = [
  ...['inferred', 'defaults', 'inferencesIn'],
  ...[
    'Consistency',
    'Inconsistency',
    'KeyConflict',
    'Duplicate',
    'NearDuplicate',
    'LargeGroup',
    'complete',
    'kind',
    'individual',
    'value',
    'file',
    'context',
  ],
];

const NAMES: readonly (readonly [keyof typeof NAMESPACES, Part, string])[] = [
  ['rdf', Part.Type, 'type'],
  ['rdf', Part.List, 'first rest'],
  ['rdf', Part.Declaration, 'Property'],
  ['rdf', Part.Datatype, 'langString dirLangString PlainLiteral XMLLiteral HTML JSON'],
  ['rdf', Part.List, 'langRange'],
  ['rdf', Part.Annotation, 'reifies'],
  [
    'rdf',
    Part.Plain,
    'nil List Statement subject predicate object value Bag Seq Alt CompoundLiteral language direction',
  ],
  ['ox', Part.Plain, WRITTEN_OX_TERMS.join(' ')],
  ['rdfs', Part.Axiom, 'subClassOf subPropertyOf domain range'],
  ['rdfs', Part.Declaration, 'Class Datatype'],
  ['rdfs', Part.Datatype, 'Literal'],
  ['rdfs', Part.Annotation, 'label comment seeAlso isDefinedBy'],
  ['rdfs', Part.Plain, 'Resource Container ContainerMembershipProperty member Proposition'],
  ['owl', Part.Identity, 'sameAs differentFrom'],
  ['owl', Part.Header, 'imports versionIRI'],
  ['owl', Part.Datatype, 'real rational'],
  ['owl', Part.Unclaimed, 'hasKey ICAssertion byProperty'],
  ['owl', Part.Annotation, 'versionInfo priorVersion backwardCompatibleWith incompatibleWith deprecated'],
  [
    'owl',
    Part.Plain,
    'Thing Nothing NamedIndividual topObjectProperty bottomObjectProperty topDataProperty bottomDataProperty',
  ],
  [
    'owl',
    Part.Axiom,
    `equivalentClass equivalentProperty disjointWith disjointUnionOf propertyDisjointWith inverseOf
     propertyChainAxiom`,
  ],
  [
    'owl',
    Part.Constructor,
    `intersectionOf unionOf complementOf oneOf onProperty onProperties onClass onDataRange onDatatype
     withRestrictions datatypeComplementOf someValuesFrom allValuesFrom hasValue hasSelf cardinality minCardinality
     maxCardinality qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality`,
  ],
  ['owl', Part.Detail, 'members distinctMembers sourceIndividual assertionProperty targetIndividual targetValue'],
  ['owl', Part.Reification, 'annotatedSource annotatedProperty annotatedTarget'],
  [
    'owl',
    Part.Declaration,
    `Class Restriction Ontology ObjectProperty DatatypeProperty AnnotationProperty OntologyProperty AllDifferent
     AllDisjointClasses AllDisjointProperties NegativePropertyAssertion Axiom Annotation DataRange DeprecatedClass
     DeprecatedProperty`,
  ],
  [
    'owl',
    Part.Characteristic,
    `FunctionalProperty InverseFunctionalProperty TransitiveProperty SymmetricProperty AsymmetricProperty
     ReflexiveProperty IrreflexiveProperty`,
  ],
  [
    'xsd',
    Part.List,
    `minInclusive maxInclusive minExclusive maxExclusive length minLength maxLength pattern totalDigits
     fractionDigits whiteSpace explicitTimezone`,
  ],
];

export const BUILT_INS = NAMES.flatMap(([prefix, part, names]) =>
  names.split(/\s+/).map((local) => ({ prefix, local, part, iri: NAMESPACES[prefix] + local })),
);
const PARTS = new Map(BUILT_INS.map(({ iri, part }) => [iri, part]));
const CLOSED_NAMESPACES = [NAMESPACES.rdf, NAMESPACES.rdfs, NAMESPACES.owl];

export function partOf(iri: string): Part {
  const part = PARTS.get(iri);
  if (part) return part;
  if (iri.startsWith(NAMESPACES.xsd)) return Part.Datatype;
  if (iri.startsWith(SWRL)) return Part.Swrl;
  if (iri.startsWith(NAMESPACES.ox)) return Part.Unclaimed;
  const namespace = CLOSED_NAMESPACES.find((closed) => iri.startsWith(closed) && iri !== closed);
  if (!namespace) return Part.None;
  return namespace === NAMESPACES.rdf && /#_[1-9]\d*$/.test(iri) ? Part.Plain : Part.Misspelt;
}

/** Tells each term's part. Only the terms that are asked about are looked at, so individuals cost nothing. */
export class BuiltIns {
  /** Zero for a term that `part` was not yet asked about. */
  readonly parts: Uint8Array;
  /** The misspelt terms among those that were asked about. */
  readonly misspelt: TermId[] = [];
  private readonly isOfW3c: (term: TermId) => boolean;
  private readonly isOfOxowl: (term: TermId) => boolean;

  constructor(private readonly terms: Dictionary) {
    this.parts = new Uint8Array(terms.size);
    this.isOfW3c = terms.namespaceTest('http://www.w3.org/');
    this.isOfOxowl = terms.namespaceTest(NAMESPACES.ox);
  }

  part(term: TermId): Part {
    return (this.parts[term] as Part) || this.lookUp(term);
  }

  has(term: TermId): boolean {
    return this.part(term) > Part.Misspelt;
  }

  /** Whether it is a property that the syntax of OWL is written with, and so cannot be reasoned about. */
  isSyntax(term: TermId): boolean {
    const part = this.part(term);
    return part >= Part.Type && part <= Part.Header && part !== Part.List;
  }

  private lookUp(term: TermId): Part {
    const mayBeBuiltIn = this.terms.kind(term) === TermKind.Iri && (this.isOfW3c(term) || this.isOfOxowl(term));
    const part = mayBeBuiltIn ? partOf(this.terms.value(term)) : Part.None;
    this.parts[term] = part;
    if (part === Part.Misspelt) this.misspelt.push(term);
    return part;
  }
}
