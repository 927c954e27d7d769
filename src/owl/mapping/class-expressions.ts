import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import { type ClassExpression, intersectionOf, MAX_EXPRESSION_DEPTH, THING, unionOf } from '../expressions.js';
import { constantsOf, type Expression, partsOf } from '../parts.js';
import { buildBottomUp } from './bottom-up.js';
import { cycleError } from './cycles.js';
import type { DataRanges } from './data-ranges.js';
import type { PropertyKinds } from './property-kinds.js';
import { type RestrictionReaders, readRestriction } from './restrictions.js';
import type { Schema } from './schema.js';
import { Mark, type SchemaGraph } from './schema-graph.js';
import { isEverything, Side, type Sorts } from './sorts.js';
import { TermMap } from './term-tables.js';
import { Trace } from './trace.js';
import { NO_TRIPLE, type Triple } from './triples.js';
import type { Warnings } from './warnings.js';

/** A part larger than this is written out for its first use only, so that sharing cannot blow expressions up. */
const MAX_REPEATED_SIZE = 64;
/** The most levels that one node, and an axiom around it, add to those of its parts. */
const MAX_LEVELS_PER_NODE = 12;

/** Expressions of the common shapes are read by recursion, down to this depth. */
const MAX_RECURSION = 50;

const BOOLEANS = new Set([OWL.intersectionOf, OWL.unionOf, OWL.complementOf, OWL.oneOf]);

type NamedClass = Extract<ClassExpression, { type: 'Class' }>;

interface Built {
  readonly expression: ClassExpression;
  readonly trace: Trace;
  /** How deep the expression nests. */
  readonly depth: number;
  used: boolean;
  helper?: ClassExpression;
}

/** A helper name, and the part of an expression that it stands for. */
export interface HelperDefinition {
  readonly name: TermId;
  readonly expression: ClassExpression;
  readonly trace: Trace;
}

/**
 * Reads class expressions. A node that cannot be read stands for itself, as a class of which nothing is known:
 * that is sound wherever it occurs, and the rest of its axiom still counts.
 */
export class ClassExpressions implements RestrictionReaders {
  readonly graph: SchemaGraph;
  readonly sorts: Sorts;
  readonly kinds: PropertyKinds;
  readonly dataRanges: DataRanges;
  readonly warnings: Warnings;
  /** The named classes that were read. */
  readonly names: TermMap<NamedClass>;
  readonly helpers: HelperDefinition[] = [];
  private readonly built: TermMap<Built>;
  private readonly extents = new Map<Expression, { depth: number; size: number }>();
  private declaredRestrictions: ReadonlySet<TermId> | undefined;
  private recursion = 0;

  constructor(schema: Schema) {
    this.graph = schema.graph;
    this.sorts = schema.sorts;
    this.kinds = schema.kinds;
    this.dataRanges = schema.dataRanges;
    this.warnings = schema.warnings;
    this.names = new TermMap(schema.graph.termCount);
    this.built = new TermMap(schema.graph.termCount);
  }

  /** The class at a node. */
  read(node: TermId, trace: Trace): ClassExpression {
    const known = this.names.get(node);
    if (known) return known;
    if (!this.graph.isBlank(node)) return this.named(node, trace);
    const built = this.build(node);
    const isTooLarge =
      built.depth > MAX_EXPRESSION_DEPTH - MAX_LEVELS_PER_NODE ||
      (built.used && this.extent(built.expression).size > MAX_REPEATED_SIZE);
    built.used = true;
    if (!isTooLarge) {
      trace.include(built.trace);
      return built.expression;
    }
    if (!built.helper) {
      const name = this.graph.triples.terms.helper();
      built.helper = { type: 'Class', iri: name };
      this.helpers.push({ name, expression: built.expression, trace: built.trace });
    }
    return built.helper;
  }

  /** Reads a blank node that no axiom may use, for the names in it and to find cycles. */
  check(node: TermId): void {
    this.build(node);
  }

