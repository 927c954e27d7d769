import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { folderWith, oxowl } from '../cli/oxowl.js';
import { open, PREFIXES, select } from '../library/turtle.js';
import { serve } from '../server/serving.js';

const cats = (count: number, name = 'cat') =>
  Array.from({ length: count }, (_, i) => `:${name}${i} a :Cat .`).join('\n');
const GRAPH = 'http://example.org/g';

/** A folder with a store that has the schema, and ways to run a night in it. */
async function nights() {
  const cwd = folderWith({
    'schema.ttl': `${PREFIXES} :Cat rdfs:subClassOf :Pet ; owl:hasKey ( :chip ) . :chip a owl:DatatypeProperty .`,
  });
  const run = (line: string, ...more: string[]) => oxowl([...line.split(' '), '--store', 'db', ...more], cwd);
  const load = (trig: string, flags = '') => {
    writeFileSync(join(cwd, 'crm.trig'), PREFIXES + trig);
    return run(`load crm.trig --graph ${GRAPH} --replace ${flags}`.trim());
  };
  const files = () =>
    Object.fromEntries(
      readdirSync(join(cwd, 'db'))
        .filter((name) => !name.startsWith('lock'))
        .map((name) => [name, readFileSync(join(cwd, 'db', name), 'latin1')]),
    );
  await run('load schema.ttl');
  return { cwd, run, load, files };
}

test.each([
  [cats(80), 20, undefined],
  [cats(79), 20, 'shrinkage'],
  ['', 99, 'shrinkage'],
  [cats(100, 'other'), 0, 'mostly-replaced'],
  [cats(50), undefined, undefined],
  [cats(49), undefined, 'mostly-replaced'],
  [`${cats(100)} :small { :a :b 1 }`, 50, 'shrinkage'],
])('a replacement is judged by what each graph loses (%#)', async (text, maxShrink, code) => {
  const kb = await open(`:g { ${cats(100)} } :small { :a :b 1, 2, 3 }`);
  const loading = kb.load({ text: PREFIXES + text, syntax: 'trig', graph: GRAPH, replace: true, maxShrink });
  const codes = await loading.then(
    ({ warnings }) => warnings.map((each) => each.code),
    (error) => [error.code],
  );
  expect(codes[0]).toBe(code);
  if (code === 'shrinkage') expect(kb.size).toBe(103);
});

test('a cut export leaves the store untouched, and a graph that it lacks is named', async () => {
  const { load, files } = await nights();
  await load(`${cats(10)} :south { :b a :Cat }`);
  const before = files();
  expect(await load(cats(4), '--max-shrink 50')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('from 10 statements to 4'),
  });
  expect(files()).toEqual(before);
  expect((await load(cats(10))).stderr).toMatch(
    /warning: the graph <\S+south> was not replaced, and keeps 1 statement/,
  );
});

test.each(['changes.rdfp', 'changes.rdfp.gz'])('%s gains whole transactions, and none from a retry', async (name) => {
  const { cwd, run, load } = await nights();
  const patch = () => {
    const bytes = readFileSync(join(cwd, name));
    return (name.endsWith('gz') ? gunzipSync(bytes) : bytes).toString().replace(/ .*/g, '').split('\n').join(' ');
  };
  await load(cats(2));
  cpSync(join(cwd, 'db'), join(cwd, 'before'), { recursive: true });
  await run(`materialize --diff-append ${name}`);
  await run(`materialize --diff-append ${name}`);
  // As after a kill between the patch and the commit.
  await oxowl(['materialize', '--store', 'before', '--diff-append', name], cwd);
  expect(patch()).toBe('TX A A TC ');
  await load(cats(1));
  await run(`materialize --diff-append ${name}`);
  expect(patch()).toBe('TX A A TC TX D TC ');
});

test('a file that is no patch is not appended to, and nothing is committed', async () => {
  const { run, load, files } = await nights();
  await load(cats(1));
  const before = files();
  expect(await run('materialize --diff-append schema.ttl')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not an RDF Patch'),
  });
  expect(files()).toEqual(before);
});

