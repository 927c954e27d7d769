import { appendTo } from '../../base/multimap.js';
import { canBeDistinct } from '../../datatypes/distinct-values.js';
import type { Value } from '../../datatypes/value.js';
import { ValueSet } from '../../datatypes/value-set.js';
import type { Atom, Clause } from '../clauses/clause-set.js';
import type { Role } from '../clauses/roles.js';
import { FEW_VALUES } from '../saturation/outline.js';
import { type Fact, Flag, Kind, List, NO_FACT, type Node, WORLD } from './graph.js';
import { Mark } from './marks.js';
import type { State } from './state.js';

const CACHED_SETS = 50_000;

/** Data nodes: leaves that stand for one value each, known or only bounded by ranges. */
export class DataValues {
  private readonly state: State;
  private readonly intersections = new Map<string, ValueSet>();
  private readonly alternatives = new Map<string, Clause>();
  /** For each value, the last data node that was offered it. */
  private readonly takers = new Map<string, Node>();
  /** The atoms of those alternatives: the value for the one that picks it, and nothing for the one that avoids it. */
  private readonly picks = new Map<Atom, Value | undefined>();

  constructor(state: State) {
    this.state = state;
  }

  childrenOf(node: Node): Node[] {
    const { graph } = this.state;
    const children: Node[] = [];
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      if (graph.isData(graph.target(edge)) && graph.isAlive(graph.target(edge))) children.push(graph.target(edge));
    }
    return children.length > 1 ? [...new Set(children)] : children;
  }

  /** The roles of the edge from the parent. */
  rolesOf(child: Node): Role[] {
    const { graph } = this.state;
    return graph.list(child, List.Edges).map((edge) => graph.operand(edge) ^ 1);
  }

  /** The values that a data node can have. */
  valuesOf(child: Node): ValueSet {
    const { graph, literals } = this.state;
    const constant = graph.constant(child);
    return constant !== 0 ? ValueSet.ofValues([literals.value(constant)]) : this.intersect(this.rangeFacts(child));
  }

  /** Whether a data node takes a value that nothing else has, unnamed. `KeySupply` checks that there is one. */
  isFresh(child: Node): boolean {
    const { graph } = this.state;
    const size = this.valuesOf(child).count(Math.max(FEW_VALUES, graph.nodeCount) + 1);
    return size > FEW_VALUES && (size > graph.nodeCount || size > this.childrenOf(graph.parent(child)).length);
  }

  /** Whether a data node may have so few values left that it cannot avoid a given one. */
  isTight(child: Node, siblingCount: number): boolean {
    const isConstrained = this.state.graph.first(child, List.Groups) !== NO_FACT || this.hasDisjointRole(child);
    const taken = isConstrained ? siblingCount : 0;
    return this.valuesOf(child).count(taken + 2) < taken + 2;
  }

  /** Clashes if the ranges of a data node leave it no value. */
  checkRanges(child: Node): void {
    const facts = this.rangeFacts(child);
    if (this.intersect(facts).isEmpty()) this.state.graph.contradict(this.leastEmpty(facts));
  }

  /** Clashes unless the node's data children can get different values where they must. Tells whether the graph changed. */
  check(node: Node, children: readonly Node[]): boolean {
    const { graph, clauses, known } = this.state;
    const rivals = children.filter((child) => this.hasDisjointRole(child));
    if (rivals.length > 0 && graph.individual(node) >= 0 && graph.mark(node, Mark.disjointValues)) {
      known.loadEdges(node, (role, target) => target < 0 && clauses.onEdge(role).disjoint.length > 0);
      return true;
    }
    const members = new Map<number, Node[]>();
    for (const child of children)
      for (const fact of graph.list(child, List.Groups)) appendTo(members, graph.operand(fact), child);
    const groups = [...members.values(), ...this.disjointPairs(rivals)].filter((group) => group.length > 1);
    if (groups.length === 0) return false;
    const involved = [...new Set(groups.flat())];
    const positions = new Map(involved.map((child, position) => [child, position]));
    const sets = involved.map((child) => this.valuesOf(child));
    if (
      canBeDistinct(
        sets,
        groups.map((group) => group.map((child) => positions.get(child) as number)),
      )
    )
      return false;
    const cite = (child: Node): Fact[] => [
      ...graph.list(child, List.Groups),
      ...graph.list(child, List.Edges),
      ...(graph.constant(child) !== 0 ? [WORLD] : this.rangeFacts(child)),
    ];
    graph.contradict(involved.flatMap(cite));
    return true;
  }

  /** One step towards giving a data node with few values one of them, so that a key can compare it. */
  narrow(child: Node): void {
    const { graph, clauses, literals } = this.state;
    const values = this.valuesOf(child);
    const value = this.nextValue(child, values);
    if (values.count(2) === 1) {
      const constant = graph.constantChild(graph.parent(child), literals.canonicalOf(value));
      graph.derive(child, constant, Kind.Equal, 0, [...this.rangeFacts(child), WORLD]);
      return;
    }
    let alternative = this.alternatives.get(value.key);
    if (!alternative) {
      const only = ValueSet.ofValues([value]);
      alternative = clauses.addTautology([clauses.freshRange(only), clauses.freshRange(only.complement())]);
      this.alternatives.set(value.key, alternative);
      this.picks.set(alternative.head[0], value).set(alternative.head[1], undefined);
    }
    graph.add(child, alternative.id, Kind.Pending, Flag.Given);
    if (!this.isTaken(value)) this.takers.set(value.key, child);
  }

  /** An element that may differ from others avoids their values. Any other takes the first, which ends a chain. */
  private nextValue(child: Node, values: ValueSet): Value {
    const { graph } = this.state;
    const parent = graph.parent(child);
    const standsApart = graph.individual(parent) >= 0 || graph.first(parent, List.Groups) !== NO_FACT;
    const candidates = values.sample(standsApart ? this.takers.size + 1 : 1);
    return candidates.find((value) => !this.isTaken(value)) ?? candidates[0];
  }

  private isTaken({ key }: Value): boolean {
    const [taker, alternative] = [this.takers.get(key), this.alternatives.get(key)];
    return taker !== undefined && alternative !== undefined && this.state.graph.has(taker, alternative.head[0]);
  }

  /** Whether `narrow` made the atom. */
  isOwn(atom: Atom): boolean {
    return this.picks.has(atom);
  }

  /** The value, if `narrow` made the atom to pick one. */
  triedValue(atom: Atom): Value | undefined {
    return this.picks.get(atom);
  }

  private hasDisjointRole(child: Node): boolean {
    return this.rolesOf(child).some((role) => this.state.clauses.onEdge(role).disjoint.length > 0);
  }

  /** The pairs that must differ because their properties are disjoint. Two constants do anyway. */
  private disjointPairs(children: readonly Node[]): Node[][] {
    const { graph, clauses } = this.state;
    return children.flatMap((child) => {
      if (graph.constant(child) !== 0) return [];
      const roles = this.rolesOf(child);
      return children
        .filter((other) => other !== child && clauses.areDisjoint([...roles, ...this.rolesOf(other)]))
        .map((other) => [child, other]);
    });
  }

  private rangeFacts(child: Node): Fact[] {
    const { graph, clauses } = this.state;
    return graph.list(child, List.Positive).filter((fact) => clauses.atoms[graph.operand(fact)].values);
  }

  private intersect(facts: readonly Fact[]): ValueSet {
    const { graph, clauses } = this.state;
    const atoms = facts.map((fact) => graph.operand(fact));
    const key = atoms.join();
    let values = this.intersections.get(key);
    if (!values) {
      // Facts are listed newest first, so all but the first were usually intersected before.
      const rest = this.intersections.get(atoms.slice(1).join());
      values = (rest ? atoms.slice(0, 1) : atoms).reduce(
        (set, atom) => set.intersect(clauses.atoms[atom].values as ValueSet),
        rest ?? ValueSet.ALL,
      );
      if (this.intersections.size >= CACHED_SETS) this.intersections.clear();
      this.intersections.set(key, values);
    }
    return values;
  }

  /** Leaves out the ranges that the emptiness does not need, if there are few enough to try. */
  private leastEmpty(facts: readonly Fact[]): readonly Fact[] {
    let needed = facts;
    if (facts.length > 32) return needed;
    for (const fact of facts) {
      const rest = needed.filter((other) => other !== fact);
      if (this.intersect(rest).isEmpty()) needed = rest;
    }
    return needed;
  }
}
