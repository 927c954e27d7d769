import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Atom } from '../../src/reasoner/clauses/clause-set.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../src/reasoner/saturation/saturation.js';
import type { Choice } from './choice.js';
import { ANY_TUPLE, type Footprint, type Footprints } from './footprint.js';
import type { Step } from './step.js';

/** Individuals whose applications were decided together, and what came of it. */
export interface Group extends Choice {
  readonly members: readonly Individual[];
  readonly undermined: Iterable<Step>;
  /** What the search used, if anything, beyond the members. */
  readonly footprint: Footprint | undefined;
}

/** Lists of individuals that must be in one group, since the searches that they are in could affect each other. */
export async function collisions(
  groups: readonly Group[],
  saturation: Saturation,
  footprints: Footprints,
  pace: Pace,
): Promise<Individual[][]> {
  const found: Individual[][] = [];
  if (groups.length < 2 || groups.every(({ footprint }) => !footprint)) return found;
  const owners = new Int32Array(saturation.individuals.count).fill(-1);
  const guests = new Map<Individual, { leaders: Individual[]; atoms: Set<Atom> }>();
  const byTuple = new Map<number, Map<number, Individual[]>>();
  for (const { members, footprint } of groups) {
    const [leader] = members;
    for (const individual of [...members, ...(footprint?.owned ?? [])]) {
      if (owners[individual] < 0) owners[individual] = leader;
      else if (owners[individual] !== leader) found.push([owners[individual], leader]);
    }
    for (const [individual, atoms] of footprint?.shared ?? []) {
      const entry = guests.get(individual) ?? { leaders: [], atoms: new Set<Atom>() };
      guests.set(individual, entry);
      entry.leaders.push(leader);
      for (const atom of atoms) entry.atoms.add(atom);
    }
    for (const [key, hashes] of footprint?.tuples ?? []) {
      const leaders = byTuple.get(key) ?? new Map<number, Individual[]>();
      byTuple.set(key, leaders);
      for (const hash of hashes) appendTo(leaders, hash, leader);
    }
    if (pace.due(8)) await pace.breathe();
  }
  for (const leaders of byTuple.values()) {
    for (const list of leaders.has(ANY_TUPLE) ? [[...leaders.values()].flat()] : leaders.values()) found.push(list);
  }
  for (const [individual, { leaders, atoms }] of guests) {
    if (owners[individual] >= 0) found.push([owners[individual], ...leaders]);
    else if (leaders.length > 1 && atoms.size > 0) {
      // All the passive atoms together must be as harmless as each group's were.
      const type = saturation.typeOf(individual);
      const joint = await saturation.conceptTypes.saturate([...type.label, ...atoms], pace);
      if (joint.clash || !joint.label.every((atom) => type.has(atom) || footprints.isPassive(atom)))
        found.push(leaders);
    }
  }
  return found.filter((leaders) => leaders.some((leader) => leader !== leaders[0]));
}
