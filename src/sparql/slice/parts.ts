// The parts of a rewritten query that hold others.
import type * as RDF from '@rdfjs/types';
import {
  type Expression,
  type GraphName,
  type Group,
  isTerm,
  isVariable,
  type Pattern,
  type Select,
  type Table,
  table,
} from '../syntax/tree.js';
import { certainIn, mentionedIn, nodesOf, variablesOf } from '../syntax/walk.js';
import { allowedConstants, conjunctsOf, soleVariableOf } from './filters.js';
import { isCyclic, Join, sizeOf } from './joins.js';
import { PathPart } from './path-part.js';
import type { QueryPart, Seeds, Slicing } from './slicing.js';
import { narrow, restricted, type TermDomains, type TermSet } from './term-set.js';
import { slotOf, TriplePart } from './triple-part.js';

/** How often the members of a group narrow each other again, back and forth. */
const PASSES = 3;
/** Testing a value on Oxigraph costs about as much as loading this many statements. */
const STATEMENTS_PER_TEST = 2;

const NONE: ReadonlySet<string> = new Set();

/** A member whose lack of a solution does not end a solution of its group: OPTIONAL, MINUS or EXISTS. */
interface Aside {
  readonly patterns: readonly Pattern[];
  /** The variables that are sure to be bound when it is tried. Only their domains may narrow it. */
  readonly bound: ReadonlySet<string>;
  /** The variables whose values it is given. */
  readonly given: ReadonlySet<string>;
  readonly isOptional?: boolean;
}

/** The members of a group, which narrow each other by the variables that they share. */
export class GroupPart implements QueryPart {
  readonly variables: readonly string[];
  private readonly certain: ReadonlySet<string>;
  private readonly members: QueryPart[] = [];
  private readonly asides: Aside[] = [];
  private readonly domains = new Map<string, TermSet>();
  /** The filters of one variable that have not been tried on its values. */
  private untested: { readonly name: string; readonly expression: Expression }[] = [];
  /** The members that were narrowed, in that order, each with the size that its domains then had. */
  private readonly narrowed = new Map<QueryPart, number>();

  private constructor(
    patterns: readonly Pattern[],
    private readonly slicing: Slicing,
  ) {
    this.variables = [...new Set(mentionedIn(patterns))];
    this.certain = certainIn(patterns);
  }

  /**
   * `given` are the variables that have their values from outside, as in EXISTS and LATERAL. The filters of an OPTIONAL
   * see those of its left side too, which are `seen`.
   */
  static async of(patterns: readonly Pattern[], slicing: Slicing, given = NONE, seen = given): Promise<GroupPart> {
    const part = new GroupPart(patterns, slicing);
    const bound = new Set(given);
    for (const pattern of patterns) {
      if (pattern.type === 'optional' || pattern.type === 'minus')
        part.asides.push({
          patterns: pattern.patterns,
          bound: new Set(bound),
          given,
          isOptional: pattern.type === 'optional',
        });
      else if (pattern.type === 'filter') await part.addFilter(pattern.expression, new Set([...seen, ...part.certain]));
      else {
        if (pattern.type === 'bind') part.addExists(pattern.expression, new Set(bound));
        part.members.push(...(await partsOf(pattern, slicing, pattern.type === 'lateral' ? new Set(bound) : given)));
        for (const name of certainIn([pattern])) bound.add(name);
      }
    }
    return part;
  }

  /** Its own triple patterns. */
  get triples(): TriplePart[] {
    return this.members.filter((member) => member instanceof TriplePart);
  }

  cost(outer: TermDomains): number {
    const domains = new Map([...outer, ...this.domains]);
    return this.members.reduce(
      (least, member) => Math.min(least, member.cost(domains)),
      this.members.length > 0 ? Infinity : 0,
    );
  }

  async narrow(outer: TermDomains): Promise<TermDomains | undefined> {
    const { domains, slicing } = this;
    narrow(domains, restricted(outer, new Set(this.variables)));
    const isFirst = this.narrowed.size < this.members.length;
    for (let next = this.cheapest(); next; next = this.cheapest()) {
      if (next.cost > slicing.input.small && (await this.testFilters(next.cost))) continue;
      if (!(await this.narrowMember(next.member))) return undefined;
    }
    const size = (): number => this.triples.reduce((sum, part) => sum + sizeOf(part), 0);
    if (!(await this.narrowAgain())) return undefined;
    if (size() > slicing.input.small && (await this.testFilters(size())) && !(await this.narrowAgain()))
      return undefined;
    if (isFirst && size() > slicing.input.small && isCyclic(this.triples)) {
      await new Join(this.triples, slicing).prune();
      for (const part of this.triples) if (!(await this.narrowMember(part))) return undefined;
      if (!(await this.narrowAgain())) return undefined;
    }
    return restricted(domains, this.certain);
  }

