/** Twice a variable's number, plus one if it is negated. */
export type Bit = number;

export const TRUE: Bit = 0;
export const FALSE: Bit = 1;
export const not = (bit: Bit): Bit => bit ^ 1;

/** A small incremental SAT solver that learns clauses from conflicts. */
export class Solver {
  /** By bit: 1 true, -1 false, 0 open. */
  private readonly values: number[] = [];
  private readonly watchers: Bit[][][] = [];
  private readonly levels: number[] = [];
  private readonly reasons: (Bit[] | undefined)[] = [];
  private readonly activity: number[] = [];
  private readonly lastPhase: Bit[] = [];
  private readonly decidable: number[] = [];
  private readonly trail: Bit[] = [];
  private readonly levelStarts: number[] = [];
  private propagated = 0;
  private bump = 1;
  private isContradictory = false;

  constructor() {
    this.add([this.variable(false)]);
  }

  /** A variable that is no `choice` must get its value by propagation once all choices have theirs. */
  variable(choice: boolean): Bit {
    const bit = this.values.length;
    this.values.push(0, 0);
    this.watchers.push([], []);
    this.levels.push(0);
    this.reasons.push(undefined);
    this.activity.push(0);
    this.lastPhase.push(not(bit));
    if (choice) this.decidable.push(bit >> 1);
    return bit;
  }

  add(bits: readonly Bit[]): void {
    this.backtrack(0);
    if (bits.some((bit) => this.values[bit] > 0)) return;
    const clause = bits.filter((bit, i) => this.values[bit] === 0 && bits.indexOf(bit) === i);
    if (clause.length === 0) this.isContradictory = true;
    else if (clause.length === 1) this.assign(clause[0], undefined);
    else this.watch(clause);
  }

  /** The bit's value in the model that was just found. */
  isTrue(bit: Bit): boolean {
    if (this.values[bit] === 0) throw new Error('the model leaves a variable open');
    return this.values[bit] > 0;
  }

  /** Whether there is a model in which `goal` is true; undefined if that takes too many conflicts to tell. */
  solve(goal: Bit, maxConflicts: number): boolean | undefined {
    this.backtrack(0);
    for (let conflicts = 0; !this.isContradictory; ) {
      const conflict = this.propagate();
      if (conflict) {
        if (this.levelStarts.length === 0) this.isContradictory = true;
        else this.learn(conflict);
        if (++conflicts > maxConflicts) return undefined;
        if (conflicts % 100 === 0) this.backtrack(0);
        continue;
      }
      if (this.values[goal] < 0) return false;
      const decision = this.values[goal] === 0 ? goal : this.mostActive();
      if (decision === undefined) return true;
      this.levelStarts.push(this.trail.length);
      this.assign(decision, undefined);
    }
    return false;
  }

  private mostActive(): Bit | undefined {
    let best = -1;
    for (const variable of this.decidable) {
      if (this.values[2 * variable] === 0 && (best < 0 || this.activity[variable] > this.activity[best]))
        best = variable;
    }
    return best < 0 ? undefined : this.lastPhase[best];
  }

  private watch(clause: Bit[]): void {
    this.watchers[clause[0]].push(clause);
    this.watchers[clause[1]].push(clause);
  }

  private assign(bit: Bit, reason: Bit[] | undefined): void {
    this.values[bit] = 1;
    this.values[bit ^ 1] = -1;
    this.levels[bit >> 1] = this.levelStarts.length;
    this.reasons[bit >> 1] = reason;
    this.trail.push(bit);
  }

  private backtrack(level: number): void {
    if (this.levelStarts.length <= level) return;
    for (const bit of this.trail.splice(this.levelStarts[level])) {
      this.values[bit] = 0;
      this.values[bit ^ 1] = 0;
      this.lastPhase[bit >> 1] = bit;
    }
    this.levelStarts.length = level;
    this.propagated = this.trail.length;
  }

  /** Returns a clause that became false. Each clause watches its first two bits. */
  private propagate(): Bit[] | undefined {
    const { values } = this;
    while (this.propagated < this.trail.length) {
      const falsified = this.trail[this.propagated++] ^ 1;
      const clauses = this.watchers[falsified];
      for (let i = clauses.length - 1; i >= 0; i--) {
        const clause = clauses[i];
        if (clause[0] === falsified) clause[0] = clause[1];
        clause[1] = falsified;
        if (values[clause[0]] > 0) continue;
        let other = 2;
        while (other < clause.length && values[clause[other]] < 0) other++;
        if (other < clause.length) {
          clause[1] = clause[other];
          clause[other] = falsified;
          this.watchers[clause[1]].push(clause);
          clauses[i] = clauses[clauses.length - 1];
          clauses.pop();
        } else if (values[clause[0]] < 0) return clause;
        else this.assign(clause[0], clause);
      }
    }
    return undefined;
  }

  /** Resolves back to the first unique implication point, and jumps to where the resolvent is a unit. */
  private learn(conflict: Bit[]): void {
    const seen = new Set<number>();
    const earlier: Bit[] = [];
    let position = this.trail.length;
    let pending = 0;
    for (let clause = conflict; ; clause = this.reasons[this.trail[position] >> 1] as Bit[]) {
      for (const bit of clause) {
        const variable = bit >> 1;
        if (seen.has(variable) || this.levels[variable] === 0) continue;
        seen.add(variable);
        if (this.activity[variable] === 0) this.decidable.push(variable);
        this.activity[variable] += this.bump;
        if (this.levels[variable] === this.levelStarts.length) pending++;
        else earlier.push(bit);
      }
      do position--;
      while (!seen.has(this.trail[position] >> 1));
      if (--pending === 0) break;
    }
    earlier.sort((a, b) => this.levels[b >> 1] - this.levels[a >> 1]);
    const learned = [not(this.trail[position]), ...earlier];
    this.backtrack(earlier.length === 0 ? 0 : this.levels[earlier[0] >> 1]);
    if (earlier.length > 0) this.watch(learned);
    this.assign(learned[0], learned);
    this.bump *= 1.05;
    if (this.bump < 1e100) return;
    this.bump /= 1e100;
    for (const [variable, activity] of this.activity.entries()) {
      if (activity > 0) this.activity[variable] = Math.max(activity / 1e100, Number.MIN_VALUE);
    }
  }
}
