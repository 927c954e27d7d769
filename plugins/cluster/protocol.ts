import type { Redis } from 'ioredis';
import type { ErrorCode } from '../../src/base/errors.js';
import type { JobResult } from '../../src/reasoner/decomposition/job.js';
import { VERSION } from '../../src/store/version.js';

// What a cluster keeps in Redis. BullMQ's queue holds only tickets. The jobs of a run, and their results, are the
// fields of one hash, which lasts as long as its driver renews it. A ticket without its hash is void.

export const PREFIX = 'oxowl';
/** Each version has a queue of its own, since it may cut, encode and solve jobs in another way. */
export const QUEUE = `jobs-${VERSION}`;
/** Whatever nobody renews for this long is gone. */
export const LEASE_SECONDS = 30;
export const RENEWAL_MILLISECONDS = 1000;

export interface Ticket {
  readonly run: string;
  readonly index: number;
}

export type JobReply = { readonly result: JobResult } | { readonly code: ErrorCode; readonly message: string };

export const runKey = (run: string): string => `${PREFIX}:run:${run}`;
export const jobField = (index: number): string => `job:${index}`;
export const replyField = (index: number): string => `reply:${index}`;
export const ticketId = ({ run, index }: Ticket): string => `${run}-${index}`;
export const queueKey = (name: string): string => `${PREFIX}:${QUEUE}:${name}`;

const QUEUE_KEYS = ['wait', 'active', 'delayed', 'meta', 'id', 'events', 'marker', 'stalled'].map(queueKey);

const KEEP_QUEUE = `
  if redis.call('EXISTS', KEYS[1], KEYS[2], KEYS[3]) == 0 then return redis.call('DEL', unpack(KEYS)) end
  for _, key in ipairs(KEYS) do redis.call('EXPIRE', key, ARGV[1]) end`;

/** BullMQ's own keys would stay for ever. This deletes them if there are no tickets, and else gives them a lease. */
export function keepQueue(redis: Redis): Promise<unknown> {
  return redis.eval(KEEP_QUEUE, QUEUE_KEYS.length, ...QUEUE_KEYS, LEASE_SECONDS);
}

const REPLY = `
  if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 0 then return end
  redis.call('HSET', KEYS[1], ARGV[2], ARGV[3])
  redis.call('HDEL', KEYS[1], ARGV[1])`;

/** Puts a reply in the place of its job, unless the run is over or another worker was quicker. */
export function storeReply(redis: Redis, { run, index }: Ticket, reply: Buffer): Promise<unknown> {
  return redis.eval(REPLY, 1, runKey(run), jobField(index), replyField(index), reply);
}
