import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { counted } from '../../base/wording.js';
import { wholeNumber, withExamples } from '../common-options.js';
import { withRedisPassword } from '../credentials.js';
import { Run } from '../run.js';

interface Options {
  readonly redis: string;
  readonly threads?: number;
}

async function work(run: Run, { redis, threads = availableParallelism() }: Options): Promise<string> {
  const { joinCluster } = await import('../../library/built-in-plugins.js');
  const worker = await joinCluster(withRedisPassword(redis), threads, (line) => run.terminal.note(line));
  // A second signal ends the process at once.
  const signalled = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  run.terminal.note(`taking jobs from ${worker.name} on ${counted(threads, 'thread')}`);
  await signalled;
  await worker.stop();
  return 'stopped';
}

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('reason for materialize --redis on other machines, until it is stopped')
    .requiredOption('--redis <url>', 'the Redis server of the cluster; $OXOWL_REDIS_PASSWORD is its password')
    .option('--threads <count>', 'how many jobs to work on at once; by default one a core', wholeNumber(1, 9999));
  withExamples(command, ['oxowl worker --redis redis://queue.example.org:6379']).action((options: Options) =>
    Run.to({ keys: true, defaults: true }, (run) => work(run, options)),
  );
}
