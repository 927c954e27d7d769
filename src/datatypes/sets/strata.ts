import type { Operation, Region, Value } from '../family.js';
import type { Cut, Interval } from './interval.js';
import { Steps } from './steps.js';

/** Lays a family's values out on a few number lines, its strata, so that each facet picks an interval of each. */
export interface Layout<V extends Value> {
  stratum(value: V): number;
  /** The last cut before the value. */
  place(value: V): Cut;
  /** As `Region.count`, for an interval that is not void. */
  count(stratum: number, interval: Interval, limit: number): number;
  values(stratum: number, interval: Interval): Iterable<V>;
}

/** A union of intervals in each stratum. */
export class Strata<V extends Value> implements Region<V> {
  private readonly layout: Layout<V>;
  private readonly lines: readonly Steps<boolean>[];

  private constructor(layout: Layout<V>, lines: readonly Steps<boolean>[]) {
    this.layout = layout;
    this.lines = lines;
  }

  /** One interval, or nothing, from each stratum. */
  static of<V extends Value>(layout: Layout<V>, intervals: readonly (Interval | undefined)[]): Strata<V> {
    return new Strata(
      layout,
      intervals.map((interval) => (interval ? Steps.of(interval, true, false) : Steps.constant(false))),
    );
  }

  combine(other: this, operation: Operation): Strata<V> {
    return new Strata(
      this.layout,
      this.lines.map((line, stratum) => line.combine(other.lines[stratum], operation)),
    );
  }

  has(value: V): boolean {
    const line = this.lines[this.layout.stratum(value)];
    return line.uniform ?? line.at(this.layout.place(value));
  }

  count(limit: number): number {
    let total = 0;
    for (const [stratum, interval] of this.intervals()) {
      total += this.layout.count(stratum, interval, limit - total);
      if (total >= limit) break;
    }
    return total;
  }

  *values(): Iterable<V> {
    for (const [stratum, interval] of this.intervals()) yield* this.layout.values(stratum, interval);
  }

  private *intervals(): Iterable<[number, Interval]> {
    for (const [stratum, line] of this.lines.entries()) {
      for (const { interval, level } of line.pieces()) if (level) yield [stratum, interval];
    }
  }
}
