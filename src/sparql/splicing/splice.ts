import { literal, namedNode } from '../../rdf/data-factory.js';
import type { KnowledgeSource, Regime } from '../regime/regime.js';
import type { Services } from '../service/services.js';
import {
  bind,
  type Expression,
  exists,
  filter,
  freshVariables,
  type GraphName,
  type GraphPattern,
  group,
  inGraph,
  isVariable,
  type Nesting,
  operation,
  type Pattern,
  type Select,
  select,
  table,
  union,
} from '../syntax/tree.js';
import { isGrouped, isOneSided, nodesOf, variablesOf, withAdjacentTriples } from '../syntax/walk.js';
import type { Surroundings } from './surroundings.js';

interface Scope {
  readonly surroundings: Surroundings;
  /** Absent where the graph is matched as it is. */
  readonly source: KnowledgeSource | undefined;
  readonly graph?: GraphName;
  /** Inside EXISTS and LATERAL, where variables may have their values from outside. */
  readonly isCorrelated?: boolean;
}

/** Walks a query, and puts answers in the place of its atoms and its SERVICE clauses. */
export class Splicer {
  private readonly flag = freshVariables('exists');

  constructor(
    private readonly regime: Regime,
    private readonly services: Services,
    /** The named graphs that are reasoned over, by IRI. */
    private readonly contexts: () => Promise<ReadonlyMap<string, KnowledgeSource>>,
  ) {}

  async query(query: Select, outer: Scope): Promise<Select> {
    const { where, values, ...rest } = query;
    const alone = { ...outer, surroundings: outer.surroundings.emptied() };
    const surroundings = alone.surroundings.with(values && !isGrouped(query) ? [values] : []);
    return {
      ...(await this.expressions(rest, alone)),
      where: await this.group(where, { ...alone, surroundings }),
      values,
    };
  }

  private async group(written: readonly Pattern[], scope: Scope, seesLeftSide = false): Promise<Pattern[]> {
    const { source, graph, isCorrelated } = scope;
    const parts = withAdjacentTriples(written).map((pattern) =>
      pattern.type === 'bgp' && source ? this.regime.split(pattern.triples) : { pattern, atoms: [] },
    );
    const isPlain = ({ type }: Pattern): boolean => type === 'bgp' || type === 'table';
    const done: Pattern[] = [];
    // What is to the left in this group, and that together with all that the group is joined with.
    let left = scope.surroundings.emptied();
    let around = scope.surroundings.with(parts.map(({ pattern }) => pattern).filter(isPlain), graph);
    const add = (pattern: Pattern, isAround: boolean): void => {
      const known = variablesOf(done);
      done.push(pattern);
      if (pattern.type === 'minus' || (isCorrelated && !isPlain(pattern))) return;
      const extendsLeft = isOneSided(pattern);
      const added = extendsLeft ? variablesOf([pattern]).filter((name) => !known.includes(name)) : undefined;
      const piece = extendsLeft ? group([...done]) : pattern;
      left = left.with([piece], graph, added);
      if (!isAround) around = around.with([piece], graph, added);
    };
    for (const { pattern, atoms } of parts) {
      add(
        await this.pattern(pattern, { ...scope, surroundings: isOneSided(pattern) ? left : around }),
        isPlain(pattern),
      );
      for (const atom of atoms) add(await this.regime.answer(atom, await source?.(), around), false);
    }
    const canJoin = !isCorrelated && !seesLeftSide && !isVariable(graph);
    const certain = variablesOf(written.filter(({ type }) => type === 'bgp'));
    const bound = variablesOf(done);
    const filters: Pattern[] = [];
    for (const pattern of written.filter(({ type }) => type === 'filter')) {
      const joined: Joining = (shared, inner) => {
        const names = shared.filter((name) => bound.includes(name));
        if (!canJoin || names.length === 0 || !names.every((name) => certain.includes(name))) return undefined;
        const flag = this.flag();
        const marked = [...inner, bind(literal(''), flag)];
        done.push({ ...group([select([...names, flag.value], marked, true)]), type: 'optional' });
        return operation('bound', flag);
      };
      filters.push(await this.expressions(pattern, { ...scope, surroundings: left }, joined));
    }
    return [...done, ...filters];
  }

  private async pattern(pattern: Pattern, scope: Scope): Promise<Pattern> {
    switch (pattern.type) {
      case 'group':
      case 'optional':
      case 'minus':
        return { ...pattern, patterns: await this.group(pattern.patterns, scope, pattern.type === 'optional') };
      case 'lateral':
        return { ...pattern, patterns: await this.group(pattern.patterns, { ...scope, isCorrelated: true }) };
      case 'union': {
        const branches: Pattern[] = [];
        for (const branch of pattern.patterns) branches.push(await this.pattern(branch, scope));
        return union(branches);
      }
      case 'graph':
        return this.graph(pattern, scope);
      case 'query':
        return this.query(pattern, scope);
      case 'bind':
        return this.expressions(pattern, scope);
      case 'service':
        return this.services.answer(pattern, scope.surroundings);
      default:
        return pattern;
    }
  }

  private async graph({ name, patterns }: GraphPattern, scope: Scope): Promise<Pattern> {
    const contexts = this.regime.hasAtoms(patterns) ? await this.contexts() : new Map<string, KnowledgeSource>();
    const inside = async (graph: GraphName, source?: KnowledgeSource): Promise<Pattern> =>
      inGraph(graph, await this.group(patterns, { ...scope, graph, source }));
    if (!isVariable(name)) return inside(name, contexts.get(name.value));
    if (contexts.size === 0) return inside(name);
    const iris = Array.from(contexts.keys(), namedNode);
    const branches = [group([await inside(name), filter(operation('!', operation('in', name, ...iris)))])];
    for (const iri of iris) {
      const naming = table([name.value], [[iri]]);
      branches.push(group([await inside(iri, contexts.get(iri.value)), naming]));
    }
    return union(branches);
  }

  /** A copy of a node with the patterns of each EXISTS in it rewritten. */
  private async expressions<Node>(node: Node, scope: Scope, joined?: Joining): Promise<Node> {
    if (typeof node !== 'object' || node === null || 'termType' in node) return node;
    if ((node as { type?: string }).type === 'exists') {
      const written = (node as unknown as Nesting<'exists'>).patterns;
      const inner = await this.group(written, { ...scope, isCorrelated: true });
      // Oxigraph would scan a table once for each solution, so one join does the work where that means the same.
      const isJoin = written.every(({ type }) => type === 'bgp' || type === 'service');
      const hasTable = nodesOf(inner).some(({ type }) => type === 'table');
      const isComplete = nodesOf(inner).every(({ type, rows }) => type !== 'table' || !rows.flat().includes(undefined));
      const test = isJoin && hasTable && isComplete ? joined?.(variablesOf(inner), inner) : undefined;
      return (test ?? exists(inner)) as Node;
    }
    const copy = (Array.isArray(node) ? [] : {}) as Record<string, unknown>;
    for (const [key, value] of Object.entries(node)) copy[key] = await this.expressions(value, scope, joined);
    return copy as Node;
  }
}

/** Joins the pattern of an EXISTS to its group, and gives the test that takes its place. */
type Joining = (variables: readonly string[], patterns: readonly Pattern[]) => Expression | undefined;
