// Oxigraph hands the name of a GRAPH down to the triple patterns in it, which is wrong for most else that can stand
// there. This does it right: afterwards a GRAPH holds one basic graph pattern, and the graph is a variable like any
// other.
import { variable } from '../../rdf/data-factory.js';
import type { View } from '../../statements/view.js';
import {
  bind,
  type Expression,
  exists,
  type Fresh,
  filter,
  type GraphName,
  type GraphPattern,
  group,
  inGraph,
  isVariable,
  type Nesting,
  operation,
  type Pattern,
  type Select,
  type Table,
  table,
  union,
} from '../syntax/tree.js';
import { certainIn, isOneSided, mapMembers, mentionedIn, nodesOf, renamed, variablesOf } from '../syntax/walk.js';
import { NO_MATCH } from './paths.js';

interface Scope {
  /** Absent in the default graph. */
  readonly graph?: GraphName;
  /** The variables that have their values from outside, as in EXISTS and LATERAL. */
  readonly given: ReadonlySet<string>;
}

const isBound = (name: string): Expression => operation('bound', variable(name));
const agree = (a: string, b: string): Expression =>
  operation(
    '||',
    operation('!', isBound(a)),
    operation('!', isBound(b)),
    operation('sameterm', variable(a), variable(b)),
  );
const anyOf = (operator: '||' | '&&', tests: Expression[]): Expression =>
  tests.length > 1 ? operation(operator, ...tests) : tests[0];

class GraphScopes {
  private names: Table['rows'] | undefined;

  constructor(
    private readonly view: View,
    private readonly fresh: Fresh,
  ) {}

  members(patterns: readonly Pattern[], scope: Scope): Pattern[] {
    const seeing = (others: readonly Pattern[]): Scope => ({
      ...scope,
      given: new Set([...scope.given, ...variablesOf(others)]),
    });
    const column = isVariable(scope.graph) ? scope.graph.value : undefined;
    let done: Pattern[] = [];
    let hasGraph = column === undefined;
    const bindGraph = (): void => {
      if (!hasGraph && !certainIn(done).has(column as string)) done.unshift(this.graphs(column as string));
      hasGraph = true;
    };
    for (const pattern of patterns) {
      if (isOneSided(pattern)) bindGraph();
      if (pattern.type === 'minus') done = this.minus(done, pattern, scope);
      else if (pattern.type === 'bind' || pattern.type === 'lateral') done.push(this.pattern(pattern, seeing(done)));
      else if (pattern.type === 'optional') done.push(this.optional(pattern, scope, seeing([...done, pattern])));
      else if (pattern.type !== 'filter') done.push(this.pattern(pattern, scope));
    }
    bindGraph();
    const filters = patterns.filter(({ type }) => type === 'filter');
    return filters.length === 0 ? done : [...done, ...this.filters(filters, seeing(done))];
  }

  private filters(filters: readonly Pattern[], scope: Scope): Pattern[] {
    return filters.map((each) => this.pattern(each, scope));
  }

  /** Its own filters see the left side too. */
  private optional({ patterns }: Nesting<'optional'>, scope: Scope, ofFilters: Scope): Pattern {
    const [filters, others] = [true, false].map((is) => patterns.filter(({ type }) => (type === 'filter') === is));
    return { type: 'optional', patterns: [...this.members(others, scope), ...this.filters(filters, ofFilters)] };
  }

  private pattern(pattern: Pattern, scope: Scope): Pattern {
    if (pattern.type === 'bgp') return scope.graph ? inGraph(scope.graph, [pattern]) : pattern;
    if (pattern.type === 'graph') return this.graph(pattern, scope);
    const inner = mapMembers(pattern, (members) => this.members(members, scope));
    return inner.type === 'query' && isVariable(scope.graph) ? this.perGraph(inner, scope.graph.value) : inner;
  }

  private graph({ name, patterns }: GraphPattern, { given }: Scope): Pattern {
    const inside = (members: readonly Pattern[], also?: string): Pattern => {
      const done = this.members(members, { graph: name, given: also ? new Set([...given, also]) : given });
      return done.length === 1 && done[0].type === 'graph' ? done[0] : group(done);
    };
    if (!isVariable(name)) {
      const id = this.view.terms.findIri(name.value);
      return id !== undefined && this.view.hasGraph(id) ? inside(patterns) : table(variablesOf(patterns), []);
    }
    const isPlain =
      patterns.every(({ type }) => type === 'bgp' || type === 'filter') &&
      !nodesOf(patterns).some(({ type }) => type === 'exists');
    if ((isPlain && certainIn(patterns).has(name.value)) || !mentionedIn(patterns).includes(name.value))
      return inside(patterns);
    // The name is bound only after the group, so inside it is a variable of its own, with any value from outside.
    const inner = this.fresh();
    const done = inside(
      renamed(patterns, (each) => (each === name.value ? inner.value : each)),
      given.has(name.value) ? inner.value : undefined,
    );
    const members: Pattern[] = given.has(name.value)
      ? [bind(name, inner), { type: 'lateral', patterns: [done] }]
      : [done];
    return group([...members, filter(agree(inner.value, name.value))]);
  }

  /** MINUS removes only what has a variable in common. The graph and the given variables must not count as one. */
  private minus(left: Pattern[], { patterns }: Nesting<'minus'>, scope: Scope): Pattern[] {
    const theirs = variablesOf(patterns);
    const shared = variablesOf(left).filter((name) => theirs.includes(name));
    if (shared.length === 0) return left;
    const [mine, certain] = [certainIn(left), certainIn(patterns)];
    const right = this.members(patterns, scope);
    const isPlain = !isVariable(scope.graph) && scope.given.size === 0;
    if (isPlain || shared.some((name) => mine.has(name) && certain.has(name)))
      return [...left, { type: 'minus', patterns: right }];
    const copies = new Map<string, string>();
    const copyOf = (name: string): string => {
      if (scope.given.has(name) || (isVariable(scope.graph) && name === scope.graph.value)) return name;
      if (!copies.has(name)) copies.set(name, this.fresh().value);
      return copies.get(name) as string;
    };
    const overlap = anyOf(
      '||',
      shared.map((name) => operation('&&', isBound(name), isBound(copyOf(name)))),
    );
    const removes = filter(anyOf('&&', [overlap, ...shared.map((name) => agree(name, copyOf(name)))]));
    return [group([...left, filter(operation('!', exists([group(renamed(right, copyOf)), removes])))])];
  }

  /** A subquery whose WHERE binds the graph, run once for each graph. */
  private perGraph(query: Select, column: string): Pattern {
    const key = variable(column);
    const own: Select = {
      ...query,
      columns: [...query.columns.filter((each) => !each.variable.equals(key)), { variable: key }],
      group: query.group && [...query.group, { expression: key }],
    };
    if (query.limit !== undefined || query.offset)
      return group([this.graphs(column), { type: 'lateral', patterns: [own] }]);
    if (query.group?.length !== 0) return own;
    // Without GROUP BY there is a group even where nothing matches.
    const nothing = { ...query, where: [NO_MATCH] };
    return union([own, group([this.graphs(column), { type: 'minus', patterns: query.where }, nothing])]);
  }

  private graphs(column: string): Table {
    const { view } = this;
    this.names ??= view.namedGraphs().map((graph) => [view.terms.term(graph)]);
    return table([column], this.names);
  }
}

/** The clauses and the paths are spelt out. */
export function spellOutGraphs(patterns: readonly Pattern[], view: View, fresh: Fresh): Pattern[] {
  return new GraphScopes(view, fresh).members(patterns, { given: new Set() });
}
