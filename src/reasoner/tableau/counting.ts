import { appendTo, groupBy } from '../../base/multimap.js';
import type { Restriction } from '../clauses/clause-set.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Individual } from '../saturation/individuals.js';
import type { Cores } from './cores.js';
import { type Fact, Flag, Kind, List, NO_FACT, type Node } from './graph.js';
import { Mark } from './marks.js';
import { difference } from './merging.js';
import { CROWD, type Differences } from './numbers/differences.js';
import type { Step } from './numbers/plan.js';
import { neighboursOf } from './numbers/traits.js';
import type { State } from './state.js';

/** Counted neighbours that are interchangeable, and different from each other. The edges go from new to old. */
interface Batch {
  readonly edges: Fact[];
  readonly conceptType: ConceptType | undefined;
}

/** The rule A ⊑ ≤n R.B, A(x) ⟹ two of any n + 1 R-neighbours of x in B are equal. */
export class Counting {
  /** A restriction that the last call of `enforce` found exceeded, and that only a choice can meet. */
  exceeded: Restriction | undefined;
  private readonly state: State;
  private readonly cores: Cores;
  private readonly differences: Differences;
  /** The restriction, if any, that single neighbours then exceeded by themselves. */
  private surplus: { readonly batches: readonly Batch[]; readonly excess: number } | undefined;

  constructor(state: State, cores: Cores, differences: Differences) {
    this.state = state;
    this.cores = cores;
    this.differences = differences;
  }

  /** Takes one step that the node's at-most restrictions force, and tells whether there was one to take. */
  enforce(node: Node): boolean {
    const { graph, clauses } = this.state;
    this.exceeded = this.surplus = undefined;
    if (!clauses.hasAtMosts) return false;
    const before = graph.size;
    this.loadKnownEdges(node);
    if (graph.size > before) return true;
    const counted = this.countedEdges(node);
    if (!counted) return false;
    for (const [limit, found] of counted) {
      const all = graph.isRoot(node) ? this.promote(node, limit, found) : found;
      if (graph.size > before) return true;
      if (this.weigh(all) <= limit.count) continue;
      const edges = this.onePerNeighbour(all);
      if (this.weigh(edges) <= limit.count) continue;
      const singles = edges.filter((edge) => !graph.leadsToProxy(edge));
      if (singles.length > limit.count) {
        if (limit.count === 1) this.mergeAll(limit, singles);
        else this.countDifferent(limit, singles);
      }
      if (graph.clash || graph.size > before) return true;
      this.exceeded ??= limit;
    }
    return false;
  }

  /** Merges that lessen the surplus which `enforce` found. The newest neighbours go into the oldest that they can. */
  proposeMerges(): Step[] {
    const { graph } = this.state;
    const { batches = [], excess = 0 } = this.surplus ?? {};
    const waiting = new Map(batches.map((batch) => [batch, batch.edges.map((edge) => graph.target(edge))]));
    const steps: Step[] = [];
    const pair = (batch: Batch, partners: readonly Batch[]): void => {
      const own = waiting.get(batch) as Node[];
      for (let at = partners.length - 1; at >= 0 && own.length > 0 && steps.length < excess; at--) {
        const others = waiting.get(partners[at]) as Node[];
        if (partners[at] === batch || others.length === 0 || this.areApart(batch, partners[at])) continue;
        const count = Math.min(excess - steps.length, own.length, others.length);
        for (const newer of own.splice(0, count)) steps.push([newer, others.pop() as Node, Kind.Equal]);
      }
    };
    const partners = [...batches];
    for (const batch of batches) {
      if (steps.length >= excess) break;
      while (waiting.get(partners[partners.length - 1])?.length === 0) partners.pop();
      pair(batch, partners);
    }
    const twins = this.twinsAmong(batches);
    return twins.length > 0 ? twins.slice(0, excess) : steps;
  }

