import type { ClauseSet, Restriction } from '../clauses/clause-set.js';
import type { Literals } from '../clauses/literals.js';
import type { Role, Roles } from '../clauses/roles.js';
import type { Saturation } from '../saturation/saturation.js';
import { Agenda } from './agenda.js';
import type { Node } from './graph.js';
import { Graph, List } from './graph.js';
import { KnownFacts } from './known-facts.js';
import { type Bookmark, Proxies } from './numbers/proxies.js';

/** What every tableau rule works on. */
export interface State {
  readonly clauses: ClauseSet;
  readonly roles: Roles;
  readonly literals: Literals;
  readonly graph: Graph;
  readonly agenda: Agenda;
  readonly known: KnownFacts;
  readonly proxies: Proxies;
}

export function createState(saturation: Saturation, bookmark: Bookmark): State {
  const { clauses, literals } = saturation.program;
  const graph = new Graph();
  return {
    clauses,
    roles: clauses.roles,
    literals,
    graph,
    agenda: new Agenda(graph),
    known: new KnownFacts(saturation, graph),
    proxies: new Proxies(graph, bookmark),
  };
}

/** The node's at-most restrictions on a role or on one above it. */
export function limitsOver({ graph, clauses }: State, node: Node, role: Role): Restriction[] {
  return clauses.onEdge(role).atMosts.filter(({ guard }) => graph.has(node, guard));
}

export function atLeastsOf({ graph, clauses }: State, node: Node): Restriction[] {
  return graph.list(node, List.Positive).flatMap((fact) => clauses.atoms[graph.operand(fact)].atLeast ?? []);
}
