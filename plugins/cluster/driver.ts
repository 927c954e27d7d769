import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { Queue } from 'bullmq';
import { OxowlError } from '../../src/base/errors.js';
import { Pace } from '../../src/base/pace.js';
import { pause } from '../../src/base/waiting.js';
import type { Job, JobResult } from '../../src/reasoner/decomposition/job.js';
import { VERSION } from '../../src/store/version.js';
import { Connection } from './connection.js';
import {
  type JobReply,
  jobField,
  keepQueue,
  LEASE_SECONDS,
  PREFIX,
  QUEUE,
  queueKey,
  RENEWAL_MILLISECONDS,
  replyField,
  runKey,
  type Ticket,
  ticketId,
} from './protocol.js';
import { members } from './roster.js';

const RECONNECTIONS = 4;
const POLL_MILLISECONDS = 25;
const WITHDRAWAL_SECONDS = 2;
/** For a job whose worker throws. One whose worker dies is counted by the workers. */
const ATTEMPTS = 3;
/** The most that Redis takes in one value. */
const MAX_JOB_BYTES = 512 * 2 ** 20;

/** How many jobs the workers can take at once. Throws if there are some, and all would refuse. */
async function lanesOf(connection: Connection, pace: Pace): Promise<number> {
  const all = await connection.ask(members(connection.redis), pace);
  const fit = all.filter(({ version }) => version === VERSION);
  if (fit.length === 0 && all.length > 0) {
    const versions = [...new Set(all.map(({ version }) => version))].join(' and ');
    throw connection.error(
      `the workers run oxowl ${versions}, and refuse the jobs of ${VERSION}. Install one version everywhere`,
    );
  }
  return fit.reduce((sum, { threads }) => sum + threads, 0);
}

/** Asks how many jobs the workers can take at once, and so finds out whether Redis is there. */
export async function countLanes(url: string, pace: Pace): Promise<number> {
  const connection = await Connection.open(url, 0, pace);
  return lanesOf(connection, pace).finally(() => connection.close());
}

/** Has the workers solve the jobs. However it ends, the jobs are withdrawn. */
export async function runOnCluster(url: string, jobs: readonly Job[], pace: Pace): Promise<JobResult[]> {
  const connection = await Connection.open(url, RECONNECTIONS, pace);
  const run = new ClusterRun(connection, jobs.length, pace);
  try {
    await run.submit(jobs);
    return await run.collect();
  } finally {
    // If that fails, the lease runs out.
    await run.withdraw().catch(() => {});
    connection.close();
  }
}

class ClusterRun {
  private readonly queue: Queue<Ticket>;
  private readonly key: string;
  /** The tickets whose results have not come. */
  private readonly open: Set<Ticket>;
  private readonly tickets: readonly Ticket[];
  private hasWorkers = true;

  constructor(
    private readonly connection: Connection,
    size: number,
    private readonly pace: Pace,
  ) {
    const run = randomUUID();
    this.key = runKey(run);
    this.tickets = Array.from({ length: size }, (_, index) => ({ run, index }));
    this.open = new Set(this.tickets);
    this.queue = new connection.bullmq.Queue(QUEUE, {
      connection: connection.redis,
      prefix: PREFIX,
      skipMetasUpdate: true,
    });
    // Each command reports its own failure.
    this.queue.on('error', () => {});
  }

  async submit(jobs: readonly Job[]): Promise<void> {
    const { connection, key, pace } = this;
    for (const [index, job] of jobs.entries()) {
      const bytes = serialize(job);
      if (bytes.length > MAX_JOB_BYTES) {
        throw new OxowlError(
          'limit',
          'a part of the input is larger than the 512 MiB that Redis takes. Reason on threads',
        );
      }
      const replies = await connection.ask(
        connection.redis.multi().hset(key, jobField(index), bytes).expire(key, LEASE_SECONDS).exec(),
        pace,
        bytes.length,
      );
      const fault = replies?.find(([error]) => error)?.[0];
      if (fault) throw connection.error(connection.describe(fault));
    }
    const options = { attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: true };
    const entries = this.tickets.map((data) => ({ name: 'reason', data, opts: { ...options, jobId: ticketId(data) } }));
    await connection.ask(this.queue.addBulk(entries), pace);
  }

  async collect(): Promise<JobResult[]> {
    const { connection, key, open, tickets, pace } = this;
    const { redis } = connection;
    const results: JobResult[] = [];
    for (let renewal = 0; open.size > 0; ) {
      let gone: Ticket[] = [];
      if (performance.now() >= renewal) {
        gone = await this.renew();
        renewal = performance.now() + RENEWAL_MILLISECONDS;
      }
      const fields = new Set(await connection.ask(redis.hkeys(key), pace));
      if (fields.size === 0)
        throw connection.error('Redis has lost the jobs. Was it restarted, or is it out of memory?');
      for (const ticket of open) {
        const field = replyField(ticket.index);
        if (!fields.has(field)) continue;
        const size = await connection.ask(redis.hstrlen(key, field), pace);
        const reply = await connection.ask(
          redis.hgetBuffer(key, field).then((bytes) => deserialize(bytes as Buffer) as JobReply),
          pace,
          size,
        );
        if (!('result' in reply)) throw new OxowlError(reply.code, reply.message);
        results[ticket.index] = reply.result;
        open.delete(ticket);
      }
      // A worker stores its reply before its ticket goes.
      if (gone.some((ticket) => open.has(ticket)))
        throw connection.error('a job was given up, since each worker that took it died or failed');
      if (this.hasWorkers) pace.report('reasoning on the cluster', tickets.length - open.size, tickets.length);
      else pace.report(`waiting for a worker: start oxowl worker --redis ${connection.name}`, 0);
      if (open.size > 0) await pause(POLL_MILLISECONDS, pace);
      await pace.breathe();
    }
    return results;
  }

  async withdraw(): Promise<void> {
    const { connection, queue } = this;
    const pace = new Pace({ timeout: WITHDRAWAL_SECONDS });
    try {
      // A ticket that a worker holds cannot be removed. That worker sees that the hash is gone, and drops it.
      await connection.ask(
        Promise.all([connection.redis.del(this.key), ...this.tickets.map((ticket) => queue.remove(ticketId(ticket)))]),
        pace,
      );
      await connection.ask(keepQueue(connection.redis), pace);
    } finally {
      await connection.ask(queue.close(), pace);
    }
  }

  /** Renews the leases. Returns the open tickets that the queue no longer has. */
  private async renew(): Promise<Ticket[]> {
    const { connection, pace } = this;
    const { redis } = connection;
    const open = [...this.open];
    const keys = [...open.map((ticket) => queueKey(ticketId(ticket))), this.key];
    const renewed = await connection.ask(
      Promise.all([...keys.map((key) => redis.expire(key, LEASE_SECONDS)), keepQueue(redis)]),
      pace,
    );
    this.hasWorkers = (await lanesOf(connection, pace)) > 0;
    return open.filter((_, at) => renewed[at] === 0);
  }
}
