import { OxowlError } from '../base/errors.js';
import { type Pace, QUEUED } from '../base/pace.js';
import { waitFor } from '../base/waiting.js';
import { LoadedSlices, type Request } from './slices.js';
import type { WorkerEvaluator } from './worker-evaluator.js';

const WORKERS = 4;
/** A query that has had a worker for this long is slow. So is one with a slice of this many statements. */
const QUICK_MILLISECONDS = 250;
const QUICK_QUADS = 50_000;
/** WebAssembly never gives memory back, so a worker that stays idle this long is ended, unless it is the last. */
const IDLE_MILLISECONDS = 60_000;

interface Worker {
  readonly evaluator: WorkerEvaluator;
  readonly slices: LoadedSlices;
  job?: Job;
  /** Ends it if it stays idle, or finds its job slow. */
  timer?: ReturnType<typeof setTimeout>;
}

interface Job {
  readonly request: Request;
  readonly pace: Pace;
  isSlow: boolean;
  resolve(answer: string): void;
  reject(error: unknown): void;
}

/**
 * Runs queries on a few worker threads, of which slow queries never keep the last. A new query may use that one, and if
 * it proves slow while others wait, it is ended there and starts again when another slow one is done.
 */
export class WorkerPool {
  /** In the order in which they were given their latest job. */
  private workers: Worker[] = [];
  private waiting: Job[] = [];
  private starting = 0;
  private most = WORKERS;
  /** After a query has proved slow, those that came with it are likely slow too, so the newest goes first. */
  private prefersNewest = false;
  private isClosing = false;

  constructor(private readonly startWorker: () => Promise<WorkerEvaluator>) {}

  async query(request: Request, pace: Pace): Promise<string> {
    const job = { request, pace, isSlow: request.slice.placements.length > QUICK_QUADS } as Job;
    const answer = new Promise<string>((resolve, reject) => Object.assign(job, { resolve, reject }));
    this.isClosing = false;
    this.waiting.push(job);
    this.dispatch();
    try {
      return await waitFor(answer, pace);
    } finally {
      this.waiting = this.waiting.filter((each) => each !== job);
      const worker = this.workers.find((each) => each.job === job);
      if (worker) this.end(worker);
      this.dispatch();
    }
  }

  /** Ends each worker as soon as it is idle. */
  close(): void {
    this.isClosing = true;
    this.dispatch();
  }

  private get slow(): Worker[] {
    return this.workers.filter(({ job }) => job?.isSlow);
  }

  /** The waiting jobs that may have a worker now, the next one first. */
  private get eligible(): Job[] {
    const quick = this.waiting.filter(({ isSlow }) => !isSlow);
    const room = Math.max(0, Math.max(1, this.most - 1) - this.slow.length);
    const slow = this.waiting.filter(({ isSlow }) => isSlow).slice(0, room);
    return [...slow, ...(this.prefersNewest ? quick.reverse() : quick)];
  }

  private dispatch(): void {
    for (;;) {
      const [worker, [job]] = [this.workers.findLast((each) => !each.job), this.eligible];
      if (!worker || !job) break;
      this.assign(worker, job);
    }
    const { eligible, slow } = this;
    if (eligible.length > 0 && slow.length >= this.most && this.most > 1) this.evict(slow[slow.length - 1]);
    while (this.starting < eligible.length && this.workers.length + this.starting < this.most) this.start();
    const soon = eligible.slice(0, this.starting);
    for (const job of this.waiting) if (!soon.includes(job)) job.pace.report(QUEUED, 0);
    if (this.isClosing) for (const worker of this.workers) if (!worker.job) this.end(worker);
  }

  private assign(worker: Worker, job: Job): void {
    this.waiting = this.waiting.filter((each) => each !== job);
    this.workers = [...this.workers.filter((each) => each !== worker), worker];
    worker.job = job;
    this.prefersNewest = false;
    this.schedule(worker, QUICK_MILLISECONDS, () => {
      this.prefersNewest ||= !job.isSlow;
      job.isSlow = true;
      this.dispatch();
    });
    const finish = (settle: () => void, isSound: boolean): void => {
      if (worker.job !== job) return;
      worker.job = undefined;
      if (isSound) this.schedule(worker, IDLE_MILLISECONDS, () => this.workers.length > 1 && this.end(worker));
      else this.end(worker);
      settle();
    };
    job.pace.report('indexing', 0);
    worker.slices.query(job.request, job.pace).then(
      (answer) => finish(() => job.resolve(answer), true),
      // Oxigraph's own errors leave it whole. A trap does not.
      (error: Error) => finish(() => job.reject(error), error instanceof OxowlError || error.name === 'Error'),
    );
  }

  private evict(worker: Worker): void {
    this.waiting.push(worker.job as Job);
    this.end(worker);
  }

  private start(): void {
    this.starting++;
    this.startWorker()
      .then(
        (evaluator) => void this.workers.unshift({ evaluator, slices: new LoadedSlices(evaluator) }),
        (error: unknown) => {
          // There may be address space for fewer workers.
          const others = this.workers.length + this.starting - 1;
          if (others > 0) this.most = others;
          else for (const job of this.waiting.splice(0)) job.reject(error);
        },
      )
      .finally(() => {
        this.starting--;
        this.dispatch();
      });
  }

  private schedule(worker: Worker, milliseconds: number, action: () => unknown): void {
    clearTimeout(worker.timer);
    worker.timer = setTimeout(action, milliseconds).unref();
  }

  private end(worker: Worker): void {
    clearTimeout(worker.timer);
    worker.job = undefined;
    this.workers = this.workers.filter((each) => each !== worker);
    worker.evaluator.close();
  }
}
