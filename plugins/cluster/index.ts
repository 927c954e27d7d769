import { nodeOnly } from '../../src/base/node-only.js';
import type { JobRunner } from '../../src/reasoner/decomposition/job.js';
import type { BuiltInPlugin } from '../../src/reasoner/extension-points.js';

/** Knowledge bases share their threads, which end by themselves when they are idle. */
const pools = new Map<number, JobRunner>();

/** How many jobs each cluster could take when last asked. Workers may join, so work is cut for a few at least. */
const clusterLanes = new Map<string, number>();
const MIN_CLUSTER_LANES = 8;

const loadThreads = (): Promise<typeof import('./thread-runner.js')> =>
  nodeOnly('reasoning on threads', import('./thread-runner.js'));
const loadDriver = (): Promise<typeof import('./driver.js')> => nodeOnly('a cluster', import('./driver.js'));

/** Loads the threads' code only when there are jobs. */
function onThreads(lanes: number): JobRunner {
  return {
    lanes,
    isEager: false,
    async run(jobs, pace) {
      const { ThreadRunner } = await loadThreads();
      const pool = pools.get(lanes) ?? new ThreadRunner(lanes, true);
      pools.set(lanes, pool);
      return pool.run(jobs, pace);
    },
  };
}

function onCluster(redis: string): JobRunner {
  return {
    lanes: Math.max(MIN_CLUSTER_LANES, clusterLanes.get(redis) ?? 0),
    isEager: true,
    run: async (jobs, pace) => (await loadDriver()).runOnCluster(redis, jobs, pace),
  };
}

/** Shares the tableau's work among threads, or among the workers of a Redis server. */
export const cluster: BuiltInPlugin = {
  name: 'cluster',
  async prepare({ redis }, pace) {
    if (redis !== undefined) clusterLanes.set(redis, await (await loadDriver()).countLanes(redis, pace));
  },
  runner({ threads = 1, redis }) {
    if (redis !== undefined) return onCluster(redis);
    return threads > 1 ? onThreads(threads) : undefined;
  },
};

/** Makes this process a worker of a cluster. */
export async function joinCluster(
  redis: string,
  threads: number,
  log: (line: string) => void,
): Promise<{ readonly name: string; stop(): Promise<void> }> {
  const { ThreadRunner } = await loadThreads();
  return (await nodeOnly('a cluster', import('./worker.js'))).startWorker(redis, new ThreadRunner(threads), log);
}
