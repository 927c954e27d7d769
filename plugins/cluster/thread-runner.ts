import { setMaxListeners } from 'node:events';
import { Piscina } from 'piscina';
import { OxowlError, type Stall } from '../../src/base/errors.js';
import type { Pace } from '../../src/base/pace.js';
import { pause } from '../../src/base/waiting.js';
import type { Job, JobResult, JobRunner } from '../../src/reasoner/decomposition/job.js';
import { solveJob } from '../../src/reasoner/decomposition/solve-job.js';
import type { JobReply } from './protocol.js';

/** A thread keeps its optimized code this long for the next jobs. Idle threads do not keep the process alive. */
const IDLE_MILLISECONDS = 10_000;
const PROGRESS_MILLISECONDS = 100;

/** Solves jobs on worker threads. Runs may overlap. */
export class ThreadRunner implements JobRunner {
  readonly isEager = false;
  private runs = 0;
  private readonly pool: Piscina<Job, JobReply>;

  /** With `joinsIn`, the calling thread is one of the lanes. */
  constructor(
    readonly lanes: number,
    private readonly joinsIn = false,
  ) {
    this.pool = new Piscina({
      filename: new URL('./thread.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: lanes - Number(joinsIn),
      idleTimeout: IDLE_MILLISECONDS,
      execArgv: [],
    }).setMaxListeners(0);
  }

  async run(jobs: readonly Job[], pace: Pace): Promise<JobResult[]> {
    const results: JobResult[] = [];
    const failure = new AbortController();
    const { signal } = failure;
    setMaxListeners(this.lanes, signal);
    const own = pace.watchedBy(async () => signal.throwIfAborted());
    const run = this.runs++;
    let next = 0;
    let done = 0;
    const lane = async (solve: (job: Job) => Promise<JobResult>): Promise<void> => {
      while (next < jobs.length) {
        const at = next++;
        results[at] = await solve(jobs[at]);
        pace.report('reasoning on parts', ++done, jobs.length);
      }
    };
    const lanes = Array.from({ length: this.pool.maxThreads }, () =>
      lane((job) => this.offThread({ ...job, run }, signal)),
    );
    if (this.joinsIn) lanes.push(own.breathe().then(() => lane((job) => solveJob(job, own))));
    const follow = (whereabouts: Stall & { readonly run: number }): void => {
      if (whereabouts.run === run) pace.whereabouts = whereabouts;
    };
    const announce = async (): Promise<void> => {
      for (; !signal.aborted; await pause(PROGRESS_MILLISECONDS, pace)) pace.announce();
    };
    this.pool.on('message', follow);
    try {
      await Promise.race([Promise.all(lanes), announce()]);
      return results;
    } finally {
      this.pool.off('message', follow);
      // Ends the threads that are still at work.
      failure.abort();
    }
  }

  private async offThread(job: Job & { readonly run: number }, signal: AbortSignal): Promise<JobResult> {
    const reply = await this.pool.run(job, { signal }).catch((cause: unknown) => {
      if ((cause as { code?: string }).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw cause;
      throw new OxowlError('limit', 'a thread ran out of memory', { cause });
    });
    if ('result' in reply) return reply.result;
    throw new OxowlError(reply.code, reply.message);
  }
}
