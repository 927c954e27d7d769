import { OxowlError } from '../../base/errors.js';
import { type Restriction, TOP } from '../clauses/clause-set.js';
import type { Cores } from './cores.js';
import { type Fact, Flag, Kind, List, NO_FACT, NO_NODE, type Node } from './graph.js';
import { Mark } from './marks.js';
import type { Capacity } from './numbers/capacity.js';
import { CROWD } from './numbers/differences.js';
import type { State } from './state.js';
import { limitsOver } from './state.js';

/** The most witnesses that one restriction may call for, where they have to be told apart. */
const MAX_WITNESSES = 100_000;

/** The rule A ⊑ ≥n R.B, A(x) ⟹ x has n different R-neighbours in B. */
export class Existentials {
  private readonly state: State;
  private readonly cores: Cores;
  private readonly capacity: Capacity;

  constructor(state: State, cores: Cores, capacity: Capacity) {
    this.state = state;
    this.cores = cores;
    this.capacity = capacity;
  }

  /** Makes the witnesses that the node lacks, and tells whether the graph changed. */
  expand(node: Node): boolean {
    const { graph, clauses } = this.state;
    const before = graph.size;
    const facts: Fact[] = [];
    for (let fact = graph.first(node, List.Positive); fact !== NO_FACT; fact = graph.next(fact))
      if (clauses.atoms[graph.operand(fact)].atLeast) facts.push(fact);
    for (let fact = facts.pop(); fact !== undefined; fact = facts.pop()) {
      const restriction = clauses.atoms[graph.operand(fact)].atLeast as Restriction;
      if (graph.clash || this.isMetByKnownEdges(node, restriction) || this.isMet(node, restriction)) continue;
      if (!this.reuseOnlyNeighbour(fact, node, restriction)) this.generate(fact, node, restriction);
    }
    return graph.size > before || graph.clash !== undefined;
  }

  /** Whether the far end of an edge counts towards the restriction. */
  serves(edge: Fact, { role, filler }: Restriction): boolean {
    const { graph, roles, clauses, literals } = this.state;
    const target = graph.target(edge);
    if (!roles.isSub(graph.operand(edge), role) || !this.isReliable(edge) || graph.weight(edge) === 0) return false;
    if (graph.has(target, filler)) return true;
    if (graph.constant(target) === 0) return false;
    const { values, value } = clauses.atoms[filler];
    const own = literals.value(graph.constant(target));
    return value ? value.key === own.key : values?.has(own) === true;
  }

