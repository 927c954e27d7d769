import { appendTo } from '../../../src/base/multimap.js';
import { Part } from '../../../src/owl/mapping/built-ins.js';
import type { SchemaGraph } from '../../../src/owl/mapping/schema-graph.js';
import { Trace } from '../../../src/owl/mapping/trace.js';
import type { Triple } from '../../../src/owl/mapping/triples.js';
import { NO_TRIPLE } from '../../../src/owl/mapping/triples.js';
import type { Argument, RuleAtom } from '../../../src/owl/rules.js';
import { isVariable } from '../../../src/owl/rules.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import { OWL, RDFS, SWRL } from '../../../src/rdf/vocabulary.js';

/** An atom as SWRL's RDF vocabulary has it, before the kinds of its names are known. */
export interface WrittenAtom {
  readonly type: RuleAtom['type'];
  /** The node of the class, the data range, the property or the built-in. */
  readonly predicate: TermId;
  readonly args: readonly Argument[];
}

export interface WrittenRule {
  /** Its IRI, or else its label. */
  readonly name: TermId | undefined;
  /** Its place among all the rules, from 1, and its file. */
  readonly number: number;
  readonly file: string;
  readonly body: readonly WrittenAtom[];
  readonly head: readonly WrittenAtom[];
  readonly trace: Trace;
}

const IDENTITIES = new Map<TermId, RuleAtom['type']>([
  [OWL.sameAs, 'SameIndividualAtom'],
  [OWL.differentFrom, 'DifferentIndividualsAtom'],
]);
/** Protégé names its variables so. */
const VARIABLE = /^urn:swrl(?::var)?#/;

/** The rules of the input, in order. What is wrong with one is in its trace. */
export function writtenRules(graph: SchemaGraph): WrittenRule[] {
  const nodes = new RuleNodes(graph);
  const { triples } = graph;
  const found = ['Imp', 'head', 'body'].flatMap((name) => nodes.withName(name)).sort((a, b) => a - b);
  const rules = new Map(found.map((triple) => [triples.subject(triple), triple]));
  const labels = rules.size > 0 ? labelsOf(graph, rules) : undefined;
  return [...rules].map(([node, triple], at) => {
    const trace = new Trace([...nodes.about(node, 'Imp')]);
    const [body, head] = withImpliedVariables(
      graph,
      nodes.atoms(node, 'body', trace),
      nodes.atoms(node, 'head', trace),
    );
    return {
      name: graph.isBlank(node) ? labels?.get(node) : node,
      number: at + 1,
      file: triples.fileOf(triple) ?? 'the input',
      body,
      head,
      trace,
    };
  });
}

/** A name that the body has as the value of a data property, and that is used again, can only be a variable. */
function withImpliedVariables(graph: SchemaGraph, body: WrittenAtom[], head: WrittenAtom[]): WrittenAtom[][] {
  const all = [...body, ...head].flatMap(({ args }) => args);
  const values = body.flatMap(({ type, args }) => (type === 'DataPropertyAtom' ? args[1] : []));
  const isImplied = (argument: Argument): argument is TermId =>
    !isVariable(argument) &&
    !graph.isLiteral(argument) &&
    values.includes(argument) &&
    all.indexOf(argument) !== all.lastIndexOf(argument);
  return [body, head].map((atoms) =>
    atoms.map((atom) => ({ ...atom, args: atom.args.map((each) => (isImplied(each) ? { variable: each } : each)) })),
  );
}

function labelsOf({ triples }: SchemaGraph, nodes: ReadonlyMap<TermId, unknown>): Map<TermId, TermId> {
  const labels = new Map<TermId, TermId>();
  for (let triple = 0; triple < triples.size; triple++) {
    if (triples.predicate(triple) === RDFS.label && nodes.has(triples.subject(triple)))
      labels.set(triples.subject(triple), triples.object(triple));
  }
  return labels;
}

