// Entities and expressions, by table 1 of "OWL 2 Mapping to RDF Graphs".

import { OxowlError } from '../../../base/errors.js';
import { DEFAULT_GRAPH, type TermId } from '../../term-id.js';
import { OWL, RDFS, XSD } from '../../vocabulary.js';
import { type Item, type Signature, type Slot, type Sort, typed } from './items.js';
import type { Pair, Triples } from './triples.js';

export interface Constructor {
  /** Absent where `map` checks the arguments itself. */
  readonly signature?: Signature;
  /** Whether annotations may come before the arguments. */
  readonly isAnnotated?: boolean;
  map(out: Triples, items: readonly Item[], annotations: readonly Item[]): Item;
}

const entity = (sort: Sort): Constructor => ({ signature: ['iri'], map: (_, [{ id }]) => ({ sort, id }) });

function expression(
  sort: Sort,
  type: TermId,
  signature: Signature,
  pairsOf: (out: Triples, items: readonly Item[]) => Pair[],
): Constructor {
  return { signature, map: (out, items) => ({ sort, id: out.node(type, ...pairsOf(out, items)) }) };
}

const classOfList = (predicate: TermId, slot: Slot) =>
  expression('class', OWL.Class, [`${slot}+`], (out, items) => [[predicate, out.listOf(items)]]);

const rangeOfList = (predicate: TermId, slot: Slot) =>
  expression('data range', RDFS.Datatype, [`${slot}+`], (out, items) => [[predicate, out.listOf(items)]]);

/** The properties, and then one filler. */
const restriction = (predicate: TermId, ...signature: Signature) =>
  expression('class', OWL.Restriction, signature, (out, items) => [
    items.length === 2 ? [OWL.onProperty, out.of(items[0])] : [OWL.onProperties, out.listOf(items.slice(0, -1))],
    [predicate, items[items.length - 1].id],
  ]);

const cardinality = (plain: TermId, qualified: TermId, slot: 'object' | 'data') =>
  expression('class', OWL.Restriction, ['number', slot, slot === 'object' ? 'class?' : 'range?'], (out, items) => {
    const [count, property, filler] = items;
    const pairs: Pair[] = [
      [OWL.onProperty, out.of(property)],
      [filler ? qualified : plain, count.id],
    ];
    if (filler) pairs.push([slot === 'object' ? OWL.onClass : OWL.onDataRange, filler.id]);
    return pairs;
  });

function datatypeRestriction(out: Triples, items: readonly Item[]): Item {
  const name = 'DatatypeRestriction';
  if (items.length < 3 || items.length % 2 === 0) {
    throw new OxowlError('syntax', `${name} takes a datatype, and then pairs of a facet and a literal`);
  }
  const datatype = typed(name, 'range', items[0]);
  out.use(datatype);
  const facets: TermId[] = [];
  for (let i = 1; i < items.length; i += 2) {
    facets.push(out.node(undefined, [typed(name, 'iri', items[i]).id, typed(name, 'literal', items[i + 1]).id]));
  }
  const id = out.node(RDFS.Datatype, [OWL.onDatatype, datatype.id], [OWL.withRestrictions, out.list(facets)]);
  return { sort: 'data range', id };
}

export const ENTITIES: Readonly<Record<string, Constructor>> = {
  Class: entity('class'),
  Datatype: entity('data range'),
  ObjectProperty: entity('object property'),
  DataProperty: entity('data property'),
  AnnotationProperty: entity('annotation property'),
  NamedIndividual: entity('individual'),
};

export const EXPRESSIONS: Readonly<Record<string, Constructor>> = {
  ObjectInverseOf: { signature: ['object'], map: (_, [item]) => ({ ...item, isInverse: !item.isInverse }) },
  ObjectPropertyChain: {
    signature: ['object+'],
    map: (out, items) => ({ sort: 'property chain', id: out.listOf(items) }),
  },
  Annotation: {
    signature: ['annotationProperty', 'value'],
    isAnnotated: true,
    map: (_, parts, annotations) => ({ sort: 'annotation', id: DEFAULT_GRAPH, parts, annotations }),
  },

  DataIntersectionOf: rangeOfList(OWL.intersectionOf, 'range'),
  DataUnionOf: rangeOfList(OWL.unionOf, 'range'),
  DataOneOf: rangeOfList(OWL.oneOf, 'literal'),
  DataComplementOf: expression('data range', RDFS.Datatype, ['range'], (_, [{ id }]) => [
    [OWL.datatypeComplementOf, id],
  ]),
  DatatypeRestriction: { map: datatypeRestriction },

  ObjectIntersectionOf: classOfList(OWL.intersectionOf, 'class'),
  ObjectUnionOf: classOfList(OWL.unionOf, 'class'),
  ObjectOneOf: classOfList(OWL.oneOf, 'individual'),
  ObjectComplementOf: expression('class', OWL.Class, ['class'], (_, [{ id }]) => [[OWL.complementOf, id]]),

  ObjectSomeValuesFrom: restriction(OWL.someValuesFrom, 'object', 'class'),
  ObjectAllValuesFrom: restriction(OWL.allValuesFrom, 'object', 'class'),
  ObjectHasValue: restriction(OWL.hasValue, 'object', 'individual'),
  ObjectHasSelf: expression('class', OWL.Restriction, ['object'], (out, [property]) => [
    [OWL.onProperty, out.of(property)],
    [OWL.hasSelf, out.terms.literal('true', XSD.boolean)],
  ]),
  ObjectMinCardinality: cardinality(OWL.minCardinality, OWL.minQualifiedCardinality, 'object'),
  ObjectMaxCardinality: cardinality(OWL.maxCardinality, OWL.maxQualifiedCardinality, 'object'),
  ObjectExactCardinality: cardinality(OWL.cardinality, OWL.qualifiedCardinality, 'object'),

  DataSomeValuesFrom: restriction(OWL.someValuesFrom, 'data+', 'range'),
  DataAllValuesFrom: restriction(OWL.allValuesFrom, 'data+', 'range'),
  DataHasValue: restriction(OWL.hasValue, 'data', 'literal'),
  DataMinCardinality: cardinality(OWL.minCardinality, OWL.minQualifiedCardinality, 'data'),
  DataMaxCardinality: cardinality(OWL.maxCardinality, OWL.maxQualifiedCardinality, 'data'),
  DataExactCardinality: cardinality(OWL.cardinality, OWL.qualifiedCardinality, 'data'),
};
