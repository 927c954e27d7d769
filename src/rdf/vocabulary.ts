import type { TermId } from './term-id.js';

export const NAMESPACES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  ox: 'urn:oxowl:',
} as const;

/** The namespaces of rules and their built-ins, which get no prefix unless the input gives them one. */
export const SWRL = 'http://www.w3.org/2003/11/swrl#';
export const SWRLB = 'http://www.w3.org/2003/11/swrlb#';

/** The graph that holds what was inferred and not asserted. */
export const INFERRED_GRAPH_IRI = `${NAMESPACES.ox}inferred`;

/** The graph that holds the triples that rest on a default. */
export const DEFAULTS_GRAPH_IRI = `${NAMESPACES.ox}defaults`;

/** How the names of the graphs start in which a user's store remembers what was inferred in a context. */
export const LEDGER_PREFIX = `${INFERRED_GRAPH_IRI}:`;

/** The property by which a context's graph names its ledger. */
export const MARKER_IRI = `${NAMESPACES.ox}inferencesIn`;

/** The IRIs that every dictionary starts with: entry i has the id i + 1. The ids are not part of any stored format. */
export const WELL_KNOWN_IRIS: string[] = [];

function reserve<const Name extends string>(namespace: string, names: readonly Name[]): Readonly<Record<Name, TermId>> {
  const entries = names.map((name) => [name, WELL_KNOWN_IRIS.push(namespace + name)]);
  return Object.fromEntries(entries) as Record<Name, TermId>;
}

export const RDF = reserve(NAMESPACES.rdf, [
  'type',
  'first',
  'rest',
  'nil',
  'List',
  'Property',
  'langString',
  'dirLangString',
  'PlainLiteral',
  'XMLLiteral',
  'langRange',
]);

export const RDFS = reserve(NAMESPACES.rdfs, [
  'subClassOf',
  'subPropertyOf',
  'domain',
  'range',
  'Class',
  'Datatype',
  'Literal',
  'Resource',
  'label',
  'comment',
  'seeAlso',
  'isDefinedBy',
]);

export const OWL = reserve(NAMESPACES.owl, [
  'Thing',
  'Nothing',
  'Class',
  'Restriction',
  'Ontology',
  'NamedIndividual',
  'ObjectProperty',
  'DatatypeProperty',
  'AnnotationProperty',
  'OntologyProperty',
  'FunctionalProperty',
  'InverseFunctionalProperty',
  'TransitiveProperty',
  'SymmetricProperty',
  'AsymmetricProperty',
  'ReflexiveProperty',
  'IrreflexiveProperty',
  'AllDifferent',
  'AllDisjointClasses',
  'AllDisjointProperties',
  'NegativePropertyAssertion',
  'Axiom',
  'Annotation',
  'DataRange',
  'DeprecatedClass',
  'DeprecatedProperty',
  'topObjectProperty',
  'bottomObjectProperty',
  'topDataProperty',
  'bottomDataProperty',
  'sameAs',
  'differentFrom',
  'equivalentClass',
  'equivalentProperty',
  'disjointWith',
  'disjointUnionOf',
  'propertyDisjointWith',
  'inverseOf',
  'propertyChainAxiom',
  'hasKey',
  'intersectionOf',
  'unionOf',
  'complementOf',
  'oneOf',
  'onProperty',
  'onProperties',
  'onClass',
  'onDataRange',
  'onDatatype',
  'withRestrictions',
  'datatypeComplementOf',
  'someValuesFrom',
  'allValuesFrom',
  'hasValue',
  'hasSelf',
  'cardinality',
  'minCardinality',
  'maxCardinality',
  'qualifiedCardinality',
  'minQualifiedCardinality',
  'maxQualifiedCardinality',
  'members',
  'distinctMembers',
  'sourceIndividual',
  'assertionProperty',
  'targetIndividual',
  'targetValue',
  'annotatedSource',
  'annotatedProperty',
  'annotatedTarget',
  'imports',
  'versionIRI',
  'versionInfo',
  'priorVersion',
  'backwardCompatibleWith',
  'incompatibleWith',
  'deprecated',
]);

export const XSD = reserve(NAMESPACES.xsd, ['string', 'boolean', 'integer', 'nonNegativeInteger', 'decimal', 'double']);
