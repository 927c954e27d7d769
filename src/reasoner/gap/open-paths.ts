import type { Pace } from '../../base/pace.js';
import { inverse, type Role } from '../clauses/roles.js';
import { knownGraph } from '../saturation/chained-edges.js';
import type { Individual } from '../saturation/individuals.js';
import { alphabetOf, type PathGraph, PathSearch } from '../saturation/paths.js';
import type { Saturation } from '../saturation/saturation.js';
import { Flag, List, NO_NODE, type Node } from '../tableau/graph.js';
import { membersByNode, type OpenLink } from './open-links.js';
import type { Survey } from './survey.js';

type Solution = Pick<Survey, 'model' | 'lookAlikes'>;

/** The links of chained roles that a path in the survey's model may give, and that no known path does. */
export async function openPaths(
  saturation: Saturation,
  survey: Solution,
  wanted: readonly Role[],
  isAsked: (source: Individual) => boolean,
  pace: Pace,
): Promise<OpenLink[]> {
  const { individuals, clauses } = saturation;
  const { model } = survey;
  const { graph } = model.state;
  const open: OpenLink[] = [];
  if (wanted.length === 0) return open;
  const news = [...newRoles(survey)];
  const chained = wanted.filter((role) => {
    const isRead = alphabetOf(clauses.roles, [clauses.chains.automaton(role)]);
    return news.some((other) => isRead[other]);
  });
  if (chained.length === 0) return open;
  const automata = chained.map((role) => clauses.chains.automaton(role));
  const lower = new PathSearch(clauses.roles, knownGraph(saturation), automata);
  const upper = new PathSearch(clauses.roles, modelGraph(saturation, survey), automata);
  const members = membersByNode(model);
  const stamps = new Int32Array(individuals.count);
  let stamp = 0;
  for (const source of individuals.representatives().filter(isAsked)) {
    const start = model.nodeOf(source) === NO_NODE ? source : graph.individual(graph.survivor(model.nodeOf(source)));
    for (const [at, automaton] of automata.entries()) {
      const possible: number[] = [];
      upper.forEachTarget(automaton, start, (target) => target < individuals.count && possible.push(target));
      if (pace.due(4 + possible.length)) await pace.breathe();
      if (possible.length === 0) continue;
      stamp++;
      lower.forEachTarget(automaton, source, (target) => {
        stamps[target] = stamp;
      });
      for (const end of possible) {
        for (const target of members.get(model.nodeOf(end)) ?? [end]) {
          if (stamps[target] !== stamp) open.push({ source, role: chained[at], target });
          stamps[target] = stamp;
        }
      }
    }
  }
  return open;
}

/** The roles of the steps that a path can take in the survey's model and not among the known edges. */
function newRoles({ model, lookAlikes }: Solution): Set<Role> {
  const { graph, known } = model.state;
  const roles = new Set<Role>();
  const note = (role: Role): void => void roles.add(role).add(inverse(role));
  for (let node = 0; node < graph.nodeCount; node++) {
    if (graph.individual(node) >= 0 && !graph.isAlive(node))
      for (const member of [node, graph.survivor(node)]) known.rolesAt(member).forEach(note);
    for (const edge of graph.list(node, List.Edges)) if (!graph.is(edge, Flag.Given)) note(graph.operand(edge));
  }
  for (const { outlines } of new Set(lookAlikes.values()))
    for (const link of outlines[0].links) link.roles.forEach(note);
  return roles;
}

/**
 * A graph with at least the model's paths. Its nodes are the individuals, then the tableau's nodes. A tree from
 * which an edge leads to a root is laid out as plain edges, since a path can leave it there.
 */
function modelGraph(saturation: Saturation, { model, lookAlikes }: Solution): PathGraph {
  const { graph } = model.state;
  const known = knownGraph(saturation);
  const active = new Set(model.activeIndividuals());
  const numberOf = (node: Node): number => (graph.individual(node) >= 0 ? graph.individual(node) : known.size + node);
  const isLaidOut = (node: Node): boolean =>
    node !== NO_NODE && model.isExpanded(node) && (graph.isRoot(node) || model.anchored().has(node));
  return {
    size: known.size + graph.nodeCount,
    outlineOf(number) {
      if (number >= known.size) return model.outlineOf(number - known.size);
      if (active.has(number)) return model.outlineOf(graph.survivor(model.nodeOf(number)));
      return lookAlikes.get(number)?.outlines[0] ?? known.outlineOf(number);
    },
    forEachEdge(isRead, visit) {
      known.forEachEdge(isRead, visit);
      for (let node = 0; node < graph.nodeCount; node++) {
        if (!isLaidOut(node)) continue;
        for (const edge of graph.list(node, List.Edges)) {
          const neighbour = graph.target(edge);
          const target = graph.isChild(neighbour, node) ? model.standIn(neighbour) : neighbour;
          if (!isLaidOut(target)) continue;
          visit(numberOf(node), graph.operand(edge), numberOf(target));
          if (target !== neighbour) visit(numberOf(target), inverse(graph.operand(edge)), numberOf(node));
        }
      }
    },
  };
}
