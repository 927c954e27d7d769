import type { Restriction } from '../../clauses/clause-set.js';
import type { Existentials } from '../existentials.js';
import type { Node } from '../graph.js';
import type { State } from '../state.js';
import { atLeastsOf, limitsOver } from '../state.js';
import { type Neighbour, neighboursOf } from './traits.js';

/** The number restrictions of a node that compete for the same neighbours, with those neighbours. */
export interface Crowd {
  readonly node: Node;
  readonly limits: readonly Restriction[];
  readonly atLeasts: readonly Restriction[];
  /** The neighbours that are one element each, oldest first. */
  readonly singles: readonly Neighbour[];
  readonly proxies: readonly Neighbour[];
}

/** The crowd around one of the node's at-most restrictions. It may load known edges. */
export function crowdAt(state: State, existentials: Existentials, node: Node, start: Restriction): Crowd {
  const { graph, proxies } = state;
  const neighbours = neighboursOf(state, node).filter(({ edges }) => existentials.isReliable(edges[0]));
  const atLeasts = atLeastsOf(state, node);
  const limitsOn = ({ edges }: Neighbour): Restriction[] =>
    edges.flatMap((edge) => limitsOver(state, node, graph.operand(edge)));

  const limits = new Set([start]);
  const rivals = [...atLeasts.map(({ role }) => limitsOver(state, node, role)), ...neighbours.map(limitsOn)];
  const compete = (own: readonly Restriction[]): boolean => own.some((limit) => limits.has(limit));
  for (let before = 0; before < limits.size; ) {
    before = limits.size;
    for (const own of rivals) if (compete(own)) for (const limit of own) limits.add(limit);
  }
  const members = neighbours.filter((neighbour) => compete(limitsOn(neighbour))).sort((a, b) => a.node - b.node);
  const byId = (a: Restriction, b: Restriction): number => a.id - b.id;
  return {
    node,
    limits: [...limits].sort(byId),
    atLeasts: atLeasts
      .filter((atLeast) => compete(limitsOver(state, node, atLeast.role)) && !proxies.isSpelledOut(atLeast))
      .filter((atLeast) => !existentials.isMetByKnownEdges(node, atLeast))
      .sort(byId),
    singles: members.filter(({ edges }) => !graph.leadsToProxy(edges[0])),
    proxies: members.filter(({ edges }) => graph.leadsToProxy(edges[0])),
  };
}
