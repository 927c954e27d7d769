import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import {
  ANY_LITERAL,
  type ClassExpression,
  type DataRange,
  intersectionOf,
  type PropertyExpression,
  THING,
  unionOf,
} from '../expressions.js';
import { readProperty } from './property-expressions.js';
import type { Schema } from './schema.js';
import { isEverything, Side } from './sorts.js';
import type { Trace } from './trace.js';
import type { Triple } from './triples.js';

type Bound = 'Min' | 'Max' | 'Exact';

const MAX_CARDINALITY = 2 ** 31 - 2;
/** Counting individuals and literals together takes a case for each way to split the number. */
const MAX_MIXED_CARDINALITY = 100;

const CARDINALITIES = new Map<TermId, { bound: Bound; qualified: boolean }>([
  [OWL.minCardinality, { bound: 'Min', qualified: false }],
  [OWL.maxCardinality, { bound: 'Max', qualified: false }],
  [OWL.cardinality, { bound: 'Exact', qualified: false }],
  [OWL.minQualifiedCardinality, { bound: 'Min', qualified: true }],
  [OWL.maxQualifiedCardinality, { bound: 'Max', qualified: true }],
  [OWL.qualifiedCardinality, { bound: 'Exact', qualified: true }],
]);
const CONDITIONS = new Set([OWL.someValuesFrom, OWL.allValuesFrom, OWL.hasValue, OWL.hasSelf, ...CARDINALITIES.keys()]);

/** What a restriction asks of the values on each side. At least one side is there. */
interface Filler {
  readonly individuals: ClassExpression | undefined;
  readonly literals: DataRange | undefined;
}

/** A schema, and a way to read fillers. */
export interface RestrictionReaders extends Schema {
  read(node: TermId, trace: Trace): ClassExpression;
}

/**
 * The restriction at a node, or undefined if `trace` has gained a fault. Several conditions on one node, such as a
 * least and a greatest cardinality, must all hold.
 */
export function readRestriction(readers: RestrictionReaders, node: TermId, trace: Trace): ClassExpression | undefined {
  const { graph } = readers;
  const { triples } = graph;
  const properties = graph.objects(node, OWL.onProperty);
  const conditions = graph.about(node).filter((triple) => CONDITIONS.has(triples.predicate(triple)));
  const [several] = graph.about(node, OWL.onProperties);
  if (several !== undefined) {
    const members = graph.listAt(several);
    if (members?.members.length !== 1) {
      const names = graph.membersAt(several).map((member) => triples.name(member));
      trace.fault(`the restriction on (${names.join(' ')}) needs an n-ary data range, which is not supported`);
      return undefined;
    }
    trace.addAll(members.triples);
    properties.push(members.members[0]);
  }
  if (properties.length !== 1) {
    const names = properties.map((property) => triples.name(property)).join(' and ');
    trace.fault(names ? `one restriction is on both ${names}` : 'a restriction has no owl:onProperty');
    return undefined;
  }
  const property = readProperty(graph, properties[0], trace);
  if (!property) return undefined;
  const reader = new ConditionReader(readers, node, property, trace);
  if (conditions.length === 0) return reader.fault('has no filler, value or cardinality');
  const read = conditions.map((condition) => reader.read(condition));
  return read.every((expression) => expression !== undefined) ? intersectionOf(read) : undefined;
}

class ConditionReader {
  constructor(
    private readonly readers: RestrictionReaders,
    private readonly node: TermId,
    private readonly property: PropertyExpression,
    private readonly trace: Trace,
  ) {}

  fault(text: string): undefined {
    return this.trace.fault(`the restriction on ${this.readers.graph.triples.name(this.property.iri)} ${text}`);
  }

  read(condition: Triple): ClassExpression | undefined {
    const { graph } = this.readers;
    const { property } = this;
    const predicate = graph.triples.predicate(condition);
    const object = graph.triples.object(condition);
    switch (predicate) {
      case OWL.someValuesFrom:
      case OWL.allValuesFrom: {
        const filler = this.filler(object);
        if (!filler) return undefined;
        const type = predicate === OWL.someValuesFrom ? 'Some' : 'All';
        const sides: ClassExpression[] = [];
        if (filler.individuals) sides.push({ type, property, filler: filler.individuals });
        if (filler.literals) sides.push({ type: `Data${type}`, property: property.iri, filler: filler.literals });
        return type === 'Some' ? unionOf(sides) : intersectionOf(sides);
      }
      case OWL.hasValue:
        if (graph.isResource(object)) return { type: 'HasValue', property, individual: object };
        if (property.inverse || !graph.isLiteral(object)) return this.fault('has a value that it cannot have');
        return { type: 'DataHasValue', property: property.iri, value: object };
      case OWL.hasSelf:
        if (/^\s*(true|1)\s*$/.test(graph.triples.terms.value(object))) return { type: 'Self', property };
        return this.fault(`has owl:hasSelf ${graph.triples.name(object)}, where only true has a meaning`);
      default:
        return this.cardinality(predicate, object);
    }
  }

