import type { Pace } from './pace.js';

const CHECK_MILLISECONDS = 50;

/** Waits for something outside our control, but no longer than the pace allows. */
export function waitFor<T>(promise: Promise<T>, pace: Pace): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      try {
        pace.check();
      } catch (error) {
        clearInterval(timer);
        reject(error);
      }
    }, CHECK_MILLISECONDS);
    promise.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

/** The items of a source that may stall. The caller closes it, since a stalled one cannot be asked to return. */
export async function* paced<T>(source: AsyncIterable<T>, pace: Pace): AsyncIterable<T> {
  const iterator = source[Symbol.asyncIterator]();
  for (;;) {
    const next = await waitFor(iterator.next(), pace);
    if (next.done) return;
    yield next.value;
  }
}

/** Lets time pass, but no longer than the pace allows. */
export function pause(milliseconds: number, pace: Pace): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const passed = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  return waitFor(passed, pace).finally(() => clearTimeout(timer));
}
