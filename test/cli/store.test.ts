import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { PREFIXES } from '../library/turtle.js';
import { folderWith, oxowl, PACKAGE } from './oxowl.js';

const ANIMALS = ['query', '--store', 'db', '--format', 'csv', '-q', 'SELECT ?x { ?x a :Animal }'];
const RELOAD = ['load', 'pets.ttl', '--store', 'db', '--graph', 'http://example.org/pets', '--replace'];
const NIGHTLY = ['materialize', '--store', 'db', '--diff', 'diff.rdfp'];
const typed = (name) =>
  `<http://example.org/${name}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/Animal>`;

function pets() {
  const folder = folderWith({ 'schema.ttl': `${PREFIXES} :Cat rdfs:subClassOf :Animal ; owl:disjointWith :Dog .` });
  const run = (args) => oxowl(args, folder);
  const reload = (turtle) => {
    writeFileSync(join(folder, 'pets.ttl'), PREFIXES + turtle);
    return run(RELOAD);
  };
  return { folder, run, reload, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

test('nightly runs retract, report, rest when nothing changed, and keep the last result when they fail', async () => {
  const { run, reload, read } = pets();
  await run(['load', 'schema.ttl', '--store', 'db']);
  expect((await reload(':tom a :Cat .')).stderr).toMatch(/^1 statement added and 0 statements removed/);
  expect(await run(NIGHTLY)).toMatchObject({ code: 0, stdout: '' });

  await reload(':kit a :Cat .');
  expect(await run(ANIMALS)).toMatchObject({
    stdout: 'x\r\nhttp://example.org/kit\r\n',
    stderr: expect.stringMatching(/warning: .*materialize/),
  });
  expect((await run(NIGHTLY)).stderr).toMatch(/^1 inferred triple added and 1 triple removed/);
  const patch = `TX .\nD ${typed('tom')} <urn:oxowl:inferred> .\nA ${typed('kit')} <urn:oxowl:inferred> .\nTC .\n`;
  expect(read('diff.rdfp')).toBe(patch);

  await reload(':kit a :Cat, :Dog .');
  const manifest = read('db/store.json');
  expect(await run(NIGHTLY)).toMatchObject({ code: 1, stderr: expect.stringMatching(/inconsistent/) });
  expect([read('diff.rdfp'), read('db/store.json')]).toEqual([patch, manifest]);

  await reload(':kit a :Cat .');
  expect(await run([...NIGHTLY, '-o', '-'])).toMatchObject({ code: 0, stdout: `${typed('kit')} .\n` });
  expect((await run(NIGHTLY)).stderr).toMatch(/^nothing changed/);
  expect(read('diff.rdfp')).toBe('TX .\nTC .\n');
  expect((await run([...NIGHTLY, '--tautologies'])).stderr).toMatch(/added and 0 triples removed/);
  expect((await run(['explain', '--store', 'db', '--triple', ':kit a :Animal'])).stdout).toMatch(/pets\.ttl/);
});

test.each([
  [['check'], /give files, or --store/],
  [['check', 'schema.ttl', '--store', 'db'], /not both/],
  [['materialize', '--store', 'db'], /no store here/],
  [['materialize', 'schema.ttl', '--diff', 'diff.rdfp'], /add --store/],
  [['load', 'typo.ttl', '--store', 'db'], /typo\.ttl/],
])('%j is refused, and makes no store', async (args, message) => {
  const { folder, run } = pets();
  expect(await run(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(folder, 'db'))).toBe(false);
});

test.skipIf(process.platform === 'win32')('a load that runs out of room says so, and loses nothing', async () => {
  const { folder, run, reload } = pets();
  await run(['load', 'schema.ttl', '--store', 'db']);
  await reload(':tom a :Cat .');
  writeFileSync(join(folder, 'pets.ttl'), `${PREFIXES} :kit a :Cat ; :says "${'meow '.repeat(20_000)}" .`);
  const limited = ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, resolve(PACKAGE.bin.oxowl), ...RELOAD];
  expect(spawnSync('sh', limited, { cwd: folder, encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/db: cannot write it: .*size limit/),
  });
  expect((await run(ANIMALS)).stdout).toBe('x\r\nhttp://example.org/tom\r\n');
});
