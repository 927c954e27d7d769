import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Runs a whole process, and returns its wall time and its peak memory. */
export function measure(runner, scratch) {
  const { command, output, exit = 0 } = Array.isArray(runner) ? { command: runner } : runner;
  const stdout = output === undefined ? 'ignore' : openSync(output, 'w');
  const peak = join(scratch, 'peak');
  const start = performance.now();
  const { status, stderr, error } = spawnSync('/usr/bin/time', ['-q', '-f', '%M', '-o', peak, ...command], {
    stdio: ['ignore', stdout, 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (output !== undefined) closeSync(stdout);
  if (error) throw new Error(`cannot run GNU time (apt-get install time): ${error.message}`);
  if (status !== exit) throw new Error(`exit ${status}: ${command.join(' ')}\n${stderr}`);
  return { seconds, megabytes: Number(readFileSync(peak, 'utf8')) / 1024 };
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
