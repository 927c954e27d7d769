import { groupBy } from '../../../base/multimap.js';
import type { Pattern, Trait } from '../../arithmetic/problem.js';
import { type Fact, Kind, List, NO_FACT } from '../graph.js';
import type { State } from '../state.js';
import type { Differences } from './differences.js';
import type { Inequalities } from './inequalities.js';
import { evidence, type Neighbour, Traits } from './traits.js';

/** Single neighbours with the same known traits. Either they are all in one group, or nothing keeps them apart. */
export interface Batch {
  readonly members: readonly Neighbour[];
  readonly known: Pattern;
  readonly group: number | undefined;
}

/** The batches, largest first. A neighbour that is in several groups goes with the one that has most of the others. */
export function batchesOf(
  state: State,
  differences: Differences,
  singles: readonly Neighbour[],
  traits: readonly Trait[],
): Batch[] {
  const { graph } = state;
  const memberships = singles.map(({ node }) => graph.list(node, List.Groups).map((fact) => graph.operand(fact)));
  const sizes = new Map<number, number>();
  for (const groups of memberships) for (const group of groups) sizes.set(group, (sizes.get(group) ?? 0) + 1);
  const sizeOf = (group: number): number => sizes.get(group) as number;
  const literals = traits.flatMap((trait) => [trait, ~trait]);
  const described = singles.map((neighbour, at) => ({
    neighbour,
    known: literals.filter((literal) => evidence(state, neighbour, literal) !== NO_FACT),
    group: memberships[at]
      .filter((group) => sizeOf(group) > 1)
      .sort((a, b) => sizeOf(b) - sizeOf(a) || a - b)
      .at(0),
  }));
  return [
    ...groupBy(
      described,
      ({ neighbour, known, group }) => `${group ?? `(${differences.signature(neighbour.node)})`} ${known}`,
    ).values(),
  ]
    .map((alike) => ({
      members: alike.map(({ neighbour }) => neighbour),
      known: alike[0].known,
      group: alike[0].group,
    }))
    .sort((a, b) => b.members.length - a.members.length);
}

/** States that the members of the batches exist, what they are like, and which cannot be the same. */
export function describeBatches(
  state: State,
  differences: Differences,
  batches: readonly Batch[],
  inequalities: Inequalities,
): void {
  for (const [at, batch] of batches.entries()) {
    const { members, known, group } = batch;
    const trait = Traits.ofBatch(at);
    const count = group === undefined ? 1 : members.length;
    inequalities.bound({ pattern: [trait], isUpper: false, count }, () => (count > 1 ? citeGroup(state, batch) : []));
    for (const literal of known)
      inequalities.exclude([trait, ~literal], () => members.map((member) => evidence(state, member, literal)));
    for (const [before, other] of batches.slice(0, at).entries()) {
      const apart = citeDifferences(state, differences, batch, other);
      if (apart) inequalities.exclude([trait, Traits.ofBatch(before)], () => apart);
    }
  }
}

function citeGroup({ graph }: State, { members, group }: Batch): Fact[] {
  return members.map(({ node }) => graph.find(node, group as number, Kind.Group));
}

/** The facts that show each member of one batch to differ from each of the other, if there are any. */
function citeDifferences(state: State, differences: Differences, first: Batch, second: Batch): Fact[] | undefined {
  if (first.group !== undefined && first.group === second.group)
    return [...citeGroup(state, first), ...citeGroup(state, second)];
  const reasons = new Set<Fact>();
  for (const one of first.members) {
    for (const other of second.members) {
      const apart = differences.between(one.node, other.node);
      if (!apart) return undefined;
      for (const fact of apart) reasons.add(fact);
    }
  }
  return [...reasons];
}
