import type { Pace, Progress } from '../../base/pace.js';
import type { Saturation } from '../saturation/saturation.js';
import type { Dispatch, Plan } from './dispatch.js';
import type { JobRunner } from './job.js';
import type { SchemaModules } from './schema-modules.js';

/** Other threads start with cold code, and pay only for more work than this. */
const START_MILLISECONDS = 2000;
/** Over a shorter time, the rate of progress says little. */
const GLANCE_MILLISECONDS = 500;

/** Cutting, sending, saturating and joining the parts takes about this many times as long as saturating the whole. */
const SHIPPING = 10;

class HandedOver extends Error {}

/** Guesses how long some work will still take. */
class Forecast {
  private readonly start = performance.now();
  /** Where the current count of progress was first seen. */
  private first: (Progress & { readonly time: number }) | undefined;
  /** When it last moved. */
  private latest: { readonly done?: number; readonly time: number } = { time: 0 };

  get elapsed(): number {
    return performance.now() - this.start;
  }

  rest(progress: Progress | undefined): number {
    const time = this.elapsed;
    const isNewCount = progress?.stage !== this.first?.stage || progress?.total !== this.first?.total;
    if (isNewCount) this.first = progress && { ...progress, time };
    if (isNewCount || progress?.done !== this.latest.done) this.latest = { done: progress?.done, time };
    const { first } = this;
    // Work that cannot tell how far it is, or that has stalled, may well take twice as long again.
    const stalled = 2 * (time - this.latest.time);
    if (!progress?.total || !first || progress.done <= first.done || time - first.time < GLANCE_MILLISECONDS)
      return stalled;
    return Math.max(stalled, ((time - first.time) * (progress.total - progress.done)) / (progress.done - first.done));
  }
}

/**
 * Decides where the tableau's work is done. How hard an input is does not show in its size, so the work begins on this
 * thread, and goes to the runner once what remains looks dearer than starting over there.
 */
export class Handover {
  /** How long saturating the classes took. Jobs on classes repeat much of that, and of the first tests. */
  warmUpMilliseconds = 0;
  /** Whether the runner has solved the data once. Solving it here would then begin with solving it again. */
  private hasSolvedData = false;
  /** How long solving the data has taken here. Jobs on the data would begin by repeating that. */
  private solvingMilliseconds = 0;
  /** The schema stays as it is. The parts of the data do not, and so each plan finds its own. */
  private modules: SchemaModules | undefined;

  /** `setupMilliseconds` is how long compiling and saturating took. */
  constructor(
    private readonly saturation: Saturation,
    private readonly runner: JobRunner,
    private readonly setupMilliseconds: number,
  ) {}

  /**
   * The result of `here`, or of the plan. Nothing if the plan gave none; `here` may then have been cut short. The plan
   * does `weight` times the work of `here`.
   */
  async run<Result>(
    subject: 'data' | 'classes',
    here: (pace: Pace) => Promise<Result>,
    makePlan: (dispatch: Dispatch) => Plan<Result> | undefined | Promise<Plan<Result> | undefined>,
    pace: Pace,
    weight = 1,
  ): Promise<Result | undefined> {
    const { saturation, runner } = this;
    let plan: Plan<Result> | undefined;
    let isPlanned = false;
    const consider = async (): Promise<void> => {
      if (isPlanned || !saturation.isAtRest || saturation.clashes.length > 0) return;
      isPlanned = true;
      const { Dispatch } = await import('./dispatch.js');
      this.modules ??= new (await import('./schema-modules.js')).SchemaModules(saturation.program.axioms);
      plan = await makePlan(new Dispatch(saturation, this.modules, runner));
      if (plan) throw new HandedOver();
    };
    const forecast = new Forecast();
    // The first tests fill caches for the rest, so their rate says little.
    const patience = subject === 'classes' ? SHIPPING * this.warmUpMilliseconds : 0;
    const threshold = START_MILLISECONDS + SHIPPING * this.setupMilliseconds + 2 * this.solvingMilliseconds + patience;
    try {
      if (runner.isEager || (subject === 'data' && this.hasSolvedData)) await consider();
      const result = await here(
        pace.watchedBy(async (progress) => {
          if (forecast.elapsed >= patience && weight * forecast.rest(progress) > threshold) await consider();
        }),
      );
      this.solvingMilliseconds ||= forecast.elapsed;
      return result;
    } catch (error) {
      if (!(error instanceof HandedOver)) throw error;
    }
    const result = await plan?.(pace);
    pace.whereabouts = undefined;
    this.hasSolvedData ||= subject === 'data' && result !== undefined;
    return result;
  }
}
