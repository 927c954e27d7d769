import { groupBy } from '../../../base/multimap.js';
import { matches, type Pattern, type Sort, type Trait, traitOf } from '../../arithmetic/problem.js';
import { type Atom, type Restriction, TOP } from '../../clauses/clause-set.js';
import type { Role } from '../../clauses/roles.js';
import { type Fact, Kind, List, NO_FACT, type Node, unlinked } from '../graph.js';
import type { State } from '../state.js';

/** What tells the neighbours of a node apart: their atoms, the roles that lead to them, and the batch they are in. */
export const Traits = {
  ofAtom: (atom: Atom): Trait => atom * 3,
  ofRole: (role: Role): Trait => role * 3 + 1,
  ofBatch: (position: number): Trait => position * 3 + 2,
  isAtom: (literal: number): boolean => traitOf(literal) % 3 === 0,
  isRole: (literal: number): boolean => traitOf(literal) % 3 === 1,
  /** The atom, role or position. */
  operand: (literal: number): number => Math.floor(traitOf(literal) / 3),
} as const;

/** A neighbour of a node, with the node's edges to it. */
export interface Neighbour {
  readonly node: Node;
  readonly edges: readonly Fact[];
}

export function neighboursOf({ graph }: State, node: Node): Neighbour[] {
  const edges = graph.list(node, List.Edges).filter((edge) => graph.isAlive(graph.target(edge)));
  return [...groupBy(edges, (edge) => graph.target(edge))].map(([target, own]) => ({ node: target, edges: own }));
}

/** The neighbours that the restriction counts. The role comes first. */
export function patternOf({ role, filler }: Restriction): Pattern {
  return filler === TOP ? [Traits.ofRole(role)] : [Traits.ofRole(role), Traits.ofAtom(filler)];
}

/** The fact that a neighbour has a trait, or for `~trait` that it must not get it, or `NO_FACT`. */
export function evidence({ graph, roles }: State, { node, edges }: Neighbour, literal: number): Fact {
  const operand = Traits.operand(literal);
  if (Traits.isAtom(literal)) return graph.find(node, operand, literal < 0 ? Kind.Negative : Kind.Positive);
  if (literal < 0) return graph.find(graph.node(edges[0]), node, unlinked(operand));
  return edges.findLast((edge) => roles.isSub(graph.operand(edge), operand)) ?? NO_FACT;
}

export function shows(state: State, neighbour: Neighbour, pattern: Pattern): boolean {
  return pattern.every((literal) => evidence(state, neighbour, literal) !== NO_FACT);
}

export function servedBy(sort: Sort, atLeasts: readonly Restriction[]): Restriction[] {
  return atLeasts.filter((atLeast) => matches(sort, patternOf(atLeast)));
}

export function sparedBy(sort: Sort, limits: readonly Restriction[]): Restriction[] {
  return limits.filter((limit) => !matches(sort, patternOf(limit)));
}

/** For each of the limits, a trait that the sort must go on lacking so as not to be counted. */
export function denials(sort: Sort, spared: readonly Restriction[]): Pattern {
  return spared.map((limit) => ~(patternOf(limit).find((trait) => !sort.has(trait)) as Trait));
}
