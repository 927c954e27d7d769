import type { Pace } from '../../base/pace.js';
import { type Atom, BOTTOM } from '../clauses/clause-set.js';
import { chainedRoles, type Program } from '../clauses/compile.js';
import { inverse, type Role } from '../clauses/roles.js';
import type { Topic } from '../effort.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Individual } from '../saturation/individuals.js';
import type { Outline } from '../saturation/outline.js';
import { alphabetOf } from '../saturation/paths.js';
import { Kind, List, type Node } from '../tableau/graph.js';
import { type Model, ROOT } from '../tableau/model.js';
import type { Tableau } from '../tableau/tableau.js';
import { entailedAmong } from './candidates.js';
import type { ClassTests } from './class-tests.js';

/** What the tableau finds for a type, on behalf of all the individuals that have it. */
export interface Probe {
  /** Atoms that follow for every element of the type, and that it lacks. */
  readonly entailed: Atom[];
  /** Atoms that follow for individuals if the type has an element. */
  readonly elsewhere: [Individual, Atom][];
  /** Solutions for an element of the type. Together they refute every class and link that does not follow. */
  readonly outlines: Outline[];
  /** The edges from unnamed elements of those solutions to individuals. */
  readonly anchors: [Role, Individual][];
  /** Whether a solution has an effect on individuals, so that it cannot be used once for each element. */
  isEntangled: boolean;
  /** Whether a chain can lead from the element into one of its witnesses, and so perhaps back. */
  hasDetours: boolean;
}

/** For each role, whether the paths of a chained property read it: the `isInPaths` of a probe. */
export function rolesInPaths(program: Program): Uint8Array {
  const { roles, chains } = program.clauses;
  return alphabetOf(
    roles,
    chainedRoles(program).map((role) => chains.automaton(role)),
  );
}

/** Solves an element of the type apart from the data. `isInPaths` tells the roles that chains and transitivity read. */
export async function probe(
  tableau: Tableau,
  type: ConceptType,
  tests: ClassTests | undefined,
  isInPaths: Uint8Array,
  pace: Pace,
  topic?: Topic,
): Promise<Probe> {
  const found: Probe = {
    entailed: [],
    elsewhere: [],
    outlines: [],
    anchors: [],
    isEntangled: false,
    hasDetours: false,
  };
  const apart = { root: type, isIsolated: true, topic };
  tableau.start(apart);
  const first = await tableau.solve(pace);
  if (!first) return { ...found, entailed: [BOTTOM] };
  const { graph } = first.state;
  for (let node = 0; node < graph.nodeCount; node++) {
    const subject = node === 0 ? ROOT : graph.individual(node);
    if (node > 0 && subject < 0) continue;
    for (const atom of first.gainedAtoms(node)) {
      if (!first.isCertain(subject, atom, Kind.Positive)) continue;
      if (subject === ROOT) found.entailed.push(atom);
      else found.elsewhere.push([subject, atom]);
    }
  }
  if (found.entailed.length + found.elsewhere.length > 0) return found;
  const linked = record(found, first, type, isInPaths);
  const entailed = await entailedAmong(tests?.candidates(first, ROOT, type) ?? [], async (question) => {
    tableau.start({ ...question, ...apart });
    const model = (await tableau.solve(pace)) as Model;
    record(found, model, type, isInPaths);
    return model;
  });
  // A link that one solution chose does not follow if another does without it. If none does, each element is solved by itself.
  for (const avoided of linked) {
    tableau.start({ ...apart, avoided });
    const model = await tableau.solve(pace);
    if (model) record(found, model, type, isInPaths);
    else found.isEntangled = true;
  }
  return { ...found, entailed: entailed.map(({ test }) => test.sufficient) };
}

/** Enters a model among the solutions. Returns the individuals to which it links the root beyond what the type does. */
function record(found: Probe, model: Model, type: ConceptType, isInPaths: Uint8Array): Individual[] {
  const { graph, clauses } = model.state;
  const isPinned = (role: Role, node: Node): boolean =>
    type.links.some(
      (link) =>
        clauses.roles.anySub(link.roles, role) &&
        (link.target as ConceptType).nominals.some((atom) => graph.has(node, atom)),
    );
  const chosen = new Set<Node>();
  model.saveTemplates();
  let isEntangled = !graph.isAlive(0) || model.activeIndividuals().length > 0;
  for (let node = 1; node < graph.nodeCount && !isEntangled; node++) {
    if (!graph.isRoot(node)) continue;
    isEntangled = graph.individual(node) < 0;
    for (const edge of graph.list(node, List.Edges)) {
      const [role, source] = [inverse(graph.operand(edge)), graph.target(edge)];
      // The saturation has given each individual of the type the edges that the type pins down.
      if (!graph.isAlive(source) || (source === 0 && isPinned(role, node))) continue;
      const { keys, disjoint } = clauses.onEdge(role);
      isEntangled ||= isInPaths[role] + isInPaths[inverse(role)] + keys.length > 0;
      // Between two roots, the data or another solution may have an edge that this one is disjoint with.
      isEntangled ||= disjoint.length > 0 && graph.isRoot(source);
      found.anchors.push([role, graph.individual(node)]);
      if (source === 0) chosen.add(node);
    }
  }
  const outline = isEntangled ? undefined : model.outlineOf(0);
  if (!outline?.loops.every((role) => clauses.roles.anySub(type.loops, role))) {
    found.isEntangled = true;
    return [];
  }
  for (const link of outline.links) if (chosen.has(link.node)) link.open = false;
  found.hasDetours ||= outline.links.some((link) => link.roles.some((role) => isInPaths[role]));
  found.outlines.push(outline);
  return [...chosen].map((node) => graph.individual(node));
}
