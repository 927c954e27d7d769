import type { Pace } from '../../base/pace.js';

/**
 * A minimal part of a list that passes a monotone test. `prune` cheaply drops items that cannot matter to the test,
 * and keeps the order. Later items go first, in runs that grow while they are not needed, so k items among n take
 * about k·log(n/k) tests. `twinsOf` names items that a list needs if it needs a given one, which spares those a test.
 */
export async function minimize<Item>(
  items: readonly Item[],
  prune: (items: readonly Item[]) => readonly Item[],
  test: (items: readonly Item[]) => Promise<boolean>,
  pace: Pace,
  twinsOf: (item: Item, items: readonly Item[]) => readonly Item[] = () => [],
): Promise<Item[]> {
  let open = items;
  let needed: Item[] = [];
  let run = Math.ceil(open.length / 2);
  while (open.length > 0) {
    if (pace.due(open.length + needed.length)) await pace.breathe();
    const rest = open.slice(0, -run);
    const pruned = prune([...rest, ...needed]);
    const kept = pruned.length - needed.length;
    // Whatever cuts off a needed item must fail, which spares a chain all its tests but one.
    if (needed.every((item, at) => pruned[kept + at] === item) && (await test(pruned))) {
      open = pruned.slice(0, kept);
      run = Math.max(1, Math.min(run * 2, open.length >> 1));
    } else if (run > 1) run = Math.ceil(run / 2);
    else {
      const last = open[open.length - 1];
      const twins = new Set([last, ...twinsOf(last, [...open, ...needed])]);
      needed = [...open.filter((item) => twins.has(item)), ...needed];
      open = open.filter((item) => !twins.has(item));
    }
  }
  return needed;
}