  /** What a node's own constructors say that it is: one class for its restriction, and one for each Boolean. */
  readConstructors(node: TermId): { expression: ClassExpression | undefined; trace: Trace }[] {
    const { graph } = this;
    const constructors = graph.constructorsOf(node);
    const isBoolean = (triple: Triple): boolean => BOOLEANS.has(graph.triples.predicate(triple));
    const read = constructors.filter(isBoolean).map((triple) => {
      const trace = new Trace([triple]);
      return { expression: this.readBoolean(triple, trace), trace };
    });
    const restricting = constructors.filter((triple) => !isBoolean(triple));
    if (restricting.length > 0 || (read.length === 0 && this.isDeclaredRestriction(node))) {
      const trace = new Trace(restricting);
      read.push({ expression: readRestriction(this, node, trace), trace });
    }
    return read;
  }

  private named(node: TermId, trace: Trace): ClassExpression {
    const { graph } = this;
    if (node === RDFS.Resource) return THING;
    if (graph.isResource(node)) return this.names.add(node, { type: 'Class', iri: node });
    trace.fault(`${graph.triples.name(node)} stands for a class but is not one`);
    return { type: 'Class', iri: graph.triples.terms.helper() };
  }

  private isDeclaredRestriction(node: TermId): boolean {
    const { graph } = this;
    this.declaredRestrictions ??= new Set(graph.withType(OWL.Restriction).map((each) => graph.triples.subject(each)));
    return this.declaredRestrictions.has(node);
  }

  private build(node: TermId): Built {
    this.graph.marks[node] |= Mark.Read;
    return this.built.get(node) ?? this.buildCommonShape(node) ?? this.buildAnyShape(node);
  }

  /** Nearly every node of a large ontology is a plain ∃, ∀, ⊓ or ⊔. These are read without a search for anything else. */
  private buildCommonShape(node: TermId): Built | undefined {
    const { graph } = this;
    const last = graph.lastAbout(node);
    if (last === NO_TRIPLE || this.recursion === MAX_RECURSION || this.sorts.of(node) !== Side.Object) return undefined;
    const first = graph.before(last);
    if (first !== NO_TRIPLE && graph.before(first) !== NO_TRIPLE) return undefined;
    this.recursion++;
    const built = first === NO_TRIPLE ? this.buildJunction(last) : this.buildQuantifier(first, last);
    this.recursion--;
    return built;
  }

  private buildJunction(triple: Triple): Built | undefined {
    const { graph } = this;
    const predicate = graph.triples.predicate(triple);
    const list = predicate === OWL.intersectionOf || predicate === OWL.unionOf ? graph.listAt(triple) : undefined;
    if (!list || list.members.length < 2) return undefined;
    const { members } = list;
    for (let i = 0; i < members.length; i++) if (this.sorts.of(members[i]) !== Side.Object) return undefined;
    const trace = new Trace([triple].concat(list.triples));
    const operands = new Array<ClassExpression>(members.length);
    let depth = 0;
    for (let i = 0; i < members.length; i++) {
      operands[i] = this.read(members[i], trace);
      depth = Math.max(depth, this.depthOf(members[i], operands[i]));
    }
    const expression: ClassExpression = { type: predicate === OWL.unionOf ? 'Or' : 'And', operands };
    return this.built.add(graph.triples.subject(triple), { expression, trace, depth: depth + 1, used: false });
  }

  private buildQuantifier(first: Triple, second: Triple): Built | undefined {
    const { triples, builtIns } = this.graph;
    const { cells } = triples;
    const onProperty = cells[first * 4 + 1] === OWL.onProperty ? first : second;
    const condition = onProperty === first ? second : first;
    const quantifier = cells[condition * 4 + 1];
    const type = quantifier === OWL.someValuesFrom ? 'Some' : quantifier === OWL.allValuesFrom ? 'All' : undefined;
    if (!type || cells[onProperty * 4 + 1] !== OWL.onProperty) return undefined;
    const iri = cells[onProperty * 4 + 2] as TermId;
    const node = cells[condition * 4 + 2] as TermId;
    if (triples.terms.kind(iri) !== TermKind.Iri || builtIns.isSyntax(iri)) return undefined;
    if (isEverything(node) || this.sorts.of(node) !== Side.Object) return undefined;
    const trace = new Trace([first, second]);
    const filler = this.read(node, trace);
    const expression: ClassExpression = { type, property: { iri, inverse: false }, filler };
    const built = { expression, trace, depth: this.depthOf(node, filler) + 1, used: false };
    // With a name as its filler, it costs less to read again than to keep.
    return this.names.get(node) ? built : this.built.add(triples.subject(first), built);
  }

