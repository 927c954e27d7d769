import type { Atom } from '../../src/reasoner/clauses/clause-set.js';
import type { Influence } from './influence.js';
import type { Priorities } from './order.js';
import { closureOf } from './rules.js';
import type { CompiledRule } from './theory.js';

/** Rules that have to be decided together, after those of earlier stages. */
export interface Stage {
  readonly rules: readonly CompiledRule[];
  /** The ids of the rules whose conclusions can enable or block one of these. */
  readonly inputs: ReadonlySet<number>;
  /** The ids of the rules that can enable one which goes before another of these. */
  readonly heralds: ReadonlySet<number>;
}

export function prerequisiteAtoms(rules: readonly CompiledRule[]): Atom[] {
  return rules.flatMap(({ test }) => [test.sufficient, test.necessary]);
}

/**
 * Splits the rules so that every admitted extension can be built stage by stage: no rule enables, blocks or goes
 * before one of an earlier stage, and applying a rule early never lets another overtake one that it goes before.
 */
export function stagesOf(rules: readonly CompiledRule[], priorities: Priorities, influence: Influence): Stage[] {
  const { goesBefore } = priorities;
  const [forClashes, forPrerequisites] = [influence.relevance([]), influence.relevance(prerequisiteAtoms(rules))];
  const idsOf = (test: (rule: CompiledRule) => boolean): Set<number> => new Set(rules.filter(test).map(({ id }) => id));
  const enables = rules.map(({ conclusionAtom }) => {
    const affects = influence.effectsOf(conclusionAtom, forPrerequisites);
    return idsOf(
      ({ test }) =>
        affects(test.sufficient, false) || (test.complement !== undefined && affects(test.complement, true)),
    );
  });
  const bearsOn = rules.map(({ id, conclusionAtom }) => {
    const affects = influence.effectsOf(conclusionAtom, forClashes);
    return idsOf((other) => enables[id].has(other.id) || affects(other.justificationAtom, true));
  });
  const graph = rules.map(({ id }) => new Set([...bearsOn[id], ...goesBefore[id]]));
  closureOf(enables).forEach((enabled, enabler) => {
    for (const id of enabled)
      for (const later of goesBefore[id]) if (!priorities.covers(enabler, id, later)) graph[later].add(enabler);
  });
  const leadsTo = closureOf(graph);
  const stages: Stage[] = [];
  const placed = new Set<number>();
  // A rule leads to more rules than any in a later stage that it leads to.
  for (const first of rules.toSorted((a, b) => leadsTo[b.id].size - leadsTo[a.id].size)) {
    if (placed.has(first.id)) continue;
    const members = rules.filter(({ id }) => leadsTo[first.id].has(id) && leadsTo[id].has(first.id));
    for (const { id } of members) placed.add(id);
    const leaders = members.filter(({ id }) => members.some((other) => goesBefore[id].has(other.id)));
    stages.push({
      rules: members,
      inputs: idsOf(({ id }) => members.some((member) => bearsOn[id].has(member.id))),
      heralds: idsOf(({ id }) => leaders.some((leader) => enables[id].has(leader.id))),
    });
  }
  return stages;
}
