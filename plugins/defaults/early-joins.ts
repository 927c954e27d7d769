import type { UnionFind } from '../../src/base/union-find.js';
import { type Individual, NO_EDGE } from '../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../src/reasoner/saturation/saturation.js';
import type { Group } from './groups.js';

/**
 * Joins groups whose searches are bound to collide, without searching each. A search that goes through a hub costs as
 * much as the hub has neighbours, and each of those would make it again.
 */
export class EarlyJoins {
  haveHappened = false;
  /** The seeds that the search of another group solved its own way. */
  private readonly taken = new Set<Individual>();
  /** For a neighbour that the search of one individual solved its own way: that individual, by its role and signature. */
  private readonly hubs = new Map<Individual, Map<string, Individual>>();

  constructor(
    private readonly saturation: Saturation,
    private readonly partition: UnionFind,
    private readonly isSeed: Uint8Array,
    private readonly signature: (individual: Individual) => string,
  ) {}

  learn({ members, footprint }: Group): void {
    if (!footprint?.owned.size) return;
    const { individuals } = this.saturation;
    const [first] = members;
    for (const owned of footprint.owned) {
      if (!this.isSeed[owned]) continue;
      this.taken.add(owned);
      this.join(first, owned);
    }
    if (members.length > 1) return;
    const signature = this.signature(first);
    for (let edge = individuals.firstEdge(first); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const hub = individuals.target(edge);
      if (footprint.owned.has(hub))
        this.hubs.set(hub, (this.hubs.get(hub) ?? new Map()).set(`${individuals.role(edge)} ${signature}`, first));
    }
  }

  /** Whether the members belong to a larger group, so that their own search would be in vain. */
  foresee(members: readonly Individual[]): boolean {
    if (this.taken.size > 0 && members.some((member) => this.taken.has(member))) return true;
    if (members.length > 1 || this.hubs.size === 0) return false;
    const { individuals } = this.saturation;
    const [first] = members;
    for (let edge = individuals.firstEdge(first); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const like = this.hubs.get(individuals.target(edge))?.get(`${individuals.role(edge)} ${this.signature(first)}`);
      if (like === undefined) continue;
      this.join(like, first);
      return true;
    }
    return false;
  }

  private join(first: Individual, second: Individual): void {
    this.partition.join(first, second);
    this.haveHappened = true;
  }
}
