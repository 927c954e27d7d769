import { appendTo } from '../../base/multimap.js';
import type { Restriction } from '../clauses/clause-set.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Decide } from './branching.js';
import type { Cores } from './cores.js';
import { type Fact, Flag, Kind, List, NO_FACT, type Node } from './graph.js';
import { Mark } from './marks.js';
import { difference } from './merging.js';
import type { State } from './state.js';

/** Counted neighbours that are interchangeable, and different from each other. The edges go from new to old. */
interface Batch {
  readonly edges: Fact[];
  readonly conceptType: ConceptType | undefined;
}

/** From this many neighbours on, it pays to ask the saturation which of them can be merged at all. */
const CROWD = 5;

/** The rule A ⊑ ≤n R.B, A(x) ⟹ two of any n + 1 R-neighbours of x in B are equal. */
export class Counting {
  /** Whether the last call of `enforce` left a restriction that only a choice can meet. */
  needsChoice = false;
  private readonly state: State;
  private readonly cores: Cores;
  private readonly decide: Decide;
  /** Further merges that the last crowd of neighbours called for, last first. */
  private plan: [Node, Node][] = [];

  constructor(state: State, cores: Cores, decide: Decide) {
    this.state = state;
    this.cores = cores;
    this.decide = decide;
  }

  /** Takes one step towards meeting the node's at-most restrictions, and tells whether there was one to take. */
  enforce(node: Node, mayChoose: boolean): boolean {
    const { graph, clauses } = this.state;
    this.needsChoice = false;
    if (!clauses.hasAtMosts) return false;
    if (this.plan.length > 0) this.plan = [];
    const before = graph.size;
    this.loadKnownEdges(node);
    if (graph.size > before) return true;
    const counted = this.countedEdges(node);
    if (!counted) return false;
    for (const [limit, all] of counted) {
      if (graph.isRoot(node)) this.promote(node, all);
      if (graph.size > before) return true;
      if (all.length <= limit.count) continue;
      const edges = this.onePerNeighbour(all);
      if (edges.length <= limit.count) continue;
      if (limit.count === 1) this.mergeAll(limit, edges);
      else this.mergeTwo(limit, edges, mayChoose);
      if (graph.clash || graph.size > before) return true;
      this.needsChoice = true;
    }
    return false;
  }

  /** Tries the next merge of those that `enforce` planned, and tells whether there was one. Not after a backtrack. */
  mergeNextPair(): boolean {
    const { graph } = this.state;
    const [newer, older] = this.plan.pop() ?? [];
    if (
      newer === undefined ||
      older === undefined ||
      !graph.isAlive(newer) ||
      !graph.isAlive(older) ||
      difference(this.state, newer, older)
    )
      return false;
    this.decide(newer, older, Kind.Equal);
    return true;
  }

  private loadKnownEdges(node: Node): void {
    const { graph, roles, known } = this.state;
    const limits = known.limitsAt(node);
    for (let at = 0; at < limits.length; at++) {
      const limit = limits[at];
      if (!graph.has(node, limit.guard) || !graph.mark(node, Mark.loaded(limit))) continue;
      // A neighbour that gets the filler later loads its edge then.
      known.loadEdges(
        node,
        (own, target) => roles.isSub(own, limit.role) && (target < 0 || known.has(target, limit.filler)),
      );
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

  /** The nominal rule. A tree node that a root counts must not be repeated in the model, so it becomes a root. */
  private promote(root: Node, edges: readonly Fact[]): void {
    const { graph, agenda } = this.state;
    for (const edge of edges) {
      const target = graph.target(edge);
      if (graph.isRoot(target) || graph.parent(target) === root) continue;
      graph.add(target, 0, Kind.Promoted, Flag.Given);
      agenda.wake(target);
    }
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

  /** Clashes if more neighbours than allowed differ pairwise, and otherwise tries merging the newest one that can be. */
  private mergeTwo(limit: Restriction, edges: readonly Fact[], mayChoose: boolean): void {
    const { graph } = this.state;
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
    if (!mayChoose) return;
    for (const batch of batches) {
      const partner = batches.findLast((other) => other !== batch && !this.areApart(batch, other));
      if (!partner) continue;
      const length = Math.min(edges.length - limit.count, batch.edges.length, partner.edges.length);
      for (let at = length - 1; at >= 0; at--) {
        this.plan.push([graph.target(batch.edges[at]), graph.target(partner.edges[partner.edges.length - 1 - at])]);
      }
      this.mergeNextPair();
      return;
    }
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
