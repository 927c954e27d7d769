import type { Pace } from '../../src/base/pace.js';
import { minimize } from '../../src/reasoner/explanation/minimize.js';
import type { Search } from './search.js';
import { extend, ruleOf, type Step, type Steps } from './step.js';

/** Each subset of the contested applications is tried. */
const MAX_CONTESTED = 6;

/**
 * Adds the applications that every extension of `start` makes, and that it can make first. Chains of defaults that
 * meet at one point would otherwise be tried in each way of interleaving them.
 */
export async function withUncontested(search: Search, start: Steps, pace: Pace): Promise<Steps> {
  const { rules, stage } = search.setting;
  const safe = await neverBlocked(search, start, pace);
  for (let steps = start; ; ) {
    const status = await search.statusOf(steps);
    const next = search
      .foremost(status ? search.applicable(steps, status) : [])
      .filter((step) => safe.has(step) && !stage.heralds.has(ruleOf(step, rules).id));
    if (next.length === 0) return steps;
    steps = extend(steps, next);
  }
}

/** Applications that stay justified when all of them are made, along with any of the others that can be enabled. */
async function neverBlocked(search: Search, start: Steps, pace: Pace): Promise<Set<Step>> {
  const safe = new Set<Step>();
  const contested: Step[] = [];
  const seen = new Set(start);
  const contest = (step: Step): unknown => safe.delete(step) && contested.push(step);
  for (let known = -1; known < seen.size + contested.length; ) {
    known = seen.size + contested.length;
    for (let subset = 0; subset < 2 ** contested.length; subset++) {
      if (contested.length > MAX_CONTESTED) return new Set();
      const base = extend(
        start,
        contested.filter((_, at) => subset & (1 << at)),
      );
      const status = await search.statusOf(extend(base, [...safe]));
      if (status) {
        const enabled = status.enabled.filter((step) => !seen.has(step));
        const hopeless = new Set(await search.blockedAmong(start, enabled));
        for (const step of enabled) {
          seen.add(step);
          if (!hopeless.has(step)) safe.add(step);
        }
        for (const step of status.blocked) contest(step);
      } else if (await search.isConsistent(base)) {
        const clashes = async (steps: Steps): Promise<boolean> => !(await search.isConsistent(extend(base, steps)));
        for (const step of await minimize([...safe], (steps) => [...steps], clashes, pace)) contest(step);
      }
    }
  }
  return safe;
}
