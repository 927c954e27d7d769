import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { onThisThread } from './evaluator.js';
import { LoadedSlices, type Request } from './slices.js';
import { WorkerPool } from './worker-pool.js';

/** A worker thread outlives the objects that refer to it, unless it is ended. */
const abandoned = new FinalizationRegistry<WorkerPool>((pool) => pool.close());

/** What Oxigraph threw while it loaded a slice or ran a query, as an error for the user. */
function failure(cause: unknown, file: string): OxowlError {
  if (cause instanceof OxowlError) return cause;
  const { name, message } = cause as Error;
  const place = { file };
  if (name === 'RuntimeError' || name === 'RangeError' || /string longer than|memory/i.test(message)) {
    const advice = 'the query or its result is too large for Oxigraph. Narrow it, or add a LIMIT';
    return new OxowlError('limit', advice, { place, cause });
  }
  // The position would be one in the rewritten text.
  const reason = message.replace(/^error at \d+:\d+: (.{0,300}).*/s, 'Oxigraph refuses it: $1');
  return new OxowlError(reason === message ? 'usage' : 'syntax', `the query cannot be run: ${reason}`, {
    place,
    cause,
  });
}

/** Oxigraph, as the queries of one knowledge base use it. */
export class Engine {
  private here: LoadedSlices | undefined;
  private pool: WorkerPool | undefined;

  /** One that may have to be stopped goes to a worker thread, where the platform has them. `name` is for errors. */
  async query(request: Request, name: string, isInterruptible: boolean, pace: Pace): Promise<string> {
    try {
      const runner = (isInterruptible && (await this.workers())) || (await this.thisThread());
      return await runner.query(request, pace);
    } catch (cause) {
      throw failure(cause, name);
    }
  }

  /** Frees the stores and the threads. A later query takes them again. */
  close(): void {
    this.here?.trim();
    this.pool?.close();
  }

  private async thisThread(): Promise<LoadedSlices> {
    if (this.here) return this.here;
    const evaluator = await onThisThread();
    this.here ??= new LoadedSlices(evaluator);
    return this.here;
  }

  private async workers(): Promise<WorkerPool | undefined> {
    // In a bundle for browsers this module is empty.
    const { onWorkerThread } = await import('./worker-evaluator.js');
    if (!this.pool && onWorkerThread) {
      this.pool = new WorkerPool(onWorkerThread);
      abandoned.register(this, this.pool);
    }
    return this.pool;
  }
}
