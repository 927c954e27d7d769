import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { select } from '../library/turtle.js';
import { Random } from '../oracle/random.js';
import { openStore, storeOf } from './states.js';

const KILLS = Number(process.env.OXOWL_KILLS ?? 8);
const MODES = ['load', 'materialize', 'update', 'compact'];
const SCHEMA = ':Cat rdfs:subClassOf :Animal .';

/** Starts a writer, and waits until it has printed so many lines. */
async function startWriter(directory, mode, first, lineCount) {
  const args = ['test/store/writer-process.js', directory, mode, first];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'close');
  let output = '';
  await new Promise((resolve) => {
    child.stdout.on('data', (chunk) => {
      output += chunk;
      if (output.split('\n').length > lineCount) resolve();
    });
    ended.then(resolve);
  });
  return async () => {
    child.kill('SIGKILL');
    expect((await ended)[1]).toBe('SIGKILL');
    return output.split('\n').slice(1, -1).map(Number);
  };
}

/** The number of whole batches in a store. */
async function batchesIn(directory, options) {
  const kb = await KnowledgeBase.open({ directory, ...options });
  const kept = await select(kb, 'SELECT ?log { ?log :is :kept }');
  expect(kept).toEqual(kept.map((_, number) => `:log${number}`).sort());
  const last = kept.length === 0 ? [] : [`:cat${kept.length - 1}`];
  expect(await select(kb, 'SELECT ?cat { ?cat a :Animal }')).toEqual(last);
  expect(await select(kb, 'SELECT ?cat { ?cat :says [] }')).toEqual(last);
  await kb.close();
  return kept.length;
}

test('a killed writer loses no acknowledged write, and leaves a store that opens', {
  timeout: 60_000 + KILLS * 10_000,
}, async () => {
  const random = new Random('kills');
  const directory = await storeOf(SCHEMA);
  let count = 0;
  for (let round = 0; round < KILLS; round++) {
    const kill = await startWriter(directory, MODES[round % MODES.length], count, random.between(1, 4));
    await sleep(random.between(0, 40));
    const acknowledged = count + (await kill()).length;
    count = await batchesIn(directory);
    // The write that was under way may have been committed.
    expect([acknowledged, acknowledged + 1], `round ${round}`).toContain(count);
    expect(await batchesIn(directory, { lastComplete: true })).toBeLessThanOrEqual(count);
  }
  expect(count).toBeGreaterThan(0);
});

test('a writer that never yields keeps its lock, and a dead one does not', async () => {
  const directory = await storeOf(SCHEMA);
  const kill = await startWriter(directory, 'busy', 0, 1);
  await expect(openStore(directory, { writable: true })).rejects.toMatchObject({ code: 'locked' });
  await kill();
  expect((await openStore(directory, { writable: true })).size).toBe(1);
});