  /** Narrows it by every filter of one variable, whatever that costs. Gives whether it may still have a solution. */
  async applyFilters(): Promise<boolean> {
    return !(await this.testFilters(Infinity)) || this.narrowAgain();
  }

  async collect(): Promise<void> {
    const { slicing, domains } = this;
    for (const member of this.members) await member.collect();
    for (const { patterns, bound, given, isOptional } of this.asides) {
      const part = await GroupPart.of(patterns, slicing, given, isOptional ? bound : given);
      if (await part.narrow(restricted(domains, bound))) await part.collect();
    }
  }

  async seeds(outer: TermDomains): Promise<Seeds | undefined> {
    const { domains, slicing } = this;
    narrow(domains, outer);
    for (let next = this.cheapest(); next; next = this.cheapest()) {
      const seeds = next.cost > slicing.input.small ? await next.member.seeds?.(domains) : undefined;
      if (seeds) return seeds;
      if (!(await this.narrowMember(next.member))) return undefined;
    }
    const known = [...restricted(domains, this.certain)].filter(([, { hasUnknown }]) => !hasUnknown);
    const [largest] = known.sort(([, a], [, b]) => b.size - a.size);
    const values = largest && [...new Set(Array.from(largest[1].terms, (term) => slicing.spellings.first(term)))];
    return values && { variable: largest[0], first: async (count) => values.slice(0, count) };
  }

  private async addFilter(whole: Expression, bound: ReadonlySet<string>): Promise<void> {
    this.addExists(whole, bound);
    for (const expression of conjunctsOf(whole)) {
      const { name = soleVariableOf(expression), constants } = allowedConstants(expression) ?? {};
      if (name === undefined || !this.certain.has(name)) continue;
      const set = constants && (await this.slicing.setOf(constants));
      if (set) narrow(this.domains, new Map([[name, set]]));
      else this.untested.push({ name, expression });
    }
  }

  private addExists(expression: Expression, bound: ReadonlySet<string>): void {
    for (const { type, patterns } of nodesOf(expression, (node) => node.type !== 'exists')) {
      if (type === 'exists') this.asides.push({ patterns, bound, given: bound });
    }
  }

  /** The member to narrow next, of those that never were. */
  private cheapest(): { member: QueryPart; cost: number } | undefined {
    let best: { member: QueryPart; cost: number } | undefined;
    for (const member of this.members) {
      const cost = this.narrowed.has(member) ? Infinity : member.cost(this.domains);
      if (cost < (best?.cost ?? Infinity)) best = { member, cost };
    }
    return best;
  }

  private sizeOfDomains({ variables }: QueryPart): number {
    return variables.reduce((sum, name) => sum + (this.domains.get(name)?.size ?? 2 ** 31), 0);
  }

  private async narrowMember(member: QueryPart): Promise<boolean> {
    const found = await member.narrow(this.domains);
    if (found) narrow(this.domains, found);
    this.narrowed.set(member, this.sizeOfDomains(member));
    return found !== undefined;
  }

  private async narrowAgain(): Promise<boolean> {
    const order = [...this.narrowed.keys()];
    for (let pass = 0; pass < PASSES; pass++) {
      for (const member of order.reverse()) {
        if (this.narrowed.get(member) !== this.sizeOfDomains(member) && !(await this.narrowMember(member)))
          return false;
      }
    }
    return true;
  }

  /** Has Oxigraph try filters on the values of their variables, where that may spare so many statements. */
  private async testFilters(statements: number): Promise<boolean> {
    const { domains, slicing } = this;
    const worthwhile = this.untested.filter(
      ({ name }) => domains.has(name) && (domains.get(name) as TermSet).size * STATEMENTS_PER_TEST <= statements,
    );
    if (worthwhile.length > 0) slicing.afford(statements);
    this.untested = this.untested.filter((each) => !worthwhile.includes(each));
    for (const { name, expression } of worthwhile) {
      const domain = domains.get(name) as TermSet;
      domains.set(name, domain.and(await slicing.input.passing(expression, name, domain)));
    }
    return worthwhile.length > 0;
  }
}

class UnionPart implements QueryPart {
  readonly variables: readonly string[];

