import type { Redis } from 'ioredis';
import { PREFIX } from './protocol.js';

/** The workers of all versions, each scored by when it last reported, on the clock of Redis. */
const ROSTER = `${PREFIX}:workers`;
const ABSENCE_SECONDS = 5;

export interface Member {
  readonly id: string;
  readonly version: string;
  readonly threads: number;
}

const now = async (redis: Redis): Promise<number> => Number((await redis.time())[0]);

export async function report(redis: Redis, member: Member): Promise<void> {
  const time = await now(redis);
  await redis
    .multi()
    .zadd(ROSTER, time, JSON.stringify(member))
    .zremrangebyscore(ROSTER, 0, time - ABSENCE_SECONDS)
    .expire(ROSTER, ABSENCE_SECONDS)
    .exec();
}

export async function leave(redis: Redis, member: Member): Promise<void> {
  await redis.zrem(ROSTER, JSON.stringify(member));
}

export async function members(redis: Redis): Promise<Member[]> {
  const entries = await redis.zrangebyscore(ROSTER, (await now(redis)) - ABSENCE_SECONDS, '+inf');
  return entries.map((entry) => JSON.parse(entry) as Member);
}
