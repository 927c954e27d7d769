import { OxowlError, type Stall, timeoutMessage } from './errors.js';

/** How far a long call has come. `total` is absent where it is not known. */
export interface Progress {
  readonly stage: string;
  readonly done: number;
  readonly total?: number;
  /** What the reasoner is testing, such as `the class :Cat`. */
  readonly subject?: string;
}

/** The stage of a call that waits for its turn, or for a worker. */
export const QUEUED = 'queued';

export interface PaceOptions {
  /** Stops the call, which then rejects with the code `aborted`. */
  readonly signal?: AbortSignal;
  /** Seconds after which the call rejects with the code `timeout`. */
  readonly timeout?: number;
  readonly onProgress?: (progress: Progress) => void;
}

const SLICE_MILLISECONDS = 40;
const STEPS_PER_CLOCK_READ = 256;

/**
 * Lets long synchronous work share the thread, so that signals and timers get through.
 * Loops are written as `if (pace.due()) await pace.breathe();`.
 */
export class Pace {
  private readonly options: PaceOptions;
  private deadline: number;
  private sliceEnd = 0;
  private steps = 0;
  private progress: Progress | undefined;
  /** Shared with the paces of the call's parts. */
  private place: { whereabouts?: Stall } = {};
  private watcher: ((progress: Progress | undefined) => Promise<void>) | undefined;

  constructor(options: PaceOptions = {}) {
    this.options = options;
    const now = performance.now();
    this.deadline = now + (options.timeout ?? Infinity) * 1000;
    this.sliceEnd = Math.min(now + SLICE_MILLISECONDS, this.deadline);
  }

  /** A pace for a part of the same call. `watcher` runs at each of its breaths, and may throw to end that part. */
  watchedBy(watcher: (progress: Progress | undefined) => Promise<void>): Pace {
    const pace = new Pace(this.options);
    pace.deadline = this.deadline;
    pace.sliceEnd = this.sliceEnd;
    pace.watcher = watcher;
    pace.place = this.place;
    return pace;
  }

  /** Whether it is time to `breathe`. `weight` is the work done since the last call, in cheap steps. */
  due(weight = 1): boolean {
    this.steps += weight;
    if (this.steps < STEPS_PER_CLOCK_READ) return false;
    if (performance.now() >= this.sliceEnd) return true;
    this.steps = 0;
    return false;
  }

  /** Notes how far the work is. The callback hears of a new stage at once, and of the rest at each breath. */
  report(stage: string, done: number, total?: number): void {
    const isNew = stage !== this.progress?.stage;
    this.progress = { stage, done, total };
    if (isNew) this.options.onProgress?.(this.progress);
  }

  /** Where a search stands, for as long as it does. Progress and a timeout tell of it. */
  get whereabouts(): Stall | undefined {
    return this.place.whereabouts;
  }

  set whereabouts(whereabouts: Stall | undefined) {
    this.place.whereabouts = whereabouts;
  }

  /** Tells the callback how far the work is. */
  announce(): void {
    if (!this.progress || !this.options.onProgress) return;
    const subject = this.whereabouts?.subject;
    this.options.onProgress(subject === undefined ? this.progress : { ...this.progress, subject });
  }

  /** Breathes in the middle of a search. */
  async breatheAt(whereabouts: Stall): Promise<void> {
    this.whereabouts = whereabouts;
    await this.breathe();
    this.whereabouts = undefined;
  }

  /** Yields to the event loop, then throws if the call was stopped. */
  async breathe(): Promise<void> {
    this.announce();
    await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    if (this.watcher) await this.watcher(this.progress);
    this.steps = 0;
    this.sliceEnd = Math.min(performance.now() + SLICE_MILLISECONDS, this.deadline);
    this.check();
  }

  /** Throws if the call was aborted or is out of time. */
  check(): void {
    const { signal, timeout } = this.options;
    if (signal?.aborted)
      throw new OxowlError('aborted', 'stopped before an answer was found', { cause: signal.reason });
    if (performance.now() >= this.deadline) {
      const { whereabouts } = this;
      const stall = whereabouts && { subject: whereabouts.subject, axioms: whereabouts.axioms };
      throw new OxowlError('timeout', timeoutMessage(timeout, stall), { stall });
    }
  }
}
