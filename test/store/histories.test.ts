import { expect, onTestFinished, test, vi } from 'vitest';
import { LiveClosure } from '../../src/statements/closure/live-closure.js';
import { randomChanges } from '../library/random-changes.js';
import { open, PREFIXES } from '../library/turtle.js';
import { newDirectory, openStore, quadsOf, rowsOf } from './states.js';

const HISTORIES = Number(process.env.OXOWL_HISTORIES ?? 10);
const STEPS = 25;

async function run(seed) {
  const { options, chance, first, documentOf, change } = randomChanges(seed);
  let present = first;
  const directory = newDirectory();
  let kb = await openStore(directory, { writable: true, ...options });
  await kb.load({ text: PREFIXES + documentOf(present) }, { defer: true });
  const log = [documentOf(present)];

  for (let step = 0; step < STEPS; step++) {
    const { next, operations } = change(present);
    // This one changes nothing, but shows the engine a state that may never be committed.
    if (chance(0.15)) operations.splice(1, 0, 'DELETE WHERE { ?s :none ?o }');
    log.push(operations.join(' ; '));
    const failure = await kb.update(PREFIXES + log.at(-1)).then(
      () => undefined,
      (error) => error,
    );
    const context = `seed ${seed}, ${JSON.stringify(options)}\n${log.join('\n')}`;
    if (failure) {
      expect(failure.code, `${failure.stack}\n${context}`).toMatch(/inconsistent|no-extension/);
      const isMidway = operations[1]?.includes(':none');
      if (!isMidway)
        await expect((await open(documentOf(next), options)).materialize(), context).rejects.toMatchObject({
          code: failure.code,
        });
    } else present = next;

    if (chance(0.1)) {
      await kb.close();
      kb = await openStore(directory, { writable: true, ...options });
    }
    const fresh = await open(documentOf(present), options);
    if ((await fresh.check()).answer === 'inconsistent') continue;
    const unlabelled = (lines) => lines.map((line) => line.replace(/_:\S+/g, '_')).sort();
    expect(unlabelled(await quadsOf(kb)), context).toEqual(unlabelled(await quadsOf(fresh)));
    if (chance(0.4)) expect(unlabelled(await rowsOf(kb)), context).toEqual(unlabelled(await rowsOf(fresh)));
    const codes = ({ warnings }) =>
      warnings
        .map(({ code }) => code)
        .filter((code) => code !== 'not-materialized')
        .sort();
    expect(codes(kb), context).toEqual(codes(fresh));
    await fresh.close();
  }
  await kb.close();
}

test('any sequence of inserts and deletes gives what reasoning from scratch gives', {
  timeout: 30_000 + HISTORIES * 3000,
}, async () => {
  const follow = vi.spyOn(LiveClosure.prototype, 'follow');
  onTestFinished(() => follow.mockRestore());
  const first = Number(process.env.OXOWL_SEED ?? 0);
  for (let seed = first; seed < first + HISTORIES; seed++) await run(seed);
  const incremental = follow.mock.settledResults.filter(({ value }) => value === true);
  expect(incremental.length).toBeGreaterThan((HISTORIES * STEPS) / 8);
});