  /** The depth of what `read` gave for a node. */
  private depthOf(node: TermId, expression: ClassExpression): number {
    return expression.type === 'Class' ? 1 : (this.built.get(node)?.depth ?? 2);
  }

  private buildAnyShape(root: TermId): Built {
    const { graph } = this;
    return buildBottomUp(root, this.built, {
      parts: (node) => graph.about(node).flatMap((triple) => this.operandsAt(triple).filter((o) => graph.isBlank(o))),
      build: (node) => this.buildNode(node),
      cyclic: (node) => {
        const shown = graph.about(node, OWL.onProperty)[0] ?? graph.about(node)[0];
        const what = `the class expression with ${graph.triples.show(shown)}`;
        return cycleError(graph.triples, shown, what, 'it is a part of itself; give it a name to define it by itself');
      },
    });
  }

  /** The classes that a constructor is made of. Those of a union with data ranges leave the data ranges out. */
  private operandsAt(triple: Triple): readonly TermId[] {
    const { graph } = this;
    const isClass = (node: TermId): boolean => (this.sorts.of(node) & Side.Object) !== 0;
    switch (graph.triples.predicate(triple)) {
      case OWL.unionOf:
      case OWL.intersectionOf:
        return graph.membersAt(triple).filter(isClass);
      case OWL.complementOf:
      case OWL.someValuesFrom:
      case OWL.allValuesFrom:
      case OWL.onClass:
        return [graph.triples.object(triple)].filter(isClass);
      default:
        return [];
    }
  }

  private buildNode(node: TermId): Built {
    const itself: ClassExpression = { type: 'Class', iri: node };
    if (this.sorts.of(node) === Side.Data) {
      const trace = new Trace();
      trace.fault('a data range stands where a class must');
      return { expression: itself, trace, depth: 1, used: false };
    }
    const read = this.readConstructors(node);
    const trace = read.length === 1 ? read[0].trace : new Trace();
    if (read.length > 1) for (const part of read) trace.include(part.trace);
    const expression = read.length === 0 ? itself : intersectionOf(read.map((part) => part.expression ?? itself));
    return { expression, trace, depth: this.extent(expression).depth, used: false };
  }

  private readBoolean(triple: Triple, trace: Trace): ClassExpression | undefined {
    const { graph } = this;
    const predicate = graph.triples.predicate(triple);
    if (predicate === OWL.complementOf) return { type: 'Not', operand: this.read(graph.triples.object(triple), trace) };
    const list = graph.listAt(triple);
    if (!list) {
      trace.fault(`an ${graph.triples.name(predicate)} has no proper list`);
      return undefined;
    }
    trace.addAll(list.triples);
    if (predicate === OWL.oneOf) {
      const individuals = list.members.filter((member) => graph.isResource(member));
      return individuals.length > 0 ? { type: 'OneOf', individuals } : unionOf([]);
    }
    const operands = this.operandsAt(triple).map((operand) => this.read(operand, trace));
    return predicate === OWL.unionOf ? unionOf(operands) : intersectionOf(operands);
  }

  private extent(expression: Expression): { depth: number; size: number } {
    let extent = this.extents.get(expression);
    if (extent) return extent;
    extent = { depth: 1, size: 1 + constantsOf(expression).length };
    const parts = partsOf(expression);
    for (const part of parts) {
      const { depth, size } = this.extent(part);
      // A data range has its own limit, and no helper name can shorten it.
      if (!expression.type.startsWith('Data')) extent.depth = Math.max(extent.depth, depth + 1);
      extent.size += size;
    }
    if (parts.length > 0) this.extents.set(expression, extent);
    return extent;
  }
}
