import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import { Part } from './built-ins.js';
import { Edges } from './edges.js';
import type { SchemaGraph } from './schema-graph.js';

/** The two sides of OWL, as bits: individuals with their classes, and literals with their data ranges. */
export const Side = { Object: 1, Data: 2, Both: 3 } as const;

const DECLARED_CLASS = 4;
const DECLARED_DATATYPE = 8;

/**
 * Tells classes from data ranges, which RDF writes alike. A node is a data range if it is declared as one or made
 * of one; a union or an enumeration may be on both sides.
 */
export class Sorts {
  private readonly graph: SchemaGraph;
  private readonly bits: Uint8Array;

  /** `datatypes` are those of the literals, and those that are defined elsewhere. */
  constructor(graph: SchemaGraph, datatypes: Iterable<TermId>) {
    this.graph = graph;
    this.bits = new Uint8Array(graph.seen.length);
    const { bits } = this;
    const { triples } = graph;
    const toWhole = new Edges();
    const composites: [TermId, readonly TermId[]][] = [];
    for (const triple of graph.withType(RDFS.Datatype, OWL.DataRange))
      bits[triples.subject(triple)] |= Side.Data | DECLARED_DATATYPE;
    for (const triple of graph.withType(OWL.Class, RDFS.Class)) bits[triples.subject(triple)] |= DECLARED_CLASS;
    for (const triple of graph.withPredicate(OWL.onDatatype, OWL.datatypeComplementOf, OWL.onDataRange)) {
      bits[triples.object(triple)] |= Side.Data;
      if (triples.predicate(triple) !== OWL.onDataRange) bits[triples.subject(triple)] |= Side.Data;
    }
    for (const triple of graph.withPredicate(OWL.oneOf)) {
      for (const member of graph.membersAt(triple)) {
        bits[triples.subject(triple)] |= graph.isLiteral(member) ? Side.Data : Side.Object;
      }
    }
    for (const triple of graph.withPredicate(OWL.unionOf, OWL.intersectionOf, OWL.complementOf)) {
      const operands =
        triples.predicate(triple) === OWL.complementOf ? [triples.object(triple)] : graph.membersAt(triple);
      composites.push([triples.subject(triple), operands]);
    }
    for (const datatype of datatypes) if (!(bits[datatype] & DECLARED_CLASS)) bits[datatype] |= Side.Data;

    const toData = new Edges();
    const link = (from: TermId, to: TermId): void => {
      if (graph.builtIns.part(from) === Part.Datatype) bits[from] |= Side.Data;
      toData.add(from, to);
    };
    for (const [whole, operands] of composites) {
      for (const operand of operands) {
        link(operand, whole);
        toWhole.add(operand, whole);
      }
    }
    const isOpen = (term: TermId): boolean => !(bits[term] & DECLARED_CLASS) && !graph.builtIns.has(term);
    for (const triple of graph.withPredicate(OWL.equivalentClass)) {
      const [first, second] = [triples.subject(triple), triples.object(triple)];
      if (isOpen(second)) link(first, second);
      if (isOpen(first)) link(second, first);
    }
    for (const [whole, operands] of composites) {
      if (bits[whole] & DECLARED_DATATYPE) for (const operand of operands.filter(isOpen)) bits[operand] |= Side.Data;
    }
    toData.spread(bits, Side.Data);
    for (const [whole, operands] of composites) {
      if (operands.some((operand) => !(bits[operand] & Side.Data))) bits[whole] |= Side.Object;
    }
    toWhole.spread(bits, Side.Object);
  }

  /** The bits of `Side` for a node that stands where a class or a data range may. */
  of(node: TermId): number {
    if (this.graph.builtIns.part(node) === Part.Datatype) return Side.Data;
    return this.bits[node] & Side.Both || Side.Object;
  }
}

/** Whether a name stands for everything, and so tells nothing of a property's kind. */
export function isEverything(term: TermId): boolean {
  return term === OWL.Thing || term === RDFS.Resource;
}
