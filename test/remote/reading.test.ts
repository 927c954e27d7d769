import { expect, test } from 'vitest';
import { folderWith } from '../cli/oxowl.js';
import { PREFIXES } from '../server/serving.js';
import { asserted, cats, EX, INFERRED, lines, mockStore } from './mock-store.js';

const isPage = (text: string): boolean => /SELECT (DISTINCT )?\?s .*OFFSET/.test(text);
const MIXED = `:a :p :b . :g1 { :c :p :d } :g2 { :e :p "f"@en } <${INFERRED}> { :stale :p :x }`;

test.each([false, true])('each asserted statement is read once, and no inference (union: %s)', async (union) => {
  const kb = await (await mockStore(MIXED, { union })).open();
  expect(await asserted(kb)).toEqual(['a p b', 'c p d', 'e p f']);
  expect(kb.size).toBe(3);
});

test('a triple of a separate default graph is read even if the inferred graph has it too', async () => {
  const mock = await mockStore(`:a :p :b . <${INFERRED}> { :a :p :b , :c }`);
  expect(await asserted(await mock.open())).toEqual(['a p b']);
});

test('only the chosen graphs are read', async () => {
  const mock = await mockStore(MIXED);
  expect(await asserted(await mock.open({ graphs: [`${EX}g1`] }))).toEqual(['c p d']);
  expect(await asserted(await mock.open({ graphs: ['default', `${EX}g2`] }))).toEqual(['a p b', 'e p f']);
  expect(await asserted(await mock.open({ inferredGraph: `${EX}g1` }))).toEqual(['a p b', 'e p f']);
});

test.each([
  [`${EX}g3`, /no statements in the graph <http:\/\/example.org\/g3>/],
  [INFERRED, /is for inferences/],
  [`${EX}g1> } DROP ALL #`, /absolute IRI/],
])('choosing the graph %s is refused', async (graph, message) => {
  const refusal = { code: 'usage', message: expect.stringMatching(message) };
  await expect((await mockStore(MIXED)).open({ graphs: [graph] })).rejects.toMatchObject(refusal);
});

test('a schema in a file applies to the data of the store', async () => {
  const files = [`${folderWith({ 's.ttl': `${PREFIXES} :p rdfs:range :Thing2 .` })}/s.ttl`];
  const kb = await (await mockStore(':a :p :b .')).open({}, { files });
  expect(lines((await kb.materialize()).quads)).toEqual(['b type Thing2']);
});

test('results that are cut short without an error lose nothing, in the list of graphs neither', async () => {
  const graphs = Array.from({ length: 12 }, (_, n) => `:g${n} { :s :p ${n} }`).join(' ');
  const mock = await mockStore(`${cats(30)} ${graphs}`, { maxRows: 5 });
  expect(await asserted(await mock.open())).toEqual(lines(mock.store.match()));
});

test('a large graph is read whole, one predicate at a time', async () => {
  const objects = Array.from({ length: 25_001 }, (_, n) => n).join(',');
  const mock = await mockStore(`:g { :s :p ${objects} ; <urn:q$&> ${objects} }`);
  expect((await mock.open()).size).toBe(50_002);
  expect(mock.requests.filter(({ text }) => isPage(text))).toHaveLength(2);
});

test('a store whose order differs from page to page is made to sort', async () => {
  const mock = await mockStore(cats(30), {
    maxRows: 7,
    intercept: ({ text, serve, response }) =>
      isPage(text) && !text.includes('ORDER') && response.end(serve(text.replace('OFFSET', 'ORDER BY RAND() OFFSET'))),
  });
  expect(await asserted(await mock.open())).toEqual(lines(mock.store.match()));
});

test('a store that ignores OFFSET, or never sends a row that it counts, is an error', async () => {
  for (const distort of [
    (text) => text.replace(/OFFSET \d+/, ''),
    (text) => text.replace('FILTER', `FILTER (?s != <${EX}cat3>) FILTER`),
  ]) {
    const mock = await mockStore(cats(9), {
      maxRows: 4,
      intercept: ({ text, serve, response }) => isPage(text) && response.end(serve(distort(text))),
    });
    await expect(mock.open()).rejects.toMatchObject({
      code: 'io',
      message: expect.stringMatching(/not be read whole/),
    });
  }
});

