/**
 * A minimal part of a list that passes a monotone test. `test` returns the items that it needed, in their order, or
 * nothing if they fail. Later items go first, in runs that grow while they are not needed, so k items among n take
 * about k·log(n/k) tests, and a list that is all needed takes one for each item.
 */
export async function minimize<Item>(
  items: readonly Item[],
  test: (items: Item[]) => Promise<readonly Item[] | undefined>,
): Promise<Item[]> {
  let open = items;
  const needed: Item[] = [];
  let run = Math.ceil(open.length / 2);
  while (open.length > 0) {
    run = Math.min(run, open.length);
    const rest = open.slice(0, -run);
    const passed = await test([...rest, ...needed]);
    if (passed) {
      const kept = passed.length < rest.length + needed.length ? new Set(passed) : undefined;
      open = kept ? rest.filter((item) => kept.has(item)) : rest;
      run = Math.max(1, Math.min(run * 2, open.length >> 1));
    } else if (run > 1) run = Math.ceil(run / 2);
    else {
      needed.unshift(open[open.length - 1]);
      open = rest;
    }
  }
  return needed;
}
