import { chainedRoles } from '../clauses/compile.js';
import { inverse, type Role } from '../clauses/roles.js';
import { type Individual, NO_EDGE, type Target } from '../saturation/individuals.js';
import { alphabetOf } from '../saturation/paths.js';
import type { Saturation, Watcher } from '../saturation/saturation.js';

/** Collects whose facts an update may have changed. */
export class Changes implements Watcher {
  /** Those whose rules were applied, or that changed. They may no longer be settled. */
  readonly visited = new Set<Individual>();
  private readonly saturation: Saturation;
  /** For each chained property, the roles that its paths are made of. */
  private readonly alphabets: Uint8Array[];
  private readonly changed = new Set<Individual>();
  private readonly merged = new Set<Individual>();
  /** Those at which a path may now go on differently. */
  private readonly junctions = new Set<Individual>();

  constructor(saturation: Saturation) {
    const { roles, chains } = saturation.clauses;
    this.saturation = saturation;
    this.alphabets = chainedRoles(saturation.program).map((role) => alphabetOf(roles, [chains.automaton(role)]));
  }

  onVisit(individual: Individual, hasGrown: boolean): void {
    this.visited.add(individual);
    if (hasGrown) this.onRebuilt(individual);
  }

  onRebuilt(individual: Individual): void {
    this.changed.add(individual);
    this.junctions.add(individual);
  }

  /** The edge was added or removed. */
  onEdge(source: Individual, role: Role, target: Target): void {
    const isInPaths = this.alphabets.some((alphabet) => alphabet[role] || alphabet[inverse(role)]);
    for (const end of target < 0 ? [source] : [source, target]) {
      this.changed.add(end);
      if (isInPaths) this.junctions.add(end);
    }
  }

  onMerge(winner: Individual): void {
    this.merged.add(winner);
  }

  /** Counts the edges of merged individuals as changed, since their ends have other names. */
  spreadMerges(): void {
    const { individuals } = this.saturation;
    for (const winner of new Set([...this.merged].map((individual) => individuals.find(individual)))) {
      this.onRebuilt(winner);
      for (let edge = individuals.firstEdge(winner); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
        this.onEdge(winner, individuals.role(edge), individuals.target(edge));
        if (individuals.target(edge) >= 0) this.visited.add(individuals.target(edge));
      }
    }
    this.merged.clear();
  }

  /** All that changed, with their equals, and the sources of paths through them. Starts a new collection. */
  take(): Set<Individual> {
    const { individuals } = this.saturation;
    const representatives = (members: Iterable<Individual>): Set<Individual> =>
      new Set([...members].map((member) => individuals.find(member)));
    const all = representatives(this.changed);
    for (const alphabet of this.alphabets) {
      const sources = representatives(this.junctions);
      for (const source of sources) {
        all.add(source);
        for (let edge = individuals.firstEdge(source); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
          if (alphabet[inverse(individuals.role(edge))]) sources.add(individuals.target(edge));
        }
      }
    }
    for (const collection of [this.changed, this.junctions, this.visited]) collection.clear();
    return new Set([...all].flatMap((individual) => individuals.equalsOf(individual)));
  }
}
