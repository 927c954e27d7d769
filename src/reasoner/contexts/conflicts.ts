/** The minimal sets of items that cannot hold together. Items are known by their positions. */
export interface Conflicts {
  readonly sets: readonly (readonly number[])[];
  /** False if the search was given up, so that there may be more. */
  readonly isComplete: boolean;
}

export type Compatibility = (items: readonly number[]) => Promise<boolean>;

/** The most ways of avoiding the known conflicts that are followed up. */
const MAX_ESCAPES = 4096;
const MAX_CONFLICTS = 2048;

/**
 * Dualize and advance: a conflict that is not yet known lies outside some minimal set that meets all known ones, so
 * only the complements of those sets are tested. `known` conflicts are not returned again.
 */
export async function findConflicts(
  count: number,
  areCompatible: Compatibility,
  known: readonly (readonly number[])[] = [],
): Promise<Conflicts> {
  const all = Array.from({ length: count }, (_, item) => item);
  const sets: number[][] = [];
  const cleared = new Set<readonly number[]>();
  let escapes: (readonly number[])[] | undefined = [[]];
  for (const conflict of known) escapes &&= meeting(escapes, conflict);
  while (escapes && sets.length < MAX_CONFLICTS) {
    const way = escapes.find((each) => !cleared.has(each));
    if (!way) return { sets, isComplete: true };
    const rest = all.filter((item) => !way.includes(item));
    if (await areCompatible(rest)) {
      cleared.add(way);
      continue;
    }
    const conflict = await shrink([], true, rest, areCompatible);
    sets.push(conflict);
    escapes = meeting(escapes, conflict);
  }
  return { sets, isComplete: false };
}

/** Berge's step: the minimal sets that meet one more conflict. Undefined if they are too many. */
function meeting(
  escapes: readonly (readonly number[])[],
  conflict: readonly number[],
): (readonly number[])[] | undefined {
  const meets = (way: readonly number[]): boolean => way.some((item) => conflict.includes(item));
  const kept = escapes.filter(meets);
  const result = [...kept];
  for (const way of escapes.filter((each) => !meets(each))) {
    for (const item of conflict) {
      const grown = [...way, item];
      if (!kept.some((smaller) => smaller.every((member) => grown.includes(member)))) result.push(grown);
    }
    if (result.length > MAX_ESCAPES) return undefined;
  }
  return result;
}

/** Junker's QuickXplain: a minimal part of `items` that is incompatible with `fixed`, given that the whole is. */
async function shrink(
  fixed: readonly number[],
  isUntested: boolean,
  items: readonly number[],
  areCompatible: Compatibility,
): Promise<number[]> {
  if (isUntested && !(await areCompatible(fixed))) return [];
  if (items.length <= 1) return [...items];
  const [first, second] = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  const ofSecond = await shrink([...fixed, ...first], true, second, areCompatible);
  const ofFirst = await shrink([...fixed, ...ofSecond], ofSecond.length > 0, first, areCompatible);
  return [...ofFirst, ...ofSecond];
}
