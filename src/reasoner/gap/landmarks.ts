import type { Atom, ClauseSet, Restriction } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import type { Individual } from '../saturation/individuals.js';
import { Flag, List, type Node } from '../tableau/graph.js';
import { Mark } from '../tableau/marks.js';
import type { Model } from '../tableau/model.js';

/** A landmark, as one model has it. */
interface Landmark {
  /** The atoms that it has beyond its type. */
  readonly gains: readonly Atom[];
  /** The roles of the edges that it has in the graph. */
  readonly roles: readonly Role[];
  /** The neighbours on which it counts for its at-least restrictions. */
  readonly witnesses: readonly Node[];
}

/**
 * Individuals that many parts of a model point at without depending on each other, as records do at the members of
 * an enumeration. While some of those parts are solved anew, the others can stay as they are if they and the new run
 * agree on one label for the landmark: the one that it has here, or the one that the run gives it.
 */
export class Landmarks {
  readonly all = new Map<Individual, Landmark>();

  constructor(model: Model, hard: ReadonlySet<Individual>) {
    const { known } = model.state;
    for (const individual of model.activeIndividuals()) {
      const node = model.nodeOf(individual);
      const type = known.saturation.typeOf(individual);
      if (type.nominals.length === 0 || !isOnlyPointedAt(model, node)) continue;
      const gains = model.gainedAtoms(node);
      if (gains.some((atom) => isFeltAlong(model.state.clauses, atom, known.rolesAt(node)))) continue;
      const isAsSaturated =
        gains.length === 0 &&
        !hard.has(individual) &&
        !type.loose &&
        type.links.every((link) => !link.open && link.count === 1);
      const witnesses = isAsSaturated ? [] : witnessesOf(model, node, [...type.label, ...gains]);
      if (witnesses) this.all.set(individual, { gains, roles: rolesAt(model, node), witnesses });
    }
  }

  has(individual: Individual): boolean {
    return this.all.has(individual);
  }

  /** Whether another run's graph is still a model if the landmark has the label that it has here. */
  isKeptBy(model: Model, individual: Individual): boolean {
    const node = model.nodeOf(individual);
    const { gains } = this.all.get(individual) as Landmark;
    if (!isOnlyPointedAt(model, node) || !model.gainedAtoms(node).every((atom) => gains.includes(atom))) return false;
    const lacking = gains.filter((atom) => !model.state.graph.has(node, atom));
    const roles = lacking.length > 0 ? rolesAt(model, node) : [];
    return !lacking.some((atom) => isFeltAlong(model.state.clauses, atom, roles));
  }

  /** Whether this model's graph is still one if the landmark has the label that another run gives it. */
  canFollow(model: Model, individual: Individual): boolean {
    const node = model.nodeOf(individual);
    const { gains, roles } = this.all.get(individual) as Landmark;
    return (
      isOnlyPointedAt(model, node) &&
      gains.every((atom) => model.state.graph.has(node, atom)) &&
      model.gainedAtoms(node).every((atom) => gains.includes(atom) || !isFeltAlong(model.state.clauses, atom, roles))
    );
  }
}

/** Whether a neighbour along one of the roles is sent something by an element with the atom, or may count it. */
export function isFeltAlong(clauses: ClauseSet, atom: Atom, roles: readonly Role[]): boolean {
  const { universals, isCounted } = clauses.atoms[atom];
  for (let at = 0; at < universals.length; at += 2) if (clauses.roles.anySub(roles, universals[at])) return true;
  return isCounted && roles.some((role) => clauses.onEdge(inverse(role)).atMosts.some(({ filler }) => filler === atom));
}

function rolesAt({ state: { graph } }: Model, node: Node): Role[] {
  return [...new Set(graph.list(node, List.Edges).map((edge) => graph.operand(edge)))];
}

function isNominal({ state: { graph, known } }: Model, node: Node): boolean {
  return graph.individual(node) >= 0 && known.saturation.typeOf(graph.individual(node)).nominals.length > 0;
}

/**
 * Whether the node stands for one root only, and nothing at it counts or compares what is at the other end of its edges.
 * Disjoint roles concern one pair of nodes, so they matter only where another part could join the same pair.
 */
function isOnlyPointedAt(model: Model, node: Node): boolean {
  const { graph, clauses } = model.state;
  if (!graph.isAlive(node) || model.mergedRoots().has(node) || graph.isMarked(node, Mark.compared)) return false;
  return graph.list(node, List.Edges).every((edge) => {
    const target = graph.target(edge);
    const { atMosts, keys, disjoint } = clauses.onEdge(graph.operand(edge));
    if (atMosts.length + keys.length > 0 || target === node) return false;
    return (
      disjoint.length === 0 || !(graph.isData(target) || (isNominal(model, target) && !graph.is(edge, Flag.Given)))
    );
  });
}

/** Neighbours that meet the at-least restrictions in a root's label, or nothing if it counts on other nominals. */
function witnessesOf(model: Model, node: Node, label: readonly Atom[]): Node[] | undefined {
  const { graph, clauses, roles, known } = model.state;
  const serving = ({ role, filler }: Restriction): Node[] => {
    const targets = graph
      .list(node, List.Edges)
      .filter((edge) => roles.isSub(graph.operand(edge), role))
      .map((edge) => graph.target(edge));
    return [...new Set(targets)].filter((target) => graph.isAlive(target) && graph.has(target, filler));
  };
  const witnesses: Node[] = [];
  for (const atom of label) {
    const { atLeast } = clauses.atoms[atom];
    if (!atLeast || (atLeast.count === 1 && known.meetsForGood(node, atLeast))) continue;
    if (atLeast.count > 1 && roles.isData(atLeast.role)) return undefined;
    const all = serving(atLeast);
    const children = all.filter((target) => graph.isChild(target, node));
    const roots = all.filter((target) => graph.isRoot(target) && !isNominal(model, target));
    if (children.reduce((sum, child) => sum + graph.weightOf(child), roots.length) < atLeast.count) return undefined;
    witnesses.push(...[...children, ...roots].slice(0, atLeast.count));
  }
  return witnesses;
}
