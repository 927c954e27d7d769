import type { Call, NormalRule, RangeTest, Slot } from './normal-form.js';

/** One loop or test of a join. */
export type JoinStep =
  | {
      readonly kind: 'tuples';
      /** The pattern's position in the rule. */
      readonly at: number;
      readonly hasSubject: boolean;
      readonly hasObject: boolean;
      /** A call that yields about the value that the object must have. It is made again, as a test. */
      readonly hint?: CallStep;
    }
  | CallStep
  | RangeTest;

export interface CallStep extends Call {
  readonly isBound: readonly boolean[];
}

/** How to find the matches that have a given tuple for one pattern. The first step takes that tuple. */
export interface JoinPlan {
  readonly steps: readonly JoinStep[];
  /** About how many tuples it looks at. */
  readonly cost: number;
}

/** Orders a body greedily: every test as early as it can be made, and then the pattern with the fewest tuples. */
export function planJoin(rule: NormalRule, first: number): JoinPlan {
  const { patterns, computed } = rule;
  const bound = new Set([0, ...rule.literals.keys()]);
  const tests = new Set(rule.tests);
  const left = new Set(patterns.keys());
  const steps: JoinStep[] = [];
  const callStep = (call: Call): CallStep => ({ ...call, isBound: call.slots.map((slot) => bound.has(slot)) });
  const canCall = (call: Call, mayBind: (slot: Slot) => boolean): boolean =>
    call.slots.every((slot) => bound.has(slot) || mayBind(slot)) && call.signature.canSolve(callStep(call).isBound);

  const take = (step: JoinStep): void => {
    steps.push(step);
    for (const slot of step.kind === 'tuples' ? patterns[step.at].slots : step.slots) bound.add(slot);
  };
  const takeTests = (mayBind: (slot: Slot) => boolean): boolean => {
    const test = [...tests].find((each) => (each.kind === 'call' ? canCall(each, mayBind) : bound.has(each.slots[0])));
    if (!test) return false;
    tests.delete(test);
    take(test.kind === 'call' ? callStep(test) : test);
    return true;
  };
  const optionFor = (at: number): { step: JoinStep; yields: number } => {
    const { relation, slots } = patterns[at];
    const hasSubject = bound.has(slots[0]);
    const hasObject = bound.has(slots[1]) && (hasSubject || slots[1] !== 0);
    const step = { kind: 'tuples', at, hasSubject, hasObject } as const;
    if (at === first) return { step: { ...step, hasSubject: false, hasObject: false }, yields: 1 };
    if (hasSubject) return { step, yields: hasObject ? 0.5 : relation.size / (relation.subjectCount || 1) };
    const call = [...tests].find(
      (each): each is Call =>
        each.kind === 'call' && each.slots.includes(slots[1]) && canCall(each, (slot) => slot === slots[1]),
    );
    if (!hasObject && !call) return { step, yields: relation.size };
    const hint = hasObject ? undefined : call && callStep(call);
    return { step: { ...step, hint }, yields: relation.size / (relation.objectCount || 1) };
  };

  let [matches, cost] = [1, 0];
  while (left.size > 0) {
    const options = (left.has(first) ? [first] : [...left]).map((at) => ({ at, ...optionFor(at) }));
    const best = options.reduce((least, option) => (option.yields < least.yields ? option : least));
    left.delete(best.at);
    take(best.step);
    matches *= best.yields;
    cost += Math.max(matches, 1);
    // A built-in waits for a value that a tuple can give, since it compares across datatypes and a join does not.
    while (takeTests(() => false) || takeTests((slot) => computed.has(slot)));
  }
  return { steps, cost };
}
