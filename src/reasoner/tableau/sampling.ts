import type { Axiom } from '../../owl/axioms.js';
import { inverse } from '../clauses/roles.js';
import type { Effort, Topic } from '../effort.js';
import { type Fact, Kind, List, NO_NODE, type Node } from './graph.js';
import type { State } from './state.js';
import { limitsOver } from './state.js';

/** How many of the latest decisions, and of the latest nodes, a sample looks at. */
export const SAMPLE_SIZE = 4;

type Sources = (Axiom | undefined)[];

/** Notes what a paused run is busy with: the axioms that called for its latest decisions and its latest nodes. */
export function sample(state: State, decisions: readonly Fact[], topic: Topic | undefined, effort: Effort): void {
  const { graph, agenda } = state;
  const nodes = Array.from({ length: Math.min(SAMPLE_SIZE, graph.nodeCount) }, (_, at) => graph.nodeCount - 1 - at);
  effort.charge([
    ...decisions.flatMap((decision) => sourcesOfDecision(state, decision)),
    ...nodes.flatMap((node) => sourcesOfNode(state, node)),
  ]);
  const busy = [...decisions.map((decision) => graph.node(decision)).reverse(), agenda.current, ...nodes];
  effort.topic = topic ?? busy.map((node) => topicAt(state, node)).find(Boolean);
}

/** The disjunctions that offer the atom, or for any other choice the at-most restrictions at the node's edges. */
function sourcesOfDecision(state: State, decision: Fact): Sources {
  const { graph, clauses } = state;
  const [node, kind] = [graph.node(decision), graph.kind(decision)];
  if (kind === Kind.Positive || kind === Kind.Negative) {
    const pending = graph.list(node, List.Pending).map((fact) => clauses.clauses[graph.operand(fact)]);
    return pending.filter(({ head }) => head.includes(graph.operand(decision))).map(({ source }) => source);
  }
  return graph.list(node, List.Edges).flatMap((edge) => {
    const role = graph.operand(edge);
    const own = limitsOver(state, node, role);
    const far = limitsOver(state, graph.target(edge), inverse(role));
    return [...own, ...far].map(({ source }) => source);
  });
}

function sourcesOfNode({ graph, clauses }: State, node: Node): Sources {
  if (graph.parent(node) === NO_NODE) return [];
  const roles = graph.list(node, List.Edges).map((edge) => inverse(graph.operand(edge)));
  return graph.list(graph.parent(node), List.Positive).flatMap((fact) => {
    const { atLeast } = clauses.atoms[graph.operand(fact)];
    return atLeast?.filler === graph.origin(node) && roles.includes(atLeast.role) ? [atLeast.source] : [];
  });
}

function topicAt({ graph, known }: State, start: Node): Topic | undefined {
  const node = graph.individualAbove(start);
  if (node === NO_NODE) return undefined;
  return { kind: 'individual', name: known.saturation.individuals.term(graph.individual(node)) };
}