  /** Merges between neighbours with the same functional values. Among those that have any, only these succeed. */
  private twinsAmong(batches: readonly Batch[]): Step[] {
    const { graph } = this.state;
    const members = batches.flatMap((batch) => batch.edges.map((edge) => ({ batch, node: graph.target(edge) })));
    const alike = groupBy(members, ({ node }) => this.differences.signature(node));
    alike.delete('');
    return [...alike.values()].flatMap((twins) => {
      const oldest = twins[twins.length - 1];
      return twins
        .filter(({ batch }) => batch !== oldest.batch && !this.areApart(batch, oldest.batch))
        .map(({ node }): Step => [node, oldest.node, Kind.Equal]);
    });
  }

  private weigh(edges: readonly Fact[]): number {
    let total = 0;
    for (let at = 0; at < edges.length; at++) total += this.state.graph.weight(edges[at]);
    return total;
  }

  private loadKnownEdges(node: Node): void {
    const { graph, clauses, roles, known } = this.state;
    const limits = known.limitsAt(node);
    for (let at = 0; at < limits.length; at++) {
      const limit = limits[at];
      if (!graph.has(node, limit.guard) || !graph.mark(node, Mark.loaded(limit))) continue;
      // A neighbour that gets the filler later loads its edge then. One that may choose it comes now, to be a peer.
      const isChosen = limit.count > 1 && clauses.atoms[limit.filler].isChoosable;
      const mayCount = (target: Individual): boolean =>
        known.has(target, limit.filler) || (isChosen && known.saturation.typeOf(target).undecided.length > 0);
      known.loadEdges(node, (own, target) => roles.isSub(own, limit.role) && (target < 0 || mayCount(target)));
      if (isChosen && !graph.clash) this.differences.separate(neighboursOf(this.state, node).map((each) => each.node));
    }
  }

