import type { Pace } from '../../../src/base/pace.js';
import { literalTarget, targetLiteral } from '../../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../../src/reasoner/saturation/saturation.js';
import type { Literal } from '../built-ins/index.js';
import type { Calls } from './calls.js';
import { NearValues } from './near-values.js';
import type { Call, NormalRule, RangeTest, Slot } from './normal-form.js';
import type { CallStep, JoinPlan, JoinStep } from './plan.js';
import { planJoin } from './plan.js';
import type { Tuple } from './relation.js';
import { NO_TUPLE, type Relation } from './relation.js';

const STEPS_PER_CHECK = 1 << 14;
/** Looking at so many tuples takes about as long as a call of a built-in. */
const STEPS_PER_CALL = 32;

/** Which tuples a join takes, and who hears of its matches. */
export interface Sweep {
  /** The least `Status`. */
  readonly least: number;
  /** For each pattern, the tuple from which on it takes none. */
  readonly ends?: Int32Array;
  readonly pace: Pace;
  onMatch(match: Join): void;
}

/** Finds the matches of one rule's patterns and tests. While a match is reported, the fields below hold it. */
export class Join {
  /** For each slot, an individual or a canonical literal, and the same as it was written. */
  readonly values: Int32Array;
  readonly spellings: Int32Array;
  /** For each pattern, its tuple. */
  readonly tuples: Int32Array;
  generation = 0;
  /** The tuples that it has looked at. */
  work = 0;
  private readonly plans: (JoinPlan | undefined)[] = [];
  private plannedSize = 0;
  /** For each pattern, whether its object is spelt as it has it: the first of those that share the slot. */
  private readonly spells: readonly boolean[];
  private readonly near = new Map<Relation, NearValues>();
  private steps: readonly JoinStep[] = [];
  private sweep!: Sweep;

  constructor(
    readonly rule: NormalRule,
    private readonly saturation: Saturation,
    private readonly calls: Calls,
  ) {
    const { patterns } = rule;
    this.values = new Int32Array(rule.slotCount);
    this.spellings = new Int32Array(rule.slotCount);
    this.tuples = new Int32Array(patterns.length);
    this.spells = patterns.map(({ slots }, at) => patterns.findIndex((other) => other.slots[1] === slots[1]) === at);
    for (const [slot, literal] of rule.literals) this.bindLiteral(slot, literalTarget(literal));
  }

  /** Plans are made anew whenever the relations have doubled. */
  planFrom(first: number): JoinPlan {
    let size = 0;
    for (const { relation } of this.rule.patterns) size += relation.size;
    if (size > 2 * this.plannedSize) {
      this.plans.length = 0;
      this.plannedSize = size;
    }
    this.plans[first] ??= planJoin(this.rule, first);
    return this.plans[first];
  }

  /** Reports each match that has this tuple for the pattern at `first`. */
  from(first: number, tuple: Tuple, sweep: Sweep): void {
    if (this.rule.patterns[first].relation.status(tuple) < sweep.least) return;
    this.steps = this.planFrom(first).steps;
    this.sweep = sweep;
    this.bind(0, first, tuple, 0);
  }

  /** Whether the match passes a test of the head. */
  passes(test: Call | RangeTest): boolean {
    const { rule, spellings } = this;
    if (test.kind === 'range')
      return !this.saturation.data.violates(targetLiteral(spellings[test.slots[0]]), [test.atom]);
    return this.calls.solve(rule, { ...test, isBound: test.slots.map(() => true) }, spellings, 0).length > 0;
  }

  private advance(depth: number, generation: number): void {
    if (depth === this.steps.length) {
      this.generation = generation;
      this.sweep.onMatch(this);
      return;
    }
    const step = this.steps[depth];
    if (step.kind === 'tuples') this.loop(depth, step, generation);
    else if (step.kind === 'call') {
      for (const solution of this.calls.solve(this.rule, step, this.spellings, generation))
        if (this.bindSolution(step, solution)) this.advance(depth + 1, generation);
    } else if (this.isWithin(step)) this.advance(depth + 1, generation);
  }

  /** The test's atom asserts the complement of the range. */
  private isWithin({ atom, datatype, slots }: RangeTest): boolean {
    const { data, program } = this.saturation;
    const literal = targetLiteral(this.spellings[slots[0]]);
    return program.ontology.dataset.terms.datatype(literal) === datatype || data.violates(literal, [atom]);
  }

  private loop(depth: number, step: JoinStep & { kind: 'tuples' }, generation: number): void {
    const { at, hasSubject, hasObject, hint } = step;
    const { relation, slots } = this.rule.patterns[at];
    const [subject, object] = [this.values[slots[0]], this.values[slots[1]]];
    if (hasSubject && hasObject) {
      const tuple = relation.find(subject, object);
      if (tuple !== NO_TUPLE) this.consider(depth, at, tuple, generation);
    } else if (hasSubject) {
      for (let tuple = relation.lastOfSubject(subject); tuple !== NO_TUPLE; tuple = relation.previousOfSubject(tuple))
        this.consider(depth, at, tuple, generation);
    } else if (hasObject) {
      for (let tuple = relation.lastOfObject(object); tuple !== NO_TUPLE; tuple = relation.previousOfObject(tuple))
        this.consider(depth, at, tuple, generation);
    } else if (hint) {
      const near = this.near.get(relation) ?? new NearValues(relation, this.calls);
      this.near.set(relation, near);
      for (const solution of this.calls.solve(this.rule, hint, this.spellings, generation))
        for (const tuple of near.around(solution[hint.slots.indexOf(slots[1])]))
          this.consider(depth, at, tuple, generation);
    } else {
      for (let tuple = 0, end = this.sweep.ends?.[at] ?? relation.size; tuple < end; tuple++)
        this.consider(depth, at, tuple, generation);
    }
  }

  private consider(depth: number, at: number, tuple: Tuple, generation: number): void {
    const { ends, least, pace } = this.sweep;
    if (++this.work % STEPS_PER_CHECK === 0) {
      pace.check();
      this.calls.spend(this.rule, generation, STEPS_PER_CHECK / STEPS_PER_CALL);
    }
    if ((ends === undefined || tuple < ends[at]) && this.rule.patterns[at].relation.status(tuple) >= least)
      this.bind(depth, at, tuple, generation);
  }

  private bind(depth: number, at: number, tuple: Tuple, generation: number): void {
    const { relation, slots } = this.rule.patterns[at];
    const [subject, object] = [relation.subject(tuple), relation.object(tuple)];
    if (slots[0] === slots[1] && subject !== object) return;
    this.tuples[at] = tuple;
    this.values[slots[0]] = this.spellings[slots[0]] = subject;
    if (this.spells[at] || this.values[slots[1]] !== object) this.spellings[slots[1]] = relation.spelling(tuple);
    this.values[slots[1]] = object;
    this.advance(depth + 1, Math.max(generation, relation.generation(tuple)));
  }

  private bindSolution({ slots, isBound }: CallStep, solution: readonly Literal[]): boolean {
    for (let at = 0; at < slots.length; at++) {
      if (isBound[at]) continue;
      const before = this.values[slots[at]];
      this.bindLiteral(slots[at], this.calls.intern(solution[at]));
      if (slots.indexOf(slots[at]) < at && this.values[slots[at]] !== before) return false;
    }
    return true;
  }

  private bindLiteral(slot: Slot, spelling: number): void {
    this.spellings[slot] = spelling;
    this.values[slot] = literalTarget(this.saturation.program.literals.canonical(targetLiteral(spelling)));
  }
}
