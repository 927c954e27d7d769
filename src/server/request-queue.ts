import { OxowlError } from '../base/errors.js';
import { QUEUED } from '../base/pace.js';
import type { CallOptions } from '../library/options.js';
import { Refusal } from './refusals.js';
import type { Settings } from './settings.js';

/** This many requests may be under way beside those that `maxQueue` allows to wait. */
const PLACES = 4;
/** While results of more rows than this are on their way to slow clients, no further ones are made. */
const MAX_HELD_ROWS = 1_000_000;
/** Those that were let in before may still make four times as many. Past that, only results of a few rows go out. */
const FEW_ROWS = 10_000;
/** How long running work may go on once the server is to stop. */
const GRACE_MILLISECONDS = 2000;
const TICK_MILLISECONDS = 50;
const RETRY = { 'retry-after': '1' };

/**
 * Keeps requests within the limits on their number and their time. The knowledge base decides which goes first, and time
 * that one is queued there does not count.
 */
export class RequestQueue {
  private readonly waiting = new Set<(refusal?: Refusal) => void>();
  private admitted = 0;
  /** How many of those that were let in wait for their turn, or for a worker. */
  private queued = 0;
  private heldRows = 0;
  private closing: { readonly refusal: Refusal; readonly deadline: number } | undefined;

  constructor(private readonly limits: Pick<Settings, 'timeout' | 'maxQueue'>) {}

  get load(): { running: number; waiting: number } {
    return { running: this.admitted - this.queued, waiting: this.waiting.size + this.queued };
  }

  /** Runs `work` in its turn. `gone` tells that nobody waits for the answer any more, and its reason is thrown. */
  async take<T>(gone: AbortSignal, work: (call: CallOptions) => Promise<T>): Promise<T> {
    if (this.closing) throw this.closing.refusal;
    gone.throwIfAborted();
    const { maxQueue } = this.limits;
    if (this.admitted + this.waiting.size >= PLACES + maxQueue) {
      throw new Refusal(503, `the server is busy: its queue of ${maxQueue} is full. Try again soon`, RETRY);
    }
    if (this.hasRoom) this.admitted++;
    else await this.wait(gone);
    try {
      return await this.watch(gone, work);
    } finally {
      this.admitted--;
      this.admit();
    }
  }

  /** Counts a result as taking memory until the function that is returned is called. */
  hold(rows: number): () => void {
    if (rows > FEW_ROWS && this.heldRows > MAX_HELD_ROWS * PLACES) {
      throw new Refusal(503, 'the server is busy sending large results. Try again soon', RETRY);
    }
    this.heldRows += rows;
    return () => {
      this.heldRows -= rows;
      this.admit();
    };
  }

  /** Refuses those who wait, and soon stops those who run. */
  close(): void {
    const refusal = new Refusal(503, 'the server is shutting down', RETRY);
    this.closing = { refusal, deadline: performance.now() + GRACE_MILLISECONDS };
    for (const release of this.waiting) release(refusal);
  }

  private get hasRoom(): boolean {
    return this.heldRows <= MAX_HELD_ROWS;
  }

  private admit(): void {
    for (const release of this.waiting) {
      if (!this.hasRoom) return;
      this.admitted++;
      release();
    }
  }

  private wait(gone: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => release(gone.reason);
      const release = (refusal?: Refusal): void => {
        this.waiting.delete(release);
        gone.removeEventListener('abort', leave);
        if (refusal) reject(refusal);
        else resolve();
      };
      this.waiting.add(release);
      gone.addEventListener('abort', leave);
    });
  }

  private async watch<T>(gone: AbortSignal, work: (call: CallOptions) => Promise<T>): Promise<T> {
    const { timeout } = this.limits;
    const controller = new AbortController();
    let isQueued = false;
    let spent = 0;
    let last = performance.now();
    const count = (): void => {
      const now = performance.now();
      if (!isQueued) spent += now - last;
      last = now;
    };
    const enter = (queues: boolean): void => {
      count();
      this.queued += Number(queues) - Number(isQueued);
      isQueued = queues;
    };
    let isOver = false;
    const timer = setInterval(() => {
      count();
      if (gone.aborted) controller.abort(gone.reason);
      else if (this.closing && last >= this.closing.deadline) controller.abort(this.closing.refusal);
      else if (spent >= timeout * 1000) {
        controller.abort(new Refusal(504, `no answer within the time limit of ${timeout} s`));
      }
    }, TICK_MILLISECONDS);
    try {
      return await work({
        signal: controller.signal,
        onProgress: ({ stage }) => enter(stage === QUEUED && !isOver),
      });
    } catch (error) {
      throw error instanceof OxowlError && error.code === 'aborted' ? controller.signal.reason : error;
    } finally {
      clearInterval(timer);
      isOver = true;
      enter(false);
    }
  }
}
