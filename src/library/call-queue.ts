import type { Pace } from '../base/pace.js';
import { waitFor } from '../rdf/waiting.js';

/** Runs calls one at a time, in the order in which they came. A call can be stopped while it waits. */
export class CallQueue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(pace: Pace, call: () => Promise<T>): Promise<T> {
    const before = this.last;
    const result = waitFor(before, pace).then(() => {
      pace.check();
      return call();
    });
    this.last = Promise.allSettled([before, result]).then(() => {});
    return result;
  }
}
