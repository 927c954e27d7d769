import { appendTo, groupBy } from '../../../base/multimap.js';
import type { Pace } from '../../../base/pace.js';
import { constant, LinearSystem, type Sum, sumOf, times } from '../../arithmetic/linear-system.js';
import type { Restriction } from '../../clauses/clause-set.js';
import { inverse } from '../../clauses/roles.js';
import { limitsOn } from '../../saturation/witnesses.js';
import type { Existentials } from '../existentials.js';
import { List, NO_NODE, type Node } from '../graph.js';
import type { Model } from '../model.js';
import type { Outlines } from '../outlines.js';
import { type Neighbour, neighboursOf, patternOf, shows } from './traits.js';

/** A guest that lies deeper below a root is taken to be repeated without end. */
const MAX_DEPTH = 64;
const UNLIMITED = Number.MAX_SAFE_INTEGER;

/**
 * A guest of a root is a tree node that points at it from below a proxy. The nominal rule would have it spelled out, so
 * that rule waits until the graph is complete. This then works out how often the model must repeat each guest: if the
 * roots can count them all, 200 rows of 300 seats are a model as they stand.
 */
export class Populations {
  /** The limits that count guests, by root. */
  readonly hosts = new Map<Node, Set<Restriction>>();
  /** The proxies above those guests. */
  readonly proxies = new Set<Node>();
  private readonly model: Model;
  private readonly outlines: Outlines;
  private readonly existentials: Existentials;
  private readonly system = new LinearSystem();
  /** For each expanded tree node, the nodes in whose place the model has it. */
  private readonly places = new Map<Node, Node[]>();
  /** How many elements each node comes to. It is nothing while that is being worked out. */
  private readonly populations = new Map<Node, Sum | undefined>();
  /** The proxies of roots that have guests below them, with their weights as unknowns. */
  private readonly weights = new Map<Node, Sum>();
  private isEndless = false;

  constructor(model: Model, outlines: Outlines, existentials: Existentials) {
    this.model = model;
    this.outlines = outlines;
    this.existentials = existentials;
    const { graph } = model.state;
    for (let node = 0; node < graph.nodeCount; node++) {
      if (graph.isRoot(node) && graph.isAlive(node)) this.noteGuests(node);
      else if (model.standIn(node) !== NO_NODE) appendTo(this.places, model.standIn(node), node);
    }
  }

  /** Whether some weights, and some sharing of children, meet the number restrictions of all roots. */
  fit(pace: Pace): boolean {
    const { graph } = this.model.state;
    const guests = new Map([...this.hosts.keys()].map((host) => [host, this.guestsOf(host)]));
    for (const own of guests.values()) for (const { node } of own) this.populationOf(node, 0);
    if (this.isEndless) return false;
    for (const root of new Set([...guests.keys(), ...[...this.weights.keys()].map((proxy) => graph.parent(proxy))]))
      this.restrict(root, guests.get(root) ?? []);
    for (const work = this.system.findsSolution(pace); ; ) {
      const { done, value } = work.next();
      if (done) return value;
    }
  }

  private noteGuests(root: Node): void {
    const { state } = this.model;
    for (const neighbour of neighboursOf(state, root)) {
      const limits = this.isGuest(root, neighbour) ? this.limitsAt(root, neighbour) : [];
      for (const proxy of limits.length > 0 ? state.proxies.above(neighbour.node) : []) this.proxies.add(proxy);
      for (const limit of limits) this.hosts.set(root, (this.hosts.get(root) ?? new Set<Restriction>()).add(limit));
    }
  }

  private isGuest(root: Node, { node }: Neighbour): boolean {
    const { graph } = this.model.state;
    return !graph.isRoot(node) && graph.parent(node) !== root && this.model.isExpanded(node);
  }

  /** Those that the root counts, and those that may meet its at-least restrictions. */
  private guestsOf(root: Node): Neighbour[] {
    const { state } = this.model;
    return neighboursOf(state, root).filter(
      (each) =>
        this.isGuest(root, each) && (state.proxies.above(each.node).length > 0 || this.limitsAt(root, each).length > 0),
    );
  }

  private limitsAt(root: Node, { node, edges }: Neighbour): readonly Restriction[] {
    const { graph, clauses } = this.model.state;
    const roles = edges.map((edge) => graph.operand(edge));
    return limitsOn(clauses, { has: (atom) => graph.has(root, atom) }, roles, { has: (atom) => graph.has(node, atom) });
  }

