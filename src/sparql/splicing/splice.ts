import type * as RDF from '@rdfjs/types';
import type sparqljs from 'sparqljs';
import { literal } from '../../rdf/data-factory.js';
import type { Surroundings } from './surroundings.js';
import {
  bgp,
  filter,
  group,
  isVariable,
  nodesOf,
  operation,
  type Pattern,
  select,
  type Triple,
  union,
  variable,
  variablesOf,
} from './syntax-tree.js';
import { HIDDEN } from './table.js';

/** A part of a basic graph pattern that the stored triples do not answer. */
export interface Gap {
  /** Gives the pattern that takes its place. */
  fill(surroundings: Surroundings): Promise<Pattern>;
}

/** What answers the parts of a query that Oxigraph cannot. `Source` stands for the knowledge behind a graph. */
export interface Answerers<Source> {
  /** Whether any basic graph pattern in these patterns has a gap. */
  hasGaps(patterns: readonly Pattern[]): boolean;
  split(triples: readonly Triple[], source: Source): { gaps: Gap[]; rest: Triple[] };
  /** The named graphs that are reasoned over, by IRI. */
  contexts(): Promise<ReadonlyMap<string, Source>>;
  service(clause: sparqljs.ServicePattern, surroundings: Surroundings): Promise<Pattern>;
}

interface Scope<Source> {
  readonly surroundings: Surroundings;
  /** Absent where the graph is matched as it is. */
  readonly source: Source | undefined;
  readonly graph?: RDF.NamedNode | RDF.Variable;
  /** Inside EXISTS, where variables may have their values from outside. */
  readonly isCorrelated?: boolean;
}

/** Walks a query, and puts answers in the place of its gaps and its SERVICE clauses. */
export class Splicer<Source> {
  isChanged = false;
  private flags = 0;

  constructor(private readonly answerers: Answerers<Source>) {}

  async query<Query extends sparqljs.Query>(query: Query, outer: Scope<Source>): Promise<Query> {
    const { where, values, ...rest } = query as sparqljs.SelectQuery;
    const isGrouped = rest.group || [...nodesOf(rest)].some(({ type }) => type === 'aggregate');
    const alone = { ...outer, surroundings: outer.surroundings.emptied() };
    const surroundings = alone.surroundings.with(values && !isGrouped ? [{ type: 'values', values }] : []);
    return {
      ...(await this.expressions(rest, alone)),
      ...(where && { where: await this.group(where, { ...alone, surroundings }) }),
      values,
    } as Query;
  }

  private async group(written: readonly Pattern[], scope: Scope<Source>, seesLeftSide = false): Promise<Pattern[]> {
    const { source, graph, isCorrelated } = scope;
    const parts = withAdjacentTriples(written).map((pattern) => {
      if (pattern.type !== 'bgp' || source === undefined) return { pattern, gaps: [] };
      const { gaps, rest } = this.answerers.split(pattern.triples, source);
      return { pattern: bgp(rest), gaps };
    });
    const isPlain = ({ type }: Pattern): boolean => type === 'bgp' || type === 'values';
    const done: Pattern[] = [];
    // What is to the left in this group, and that together with all that the group is joined with.
    let left = scope.surroundings.emptied();
    let around = scope.surroundings.with(parts.map(({ pattern }) => pattern).filter(isPlain), graph);
    const add = (pattern: Pattern, isAround: boolean): void => {
      const known = variablesOf(done);
      done.push(pattern);
      if (pattern.type === 'minus' || (isCorrelated && !isPlain(pattern))) return;
      const extendsLeft = pattern.type === 'optional' || pattern.type === 'bind';
      const added = extendsLeft ? variablesOf([pattern]).filter((name) => !known.includes(name)) : undefined;
      const piece = extendsLeft ? group([...done]) : pattern;
      left = left.with([piece], graph, added);
      if (!isAround) around = around.with([piece], graph, added);
    };
    for (const { pattern, gaps } of parts) {
      const isOneSided = pattern.type === 'optional' || pattern.type === 'minus' || pattern.type === 'bind';
      add(await this.pattern(pattern, { ...scope, surroundings: isOneSided ? left : around }), isPlain(pattern));
      for (const gap of gaps) {
        this.isChanged = true;
        add(await gap.fill(around), false);
      }
    }
    const canJoin = !isCorrelated && !seesLeftSide && !isVariable(graph);
    const certain = variablesOf(written.filter(({ type }) => type === 'bgp'));
    const bound = variablesOf(done);
    const filters: Pattern[] = [];
    for (const pattern of written.filter(({ type }) => type === 'filter')) {
      const joined: Joining = (shared, inner) => {
        const names = shared.filter((name) => bound.includes(name));
        if (!canJoin || names.length === 0 || !names.every((name) => certain.includes(name))) return undefined;
        const flag = variable(`${HIDDEN}exists${this.flags++}`);
        const marked = [...inner, { type: 'bind', variable: flag, expression: literal('') } as const];
        done.push({ ...group([select([...names, flag.value], marked, true)]), type: 'optional' });
        return operation('bound', flag);
      };
      filters.push(await this.expressions(pattern, { ...scope, surroundings: left }, joined));
    }
    return [...done, ...filters];
  }