  private countedEdges(node: Node): Map<Restriction, Fact[]> | undefined {
    const { graph, clauses } = this.state;
    let counted: Map<Restriction, Fact[]> | undefined;
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      const target = graph.target(edge);
      if (!graph.isAlive(target)) continue;
      const { atMosts } = clauses.onEdge(graph.operand(edge));
      for (let at = 0; at < atMosts.length; at++) {
        const limit = atMosts[at];
        if (!graph.has(node, limit.guard) || !graph.has(target, limit.filler)) continue;
        counted ??= new Map();
        appendTo(counted, limit, edge);
      }
    }
    return counted;
  }

  /**
   * The nominal rule. A tree node that a root counts must not be repeated in the model, so it becomes a root. One that
   * a proxy repeats is left to `Populations`. Returns the edges to all others.
   */
  private promote(root: Node, limit: Restriction, edges: readonly Fact[]): Fact[] {
    const { graph, agenda, proxies } = this.state;
    return edges.filter((edge) => {
      const target = graph.target(edge);
      if (graph.isRoot(target) || graph.parent(target) === root) return true;
      if (!proxies.isSpelledOut(limit) && proxies.above(target).length > 0) {
        proxies.hasGuests = true;
        return false;
      }
      graph.add(target, 0, Kind.Promoted, Flag.Given);
      agenda.wake(target);
      return true;
    });
  }

  /** One edge to each neighbour, newest neighbour first. An opaque value may be any other, so it counts only alone. */
  private onePerNeighbour(edges: readonly Fact[]): Fact[] {
    const { graph, literals } = this.state;
    const unique = [...new Map(edges.map((edge) => [graph.target(edge), edge])).values()];
    const constants = unique.filter((edge) => graph.constant(graph.target(edge)) !== 0);
    const opaque = constants.filter((edge) => literals.value(graph.constant(graph.target(edge))).opaque);
    const ignored = new Set(opaque.length === constants.length ? opaque.slice(1) : opaque);
    return unique.filter((edge) => !ignored.has(edge)).sort((a, b) => graph.target(b) - graph.target(a));
  }

  private cite(limit: Restriction, edges: readonly Fact[]): Fact[] {
    const { graph } = this.state;
    const reasons = [...edges];
    graph.cite(graph.node(edges[0]), limit.guard, reasons);
    for (const edge of edges) graph.cite(graph.target(edge), limit.filler, reasons);
    return reasons;
  }

  private mergeAll(limit: Restriction, edges: readonly Fact[]): void {
    const { graph } = this.state;
    const oldest = edges[edges.length - 1];
    for (const edge of edges) {
      if (edge !== oldest)
        graph.derive(graph.target(edge), graph.target(oldest), Kind.Equal, 0, this.cite(limit, [edge, oldest]));
    }
  }

  /** Clashes if more neighbours than allowed are known to differ pairwise. */
  private countDifferent(limit: Restriction, edges: readonly Fact[]): void {
    const { graph } = this.state;
    this.differences.separate(edges.map((edge) => graph.target(edge)).reverse());
    if (this.countGroups(limit, edges)) return;
    const batches = this.batch(edges);
    const clique: Batch[] = [];
    let size = 0;
    for (const batch of batches.toSorted((a, b) => b.edges.length - a.edges.length)) {
      if (!clique.every((other) => this.areApart(batch, other))) continue;
      // The oldest are cited, so that the clash rests on the earliest choices.
      clique.push({ ...batch, edges: batch.edges.slice(size - limit.count - 1) });
      size += batch.edges.length;
      if (size > limit.count) {
        graph.contradict(this.citeClique(limit, clique));
        return;
      }
    }
    this.surplus ??= { batches, excess: edges.length - limit.count };
  }

  /** Clashes if one group alone has too many of the neighbours, and tells whether it did. */
  private countGroups(limit: Restriction, edges: readonly Fact[]): boolean {
    const { graph } = this.state;
    const byGroup = new Map<number, Fact[]>();
    for (const edge of edges.toReversed()) {
      for (let fact = graph.first(graph.target(edge), List.Groups); fact !== NO_FACT; fact = graph.next(fact)) {
        const group = graph.operand(fact);
        appendTo(byGroup, group, edge);
        const members = byGroup.get(group) as Fact[];
        if (members.length <= limit.count) continue;
        const memberships = members.map((member) => graph.find(graph.target(member), group, Kind.Group));
        graph.contradict([...this.cite(limit, members), ...memberships]);
        return true;
      }
    }
    return false;
  }

  private batch(edges: readonly Fact[]): Batch[] {
    const { graph } = this.state;
    const batches = new Map<string | Node, Batch>();
    for (const edge of edges) {
      const target = graph.target(edge);
      const found =
        edges.length < CROWD || graph.isData(target) ? undefined : this.cores.conceptTypeOf(this.cores.factsOf(target));
      const conceptType = found?.done ? found : undefined;
      const groups = graph.list(target, List.Groups).map((fact) => graph.operand(fact));
      const key =
        groups.length > 0 && graph.constant(target) === 0 ? `${conceptType?.closure} ${groups.sort()}` : target;
      const batch = batches.get(key) ?? { edges: [], conceptType };
      batches.set(key, batch);
      batch.edges.push(edge);
    }
    return [...batches.values()];
  }

  private representative(batch: Batch): Node {
    return this.state.graph.target(batch.edges[0]);
  }

  private areApart(first: Batch, second: Batch): boolean {
    if (difference(this.state, this.representative(first), this.representative(second))) return true;
    if (!first.conceptType || !second.conceptType || first.conceptType === second.conceptType) return false;
    return this.cores.conceptTypeOfAtoms([...first.conceptType.label, ...second.conceptType.label])?.clash === true;
  }

  private citeClique(limit: Restriction, clique: readonly Batch[]): Fact[] {
    const { graph } = this.state;
    const reasons = new Set(
      this.cite(
        limit,
        clique.flatMap(({ edges }) => edges),
      ),
    );
    for (const batch of clique) {
      const node = this.representative(batch);
      const groups = new Set<number>(batch.edges.length > 1 ? [graph.operand(graph.first(node, List.Groups))] : []);
      let needsCore = false;
      for (const other of clique) {
        if (other === batch) continue;
        // Asked the same way round from both sides, so that both cite the same group.
        const [a, b] = [node, this.representative(other)].sort((x, y) => x - y);
        const apart = difference(this.state, a, b);
        if (!apart) needsCore = true;
        else if (apart.length === 1) reasons.add(apart[0]);
        else groups.add(graph.operand(apart[0]));
      }
      for (const edge of batch.edges) {
        for (const group of groups) reasons.add(graph.find(graph.target(edge), group, Kind.Group));
        if (needsCore) for (const fact of this.cores.factsOf(graph.target(edge))) reasons.add(fact);
      }
    }
    return [...reasons];
  }
}