  private filler(node: TermId): Filler | undefined {
    const { readers, property, trace } = this;
    if (isEverything(node)) {
      const sides = property.inverse ? Side.Object : readers.kinds.countedSides(property.iri);
      return {
        individuals: sides & Side.Object ? THING : undefined,
        literals: sides & Side.Data ? ANY_LITERAL : undefined,
      };
    }
    const sides = readers.sorts.of(node) & (property.inverse ? Side.Object : Side.Both);
    if (sides === 0) return this.fault('is on its inverse, but has a data range');
    const literals = sides & Side.Data ? readers.dataRanges.read(node, trace) : undefined;
    if (sides & Side.Data && !literals) return undefined;
    return { individuals: sides & Side.Object ? readers.read(node, trace) : undefined, literals };
  }

  private cardinality(predicate: TermId, number: TermId): ClassExpression | undefined {
    const { graph, warnings } = this.readers;
    const { triples } = graph;
    const { bound, qualified } = CARDINALITIES.get(predicate) as { bound: Bound; qualified: boolean };
    const lexical = graph.isLiteral(number) ? triples.terms.value(number).trim() : '';
    const count = /^(\+?\d+|-0+)(\.0*)?([eE]\+?\d+)?$/.test(lexical) ? Math.abs(Number(lexical)) : Number.NaN;
    if (!(count <= MAX_CARDINALITY)) {
      return this.fault(`has the cardinality ${triples.name(number)}, not a whole number from 0 to ${MAX_CARDINALITY}`);
    }
    let qualifiers = [...graph.objects(this.node, OWL.onClass), ...graph.objects(this.node, OWL.onDataRange)];
    if (qualified && qualifiers.length === 0) return this.fault('has neither owl:onClass nor owl:onDataRange');
    if (qualifiers.length > 1) return this.fault('has more than one owl:onClass or owl:onDataRange');
    if (!qualified && qualifiers.length > 0) {
      if (graph.about(this.node).some((triple) => CARDINALITIES.get(triples.predicate(triple))?.qualified)) {
        qualifiers = [];
      } else {
        warnings.note(
          'unqualified-cardinality',
          `${triples.name(predicate)} on ${triples.name(this.property.iri)} has a qualifier, and is read as qualified`,
        );
      }
    }
    const filler = this.filler(qualifiers[0] ?? OWL.Thing);
    return filler && this.counted(bound, count, filler);
  }

  private counted(bound: Bound, count: number, { individuals, literals }: Filler): ClassExpression | undefined {
    const { property } = this;
    const ofIndividuals = (type: Bound, n: number): ClassExpression[] =>
      individuals ? [{ type, count: n, property, filler: individuals }] : [];
    const ofLiterals = (type: Bound, n: number): ClassExpression[] =>
      literals ? [{ type: `Data${type}`, count: n, property: property.iri, filler: literals }] : [];
    if (!individuals || !literals) return [...ofIndividuals(bound, count), ...ofLiterals(bound, count)][0];
    if (count > MAX_MIXED_CARDINALITY) {
      return this.fault(`counts more than ${MAX_MIXED_CARDINALITY} values that may be individuals or literals`);
    }
    // ≥n p ≡ ⊔ᵢ (≥i p.individuals ⊓ ≥(n-i) p.literals), and ≤n p is the complement of ≥(n+1) p.
    const splits = (n: number): [number, number][] => Array.from({ length: n + 1 }, (_, i) => [i, n - i]);
    const both = (type: Bound, i: number, j: number, less: number): ClassExpression[] => [
      ...(i > 0 ? ofIndividuals(type, i - less) : []),
      ...(j > 0 ? ofLiterals(type, j - less) : []),
    ];
    const least = unionOf(splits(count).map(([i, j]) => intersectionOf(both('Min', i, j, 0))));
    const most = intersectionOf(splits(count + 1).map(([i, j]) => unionOf(both('Max', i, j, 1))));
    return bound === 'Min' ? least : bound === 'Max' ? most : intersectionOf([least, most]);
  }
}
