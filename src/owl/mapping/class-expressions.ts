import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import { type ClassExpression, intersectionOf, MAX_EXPRESSION_DEPTH, THING, unionOf } from '../expressions.js';
import { constantsOf, type Expression, partsOf } from '../parts.js';
import { buildBottomUp } from './bottom-up.js';
import { Part } from './built-ins.js';
import type { DataRanges } from './data-ranges.js';
import type { PropertyKinds } from './property-kinds.js';
import { type RestrictionContext, readRestriction } from './restrictions.js';
import type { SchemaGraph } from './schema-graph.js';
import { Side, type Sorts } from './sorts.js';
import { Trace } from './trace.js';
import type { Triple } from './triples.js';
import type { Warnings } from './warnings.js';

/** A part larger than this is written out for its first use only, so that sharing cannot blow expressions up. */
const MAX_REPEATED_SIZE = 64;
/** The most levels that one node, and an axiom around it, add to those of its parts. */
const MAX_LEVELS_PER_NODE = 12;

const BOOLEANS = new Set([OWL.intersectionOf, OWL.unionOf, OWL.complementOf, OWL.oneOf]);

interface Built {
  readonly expression: ClassExpression;
  readonly trace: Trace;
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
export class ClassExpressions implements RestrictionContext {
  readonly graph: SchemaGraph;
  readonly sorts: Sorts;
  readonly kinds: PropertyKinds;
  readonly dataRanges: DataRanges;
  readonly warnings: Warnings;
  /** The named classes that were read. */
  readonly names = new Set<TermId>();
  readonly helpers: HelperDefinition[] = [];
  private readonly built = new Map<TermId, Built>();
  private readonly extents = new Map<Expression, { depth: number; size: number }>();
  private readonly declaredRestrictions: ReadonlySet<TermId>;

  constructor(context: Omit<RestrictionContext, 'read'>) {
    this.graph = context.graph;
    this.sorts = context.sorts;
    this.kinds = context.kinds;
    this.dataRanges = context.dataRanges;
    this.warnings = context.warnings;
    const { graph } = context;
    this.declaredRestrictions = new Set(graph.withType(OWL.Restriction).map((triple) => graph.triples.subject(triple)));
  }

  /** The class at a node. */
  read(node: TermId, trace: Trace): ClassExpression {
    if (!this.graph.isBlank(node)) return this.named(node, trace);
    const built = this.build(node);
    const { depth, size } = this.extent(built.expression);
    const isTooLarge = depth > MAX_EXPRESSION_DEPTH - MAX_LEVELS_PER_NODE || (built.used && size > MAX_REPEATED_SIZE);
    built.used = true;
    if (!isTooLarge) {
      trace.parts.push(built.trace);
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
    const constructors = graph
      .about(node)
      .filter((triple) => graph.builtIns.part(graph.triples.predicate(triple)) === Part.Constructor);
    const isBoolean = (triple: Triple): boolean => BOOLEANS.has(graph.triples.predicate(triple));
    const read = constructors.filter(isBoolean).map((triple) => {
      const trace = new Trace(triple);
      return { expression: this.readBoolean(triple, trace), trace };
    });
    const restricting = constructors.filter((triple) => !isBoolean(triple));
    if (restricting.length > 0 || (read.length === 0 && this.declaredRestrictions.has(node))) {
      const trace = new Trace();
      trace.addAll(restricting);
      read.push({ expression: readRestriction(this, node, trace), trace });
    }
    return read;
  }

  private named(node: TermId, trace: Trace): ClassExpression {
    const { graph } = this;
    if (node === RDFS.Resource) return THING;
    if (graph.isResource(node)) {
      this.names.add(node);
      return { type: 'Class', iri: node };
    }
    trace.faults.push(`${graph.triples.name(node)} stands for a class but is not one`);
    return { type: 'Class', iri: graph.triples.terms.helper() };
  }

  private build(root: TermId): Built {
    const { graph } = this;
    return (
      this.built.get(root) ??
      buildBottomUp(root, this.built, {
        parts: (node) => graph.about(node).flatMap((triple) => this.operandsAt(triple).filter((o) => graph.isBlank(o))),
        build: (node) => this.buildNode(node),
        cyclic: (node) => {
          const triples = graph.about(node);
          const shown = graph.about(node, OWL.onProperty)[0] ?? triples[0];
          const message = `the class expression with ${graph.triples.show(shown)} is cyclic: it is a part of itself`;
          return graph.triples.malformed(`${message}; give it a name to define it by itself`, shown);
        },
      })
    );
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
      trace.faults.push('a data range stands where a class must');
      return { expression: itself, trace, used: false };
    }
    const read = this.readConstructors(node);
    const trace = read.length === 1 ? read[0].trace : new Trace();
    if (read.length > 1) for (const part of read) trace.parts.push(part.trace);
    const expression = read.length === 0 ? itself : intersectionOf(read.map((part) => part.expression ?? itself));
    return { expression, trace, used: false };
  }

  private readBoolean(triple: Triple, trace: Trace): ClassExpression | undefined {
    const { graph } = this;
    const predicate = graph.triples.predicate(triple);
    if (predicate === OWL.complementOf) return { type: 'Not', operand: this.read(graph.triples.object(triple), trace) };
    const list = graph.listAt(triple);
    if (!list) {
      trace.faults.push(`an ${graph.triples.name(predicate)} has no proper list`);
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
