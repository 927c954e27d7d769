import { IntList } from '../../base/int-list.js';
import type { Automaton, Transition } from '../clauses/automaton.js';
import type { Role, Roles } from '../clauses/roles.js';
import { Detours } from './detours.js';
import type { Outline } from './outline.js';
import { VisitedStates } from './visited-states.js';

/** A graph in which to look for paths. Nodes are numbered from zero. */
export interface PathGraph {
  readonly size: number;
  /** Visits every edge whose role `isRead`, in each direction that it has. It may visit others too. */
  forEachEdge(isRead: Uint8Array, visit: (source: number, role: Role, target: number) => void): void;
  /** The outline whose links are the unnamed trees that hang off a node. A path can go down one and come back. */
  outlineOf(node: number): Outline;
}

/**
 * Finds the links that transitivity and chains imply, by searching the product of a graph and a role's automaton.
 * Reasoning itself never needs those links, so they are only worked out for the result, one source at a time.
 */
export class PathSearch {
  private readonly roles: Roles;
  private readonly graph: PathGraph;
  /** The edges that some automaton reads, by source and within that by role. */
  private readonly offsets: Int32Array;
  private readonly edgeRoles: Int32Array;
  private readonly edgeTargets: Int32Array;
  /** For each edge, where the run of edges with its source and role ends. */
  private readonly runEnds: Int32Array;
  private readonly isRead: Uint8Array;
  /** For the nodes whose edges have changed since, pairs of a role and a target. */
  private readonly replaced = new Map<number, number[]>();
  private readonly detours = new Map<Automaton, Detours>();
  private readonly visited = new VisitedStates();
  private readonly stack = new IntList();

  constructor(roles: Roles, graph: PathGraph, automata: readonly Automaton[]) {
    this.roles = roles;
    this.graph = graph;
    const isRead = alphabetOf(roles, automata);
    this.isRead = isRead;
    const edges = new IntList();
    const byRole = new Int32Array(roles.count + 1);
    this.offsets = new Int32Array(graph.size + 1);
    if (automata.length > 0) {
      graph.forEachEdge(isRead, (source, role, target) => {
        if (!isRead[role]) return;
        for (const field of [source, role, target]) edges.push(field);
        byRole[role + 1]++;
        this.offsets[source + 1]++;
      });
    }
    const { items } = edges;
    const { offsets } = this;
    for (const counts of [byRole, offsets]) for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
    // A counting sort by role, then a stable one by source.
    const order = new Int32Array(edges.length / 3);
    for (let edge = 0; edge < edges.length; edge += 3) order[byRole[items[edge + 1]]++] = edge;
    this.edgeRoles = new Int32Array(order.length);
    this.edgeTargets = new Int32Array(order.length);
    this.runEnds = new Int32Array(order.length);
    const next = offsets.slice();
    for (const edge of order) {
      this.edgeRoles[next[items[edge]]] = items[edge + 1];
      this.edgeTargets[next[items[edge]]++] = items[edge + 2];
    }
    for (let node = 0; node < graph.size; node++) {
      for (let edge = offsets[node + 1] - 1, end = edge + 1; edge >= offsets[node]; edge--) {
        if (this.edgeRoles[edge] !== this.edgeRoles[end - 1]) end = edge + 1;
        this.runEnds[edge] = end;
      }
    }
  }

  /** Whether a node had, when the search was set up, an edge that some automaton reads. */
  hasEdges(node: number): boolean {
    return this.offsets[node] < this.offsets[node + 1];
  }

  /** Visits, once each, the nodes to which an accepted path leads from `source`. The visitor must not search. */
  forEachTarget(automaton: Automaton, source: number, visit: (target: number) => void): void {
    const { visited, stack, roles, offsets, edgeRoles, runEnds } = this;
    const detours = this.detours.get(automaton) ?? new Detours(roles, automaton);
    this.detours.set(automaton, detours);
    visited.clear();
    this.reach(source, 0);
    while (stack.length > 0) {
      const state = stack.pop();
      const node = stack.pop();
      // A node is marked once for being a target, and once for each state.
      if (automaton.accepting[state] && visited.add(node, 0)) visit(node);
      const transitions = automaton.transitions[state];
      if (transitions.length === 0) continue;
      const outline = this.graph.outlineOf(node);
      if (outline.links.length > 0) for (const returning of detours.from(outline, state)) this.reach(node, returning);
      const replaced = this.replaced.size > 0 ? this.replaced.get(node) : undefined;
      if (replaced) this.followReplaced(replaced, transitions);
      if (replaced || node >= offsets.length - 1) continue;
      for (let run = offsets[node]; run < offsets[node + 1]; run = runEnds[run]) {
        for (let at = 0; at < transitions.length; at++) {
          const { role, target } = transitions[at];
          if (!roles.isSub(edgeRoles[run], role)) continue;
          for (let edge = run; edge < runEnds[run]; edge++) this.reach(this.edgeTargets[edge], target);
        }
      }
    }
  }

  /** Tells the search a node's edges as they are now, as pairs of a role and a target. */
  replaceEdges(node: number, edges: readonly number[]): void {
    const read = edges.filter((_, at) => this.isRead[edges[at - (at % 2)]]);
    if (read.length > 0 || this.offsets[node] < this.offsets[node + 1]) this.replaced.set(node, read);
    else this.replaced.delete(node);
  }

  private followReplaced(edges: readonly number[], transitions: readonly Transition[]): void {
    for (let at = 0; at < edges.length; at += 2) {
      for (const { role, target } of transitions)
        if (this.roles.isSub(edges[at], role)) this.reach(edges[at + 1], target);
    }
  }

  private reach(node: number, state: number): void {
    if (!this.visited.add(node, state + 1)) return;
    this.stack.push(node);
    this.stack.push(state);
  }
}

/** For each role, whether one of the automata can step along an edge of it. */
export function alphabetOf(roles: Roles, automata: readonly Automaton[]): Uint8Array {
  const isRead = new Uint8Array(roles.count);
  const letters = new Set(automata.flatMap(({ transitions }) => transitions.flat().map(({ role }) => role)));
  for (const letter of letters) for (const role of roles.below(letter)) isRead[role] = 1;
  return isRead;
}
