import { groupBy } from '../../base/multimap.js';
import type { Individual } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import { Kind, NO_NODE } from '../tableau/graph.js';
import type { Model } from '../tableau/model.js';
import type { Candidate } from './candidates.js';

export interface EqualityCandidate extends Candidate {
  readonly kept: Individual;
  readonly other: Individual;
}

/**
 * The individuals that every model so far has merged, as a partition that each further model refines. A block of n
 * has n − 1 candidates at a time, and each of them is either proved, which shortens the block, or splits it.
 */
export class OpenEqualities {
  private readonly saturation: Saturation;
  private readonly blockOf = new Map<Individual, Individual[]>();
  /** Those whose equals are wanted, and those that are proved equal to one of them. */
  private readonly asked = new Set<Individual>();
  /** For each individual that was proved equal to another, the one that stands for it. */
  private readonly heirs = new Map<Individual, Individual>();

  constructor(saturation: Saturation, blocks: Iterable<Individual[]>, isAsked: (individual: Individual) => boolean) {
    this.saturation = saturation;
    for (const block of blocks) {
      this.enter(block);
      for (const member of block.length > 1 ? block : []) if (isAsked(member)) this.asked.add(member);
    }
  }

  /** The next to test: each member against the block's nominal, or else against the one before it. */
  candidates(): EqualityCandidate[] {
    const { saturation, asked } = this;
    return [...new Set(this.blockOf.values())].flatMap((all) => {
      const block = all.filter((member) => !this.heirs.has(member));
      if (!block.some((member) => asked.has(member))) return [];
      const nominal = block.find((member) => saturation.typeOf(member).nominals.length > 0);
      if (nominal === undefined) return block.slice(1).map((other, at) => this.byMarker(block[at], other));
      const [atom] = saturation.typeOf(nominal).nominals;
      return block
        .filter((other) => other !== nominal)
        .map((other) => ({ kept: nominal, other, wish: { subject: other, atom, kind: Kind.Negative } }));
    });
  }

  prove({ kept, other }: EqualityCandidate): void {
    this.heirs.set(other, kept);
    for (let heir: Individual | undefined = kept; heir !== undefined; heir = this.heirs.get(heir)) {
      if (!this.asked.has(other) || this.asked.has(heir)) break;
      this.asked.add(heir);
    }
  }

  /** Splits the blocks by a model that extends to all the data. */
  refine(model: Model): void {
    if (this.blockOf.size === 0) return;
    const { graph } = model.state;
    const nodeOf = (member: Individual): number =>
      model.reaches(member) ? graph.survivor(model.nodeOf(member)) : NO_NODE;
    for (const block of new Set(model.activeIndividuals().map((individual) => this.blockOf.get(individual))))
      for (const part of groupBy(block ?? [], nodeOf).values()) this.enter(part);
  }

  /** The two are equal exactly if a marker on one must be on the other. */
  private byMarker(kept: Individual, other: Individual): EqualityCandidate {
    const atom = this.saturation.clauses.fresh();
    return {
      kept,
      other,
      given: { subject: kept, atom, kind: Kind.Positive },
      wish: { subject: other, atom, kind: Kind.Negative },
    };
  }

  private enter(block: Individual[]): void {
    for (const member of block) {
      if (block.length > 1) this.blockOf.set(member, block);
      else this.blockOf.delete(member);
    }
  }
}