  /** Whether the node has enough witnesses in the graph, not counting `excluded`. */
  isMet(node: Node, restriction: Restriction, excluded = NO_NODE): boolean {
    const { graph } = this.state;
    const { count } = restriction;
    const witnesses = count > 1 ? new Set<Node>() : undefined;
    let total = 0;
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      if (graph.target(edge) === excluded || !this.serves(edge, restriction)) continue;
      if (!witnesses) return true;
      if (witnesses.size < witnesses.add(graph.target(edge)).size) total += graph.weight(edge);
    }
    if (!witnesses || total < count) return false;
    // Different nodes are different elements, but may well be the same data value.
    return !this.state.roles.isData(restriction.role) || this.countDifferentValues(witnesses) >= count;
  }

  /** A tree node that points at a root may be left out of the model, so the root cannot count on it. */
  isReliable(edge: Fact): boolean {
    const { graph } = this.state;
    const [node, target] = [graph.node(edge), graph.target(edge)];
    return graph.isAlive(target) && (!graph.isRoot(node) || graph.isRoot(target) || graph.parent(target) === node);
  }

  private countDifferentValues(nodes: ReadonlySet<Node>): number {
    const { graph, literals } = this.state;
    const sizes = new Map<number, number>();
    for (const node of nodes) {
      const groups = graph.list(node, List.Groups).map((fact) => graph.operand(fact));
      if (graph.constant(node) !== 0 && !literals.value(graph.constant(node)).opaque) groups.push(-1);
      for (const group of groups) sizes.set(group, (sizes.get(group) ?? 0) + 1);
    }
    return [...sizes.values()].reduce((a, b) => Math.max(a, b), 0);
  }

  /** Whether one known edge is enough. For a larger count, it loads the known edges instead. */
  isMetByKnownEdges(node: Node, restriction: Restriction): boolean {
    const { graph, roles, known } = this.state;
    const individual = graph.individual(node);
    if (individual < 0) return false;
    const { count, role } = restriction;
    if (count > 1) {
      if (graph.mark(node, Mark.loaded(restriction))) known.loadEdges(node, (own) => roles.isSub(own, role));
      return false;
    }
    return known.meets(node, restriction);
  }

  /** Where at most one neighbour is allowed and there is one, a new witness would only be merged into it. */
  private reuseOnlyNeighbour(fact: Fact, node: Node, { count, role, filler }: Restriction): boolean {
    const { graph, clauses, roles } = this.state;
    if (count > 1) return false;
    for (const limit of clauses.onEdge(role).atMosts) {
      if (limit.count > 1 || limit.filler !== TOP || !graph.has(node, limit.guard)) continue;
      for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
        if (!roles.isSub(graph.operand(edge), limit.role) || !this.isReliable(edge) || graph.leadsToProxy(edge))
          continue;
        const reasons = [fact, edge];
        graph.cite(node, limit.guard, reasons);
        graph.connect(node, role, graph.target(edge), 0, reasons);
        if (filler !== TOP) graph.derive(graph.target(edge), filler, Kind.Positive, Flag.Imported, reasons);
        return true;
      }
    }
    return false;
  }

  private generate(fact: Fact, node: Node, restriction: Restriction): void {
    const { graph, roles, proxies } = this.state;
    const { role, filler } = restriction;
    const isData = roles.isData(role);
    // The saturation can count without making the witnesses.
    if (restriction.count > 1 && this.cores.conceptTypeOfAtoms([TOP, restriction.guard])?.clash) {
      graph.contradict([fact]);
      return;
    }
    this.capacity.check(fact, node, restriction);
    if (graph.clash) return;
    const isAbridged = !isData && this.admitsProxy(node, restriction);
    const count = isAbridged ? 1 : restriction.count;
    if (count > MAX_WITNESSES) {
      throw new OxowlError(
        'limit',
        `a cardinality of ${count} has to be counted out here, and the limit for that is ${MAX_WITNESSES}`,
      );
    }
    const group = count > 1 ? graph.groupCount++ : -1;
    for (let made = 0; made < count && !graph.clash; made++) {
      const child = isAbridged
        ? proxies.create(node, restriction.count, [restriction])
        : graph.createChild(node, isData, filler);
      if (isAbridged) graph.mark(node, Mark.sampled(restriction));
      graph.connect(node, role, child, 0, [fact]);
      if (!isData) graph.add(child, TOP, Kind.Positive, Flag.Imported, fact);
      if (filler !== TOP) graph.add(child, filler, Kind.Positive, Flag.Imported, fact);
      if (group >= 0) graph.add(child, group, Kind.Group, 0, fact);
    }
  }

  /** Whether one child may stand for all the witnesses. */
  private admitsProxy(node: Node, restriction: Restriction): boolean {
    const { graph, clauses, proxies } = this.state;
    // A few witnesses cost less than finding out that a nominal or a key tells them apart.
    const least = clauses.hasNominals || clauses.keys.length > 0 ? CROWD : 2;
    if (restriction.count < least || proxies.isSpelledOut(restriction)) return false;
    // A census that knows nothing of the restriction may take the weight of one proxy after another.
    const isInCensus = limitsOver(this.state, node, restriction.role).length > 0;
    return isInCensus || !graph.isMarked(node, Mark.sampled(restriction));
  }
}
