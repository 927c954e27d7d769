import { isKnownDatatype } from '../../datatypes/value.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import { ANY_LITERAL, type DataRange, type FacetRestriction, MAX_EXPRESSION_DEPTH } from '../expressions.js';
import { buildBottomUp } from './bottom-up.js';
import { cycleError } from './cycles.js';
import type { SchemaGraph } from './schema-graph.js';
import { Side, type Sorts } from './sorts.js';
import { TermMap } from './term-tables.js';
import { Trace } from './trace.js';
import type { Triple } from './triples.js';

/** Data ranges have no helper names, so shared parts are written out, up to this many. */
const MAX_PARTS = 1_000_000;

interface Built {
  /** Undefined if it cannot be read. The trace then says why. */
  readonly range: DataRange | undefined;
  readonly trace: Trace;
  readonly depth: number;
  readonly size: number;
}

/** Reads data ranges, putting the definition of a datatype in the place of its name. */
export class DataRanges {
  /** The datatypes that were read, and that are neither known nor defined. */
  readonly unknown = new Set<TermId>();
  private readonly built: TermMap<Built>;
  /** For each defined datatype, its own constructor or the `owl:equivalentClass` that defines it. */
  readonly definitions = new Map<TermId, Triple>();

  /** `ofLiterals` are the datatypes that literals carry. `elsewhere` are those that another ontology defines. */
  constructor(
    private readonly graph: SchemaGraph,
    private readonly sorts: Sorts,
    private readonly ofLiterals: ReadonlySet<TermId>,
    private readonly elsewhere: ReadonlyMap<TermId, DataRange> | undefined,
  ) {
    this.built = new TermMap(graph.termCount);
    this.findDefinitions();
  }

  /** The data range at a node, or undefined if `trace` has gained a fault. */
  read(node: TermId, trace: Trace): DataRange | undefined {
    const { range, trace: part } = this.build(node);
    trace.include(part);
    return range && this.withOwnLiterals(node, range);
  }

  /** What a datatype is defined as. */
  readDefinition(datatype: TermId, trace: Trace): DataRange | undefined {
    const built = this.build(datatype);
    trace.include(built.trace);
    return built.range;
  }

  private findDefinitions(): void {
    const { graph, sorts, definitions } = this;
    const { triples } = graph;
    const isDefinable = (node: TermId): boolean =>
      graph.isResource(node) && !graph.isBlank(node) && !graph.builtIns.has(node) && !definitions.has(node);
    for (const node of graph.defined) {
      if (sorts.of(node) & Side.Data && isDefinable(node)) definitions.set(node, this.constructorsOf(node)[0]);
    }
    const equivalences = graph.withPredicate(OWL.equivalentClass).filter((triple) => this.isEquivalence(triple));
    const isName = (node: TermId): boolean => !graph.isBlank(node) && !graph.builtIns.has(node);
    const isAlias = (triple: Triple): boolean => isName(triples.subject(triple)) && isName(triples.object(triple));
    // Names that are equivalent to each other must all lead to the one that has a range.
    for (const triple of [...equivalences.filter((t) => !isAlias(t)), ...equivalences.filter(isAlias)]) {
      const [first, second] = [triples.subject(triple), triples.object(triple)];
      if (isDefinable(first) && this.resolve(second) !== first) definitions.set(first, triple);
      else if (isDefinable(second) && this.resolve(first) !== second) definitions.set(second, triple);
    }
  }

  /** Whether a triple says that two data ranges are the same. */
  isEquivalence(triple: Triple): boolean {
    const { triples } = this.graph;
    return (
      triples.predicate(triple) === OWL.equivalentClass &&
      this.sorts.of(triples.subject(triple)) === Side.Data &&
      this.sorts.of(triples.object(triple)) === Side.Data
    );
  }

  /** The node that a datatype's chain of equivalences ends at. */
  resolve(node: TermId): TermId {
    for (let next = this.equivalentOf(node); next !== undefined; next = this.equivalentOf(next)) node = next;
    return node;
  }

  private equivalentOf(node: TermId): TermId | undefined {
    const { triples } = this.graph;
    const triple = this.definitions.get(node);
    if (triple === undefined || triples.predicate(triple) !== OWL.equivalentClass) return undefined;
    return triples.subject(triple) === node ? triples.object(triple) : triples.subject(triple);
  }

  private constructorsOf(node: TermId): Triple[] {
    return this.graph.builtIns.has(node) ? [] : this.graph.constructorsOf(node);
  }

  private operandsAt(triple: Triple): readonly TermId[] {
    const { graph } = this;
    switch (graph.triples.predicate(triple)) {
      case OWL.unionOf:
      case OWL.intersectionOf:
        return graph.membersAt(triple).filter((member) => this.sorts.of(member) & Side.Data);
      case OWL.complementOf:
      case OWL.datatypeComplementOf:
      case OWL.onDatatype:
        return [graph.triples.object(triple)];
      default:
        return [];
    }
  }

  private partsOf(node: TermId): readonly TermId[] {
    const equivalent = this.equivalentOf(node);
    return equivalent === undefined ? this.constructorsOf(node).flatMap((t) => this.operandsAt(t)) : [equivalent];
  }

