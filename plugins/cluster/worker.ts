import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { deserialize, serialize } from 'node:v8';
import type { Job as QueuedJob } from 'bullmq';
import type { Redis } from 'ioredis';
import { OxowlError } from '../../src/base/errors.js';
import { Pace } from '../../src/base/pace.js';
import type { Job, JobRunner } from '../../src/reasoner/decomposition/job.js';
import { VERSION } from '../../src/store/version.js';
import { Connection } from './connection.js';
import {
  type JobReply,
  jobField,
  keepQueue,
  PREFIX,
  QUEUE,
  RENEWAL_MILLISECONDS,
  runKey,
  storeReply,
  type Ticket,
} from './protocol.js';
import { leave, report } from './roster.js';

/** The job of a worker that has died goes to another after about this long. */
const LOCK_MILLISECONDS = 4000;
/** A job that kills more workers than this, by its hunger for memory say, is given up. */
const MAX_STALLS = 3;
const STOP_SECONDS = 2;

export interface ClusterWorker {
  /** The address of Redis, without the password. */
  readonly name: string;
  /** Leaves the jobs in hand to the other workers. */
  stop(): Promise<void>;
}

/** Solves the job of a ticket, for as long as its driver wants it. Returns false if it no longer does. */
async function honour(
  queued: QueuedJob<Ticket>,
  redis: Redis,
  runner: JobRunner,
  stopping: AbortSignal,
): Promise<boolean> {
  const ticket = queued.data;
  const [key, field] = [runKey(ticket.run), jobField(ticket.index)];
  const bytes = await redis.hgetBuffer(key, field);
  if (!bytes) return false;
  const unwanted = new AbortController();
  const watch = setInterval(async () => {
    if ((await redis.hexists(key, field).catch(() => 1)) === 0) unwanted.abort();
  }, RENEWAL_MILLISECONDS);
  let reply: JobReply;
  try {
    const pace = new Pace({ signal: AbortSignal.any([unwanted.signal, stopping]) });
    const [result] = await runner.run([deserialize(bytes) as Job], pace);
    reply = { result };
  } catch (error) {
    if (unwanted.signal.aborted) return false;
    if (stopping.aborted) throw error;
    // The reasoner's own refusal would be the same anywhere. Anything else gets another try.
    if (error instanceof OxowlError) reply = { code: error.code, message: error.message };
    else if (queued.attemptsMade + 1 < (queued.opts.attempts ?? 1)) throw error;
    else reply = { code: 'io', message: `the worker on ${hostname()} failed: ${(error as Error).message}` };
  } finally {
    clearInterval(watch);
  }
  await storeReply(redis, ticket, serialize(reply));
  return true;
}

/**
 * Takes jobs until it is stopped, as many at once as the runner has lanes. The runner must work off this thread, which
 * renews the locks. Once started, the worker outlasts any absence of Redis.
 */
export async function startWorker(url: string, runner: JobRunner, log: (line: string) => void): Promise<ClusterWorker> {
  const connection = await Connection.open(url, Infinity, new Pace());
  const { redis, bullmq, name } = connection;
  const member = { id: randomUUID(), version: VERSION, threads: runner.lanes };
  const stopping = new AbortController();
  let lastFault = '';
  const complain = (fault: Error): void => {
    // The ticket was withdrawn, or given to another worker, while this one was cut off. The job is in good hands.
    if (/^Missing (key|lock)|^Lock mismatch|^could not renew lock/.test(fault.message)) return;
    const line = connection.describe(fault);
    if (line !== lastFault && !stopping.signal.aborted) log(`${line}; trying again`);
    lastFault = line;
  };

  const work = async (queued: QueuedJob<Ticket>, token?: string): Promise<void> => {
    const start = performance.now();
    const job = `job ${queued.data.index + 1} of run ${queued.data.run?.slice(0, 8)}`;
    log(`took ${job}`);
    try {
      const isSolved = await honour(queued, redis, runner, stopping.signal);
      log(
        isSolved
          ? `finished ${job} in ${((performance.now() - start) / 1000).toFixed(2)} s`
          : `dropped ${job}, which is no longer wanted`,
      );
    } catch (error) {
      if (!stopping.signal.aborted) {
        log(`failed at ${job}: ${(error as Error).message}`);
        throw error;
      }
      await queued.moveToWait(token);
      throw new bullmq.WaitingError();
    }
  };
  const worker = new bullmq.Worker<Ticket>(QUEUE, work, {
    connection: redis,
    prefix: PREFIX,
    concurrency: runner.lanes,
    lockDuration: LOCK_MILLISECONDS,
    lockRenewTime: LOCK_MILLISECONDS / 4,
    stalledInterval: RENEWAL_MILLISECONDS,
    runRetryDelay: RENEWAL_MILLISECONDS,
    maxStalledCount: MAX_STALLS,
    // A ticket that has expired in the queue has lost the options that say so.
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
    autorun: false,
  });
  const tidy = (): void => void keepQueue(redis).catch(complain);
  const beat = (): void => {
    // Commands would pile up while Redis is away.
    if (redis.status !== 'ready') return;
    if (lastFault) log(`${name} answers again`);
    lastFault = '';
    report(redis, member).then(tidy, complain);
  };
  worker.on('error', complain).on('completed', tidy).on('failed', tidy);

  try {
    await connection.ask(Promise.all([worker.waitUntilReady(), report(redis, member)]), new Pace());
  } catch (error) {
    connection.close();
    throw error;
  }
  worker.run().catch(complain);
  const beating = setInterval(beat, RENEWAL_MILLISECONDS);
  return {
    name,
    async stop() {
      clearInterval(beating);
      const closing = Promise.all([worker.close(), leave(redis, member)]).then(() => keepQueue(redis));
      stopping.abort();
      // Without Redis, the locks run out.
      await connection.ask(closing, new Pace({ timeout: STOP_SECONDS })).catch(() => {});
      connection.close();
    },
  };
}
