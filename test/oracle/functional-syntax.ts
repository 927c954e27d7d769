import type { Statement } from '../../src/owl/axioms.js';
import { renderAxiom } from '../../src/owl/manchester.js';
import { Dataset } from '../../src/rdf/dataset.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { NAMESPACES } from '../../src/rdf/vocabulary.js';
import { mentionedIn, type Specimen } from './specimen.js';
import { BASE, NAMES, TERMS } from './vocabulary.js';

const PREFIXES = Object.entries({ '': BASE, ...NAMESPACES });

/** The keyword for each type, and the fields that are its arguments. */
const FORMS: Record<string, string> = {
  And: 'ObjectIntersectionOf operands',
  Or: 'ObjectUnionOf operands',
  Not: 'ObjectComplementOf operand',
  OneOf: 'ObjectOneOf individuals',
  Some: 'ObjectSomeValuesFrom property filler',
  All: 'ObjectAllValuesFrom property filler',
  HasValue: 'ObjectHasValue property individual',
  Self: 'ObjectHasSelf property',
  Min: 'ObjectMinCardinality count property filler',
  Max: 'ObjectMaxCardinality count property filler',
  Exact: 'ObjectExactCardinality count property filler',
  DataSome: 'DataSomeValuesFrom property filler',
  DataAll: 'DataAllValuesFrom property filler',
  DataHasValue: 'DataHasValue property value',
  DataMin: 'DataMinCardinality count property filler',
  DataMax: 'DataMaxCardinality count property filler',
  DataExact: 'DataExactCardinality count property filler',
  DatatypeRestriction: 'DatatypeRestriction iri facets',
  DataOneOf: 'DataOneOf values',
  DataAnd: 'DataIntersectionOf operands',
  DataOr: 'DataUnionOf operands',
  DataNot: 'DataComplementOf operand',
  SubClassOf: 'SubClassOf sub sup',
  EquivalentClasses: 'EquivalentClasses classes',
  DisjointClasses: 'DisjointClasses classes',
  DisjointUnion: 'DisjointUnion iri classes',
  EquivalentProperties: 'EquivalentObjectProperties properties',
  DisjointProperties: 'DisjointObjectProperties properties',
  InverseProperties: 'InverseObjectProperties first second',
  Domain: 'ObjectPropertyDomain property filler',
  Range: 'ObjectPropertyRange property filler',
  SubDataPropertyOf: 'SubDataPropertyOf sub sup',
  EquivalentDataProperties: 'EquivalentDataProperties properties',
  DisjointDataProperties: 'DisjointDataProperties properties',
  DataDomain: 'DataPropertyDomain property filler',
  DataRange: 'DataPropertyRange property filler',
  FunctionalDataProperty: 'FunctionalDataProperty property',
  DatatypeDefinition: 'DatatypeDefinition iri range',
  ClassAssertion: 'ClassAssertion filler individual',
  SameIndividual: 'SameIndividual individuals',
  DifferentIndividuals: 'DifferentIndividuals individuals',
};

function writeTerm(id: TermId): string {
  const text = TERMS.kind(id) === TermKind.Blank ? `_:${TERMS.value(id)}` : TERMS.text(id);
  return PREFIXES.reduce((short, [prefix, iri]) => short.replace(new RegExp(`<${iri}(\\w+)>`), `${prefix}:$1`), text);
}

const TERM_TEXTS = Array.from({ length: TERMS.size }, (_, id) => writeTerm(id as TermId));

function write(node): string {
  if (typeof node === 'number') return TERM_TEXTS[node];
  if (Array.isArray(node)) return node.map(write).join(' ');
  if ('facet' in node) return write([node.facet, node.value]);
  if ('inverse' in node) return node.inverse ? `ObjectInverseOf(${write(node.iri)})` : write(node.iri);
  if (node.type === 'Class' || node.type === 'Datatype') return write(node.iri);
  const [keyword, ...fields] = FORMS[node.type].split(' ');
  return `${keyword}(${fields.map((field) => (field === 'count' ? node.count : write(node[field]))).join(' ')})`;
}

/** A key that binds unnamed elements has no form in OWL 2, and is written like `HasKey` under its own name. */
export function writeStatement(statement: Statement): string {
  switch (statement.type) {
    case 'Rule':
      return renderAxiom(new Dataset(TERMS), statement).replaceAll(`<${BASE}`, '<');
    case 'SubPropertyOf': {
      const { chain, sup } = statement;
      return `SubObjectPropertyOf(${chain.length > 1 ? `ObjectPropertyChain(${write(chain)})` : write(chain)} ${write(sup)})`;
    }
    case 'Characteristic':
      return `${statement.characteristic}ObjectProperty(${write(statement.property)})`;
    case 'Key': {
      const data = statement.properties.filter(({ iri }) => NAMES.dataProperties.includes(iri));
      const objects = statement.properties.filter((property) => !data.includes(property));
      return `${statement.namedOnly ? 'HasKey' : 'ICAssertion'}(${write(statement.onClass)} (${write(objects)}) (${write(data)}))`;
    }
    case 'PropertyAssertion':
    case 'NegativePropertyAssertion': {
      const { type, property, subject, object } = statement;
      const kind = TERMS.kind(object) === TermKind.Literal ? 'Data' : 'Object';
      return `${type.replace('Property', `${kind}Property`)}(${write([property, subject, object])})`;
    }
    default:
      return write(statement);
  }
}

export function writeStatements(specimen: Specimen): string[] {
  return specimen.map((statement) => writeStatement(statement) + (statement.asAxiom ? ' # an axiom, not a row' : ''));
}

export function writeDocument(specimen: Specimen): string {
  const { classes, objectProperties, dataProperties, individuals } = mentionedIn(specimen);
  const declare = (kind: string, names: TermId[]) =>
    names.filter((name) => TERMS.kind(name) === TermKind.Iri).map((name) => `Declaration(${kind}(${write(name)}))`);
  return [
    ...PREFIXES.map(([prefix, iri]) => `Prefix(${prefix}:=<${iri}>)`),
    `Ontology(<${BASE}random>`,
    ...declare('Class', classes),
    ...declare('ObjectProperty', objectProperties),
    ...declare('DataProperty', dataProperties),
    ...declare('NamedIndividual', individuals),
    ...specimen.map(writeStatement),
    ')\n',
  ].join('\n');
}