  private build(root: TermId): Built {
    const { triples } = this.graph;
    return buildBottomUp(root, this.built, {
      parts: (node) => this.partsOf(node),
      build: (node) => this.buildNode(node),
      cyclic: (node) => {
        const triple = this.definitions.get(node) ?? this.constructorsOf(node)[0];
        return cycleError(triples, triple, `the data range ${triples.name(node)}`, 'it is a part of itself');
      },
    });
  }

  private buildNode(node: TermId): Built {
    const { graph } = this;
    const trace = new Trace();
    let [depth, size] = [1, 1];
    for (const part of this.partsOf(node)) {
      const built = this.built.get(part) as Built;
      depth = Math.max(depth, built.depth + 1);
      size += built.size;
    }
    const equivalent = this.equivalentOf(node);
    const constructors = this.constructorsOf(node);
    let range: DataRange | undefined;
    if (depth > MAX_EXPRESSION_DEPTH || size > MAX_PARTS) {
      trace.fault(`a data range nests more than ${MAX_EXPRESSION_DEPTH} deep or has over ${MAX_PARTS} parts`);
    } else if (equivalent !== undefined) {
      trace.triples.push(this.definitions.get(node) as Triple);
      range = this.read(equivalent, trace);
    } else if (constructors.length > 0) {
      trace.addAll(constructors);
      const ranges = constructors
        .filter((triple) => graph.triples.predicate(triple) !== OWL.withRestrictions || constructors.length === 1)
        .map((triple) => this.readConstructor(triple, trace));
      range = combine('DataAnd', ranges);
    } else if (graph.isResource(node) && !graph.isBlank(node)) {
      range = this.elsewhere?.get(node) ?? { type: 'Datatype', iri: node };
      if (range.type === 'Datatype' && !isKnownDatatype(graph.triples.terms.value(range.iri)))
        this.unknown.add(range.iri);
    } else {
      trace.fault(`${graph.triples.name(node)} stands for a data range but is not one`);
    }
    return { range, trace, depth, size };
  }

  private readConstructor(triple: Triple, trace: Trace): DataRange | undefined {
    const { graph } = this;
    const predicate = graph.triples.predicate(triple);
    if (predicate === OWL.onDatatype) return this.readRestriction(triple, trace);
    if (predicate === OWL.complementOf || predicate === OWL.datatypeComplementOf) {
      const operand = this.read(graph.triples.object(triple), trace);
      return operand && { type: 'DataNot', operand };
    }
    const hasList = predicate === OWL.oneOf || predicate === OWL.unionOf || predicate === OWL.intersectionOf;
    const list = hasList ? graph.listAt(triple) : undefined;
    if (!list) {
      trace.fault(`a data range has a broken ${graph.triples.name(predicate)}`);
      return undefined;
    }
    trace.addAll(list.triples);
    if (predicate === OWL.oneOf) return { type: 'DataOneOf', values: list.members.filter((m) => graph.isLiteral(m)) };
    const operands = this.operandsAt(triple).map((operand) => this.read(operand, trace));
    return combine(predicate === OWL.unionOf ? 'DataOr' : 'DataAnd', operands);
  }

  private readRestriction(onDatatype: Triple, trace: Trace): DataRange | undefined {
    const { graph } = this;
    const { triples } = graph;
    const datatype = triples.object(onDatatype);
    const base = this.readDefinition(datatype, trace);
    if (!base) return undefined;
    const broken = (): undefined =>
      trace.fault(`a restriction of ${triples.name(datatype)} has no proper datatype or facets`);
    if (base.type !== 'Datatype' && base.type !== 'DatatypeRestriction') return broken();
    const facets: FacetRestriction[] = base.type === 'Datatype' ? [] : [...base.facets];
    const lists = graph.about(triples.subject(onDatatype), OWL.withRestrictions).map((triple) => graph.listAt(triple));
    if (lists.length === 0) return broken();
    for (const list of lists) {
      if (!list) return broken();
      trace.addAll(list.triples);
      for (const member of list.members) {
        const pairs = graph.about(member);
        if (pairs.length === 0 || !pairs.every((pair) => graph.isLiteral(triples.object(pair)))) return broken();
        trace.addAll(pairs);
        for (const pair of pairs) facets.push({ facet: triples.predicate(pair), value: triples.object(pair) });
      }
    }
    return facets.length === 0 ? base : { type: 'DatatypeRestriction', iri: base.iri, facets };
  }

  /** A literal that carries a defined datatype is opaque, and must not fall outside that datatype. */
  private withOwnLiterals(node: TermId, range: DataRange): DataRange {
    if (!this.ofLiterals.has(node) || !this.definitions.has(node)) return range;
    return { type: 'DataOr', operands: [range, { type: 'Datatype', iri: node }] };
  }
}

function combine(type: 'DataAnd' | 'DataOr', ranges: readonly (DataRange | undefined)[]): DataRange | undefined {
  const operands = ranges.filter((range) => range !== undefined);
  if (operands.length < ranges.length) return undefined;
  if (operands.length === 0) return type === 'DataAnd' ? ANY_LITERAL : { type: 'DataOneOf', values: [] };
  return operands.length === 1 ? operands[0] : { type, operands };
}
