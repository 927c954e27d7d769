import { createServer, request as forward } from 'node:http';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { KnowledgeBase } from '../../src/index.js';
import { SparqlClient } from '../../src/remote/client.js';
import { folderWith, oxowl, start } from '../cli/oxowl.js';
import { asserted, cats, EX, INFERRED, lines, SPARQL_PREFIXES } from '../remote/mock-store.js';
import { PREFIXES } from '../server/serving.js';
import { freePorts, startDaemon } from './daemon.js';

const MAX_ROWS = 100;
const [sqlPort, port] = await freePorts(2);
const url = `http://127.0.0.1:${port}/sparql`;
/** What a new database has. */
const login = { user: 'dba', password: 'dba' };
const target = { url, updateUrl: `${url}-auth`, ...login };
const client = new SparqlClient(target);
const INI = `[Database]
DatabaseFile = data.db
TransactionFile = data.trx
[Parameters]
ServerPort = 127.0.0.1:${sqlPort}
DisableUnixSocket = 1
CaseMode = 2
MaxSortedTopRows = ${MAX_ROWS}
[HTTPServer]
ServerPort = 127.0.0.1:${port}
ServerThreads = 10
[SPARQL]
ResultSetMaxRows = ${MAX_ROWS}
`;

const update = (text: string) => client.update(SPARQL_PREFIXES + text, new Pace());
/** Virtuoso takes blank nodes only in a template, which is slow. */
const insert = (turtle: string, graph = ':data') =>
  update(
    /[[(]/.test(turtle)
      ? `INSERT { GRAPH ${graph} { ${turtle} } } WHERE {}`
      : `INSERT DATA { GRAPH ${graph} { ${turtle} } }`,
  );
const count = (pattern: string) => client.count(pattern.replace(/(?<= ):(\w+)/g, `<${EX}$1>`), new Pace());
const inferred = () => client.size(INFERRED, new Pace());
const graphs = async () =>
  (await client.select('SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }', ['g'], new Pace()))
    .map(({ g }) => g.value)
    .filter((iri) => /example|oxowl/.test(iri))
    .sort();
const open = () => KnowledgeBase.open({ endpoint: { url } });

let virtuoso: Awaited<ReturnType<typeof startDaemon>>;
beforeAll(async () => {
  virtuoso = await startDaemon('virtuoso-t', ['-f', '-c', 'virtuoso.ini'], /Server online/, { 'virtuoso.ini': INI });
  vi.stubEnv('OXOWL_TO_USER', login.user);
  vi.stubEnv('OXOWL_TO_PASSWORD', login.password);
});
afterAll(() => virtuoso?.stop());
beforeEach(async () => {
  for (const graph of await graphs()) await update(`DROP SILENT GRAPH <${graph}>`);
});

/** A way to Virtuoso that shows each request to `isLost` first. If that says so, the response does not get back. */
async function proxy(isLost: (text: string) => boolean): Promise<string> {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray().catch(() => []));
    const loses = isLost(decodeURIComponent(body.toString()));
    const { method, headers, url: path } = request;
    forward({ host: '127.0.0.1', port, method, headers, path, agent: false }, (answer) => {
      if (loses) answer.resume().on('end', () => response.destroy());
      else answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    })
      .on('error', () => response.destroy())
      .end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/sparql`;
}

test('the command reads past the limit on rows, and a second run reads neither the first nor the system graphs', async () => {
  await insert(cats(450));
  expect(await client.select(`SELECT * { GRAPH <${EX}data> { ?s ?p ?o } }`, [], new Pace())).toHaveLength(MAX_ROWS);
  const args = ['materialize', '--from', url, '--to', `${url}-auth`];
  expect((await oxowl(args)).stderr).toMatch(/^450 triples inferred from 451 statements and published in [\d.]+ s\n$/);
  expect(await inferred()).toBe(450);
  await update('DELETE DATA { GRAPH :data { :cat7 a :Cat } }');
  expect((await oxowl(args)).stderr).toMatch(/^449 triples inferred from 450 statements/);
  expect(await count(`GRAPH <${INFERRED}> { :cat7 ?p ?o }`)).toBe(0);
  expect(await graphs()).toEqual([`${EX}data`, INFERRED]);
});

test('more graphs than a result has rows are all read', async () => {
  await update(`INSERT DATA { ${Array.from({ length: 230 }, (_, n) => `GRAPH :g${n} { :s :p :o${n} }`).join(' ')} }`);
  expect(new Set(await asserted(await open())).size).toBe(230);
});

test('blank nodes are read across pages, and what follows about them lands on them', async () => {
  await insert(`[ owl:onProperty :has ; owl:someValuesFrom :Cat ] rdfs:subClassOf :Owner . :has owl:inverseOf :of .
    ${'[ :has [ a :Cat ] ] . [ :has [ a :Dog ] ] . '.repeat(30)}`);
  expect(await (await open()).publish(target)).toMatchObject({ inferred: 90, warnings: [] });
  const pattern = `GRAPH :data { ?who :has ?pet . ?pet a :Cat } GRAPH <${INFERRED}> { ?who a :Owner . ?pet :of ?who }`;
  expect([await count(pattern), await inferred()]).toEqual([30, 90]);
});

test('numbers that Virtuoso prints alike keep all their digits, so a key does not merge them', async () => {
  const doubles = [
    '1.0000001',
    '1.0000002',
    '1.2345678901234567',
    '0.30000000000000004',
    '1.234567890123456e-30',
    'INF',
  ];
  await insert(`:Probe owl:hasKey ( :at ) . :f :at "1.2345678"^^xsd:float . :t :name "x" , "x"^^xsd:string .
    ${doubles.map((value, n) => `:p${n} a :Probe ; :at "${value}"^^xsd:double .`).join(' ')}`);
  const kb = await open();
  expect((await asserted(kb)).filter((line) => / (at|name) /.test(line))).toEqual([
    'f at 1.2345678',
    ...doubles.map((value, n) => `p${n} at ${value}`),
    't name x',
  ]);
  expect(lines((await kb.materialize()).quads)).toEqual([]);
});

test('files are published with their text intact, though Virtuoso keeps one of 1 and 1.0', async () => {
  const text = '" } } ; DROP ALL # \\u0022 é😀\n\u0001';
  const turtle = `${PREFIXES} :p rdfs:subPropertyOf :q . :s :p ${JSON.stringify(text)} . :n :p 1 , 1.0 . [] :p [ :p :o ] .`;
  const kb = await KnowledgeBase.open({ files: [`${folderWith({ 'data.ttl': turtle })}/data.ttl`] });
  const { warnings } = await kb.publish({ ...target, inferredGraph: `${EX}out` });
  expect(warnings.map(({ code }) => code)).toEqual(['new-blank-nodes', 'merged-literals']);
  expect(await asserted(await open())).toContain(`s q ${text}`);
  expect(await count('GRAPH :out { ?a :q ?b . ?b :q :o }')).toBe(1);
});

test('updates that are repeated after a lost response neither empty the graph nor double a node', async () => {
  const seen = new Set();
  const lossy = await proxy((text) => /^update=(COPY|INSERT|DELETE \{)/.test(text) && seen.size < seen.add(text).size);
  await insert(':old a :Animal', `<${INFERRED}>`);
  const kb = await KnowledgeBase.open({
    files: [`${folderWith({ 'd.ttl': `${PREFIXES} ${cats(3)} [] a :Cat .` })}/d.ttl`],
  });
  await kb.publish({ url: `${lossy}-auth`, ...login });
  expect([await inferred(), await graphs()]).toEqual([4, [INFERRED]]);
});

test('a triple that Virtuoso refuses leaves the old graph', async () => {
  await insert(':old a :Animal', `<${INFERRED}>`);
  const folder = folderWith({
    'd.ttl': `${PREFIXES} ${cats(1500)} :p rdfs:subPropertyOf :q . :z :p ${'9'.repeat(30)} .`,
  });
  const { code, stderr } = await oxowl(['materialize', 'd.ttl', '--to', url, '--update-url', `${url}-auth`], folder);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/Invalid integer value.*The inferred graph is as it was/)]);
  expect([await inferred(), await graphs()]).toEqual([1, [INFERRED]]);
});

test.each([
  ['SIGINT', 1],
  ['SIGKILL', 3],
])(
  'a run that gets %s while it publishes leaves the old graph, and the next one leaves nothing else',
  async (signal, left) => {
    await insert(':old a :Animal', `<${INFERRED}>`);
    const folder = folderWith({ 'd.ttl': PREFIXES + cats(2500) });
    let batches = 0;
    const to = await proxy(
      (text) => /^update=INSERT DATA.*run\./.test(text) && ++batches === 2 && run.child.kill(signal) && false,
    );
    const run = start(['materialize', 'd.ttl', '--to', `${to}-auth`], folder);
    expect(await run.ended).toMatchObject({ signal, stderr: '' });
    expect([await inferred(), (await graphs()).length]).toEqual([1, left]);
    await (await KnowledgeBase.open({ files: [`${folder}/d.ttl`] })).publish(target);
    expect([await inferred(), await graphs()]).toEqual([2500, [INFERRED]]);
  },
);

test('two commands at once leave the whole result of one', async () => {
  const folder = folderWith({
    'a.ttl': PREFIXES + cats(1500),
    'b.ttl': PREFIXES + cats(1200).replaceAll(':cat', ':tom'),
  });
  const runs = await Promise.all(
    ['a.ttl', 'b.ttl'].map((file) => oxowl(['materialize', file, '--to', `${url}-auth`], folder)),
  );
  expect(runs).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect([1200, 1500]).toContain(await inferred());
  expect(await graphs()).toEqual([INFERRED]);
});

test('a wrong password, and an address that takes no updates, are errors before any input is read', async () => {
  const wrong = await oxowl(['materialize', 'missing.ttl', '--to', `${url.replace('//', '//dba:s3cret@')}-auth`]);
  expect(wrong).toMatchObject({
    code: 2,
    stderr: `error: ${url}-auth: the store does not accept the credentials (401)\n`,
  });
  const closed = await oxowl(['materialize', 'missing.ttl', '--to', url]);
  expect(closed).toMatchObject({ code: 2, stderr: expect.stringMatching(/to an update: .*(permission|denied)/i) });
});
