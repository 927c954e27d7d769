import type { Atom } from '../clauses/clause-set.js';
import type { Individual } from '../saturation/individuals.js';
import { List, type Node } from '../tableau/graph.js';
import { Mark } from '../tableau/marks.js';
import type { Model } from '../tableau/model.js';

/**
 * Individuals that many parts of a model point at without depending on each other, as records do at the members of
 * an enumeration. A landmark keeps its label while any of those parts is solved anew.
 */
export class Landmarks {
  /** For each, the atoms that the model gives it beyond its type. */
  private readonly gains = new Map<Individual, Atom[]>();

  constructor(model: Model, hard: ReadonlySet<Individual>) {
    const { clauses, known, roles } = model.state;
    for (const individual of model.activeIndividuals()) {
      const node = model.nodeOf(individual);
      const type = known.saturation.typeOf(individual);
      if (type.nominals.length === 0 || !isOnlyPointedAt(model, node)) continue;
      const gained = model.gainedAtoms(node);
      const needsNeighbours = (atom: Atom): boolean => clauses.atoms[atom].atLeast !== undefined;
      const reachesKnownEdges = (atom: Atom): boolean =>
        clauses.atoms[atom].universals.some((role, at) => at % 2 === 0 && roles.anySub(known.rolesAt(node), role));
      const isAsSaturated =
        gained.length === 0 &&
        !hard.has(individual) &&
        !type.loose &&
        type.links.every((link) => !link.open && link.count === 1);
      if (isAsSaturated || ![...type.label, ...gained].some(needsNeighbours)) {
        if (!gained.some(reachesKnownEdges)) this.gains.set(individual, gained);
      }
    }
  }

  has(individual: Individual): boolean {
    return this.gains.has(individual);
  }

  /** Whether another run's graph is still a model if the landmark has the label that it has here. */
  isKeptBy(model: Model, individual: Individual): boolean {
    const { graph, clauses, roles } = model.state;
    const node = model.nodeOf(individual);
    const gains = this.gains.get(individual) ?? [];
    if (!isOnlyPointedAt(model, node) || !model.gainedAtoms(node).every((atom) => gains.includes(atom))) return false;
    return gains.every((atom) => {
      if (graph.has(node, atom)) return true;
      const { universals, isCounted } = clauses.atoms[atom];
      const applies = (role: number, at: number): boolean =>
        at % 2 === 0 && graph.list(node, List.Edges).some((edge) => roles.isSub(graph.operand(edge), role));
      return !isCounted && !universals.some(applies);
    });
  }
}

/** Whether the node stands for one root only, and nothing at it counts, compares or owns what is at the other end of its edges. */
function isOnlyPointedAt(model: Model, node: Node): boolean {
  const { graph, clauses } = model.state;
  if (!graph.isAlive(node) || model.mergedRoots().has(node) || graph.isMarked(node, Mark.compared)) return false;
  return graph.list(node, List.Edges).every((edge) => {
    const target = graph.target(edge);
    return !clauses.isConstrained(graph.operand(edge)) && target !== node && graph.parent(target) !== node;
  });
}
