import { Colouring } from './distinct/colouring.js';
import { Matching } from './distinct/matching.js';
import type { ValueSet } from './value-set.js';

type Groups = readonly (readonly number[])[];

function groupsByVariable(count: number, groups: Groups): number[][] {
  const memberships = Array.from({ length: count }, (): number[] => []);
  for (const [index, group] of groups.entries()) for (const variable of group) memberships[variable].push(index);
  return memberships;
}

/** Drops each variable that has more values than neighbours: it can choose last, whatever the others take. */
function withoutEasyVariables(sets: readonly ValueSet[], groups: Groups): Groups {
  const memberships = groupsByVariable(sets.length, groups);
  const sizes = groups.map((group) => group.length);
  const open = new Set(sets.keys());
  for (let before = Infinity; open.size < before; ) {
    before = open.size;
    for (const variable of open) {
      const meetings = memberships[variable].reduce((sum, group) => sum + sizes[group] - 1, 0);
      const neighbours = Math.min(meetings, open.size - 1);
      if (sets[variable].count(neighbours + 1) <= neighbours) continue;
      open.delete(variable);
      for (const group of memberships[variable]) sizes[group]--;
    }
  }
  return groups.map((group) => group.filter((variable) => open.has(variable))).filter((group) => group.length > 1);
}

/** The connected parts, each with its variables numbered afresh. */
function* components(count: number, groups: Groups): Iterable<{ variables: number[]; groups: Groups }> {
  const memberships = groupsByVariable(count, groups);
  const unseen = new Set(groups.keys());
  for (const first of unseen) {
    const reached = new Set([first]);
    const numbers = new Map<number, number>();
    for (const group of reached) {
      unseen.delete(group);
      for (const variable of groups[group]) {
        if (numbers.has(variable)) continue;
        numbers.set(variable, numbers.size);
        for (const next of memberships[variable]) reached.add(next);
      }
    }
    yield {
      variables: [...numbers.keys()],
      groups: [...reached].map((group) => groups[group].map((variable) => numbers.get(variable) as number)),
    };
  }
}

/**
 * Whether each variable can get a value from its set so that the variables of each group differ pairwise.
 * A variable is an index into `sets`. One that a group lists twice would have to differ from itself.
 */
export function canBeDistinct(sets: readonly ValueSet[], groups: Groups): boolean {
  if (sets.some((set) => set.isEmpty()) || groups.some((group) => new Set(group).size < group.length)) return false;
  const ids = new Map<string, number>();
  const listed = new Map<ValueSet, number[]>();
  // A variable that is left has fewer values than there are variables, so this lists them all.
  const domainOf = (set: ValueSet): number[] => {
    const domain =
      listed.get(set) ?? set.sample(sets.length).map(({ key }) => ids.get(key) ?? ids.set(key, ids.size).size - 1);
    listed.set(set, domain);
    return domain;
  };
  for (const part of components(sets.length, withoutEasyVariables(sets, groups))) {
    const domains = part.variables.map((variable) => domainOf(sets[variable]));
    const clique = part.groups.find((group) => group.length === domains.length);
    const isSolvable = clique
      ? new Matching(clique).complete({ candidates: (variable) => domains[variable], allows: () => true })
      : new Colouring(domains, part.groups).isSolvable();
    if (!isSolvable) return false;
  }
  return true;
}
