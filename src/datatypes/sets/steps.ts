import { type Cut, compareCuts, type Interval, isVoid } from './interval.js';

/** A function on the number line that changes at finitely many cuts. */
export class Steps<Level> {
  private readonly cuts: readonly Cut[];
  /** One more than there are cuts. Neighbours differ. */
  private readonly levels: readonly Level[];

  private constructor(cuts: readonly Cut[], levels: readonly Level[]) {
    this.cuts = cuts;
    this.levels = levels;
  }

  static constant<Level>(level: Level): Steps<Level> {
    return new Steps([], [level]);
  }

  static of<Level>(interval: Interval, inside: Level, outside: Level): Steps<Level> {
    if (isVoid(interval)) return Steps.constant(outside);
    const { from, to } = interval;
    return new Steps(
      [from, to].filter((cut) => cut !== undefined),
      [...(from ? [outside] : []), inside, ...(to ? [outside] : [])],
    );
  }

  /** The level just past a cut. */
  at(place: Cut): Level {
    let low = 0;
    for (let high = this.cuts.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (compareCuts(this.cuts[middle], place) <= 0) low = middle + 1;
      else high = middle;
    }
    return this.levels[low];
  }

  /** The level, if it is the same everywhere. */
  get uniform(): Level | undefined {
    return this.cuts.length === 0 ? this.levels[0] : undefined;
  }

  combine(other: Steps<Level>, merge: (mine: Level, theirs: Level) => Level): Steps<Level> {
    const cuts: Cut[] = [];
    const levels = [merge(this.levels[0], other.levels[0])];
    for (let i = 0, j = 0; i < this.cuts.length || j < other.cuts.length; ) {
      const order =
        i === this.cuts.length ? 1 : j === other.cuts.length ? -1 : compareCuts(this.cuts[i], other.cuts[j]);
      const cut = order <= 0 ? this.cuts[i] : other.cuts[j];
      if (order <= 0) i++;
      if (order >= 0) j++;
      const level = merge(this.levels[i], other.levels[j]);
      if (level === levels.at(-1)) continue;
      cuts.push(cut);
      levels.push(level);
    }
    return new Steps(cuts, levels);
  }

  pieces(): { interval: Interval; level: Level }[] {
    return this.levels.map((level, i) => ({
      interval: { from: i ? this.cuts[i - 1] : undefined, to: this.cuts[i] },
      level,
    }));
  }
}
