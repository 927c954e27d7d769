import { appendTo } from '../../base/multimap.js';
import type { Pace } from '../../base/pace.js';
import type { Role } from '../clauses/roles.js';
import { rulesOf } from '../rule-engine.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Individual } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import type { Tableau } from '../tableau/tableau.js';
import type { ClassTests } from './class-tests.js';
import { Fit } from './fit.js';
import { type Probe, probe, rolesInPaths } from './probe.js';

/** The individuals that the saturation leaves open, split by what it takes to solve them. */
export interface Triage {
  /** Those that need the tableau one by one. */
  readonly hard: Individual[];
  /** Those for which a solution of their type will do. */
  readonly lookAlikes: Map<Individual, Probe>;
  /** The individuals that such solutions point at, with the roles by which they do. */
  readonly anchors: Map<Individual, Set<Role>>;
}

/**
 * Sorts the individuals, and adds to the saturation what probing their types shows. With `tests`, an individual is
 * also open if its classes are. Solutions that point at an individual are used only if it `isSteady`.
 */
export async function triage(
  saturation: Saturation,
  tableau: Tableau,
  tests: ClassTests | undefined,
  isSteady: (anchor: Individual) => boolean,
  pace: Pace,
): Promise<Triage> {
  const probes = new Map<ConceptType, Probe>();
  let isInPaths: Uint8Array | undefined;
  for (;;) {
    await saturation.run(pace);
    const result: Triage = { hard: [], lookAlikes: new Map(), anchors: new Map() };
    if (saturation.clashes.length > 0) return result;
    const fit = new Fit(saturation);
    const open = await openByType(saturation, fit, tests, pace);
    const news: [Individual, number][] = [];
    for (const [type, members] of open) {
      if (members.length < 2 || probes.has(type)) continue;
      isInPaths ??= rolesInPaths(saturation.program);
      const topic = { kind: 'individual', name: saturation.individuals.term(members[0]) } as const;
      const found = await probe(tableau, type, tests, isInPaths, pace, topic);
      probes.set(type, found);
      for (const member of members) for (const atom of found.entailed) news.push([member, atom]);
      for (const fact of found.elsewhere) news.push(fact);
      // The probe is made again once the type's elements, or the individuals, have what it found.
      if (found.entailed.length + found.elsewhere.length > 0) probes.delete(type);
    }
    for (const [individual, atom] of news) saturation.addAtom(individual, atom);
    if (news.length > 0) {
      for (const [type, { anchors, isEntangled }] of probes) if (anchors.length > 0 || isEntangled) probes.delete(type);
      continue;
    }
    for (const [type, members] of open) {
      const found = probes.get(type);
      const isUsable =
        found &&
        !found.isEntangled &&
        found.anchors.every(([, anchor]) => isSteady(anchor)) &&
        !rulesOf(saturation)?.canSee(found, type);
      for (const member of members) {
        if (isUsable && found.outlines.every((outline) => fit.holds(member, outline)))
          result.lookAlikes.set(member, found);
        else result.hard.push(member);
        if (pace.due(8)) await pace.breathe();
      }
      if (isUsable)
        for (const [role, anchor] of found.anchors)
          result.anchors.set(anchor, (result.anchors.get(anchor) ?? new Set<Role>()).add(role));
    }
    result.hard.sort((a, b) => a - b);
    return result;
  }
}

/** The individuals for which the saturation is no model. With `tests`, also those whose classes it leaves open. */
export async function openIndividuals(
  saturation: Saturation,
  tests: ClassTests | undefined,
  pace: Pace,
): Promise<Individual[]> {
  return [...(await openByType(saturation, new Fit(saturation), tests, pace)).values()].flat();
}

async function openByType(
  saturation: Saturation,
  fit: Fit,
  tests: ClassTests | undefined,
  pace: Pace,
): Promise<Map<ConceptType, Individual[]>> {
  const open = new Map<ConceptType, Individual[]>();
  const isOpenType = new Map<ConceptType, boolean>();
  const representatives = saturation.individuals.representatives();
  const scan = (start: number): number => {
    for (let at = start; at < representatives.length; at++) {
      if (pace.due(4)) return at;
      const individual = representatives[at];
      const type = saturation.typeOf(individual);
      let isOpen = isOpenType.get(type);
      if (isOpen === undefined) {
        isOpen = type.loose || tests?.hasDoubts(type) === true;
        isOpenType.set(type, isOpen);
      }
      if (isOpen || !fit.holds(individual, type)) appendTo(open, type, individual);
    }
    return representatives.length;
  };
  for (let at = scan(0); at < representatives.length; at = scan(at)) await pace.breathe();
  return open;
}