/** The triples in SWRL's vocabulary, by the local name of their predicate or type, and by subject. */
class RuleNodes {
  private readonly byName = new Map<string, Map<TermId, Triple[]>>();

  constructor(private readonly graph: SchemaGraph) {
    const { triples } = graph;
    for (const group of graph.groups()) {
      if (graph.builtIns.part(group.term) !== Part.Swrl) continue;
      const bySubject = new Map<TermId, Triple[]>();
      for (const triple of group.triples) appendTo(bySubject, triples.subject(triple), triple);
      this.byName.set(triples.terms.value(group.term).slice(SWRL.length), bySubject);
    }
  }

  withName(name: string): Triple[] {
    return [...(this.byName.get(name)?.values() ?? [])].flat();
  }

  about(node: TermId, name: string): readonly Triple[] {
    return this.byName.get(name)?.get(node) ?? [];
  }

  atoms(rule: TermId, side: 'body' | 'head', trace: Trace): WrittenAtom[] {
    // A rule without a body is a fact. One without a head is more likely cut short than a constraint.
    if (side === 'body' && this.about(rule, side).length === 0) return [];
    return this.members(rule, side, trace).flatMap((node) => this.atom(node, trace) ?? []);
  }

  private atom(node: TermId, trace: Trace): WrittenAtom | undefined {
    const has = (name: string): boolean => this.about(node, name).length > 0;
    const read = (type: WrittenAtom['type'], predicate: TermId | undefined, arity: number): WrittenAtom | undefined => {
      const args = ['argument1', 'argument2'].slice(0, arity).flatMap((name) => this.value(node, name, trace) ?? []);
      if (predicate === undefined || args.length < arity) return undefined;
      return { type, predicate, args: args.map((term) => this.argument(term, trace)) };
    };
    if (has('classPredicate')) return read('ClassAtom', this.value(node, 'classPredicate', trace), 1);
    if (has('dataRange')) return read('DataRangeAtom', this.value(node, 'dataRange', trace), 1);
    if (has('propertyPredicate')) {
      const property = this.value(node, 'propertyPredicate', trace);
      const type = has('DatavaluedPropertyAtom') ? 'DataPropertyAtom' : 'ObjectPropertyAtom';
      return read(IDENTITIES.get(property as TermId) ?? type, property, 2);
    }
    for (const [property, type] of IDENTITIES) {
      trace.addAll(this.about(node, type));
      if (has(type)) return read(type, property, 2);
    }
    if (!has('builtin')) return trace.fault('one of its atoms has no class, data range, property or built-in');
    const predicate = this.value(node, 'builtin', trace);
    const args = this.members(node, 'arguments', trace).map((term) => this.argument(term, trace));
    return predicate === undefined ? undefined : { type: 'BuiltInAtom', predicate, args };
  }

  private argument(term: TermId, trace: Trace): Argument {
    const { graph } = this;
    if (graph.isLiteral(term)) return term;
    if (this.about(term, 'Variable').length > 0 || VARIABLE.test(graph.triples.terms.value(term)))
      return { variable: term };
    if (!graph.isResource(term) || (graph.lastAbout(term) !== NO_TRIPLE && graph.isBlank(term)))
      trace.fault('one of its arguments is no variable, individual or literal');
    return term;
  }

  private members(node: TermId, name: string, trace: Trace): readonly TermId[] {
    if (this.value(node, name, trace) === undefined) return [];
    const list = this.graph.listAt(this.about(node, name)[0]);
    if (!list) trace.fault(`the list of its swrl:${name} forks or breaks off`);
    trace.addAll(list?.triples ?? []);
    return list?.members ?? [];
  }

  private value(node: TermId, name: string, trace: Trace): TermId | undefined {
    const found = this.about(node, name);
    const values = new Set(found.map((triple) => this.graph.triples.object(triple)));
    trace.addAll(found);
    if (values.size === 1) return [...values][0];
    return trace.fault(`it has ${values.size === 0 ? 'no' : 'more than one'} swrl:${name} where it needs one`);
  }
}