  private populationOf(node: Node, depth: number): Sum {
    if (!this.populations.has(node) && depth < MAX_DEPTH) {
      this.populations.set(node, undefined);
      const places = this.places.get(node) ?? [];
      const byParent = [...groupBy(places, (place) => this.model.state.graph.parent(place)).values()];
      const copies = byParent.map((own) => sumOf(own.map((place) => this.copiesAt(place, node, depth))));
      // Children of different parents can be the same elements if they count no parents.
      const isPooled = copies.length > 1 && places.every((place) => this.roomForParents(place, node) === UNLIMITED);
      this.populations.set(node, isPooled ? this.pool(copies) : sumOf(copies));
    }
    const population = this.populations.get(node);
    this.isEndless ||= !population;
    return population ?? constant(0);
  }

  /** The size of a union, which may be that of its largest part. */
  private pool(parts: readonly Sum[]): Sum {
    const { system } = this;
    const union = system.unknown(system.guess(parts.reduce((a, b) => (system.guess(a) > system.guess(b) ? a : b))));
    for (const part of parts) system.requireAtMost(part, union);
    system.requireAtMost(union, sumOf(parts));
    return union;
  }

  /** How many copies of a node the model has in the place of one child. */
  private copiesAt(child: Node, standIn: Node, depth: number): Sum {
    const { system } = this;
    const { graph } = this.model.state;
    const parent = graph.parent(child);
    const weight = graph.weightOf(child);
    if (weight === 0 || (graph.isRoot(parent) && !graph.isProxy(child))) return constant(weight);
    if (graph.isRoot(parent)) {
      const unknown = system.unknown(BigInt(weight));
      system.requireAtMost(unknown, constant(weight));
      this.weights.set(child, unknown);
      return unknown;
    }
    const parents = this.populationOf(parent, depth + 1);
    const room = this.roomForParents(child, standIn);
    if (room <= 1) return times(weight, parents);
    const sets = system.unknown((system.guess(parents) + BigInt(room - 1)) / BigInt(room));
    system.requireAtMost(sets, parents);
    system.requireAtMost(parents, times(room, sets));
    return times(weight, sets);
  }

  /** How many copies of a child's parent can share one copy of what stands in for the child. */
  private roomForParents(child: Node, standIn: Node): number {
    const { graph, clauses } = this.model.state;
    const parent = graph.parent(child);
    const edges = graph.list(child, List.Edges).filter((edge) => graph.target(edge) === parent);
    const upwards = edges.map((edge) => graph.operand(edge));
    if ([...upwards, ...upwards.map(inverse)].some((role) => clauses.onEdge(role).keys.length > 0)) return 1;
    const outline = this.outlines.of(standIn);
    const limits = limitsOn(clauses, outline, upwards, { has: (atom) => graph.has(parent, atom) });
    return Math.min(UNLIMITED, ...limits.map((limit) => limit.count - outline.countedBy(clauses, limit)));
  }

  /** States the root's number restrictions that count a guest, or a proxy of unknown weight. */
  private restrict(root: Node, guests: readonly Neighbour[]): void {
    const { system, existentials } = this;
    const { state } = this.model;
    const { graph, clauses } = state;
    const own = neighboursOf(state, root).filter(({ edges }) => existentials.isReliable(edges[0]));
    const open = [...guests, ...own.filter(({ node }) => this.weights.has(node))];
    const count = (restriction: Restriction): Sum => {
      const isCounted = (neighbour: Neighbour): boolean => shows(state, neighbour, patternOf(restriction));
      return sumOf([
        ...guests.filter(isCounted).map(({ node }) => this.populationOf(node, 0)),
        ...own.filter(isCounted).map(({ node, edges }) => this.weights.get(node) ?? constant(graph.weight(edges[0]))),
      ]);
    };
    for (const limit of new Set(open.flatMap((neighbour) => this.limitsAt(root, neighbour))))
      system.requireAtMost(count(limit), constant(limit.count));
    for (const fact of graph.list(root, List.Positive)) {
      const { atLeast } = clauses.atoms[graph.operand(fact)];
      if (!atLeast || !open.some((neighbour) => shows(state, neighbour, patternOf(atLeast)))) continue;
      if (atLeast.count > 1 || !existentials.isMetByKnownEdges(root, atLeast))
        system.requireAtMost(constant(atLeast.count), count(atLeast));
    }
  }
}
