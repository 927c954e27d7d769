import { type Pace, QUEUED } from './pace.js';
import { waitFor } from './waiting.js';

/** A call's place in the queue. */
export class Turn {
  private place: Place;

  constructor(
    private readonly join: () => Place,
    private readonly pace: Pace,
  ) {
    this.place = join();
  }

  /** Resolves when the calls before it are done. A call can be stopped while it waits. */
  async start(): Promise<void> {
    const { pace, place } = this;
    if (place.mustWait) pace.report(QUEUED, 0);
    await waitFor(place.before, pace);
    if (place.mustWait) pace.report('starting', 0);
    place.mustWait = false;
    pace.check();
  }

  /** Lets the next call go ahead, whether or not this one has started. */
  release(): void {
    this.place.leave();
  }

  /** Gives the turn up while some work runs, and then waits for a new one. */
  async aside<T>(work: () => Promise<T>): Promise<T> {
    this.release();
    const result = await work();
    this.place = this.join();
    await this.start();
    return result;
  }
}

interface Place {
  readonly before: Promise<unknown>;
  mustWait: boolean;
  leave(): void;
}

/** Runs calls one at a time, in the order in which they came. */
export class CallQueue {
  private last: Promise<unknown> = Promise.resolve();
  private readonly places = new Set<Place>();
  /** For each change that was asked for and is not yet done, its end. */
  private readonly changes = new Set<Promise<void>>();

  get hasChanges(): boolean {
    return this.changes.size > 0;
  }

  /** The call has its place at once, and starts its turn if it needs one. */
  async reserve<T>(pace: Pace, call: (turn: Turn) => Promise<T>): Promise<T> {
    const turn = new Turn(() => this.join(), pace);
    try {
      return await call(turn);
    } finally {
      turn.release();
    }
  }

  run<T>(pace: Pace, call: (turn: Turn) => Promise<T>): Promise<T> {
    return this.reserve(pace, async (turn) => {
      await turn.start();
      return call(turn);
    });
  }

  /** Changes keep their order, even while one of them stands aside. */
  change<T>(pace: Pace, call: (turn: Turn) => Promise<T>): Promise<T> {
    const { changes } = this;
    const earlier = [...changes];
    const { promise: end, resolve } = deferred();
    changes.add(end);
    return this.reserve(pace, async (turn) => {
      try {
        await turn.start();
        if (earlier.some((each) => changes.has(each))) {
          pace.report(QUEUED, 0);
          await turn.aside(() => waitFor(Promise.all(earlier), pace));
          pace.report('starting', 0);
        }
        return await call(turn);
      } finally {
        changes.delete(end);
        resolve();
      }
    });
  }

  private join(): Place {
    const { places, last: before } = this;
    const { promise: left, resolve } = deferred();
    const place: Place = {
      before,
      mustWait: places.size > 0,
      leave() {
        places.delete(place);
        resolve();
      },
    };
    places.add(place);
    this.last = before.then(() => left);
    return place;
  }
}

function deferred(): { promise: Promise<void>; resolve(): void } {
  let resolve = (): void => {};
  const promise = new Promise<void>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
