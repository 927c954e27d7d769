/** Items are known by their positions. */
type Items = readonly number[];

/** The minimal sets of items that cannot hold together. */
export interface Conflicts {
  readonly sets: readonly Items[];
  /** False if the search was given up, so that there may be more. */
  readonly isComplete: boolean;
}

/** Nothing if the items can hold together, or else some of them that cannot, in their order. */
export type Refuter = (items: Items) => Promise<Items | undefined>;

export interface Knowledge {
  /** Conflicts that are not to be returned again. */
  readonly known?: readonly Items[];
  /** Sets of which one item must be given up if this one is. Conflicts that follow from those are not sought. */
  readonly entailedBy?: (item: number) => readonly Items[];
}

/** The most ways of avoiding the known conflicts that are followed up. */
const MAX_WAYS = 4096;
const MAX_CONFLICTS = 2048;

/**
 * Dualize and advance. A way is a set of items to give up that meets every known conflict. An unknown conflict lies
 * outside some minimal way, so only what those leave is tested. Conflicts among earlier items are found first.
 */
export async function findConflicts(
  count: number,
  refute: Refuter,
  { known = [], entailedBy }: Knowledge = {},
): Promise<Conflicts> {
  const all = Array.from({ length: count }, (_, item) => item);
  const sets: Items[] = [];
  const cleared: Items[] = [];
  let ways: Items[] | undefined = [[]];
  for (const conflict of known) ways &&= meeting(ways, conflict, cleared);
  while (ways && sets.length < MAX_CONFLICTS && ways.length + cleared.length <= MAX_WAYS) {
    const way = ways.pop();
    if (!way) return { sets, isComplete: true };
    const unmet = entailedBy && way.flatMap(entailedBy).find((set) => !meets(way, set));
    if (unmet) {
      ways.push(...(meeting([way], unmet, [...cleared, ...ways]) ?? []));
      continue;
    }
    const core = await refute(all.filter((item) => !way.includes(item)));
    if (!core) cleared.push(way);
    else {
      const conflict = await shrink([], true, core, refute);
      sets.push(conflict);
      ways = meeting([...ways, way], conflict, cleared);
    }
  }
  return { sets, isComplete: false };
}

const meets = (way: Items, set: Items): boolean => way.some((item) => set.includes(item));

/** Berge's step: the ways that meet one more set, but for those that have another, or one of `others`, within them. */
function meeting(ways: readonly Items[], set: Items, others: readonly Items[]): Items[] | undefined {
  const result = ways.filter((way) => meets(way, set));
  const smaller = [...result, ...others];
  for (const way of ways.filter((each) => !meets(each, set))) {
    for (const item of set) {
      const grown = [...way, item];
      if (!smaller.some((other) => other.every((member) => grown.includes(member)))) result.push(grown);
    }
    if (ways.length > 1 && result.length > MAX_WAYS) return undefined;
  }
  return result;
}

/** Junker's QuickXplain: a minimal part of `items` that conflicts with `fixed`, given that the whole does. */
async function shrink(fixed: Items, isUntested: boolean, items: Items, refute: Refuter): Promise<Items> {
  if (isUntested && (await refute(fixed))) return [];
  if (items.length <= 1) return items;
  const [first, second] = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  const ofSecond = await shrink([...fixed, ...first], true, second, refute);
  const ofFirst = await shrink([...fixed, ...ofSecond], ofSecond.length > 0, first, refute);
  return [...ofFirst, ...ofSecond];
}