  private async pattern(pattern: Pattern, scope: Scope<Source>): Promise<Pattern> {
    switch (pattern.type) {
      case 'group':
      case 'optional':
      case 'minus':
        return {
          ...pattern,
          ...{ patterns: group(await this.group(pattern.patterns, scope, pattern.type === 'optional')).patterns },
        };
      case 'union': {
        const branches: Pattern[] = [];
        for (const branch of pattern.patterns) branches.push(group(await this.group(membersOf(branch), scope)));
        return union(branches);
      }
      case 'graph':
        return this.graph(pattern, scope);
      case 'query':
        return this.query(pattern, scope);
      case 'bind':
        return this.expressions(pattern, scope);
      case 'service':
        this.isChanged = true;
        return this.answerers.service(pattern, scope.surroundings);
      default:
        return pattern;
    }
  }

  private async graph({ name, patterns }: sparqljs.GraphPattern, scope: Scope<Source>): Promise<Pattern> {
    const contexts = this.answerers.hasGaps(patterns) ? await this.answerers.contexts() : new Map<string, Source>();
    const inside = async (graph: typeof name, source?: Source): Promise<Pattern> => ({
      ...group(await this.group(patterns, { ...scope, graph, source })),
      type: 'graph',
      name: graph,
    });
    if (!isVariable(name)) return inside(name, contexts.get(name.value));
    if (contexts.size === 0) return inside(name);
    const iris = Array.from(contexts.keys(), (value) => ({ termType: 'NamedNode', value }) as RDF.NamedNode);
    const branches = [group([await inside(name), filter(operation('notin', name, iris))])];
    for (const iri of iris) {
      const naming: Pattern = { type: 'table', variables: [name.value], rows: [[iri]] };
      branches.push(group([await inside(iri, contexts.get(iri.value)), naming]));
    }
    return union(branches);
  }

  /** A copy of a node with the patterns of each EXISTS in it rewritten. */
  private async expressions<Node>(node: Node, scope: Scope<Source>, joined?: Joining): Promise<Node> {
    if (typeof node !== 'object' || node === null || 'termType' in node) return node;
    const { operator, args } = node as unknown as sparqljs.OperationExpression;
    if (operator === 'exists' || operator === 'notexists') {
      const written = membersOf(args[0] as unknown as Pattern);
      const inner = await this.group(written, { ...scope, isCorrelated: true });
      // Oxigraph would scan a table once for each solution, so one join does the work where that means the same.
      const isJoin = written.every(({ type }) => type === 'bgp' || type === 'service');
      const hasTable = [...nodesOf(inner)].some(({ type }) => type === 'table');
      const isComplete = [...nodesOf(inner)].every(
        ({ type, rows }) => type !== 'table' || !rows.flat().includes(undefined),
      );
      const test = isJoin && hasTable && isComplete ? joined?.(variablesOf(inner), inner) : undefined;
      if (!test) return operation(operator, group(inner)) as Node;
      return (operator === 'exists' ? test : operation('!', test)) as Node;
    }
    const copy = (Array.isArray(node) ? [] : {}) as Record<string, unknown>;
    for (const [key, value] of Object.entries(node)) copy[key] = await this.expressions(value, scope, joined);
    return copy as Node;
  }
}

/** Joins the pattern of an EXISTS to its group, and gives the test that takes its place. */
type Joining = (variables: readonly string[], patterns: readonly Pattern[]) => sparqljs.Expression | undefined;

const membersOf = (pattern: Pattern): readonly Pattern[] => (pattern.type === 'group' ? pattern.patterns : [pattern]);

/** A group without its filters, which do not end a basic graph pattern. */
export function withAdjacentTriples(patterns: readonly Pattern[]): Pattern[] {
  const merged: Pattern[] = [];
  for (const pattern of patterns) {
    const last = merged.at(-1);
    if (pattern.type === 'bgp' && last?.type === 'bgp')
      merged.splice(-1, 1, bgp([...last.triples, ...pattern.triples]));
    else if (pattern.type !== 'filter') merged.push(pattern);
  }
  return merged;
}
