import type { Pace } from '../base/pace.js';
import { waitFor } from '../rdf/waiting.js';

/**
 * Runs calls one at a time, in the order in which they came. A call can be stopped while it waits. It may `release`
 * its turn before it ends.
 */
export class CallQueue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(pace: Pace, call: (release: () => void) => Promise<T>): Promise<T> {
    const before = this.last;
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const result = waitFor(before, pace).then(() => {
      pace.check();
      return call(release);
    });
    result.then(release, release);
    this.last = Promise.all([before, released]).then(() => {});
    return result;
  }
}
