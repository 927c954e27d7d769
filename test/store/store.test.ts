import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import * as files from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { KnowledgeBase } from '../../src/index.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { Statements } from '../../src/statements/statements.js';
import { StoreWriter } from '../../src/store/writer.js';
import { folderWith } from '../cli/oxowl.js';
import { open, PREFIXES, select } from '../library/turtle.js';
import { newDirectory, openStore, quadsOf, rowsOf, storeOf } from './states.js';

const CATS = ':Cat rdfs:subClassOf :Animal ; owl:disjointWith :Dog . :tom a :Cat .';
const FIXTURE = 'test/store/fixtures/format-1';
const animals = (kb) => select(kb, 'SELECT ?x { ?x a :Animal }');
const insert = (kb, name) => kb.update(`${PREFIXES} INSERT DATA { ${name} a :Cat }`);
const manyCats = (count, start = 'cat') => Array.from({ length: count }, (_, i) => `:${start}${i} a :Cat .`).join('\n');

function spyOn(target, method) {
  const spy = vi.spyOn(target, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

function copyOf(directory) {
  const copy = newDirectory();
  cpSync(directory, copy, { recursive: true });
  return copy;
}

describe('opening', () => {
  test.each([
    [
      'terms',
      String.raw`:a :n "007"^^xsd:int, "a\n\"é😀"@en-GB, "x"@ar--rtl, <<( :a :b "01"^^xsd:int )>>, <http://example.org/100%> .`,
      {},
    ],
    [
      'canonical names',
      ':id a owl:InverseFunctionalProperty . :b :id 1 ; :p :b . :g { :a :id 1 }',
      { sameAs: 'canonical' },
    ],
    ['contexts', `:c a ox:Context . :c { ${CATS} } :kit a :Cat .`, {}],
    ['defaults', `${CATS} :purring a ox:Default ; ox:prerequisite :Cat ; ox:conclusion :Purrer .`, {}],
    ['statements set aside', `${CATS} :kit a :Cat, :Dog .`, { keepGoing: true }],
  ])('a store with %s shows what its input shows, with no reasoning', async (_, trig, options) => {
    const fresh = await open('', options);
    await fresh.load({ text: PREFIXES + trig });
    const expected = [
      await quadsOf(fresh),
      await rowsOf(fresh),
      fresh.warnings,
      fresh.setAside,
      fresh.contexts,
      fresh.prefixes,
    ];
    const directory = await storeOf(trig, options);
    const reasoning = spyOn(Saturation, 'of');
    const kb = await openStore(directory);
    expect([await quadsOf(kb), await rowsOf(kb), kb.warnings, kb.setAside, kb.contexts, kb.prefixes]).toEqual(expected);
    expect(reasoning).not.toHaveBeenCalled();
    await kb.check();
    expect(reasoning).toHaveBeenCalled();
  });

  test('other options than the stored ones are reasoned with anew', async () => {
    const directory = await storeOf(':id a owl:InverseFunctionalProperty . :a :id 1 . :b :id 1 .');
    expect(await select(await openStore(directory), 'SELECT ?x { :a owl:sameAs ?x }')).toEqual([':b']);
    expect(await select(await openStore(directory, { keys: false }), 'SELECT ?x { :a owl:sameAs ?x }')).toEqual([]);
  });

  test('a stored gap in the reasoning is still named, and strict refuses it', async () => {
    const directory = await storeOf(':o owl:imports :elsewhere .');
    expect((await openStore(directory)).complete).toBe(false);
    await expect(animals(await openStore(directory, { strict: true }))).rejects.toMatchObject({ code: 'incomplete' });
  });

  test('a store of format 1 opens, and can be changed', async () => {
    const kb = await openStore(copyOf(FIXTURE), { writable: true });
    expect(kb.prefixes.get('')).toBe('http://example.org/');
    const complete = await openStore(FIXTURE, { lastComplete: true });
    expect(`${(await quadsOf(complete)).join('\n')}\n`).toBe(readFileSync(`${FIXTURE}.txt`, 'utf8'));
    expect(await select(complete, 'SELECT ?x { :bea :owns ?x . ?x a :Animal }')).toEqual(['_:d0_tom']);
    const { explanations } = await complete.explain(':kit a :Animal');
    expect(explanations[0].statements.map(({ file }) => file).sort()).toEqual(['an update', 'pets.trig']);
    await kb.update('INSERT DATA { :bea :owns [ a :Cat ] }');
    expect(await animals(kb)).toHaveLength(4);
  });
});

describe('a store that cannot be opened', () => {
  const refusal = (directory, options = {}) =>
    KnowledgeBase.open({ directory, ...options }).then(
      () => 'opened',
      (error) => `${error.code}: ${error.message}`,
    );

  test('a changed bit or a cut anywhere is damage', async () => {
    const directory = copyOf(FIXTURE);
    for (const name of readdirSync(directory)) {
      const path = join(directory, name);
      const bytes = readFileSync(path);
      for (let at = 0; at < bytes.length - 1; at += name === 'store.json' ? 7 : 61) {
        writeFileSync(
          path,
          bytes.map((byte, i) => (i === at ? byte ^ 0x40 : byte)),
        );
        expect(await refusal(directory), `${name} at ${at}`).toMatch(/^bad-store: .*damaged/);
        writeFileSync(path, bytes.subarray(0, at));
        expect(await refusal(directory), `${name} cut at ${at}`).toMatch(/^bad-store: .*damaged/);
      }
      rmSync(path);
      expect(await refusal(directory, { writable: true })).toMatch(/^bad-store: .*damaged: the file is missing/);
      writeFileSync(path, bytes);
    }
    expect(await refusal(directory)).toBe('opened');
  });

  test('a newer format, a foreign folder and a missing one are refused, and left alone', async () => {
    const newer = folderWith({ 'store.json': '{ "kind": "oxowl store", "format": 2 }' });
    expect(await refusal(newer, { writable: true })).toMatch(/^bad-store: .*format 2.*Upgrade/);
    const foreign = folderWith({ 'notes.txt': '' });
    expect(await refusal(foreign, { writable: true })).toMatch(/^bad-store: .*not an oxowl store/);
    expect(await refusal(join(foreign, 'notes.txt'))).toMatch(/^bad-store: .*not a folder/);
    expect(await refusal(join(foreign, 'db'), { writable: true, create: false })).toMatch(
      /^bad-store: .*no store here/,
    );
    expect([readdirSync(newer), readdirSync(foreign)]).toEqual([['store.json'], ['notes.txt']]);
  });

  test('a torn end of the journal is no damage', async () => {
    const directory = await storeOf(CATS);
    const journal = join(directory, 'journal-0');
    appendFileSync(journal, readFileSync(journal).subarray(0, 100));
    expect(await animals(await openStore(directory))).toEqual([':tom']);
    await insert(await openStore(directory, { writable: true }), ':kit');
    expect(await animals(await openStore(directory))).toEqual([':kit', ':tom']);
  });

  test.each([['db'], ['d'.repeat(150)]])(
    'there is one writer at a time, whatever the length of the path',
    async (name) => {
      const directory = join(folderWith({}), name);
      const tries = await Promise.allSettled([1, 2, 3].map(() => KnowledgeBase.open({ directory, writable: true })));
      expect(tries.map(({ reason }) => reason?.code ?? 'writer').sort()).toEqual(['locked', 'locked', 'writer']);
      const writer = tries.find(({ value }) => value).value;
      await writer.close();
      await expect(insert(writer, ':kit')).rejects.toMatchObject({ code: 'usage' });
      await expect(insert(await openStore(directory), ':kit')).rejects.toMatchObject({ code: 'usage' });
      expect(readdirSync(directory)).toEqual(['store.json']);
    },
  );
});

describe('data that waits', () => {
  test('it is reasoned about in memory, unless the last complete state is asked for', async () => {
    const directory = await storeOf(CATS);
    const served = await openStore(directory, { lastComplete: true });
    const writer = await openStore(directory, { writable: true });
    await writer.load({ text: PREFIXES + CATS.replace(':tom', ':kit'), replace: true }, { defer: true });
    expect(await animals(await openStore(directory))).toEqual([':kit']);
    expect(await animals(await openStore(directory, { lastComplete: true }))).toEqual([':tom']);
    expect(await served.isStale()).toBe(false);
    expect(await writer.refresh()).toMatchObject({ changed: true, added: 1, removed: 1 });
    expect(await served.isStale()).toBe(true);
    expect(await animals(served)).toEqual([':tom']);
    expect(await writer.refresh()).toMatchObject({ changed: false });
  });

  test('another version of oxowl reasons again', async () => {
    const directory = await storeOf(CATS);
    const { writer, statements } = await StoreWriter.open(directory, false, new Pace());
    statements.notes = { ...statements.notes, reasoning: { ...statements.notes.reasoning, version: '0.0.1' } };
    await writer.commit(statements, statements.change(), new Pace());
    await writer.close();
    const kb = await openStore(directory, { writable: true });
    expect([(await kb.refresh()).changed, (await kb.refresh()).changed]).toEqual([true, false]);
  });
});

describe('writing', () => {
  test('a stream of inserts and deletes is compacted, in memory and on disk, under the eyes of readers', async () => {
    const directory = await storeOf(`${CATS} _:keep a :Cat .`);
    const kb = await openStore(directory, { writable: true });
    const kept = await animals(kb);
    const compacted = spyOn(Statements.prototype, 'compacted');
    let isWriting = true;
    const reading = (async () => {
      while (isWriting) expect([4, 904]).toContain((await KnowledgeBase.open({ directory })).size);
    })();
    for (let round = 0; round < 24; round++) {
      const graph = 'http://example.org/g';
      await kb.load({ text: PREFIXES + manyCats(900, `r${round}c`), graph });
      await kb.update('DROP GRAPH :g');
    }
    isWriting = false;
    await reading;
    expect(compacted).toHaveBeenCalled();
    expect(readdirSync(directory).reduce((sum, name) => sum + statSync(join(directory, name)).size, 0)).toBeLessThan(
      1.2e6,
    );
    expect([await animals(kb), await animals(await openStore(directory))]).toEqual([kept, kept]);
  });

  test.each([['write'], ['writeFile'], ['datasync']])(
    'a full disk at %s loses nothing, and writing can go on',
    async (method) => {
      const directory = await storeOf(CATS);
      const kb = await openStore(directory, { writable: true });
      await animals(kb);
      const handle = await files.open(join(directory, 'store.json'));
      await handle.close();
      const full = Object.assign(new Error('no space'), { code: 'ENOSPC', errno: -28 });
      spyOn(Object.getPrototypeOf(handle), method).mockRejectedValueOnce(full);
      await expect(insert(kb, ':lost')).rejects.toMatchObject({
        code: 'io',
        message: expect.stringMatching(/disk is full/),
      });
      expect([await animals(kb), await animals(await openStore(directory))]).toEqual([[':tom'], [':tom']]);
      await insert(kb, ':kit');
      expect(await animals(await openStore(directory))).toEqual([':kit', ':tom']);
    },
  );

  test('a store that was swapped under its writer is not written to', async () => {
    const directory = await storeOf(CATS);
    const kb = await openStore(directory, { writable: true });
    cpSync(await storeOf(`${CATS} :pip a :Cat .`), directory, { recursive: true });
    await expect(insert(kb, ':kit')).rejects.toMatchObject({ code: 'locked' });
    expect(await animals(await openStore(directory))).toEqual([':pip', ':tom']);
  });
});