test('a store remembers --max-group, and its last good state outlives a mass merge', async () => {
  const { cwd, run, load } = await nights();
  await load(cats(2));
  await run('materialize --max-group 2');
  const server = await serve(['--store', 'db'], cwd);
  const { dataWaits, materialized } = await server.health();
  expect([dataWaits, Date.now() - Date.parse(materialized) < 600_000]).toEqual([false, true]);

  await load(cats(3).replaceAll(' .', ' ; :chip "0" .'));
  expect((await run('materialize --max-group 2')).code).toBe(1);
  expect((await run('validate')).stdout).toContain('1 large group');
  expect((await run('query', '-q', 'ASK {}')).code).toBe(1);
  expect(await server.health()).toMatchObject({ dataWaits: true, materialized });
  expect(
    (await run('query --last-complete --format csv', '-q', 'SELECT (COUNT(*) AS ?n) { ?x a :Pet }')).stdout,
  ).toMatch(/n\s+2/);
  expect((await run('materialize --last-complete')).stdout.match(/Pet/g)).toHaveLength(2);
  expect(await run('materialize')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('with --max-group, and this run is without'),
  });
});

test('the server refuses a PUT that shrinks its graph too much', async () => {
  const cwd = folderWith({ 'data.ttl': PREFIXES + cats(10) });
  const { send, values } = await serve(['data.ttl', '--allow-update', '--max-shrink', '60'], cwd);
  const put = (count: number) =>
    send('PUT', '/store?default', { 'content-type': 'text/turtle' }, PREFIXES + cats(count));
  expect((await put(3)).status).toBe(409);
  expect(await values('SELECT ?x { ?x a :Cat }')).toHaveLength(10);
  expect(await put(4)).toMatchObject({
    status: 204,
    headers: { 'oxowl-warnings': expect.stringContaining('removed') },
  });
});

test('compacting leaves no trace of what was removed, in statements or in warnings', async () => {
  const { cwd, run, load, files } = await nights();
  const group = cats(12).replaceAll(' .', ' ; :chip "c" .');
  await load(`${group} :secretName a :Cat ; :chip "c" ; :says "secret words" .`);
  await run('materialize');
  await load(
    `${group} :a0secret a :Cat ; :chip "c", "secret chip" . :b a :Cat ; :chip "secret chip" . :cat1 :says 1 .`,
  );
  expect(await run('compact')).toMatchObject({ code: 2, stderr: expect.stringContaining('materialize') });
  await run('materialize');
  const kb = await KnowledgeBase.open({ directory: join(cwd, 'db'), writable: true });
  await kb.update('DELETE DATA { GRAPH :g { :a0secret a :Cat ; :chip "c", "secret chip" . :b :chip "secret chip" } }');
  await kb.close();
  expect(Object.values(files()).join('')).toContain('secret');
  const { stdout } = await run('materialize --all --last-complete');
  expect((await run('compact')).code).toBe(0);
  expect(Object.values(files()).join('')).not.toContain('secret');
  expect((await run('materialize --all --last-complete')).stdout.split('\n').sort()).toEqual(stdout.split('\n').sort());
  expect((await run('materialize')).stderr).toContain('nothing changed');
});

test('a server that holds the lock compacts the store itself, if it takes updates', async () => {
  const { cwd, load, files } = await nights();
  await load(':tom :says "secret" .');
  const reader = await serve(['--store', 'db'], cwd);
  expect((await reader.send('POST', '/compact')).status).toBe(403);
  const { send, update } = await serve(['--store', 'db', '--allow-update'], cwd);
  await update(`DROP GRAPH <${GRAPH}>`);
  expect((await send('POST', '/compact')).status).toBe(204);
  expect(Object.values(files()).join('')).not.toContain('secret');
});

test('a store of format 1 is whole after compacting, and takes the new options', async () => {
  const directory = join(folderWith({}), 'db');
  cpSync('test/store/fixtures/format-1', directory, { recursive: true });
  const everything = async () =>
    select(await KnowledgeBase.open({ directory }), 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }');
  const before = await everything();
  const kb = await KnowledgeBase.open({ directory, writable: true, maxGroup: 100 });
  expect((await kb.status()).materialized).toBe(null);
  await kb.refresh();
  await kb.compact();
  await kb.close();
  expect(before.length).toBeGreaterThan(5);
  expect(await everything()).toEqual(before);
});