test('a deletion and an insertion between two pages lose no other triple', async () => {
  const mock = await mockStore(cats(9), { maxRows: 4 });
  let pages = 0;
  mock.faults.intercept = ({ text, serve, response }) => {
    if (!isPage(text)) return false;
    if (++pages === 2) mock.update('DELETE DATA { :cat0 a :Cat } ; INSERT DATA { :zoe a :Cat }');
    return response.end(serve(text.includes('ORDER') ? text : text.replace('OFFSET', 'ORDER BY ?s OFFSET')));
  };
  expect(await asserted(await mock.open())).toEqual(lines(mock.store.match()));
});

test('a graph that grows after it was read is read again, but not for ever', async () => {
  const mock = await mockStore(':a :p :b . :g { :c :p :d }');
  let changes = 1;
  mock.faults.intercept = ({ text }) => {
    if (isPage(text) && text.includes('VALUES') && changes-- > 0) mock.update(`INSERT DATA { :a :q ${changes} }`);
  };
  expect(await asserted(await mock.open())).toEqual(['a p b', 'a q 0', 'c p d']);
  changes = 100;
  await expect(mock.open()).rejects.toThrow(/changed while it was read/);
});

test.each([
  ['answers 503', (response) => response.writeHead(503).end()],
  ['drops the connection', (response) => response.destroy()],
  ['stops in the middle of its JSON', (response, body) => response.end(body.slice(0, -9))],
  [
    'runs out of time and counts 0',
    (response) =>
      response
        .writeHead(200, { 'x-sql-state': 'S1TAT' })
        .end('{"results":{"bindings":[{"n":{"type":"literal","value":"0"}}]}}'),
  ],
])('a store that now and then %s is asked again', async (_, fail) => {
  let calls = 0;
  const mock = await mockStore(cats(9), {
    maxRows: 4,
    intercept: ({ response, serve }) => ++calls % 2 === 0 && fail(response, serve()),
  });
  expect(await asserted(await mock.open())).toEqual(lines(mock.store.match()));
});

test('a store that refuses large results is asked for smaller ones', async () => {
  const mock = await mockStore(cats(1000), {
    intercept: ({ serve, response }) =>
      JSON.parse(serve()).results.bindings.length > 300 && response.writeHead(503).end(),
  });
  expect((await mock.open()).size).toBe(1001);
});

const RESTRICTION = `:schema { [ owl:onProperty :has ; owl:someValuesFrom :Cat ] rdfs:subClassOf :Owner . _:pet a :Cat }
  :data { :ann :has _:pet . :bob :has [ a :Dog ] } _:g { :eve :has _:pet } :joe :has _:pet .`;
const OWNERS = ['ann type Owner', 'eve type Owner', 'joe type Owner'];
const owners = async (kb) => lines((await kb.materialize()).quads).filter((line) => line.endsWith('type Owner'));

test('blank nodes keep their identity across graphs, though labels hold for one response', async () => {
  expect(await owners(await (await mockStore(RESTRICTION, { relabels: true })).open())).toEqual(OWNERS);
});

test('blank nodes with stable labels are read across pages', async () => {
  expect(await owners(await (await mockStore(RESTRICTION, { maxRows: 3 })).open())).toEqual(OWNERS);
});

test.each([2, 5, 7])('blank nodes whose labels start anew on each page of %i are never mixed up', async (maxRows) => {
  const mock = await mockStore(RESTRICTION, { maxRows, relabels: true });
  await expect(mock.open()).rejects.toThrow(/statements with blank nodes do not come in one response/);
});

test('labels that fit from page to page by chance are not trusted', async () => {
  const mock = await mockStore('_:a :p 1 , 3 . _:b :p 2 . _:c :p 4 .', { maxRows: 3, relabels: true });
  mock.faults.intercept = ({ text, serve, response }) =>
    isPage(text) && !text.includes('ORDER') && response.end(serve(text.replace('OFFSET', 'ORDER BY ?o OFFSET')));
  await expect(mock.open()).rejects.toThrow(/labels of one response/);
});

test('a union cannot show what its default graph shares with a context, and that is said', async () => {
  const trig = ':one a <urn:oxowl:Context> . :a :p :b . :one { :a :p :b , :c }';
  expect((await (await mockStore(trig, { union: true })).open()).warnings).toMatchObject([
    { code: 'union-default-graph', incomplete: true },
  ]);
  expect(await (await mockStore(trig)).open()).toMatchObject({ size: 4, warnings: [] });
});

test('an empty store gets a warning', async () => {
  expect((await (await mockStore('')).open()).warnings).toMatchObject([{ code: 'empty-input' }]);
});