  constructor(
    private branches: readonly GroupPart[],
    private readonly slicing: Slicing,
  ) {
    this.variables = [...new Set(branches.flatMap(({ variables }) => variables))];
  }

  cost(domains: TermDomains): number {
    return this.branches.reduce((sum, branch) => sum + branch.cost(domains), 0);
  }

  async narrow(domains: TermDomains): Promise<TermDomains | undefined> {
    const found: (TermDomains | undefined)[] = [];
    for (const branch of this.branches) found.push(await branch.narrow(domains));
    this.branches = this.branches.filter((_, at) => found[at]);
    const possible = found.filter((each) => each !== undefined);
    if (possible.length < 2) return possible[0];
    const all = new Map<string, TermSet>();
    for (const name of possible[0].keys()) {
      const sets = possible.flatMap((each) => each.get(name) ?? []);
      if (sets.length < possible.length) continue;
      const any = this.slicing.newSet();
      for (const { terms } of sets) for (const term of terms) any.add(term);
      any.hasUnknown = sets.some(({ hasUnknown }) => hasUnknown);
      all.set(name, any);
    }
    return all;
  }

  async collect(): Promise<void> {
    for (const branch of this.branches) await branch.collect();
  }
}

/** A subquery. Its own variables have names of their own, so only those that it projects meet a domain. */
function subqueryPart(query: Select, inner: GroupPart, given: ReadonlySet<string>): QueryPart {
  // Which solutions a LIMIT keeps depends on all the others.
  const isCut = query.limit !== undefined || Boolean(query.offset);
  const isOneGroup = query.group?.length === 0;
  const passed = (domains: TermDomains): TermDomains => (isCut ? restricted(domains, given) : domains);
  let isEmpty = false;
  return {
    variables: inner.variables,
    cost: (domains) => inner.cost(passed(domains)),
    async narrow(domains) {
      const found = isEmpty ? undefined : await inner.narrow(passed(domains));
      isEmpty = found === undefined;
      return isOneGroup ? new Map() : found && restricted(found, new Set(variablesOf([query])));
    },
    collect: async () => (isEmpty ? undefined : inner.collect()),
    seeds: async (domains) => {
      const seeds = isCut || isOneGroup ? undefined : await inner.seeds(domains);
      return seeds && variablesOf([query]).includes(seeds.variable) ? seeds : undefined;
    },
  };
}

async function tablePart({ variables, rows }: Table, slicing: Slicing): Promise<QueryPart> {
  const domains = new Map<string, TermSet>();
  for (const [column, name] of variables.entries()) {
    const cells = rows.map((row) => row[column]);
    const set =
      slicing.isShared(name) && !cells.includes(undefined) ? await slicing.setOf(cells as RDF.Term[]) : undefined;
    if (set) domains.set(name, set);
  }
  return {
    variables: [],
    cost: () => 0,
    narrow: async () => (rows.length > 0 ? domains : undefined),
    collect: async () => {},
  };
}

async function partsOf(
  pattern: Pattern,
  slicing: Slicing,
  given: ReadonlySet<string>,
  graph?: GraphName,
): Promise<QueryPart[]> {
  const parts: QueryPart[] = [];
  switch (pattern.type) {
    case 'bgp':
      for (const { subject, predicate, object } of pattern.triples) {
        const slot = (term: RDF.Term | undefined) => slotOf(term, slicing);
        const [from, to, within] = [await slot(subject), await slot(object), await slot(graph)];
        if (isTerm(predicate)) parts.push(new TriplePart([from, await slot(predicate), to, within], slicing));
        else parts.push(new PathPart(predicate, [from, to], within, slicing));
      }
      return parts;
    case 'graph':
      return partsOf(pattern.patterns[0], slicing, given, pattern.name);
    case 'table':
      return [await tablePart(pattern, slicing)];
    case 'bind': {
      const { expression, variable } = pattern;
      return isTerm(expression) && !isVariable(expression)
        ? [await tablePart(table([variable.value], [[expression]]), slicing)]
        : [];
    }
    case 'query':
      return [subqueryPart(pattern, await GroupPart.of(pattern.where, slicing, given), given)];
    case 'union': {
      const branches: GroupPart[] = [];
      for (const branch of pattern.patterns)
        branches.push(await GroupPart.of((branch as Group).patterns, slicing, given));
      return [new UnionPart(branches, slicing)];
    }
    default:
      return [await GroupPart.of((pattern as { patterns: readonly Pattern[] }).patterns, slicing, given)];
  }
}
