import type { Atom, ClauseSet } from '../../src/reasoner/clauses/clause-set.js';
import { type Individual, literalTarget } from '../../src/reasoner/saturation/individuals.js';
import { countTuples, forEachTuple, hashTuple } from '../../src/reasoner/saturation/key-index.js';
import { MAX_TUPLES } from '../../src/reasoner/saturation/key-join.js';
import { Flag, List, type Node } from '../../src/reasoner/tableau/graph.js';
import type { Model } from '../../src/reasoner/tableau/model.js';

/**
 * The part of the data that the models of one search use. Models of searches whose footprints do not collide can be
 * put together, so neither search can change an answer of the other.
 */
export interface Footprint {
  /** The individuals that it solves its own way. */
  readonly owned: Set<Individual>;
  /** The individuals that it only points at or gives passive atoms, with those atoms. */
  readonly shared: Map<Individual, Set<Atom>>;
  /** For each key's id, hashes of the tuples that it makes up. `ANY_TUPLE` stands for too many to list. */
  readonly tuples: Map<number, Set<number>>;
}

export const ANY_TUPLE = 0.5;

/** Tells which atoms matter to a stage, and which of those have no effect beyond the label that they are in. */
export class Footprints {
  private readonly clauses: ClauseSet;
  private readonly isRelevant: Uint8Array;
  private readonly isOpen: (individual: Individual) => boolean;
  private readonly active = new Set<Atom>();

  /** `isOpen` tells the individuals that a model has to make choices for. */
  constructor(
    clauses: ClauseSet,
    isRelevant: Uint8Array,
    prerequisites: readonly Atom[],
    isOpen: (individual: Individual) => boolean,
  ) {
    this.clauses = clauses;
    this.isRelevant = isRelevant;
    this.isOpen = isOpen;
    for (const atom of prerequisites) this.active.add(atom);
    for (const { guard } of clauses.keys) this.active.add(guard);
    for (const { atMosts } of clauses.statedEdgeRules().values())
      for (const { guard, filler } of atMosts) this.active.add(guard).add(filler);
  }

  isPassive(atom: Atom): boolean {
    if (this.isRelevant[atom] === 0) return true;
    const { universals, atLeast, nominal, self, inBody } = this.clauses.atoms[atom];
    if (
      this.active.has(atom) ||
      atLeast ||
      nominal !== undefined ||
      self !== undefined ||
      inBody.some(({ head }) => head.length > 1)
    )
      return false;
    return universals.every((filler, at) => at % 2 === 0 || this.isRelevant[filler] === 0);
  }

  record(model: Model, footprint: Footprint): void {
    const { graph } = model.state;
    for (const individual of model.activeIndividuals()) {
      if (footprint.owned.has(individual)) continue;
      const node = model.nodeOf(individual);
      if (!graph.isAlive(node)) footprint.owned.add(graph.individual(graph.survivor(node)));
      const gained = model.gainedAtoms(node).filter((atom) => this.isRelevant[atom] !== 0);
      const isBound = graph
        .list(node, List.Edges)
        .some((edge) => graph.target(edge) === node || this.clauses.isConstrained(graph.operand(edge)));
      if (!graph.isAlive(node) || isBound || this.isOpen(individual) || !gained.every((atom) => this.isPassive(atom)))
        footprint.owned.add(individual);
      else footprint.shared.set(individual, new Set([...(footprint.shared.get(individual) ?? []), ...gained]));
    }
    if (this.clauses.keys.length === 0) return;
    for (let node = 0; node < graph.nodeCount; node++)
      if (graph.isRoot(node) && graph.isAlive(node)) this.recordTuples(model, node, footprint);
  }

  /** Two models may each make up a tuple that only together they share. */
  private recordTuples(model: Model, node: Node, { tuples }: Footprint): void {
    const { graph, roles } = model.state;
    const edges = graph.list(node, List.Edges).filter((edge) => graph.isAlive(graph.target(edge)));
    for (const key of this.clauses.keys) {
      if (!graph.has(node, key.guard)) continue;
      const own = edges.filter((edge) => this.clauses.onEdge(graph.operand(edge)).keys.includes(key));
      const isNew = (member: Node): boolean => model.gainedAtoms(member).length > 0;
      if (
        !isNew(node) &&
        own.every(
          (edge) => graph.is(edge, Flag.Given) && (graph.isData(graph.target(edge)) || !isNew(graph.target(edge))),
        )
      )
        continue;
      const values = key.properties.map((alternatives) =>
        own.flatMap((edge) => {
          const target = graph.target(edge);
          if (!alternatives.some((sup) => roles.isSub(graph.operand(edge), sup))) return [];
          if (graph.constant(target) !== 0) return [literalTarget(graph.constant(target))];
          return graph.individual(target) >= 0 ? [graph.individual(target)] : [];
        }),
      );
      const hashes = tuples.get(key.id) ?? new Set<number>();
      if (countTuples(values) > MAX_TUPLES) hashes.add(ANY_TUPLE);
      else forEachTuple(values, (tuple) => hashes.add(hashTuple(tuple)));
      if (hashes.size > 0) tuples.set(key.id, hashes);
    }
  }
}
