import type { Pace } from '../base/pace.js';
import { waitFor } from '../rdf/waiting.js';

/** Gives a call's turn up while some work runs, and then waits for a new one. */
export type Aside = (work: () => Promise<void>) => Promise<void>;

/**
 * Runs calls one at a time, in the order in which they came. A call can be stopped while it waits. It may `release`
 * its turn before it ends.
 */
export class CallQueue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(pace: Pace, call: (release: () => void, aside: Aside) => Promise<T>): Promise<T> {
    let turn = this.nextTurn(pace);
    const release = (): void => turn.release();
    const aside: Aside = async (work) => {
      release();
      await work();
      turn = this.nextTurn(pace);
      await turn.started;
    };
    const result = turn.started.then(() => call(release, aside));
    result.then(release, release);
    return result;
  }

  private nextTurn(pace: Pace): { started: Promise<void>; release(): void } {
    const before = this.last;
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    this.last = Promise.all([before, released]).then(() => {});
    return { started: waitFor(before, pace).then(() => pace.check()), release };
  }
}
