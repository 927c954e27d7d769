import { DataFactory, Parser } from 'n3';
import { expect, test } from 'vitest';
import { KnowledgeBase, materialize } from '../../src/index.js';
import { PREFIXES } from '../server/serving.js';
import { cats, EX, INFERRED, mockStore } from './mock-store.js';

const OLD = `<${INFERRED}> { :old a :Animal }`;
const isSwap = (text: string): boolean => text.includes(`TO <${INFERRED}>`);
const isBatch = (text: string): boolean => /^INSERT DATA.*run\./.test(text);
const local = (trig: string, options = {}) =>
  KnowledgeBase.open({ quads: new Parser().parse(PREFIXES + trig), ...options });

test('what no longer follows goes, and only the inferred graph is left', async () => {
  const mock = await mockStore(`:g { ${cats(2)} } ${OLD}`);
  expect(await mock.materialize()).toMatchObject({ asserted: 3, inferred: 2, complete: true, warnings: [] });
  expect(mock.graph()).toEqual(['cat0 type Animal', 'cat1 type Animal']);
  expect(mock.graphs()).toEqual([`${EX}g`, INFERRED]);
  mock.update('DELETE WHERE { GRAPH :g { ?cat a :Cat } }');
  await mock.materialize();
  expect(mock.graphs()).toEqual([`${EX}g`]);
});

test('a limit on forms stops neither many triples that swell when encoded, nor one long one', async () => {
  const mock = await mockStore('', { maxForm: 200_000 });
  const facts = Array.from({ length: 600 }, (_, n) => `:cat${n} :name "${'é'.repeat(n === 0 ? 50_000 : 200)}" .`);
  await (await local(`:name rdfs:subPropertyOf :label . ${facts.join(' ')}`)).publish({ url: mock.url });
  expect(mock.graph()).toHaveLength(600);
  expect(mock.requests.filter(({ headers }) => !headers['content-type'].includes('form'))).toHaveLength(1);
});

test('whichever request is refused, the inferred graph is the old or the new one, as the outcome says', async () => {
  const kb = await local(cats(1));
  for (let fatal = 1, isOver = false; !isOver; fatal++) {
    let calls = 0;
    const mock = await mockStore(OLD, {
      intercept: ({ response }) => ++calls === fatal && response.writeHead(400).end('no'),
    });
    const error = await kb.publish({ url: mock.url }).then(
      () => undefined,
      (error) => error,
    );
    expect(mock.graph(), `request ${fatal}`).toEqual(error ? ['old type Animal'] : ['cat0 type Animal']);
    if (error) expect([error.code, mock.graphs()]).toEqual(['io', [INFERRED]]);
    isOver = calls < fatal;
  }
});

test('every update may be carried out and its response lost', async () => {
  const seen = new Set();
  const mock = await mockStore(OLD, {
    intercept({ text, isUpdate, serve, response }) {
      if (!isUpdate || seen.has(text)) return false;
      seen.add(text);
      serve();
      return response.destroy();
    },
  });
  await (await local(`${cats(1)} [] a :Cat .`)).publish({ url: mock.url });
  expect(mock.graph()).toHaveLength(2);
  expect(mock.graphs()).toEqual([INFERRED]);
});

test('a batch that is acknowledged and not stored fails the run', async () => {
  let batches = 0;
  const mock = await mockStore(`${cats(1500)} ${OLD}`, {
    intercept: ({ text, response }) => isBatch(text) && ++batches === 2 && response.end(),
  });
  await expect(mock.materialize()).rejects.toThrow(
    'counts 1000 triples where 1500 were sent. The inferred graph is as it was',
  );
  expect([mock.graph(), mock.graphs()]).toEqual([['old type Animal'], [INFERRED]]);
});

test('batches shrink for a store that says 413', async () => {
  const mock = await mockStore(cats(200), {
    intercept: ({ text, response }) => text.length > 3000 && response.writeHead(413).end(),
  });
  await mock.materialize();
  expect(mock.graph()).toHaveLength(200);
});

test.each([200, 500])('a swap that stops halfway with status %i is undone', async (status) => {
  const mock = await mockStore(`${cats(2)} ${OLD}`, {
    intercept: ({ text, serve, response }) =>
      isSwap(text) && text.includes('.new') && response.writeHead(status).end(serve(`DROP SILENT GRAPH <${INFERRED}>`)),
  });
  await expect(mock.materialize()).rejects.toThrow(/as it was/);
  expect([mock.graph(), mock.graphs()]).toEqual([['old type Animal'], [INFERRED]]);
});

test('if it cannot be undone, the error names the backup, which stays until a run succeeds', async () => {
  const mock = await mockStore(`${cats(2)} ${OLD}`, {
    intercept: ({ text, serve, response }) =>
      isSwap(text) && response.writeHead(400).end(serve(`DROP SILENT GRAPH <${INFERRED}>`)),
  });
  const { message } = await mock.materialize().catch((error) => error);
  expect(mock.graph(/is kept as <(.*?)>/.exec(message)[1])).toEqual(['old type Animal']);
  mock.faults.intercept = undefined;
  await mock.materialize();
  expect(mock.graphs()).toEqual([INFERRED]);
});

test('a run that is stopped takes back what it staged, the batch on its way included', async () => {
  let hasArrived = false;
  const controller = new AbortController();
  const mock = await mockStore(`${cats(1500)} ${OLD}`, {
    async intercept({ text }) {
      if (!isBatch(text)) return;
      controller.abort();
      await new Promise((resolve) => setTimeout(resolve, 300));
      hasArrived = true;
    },
  });
  await expect(mock.materialize({}, { signal: controller.signal })).rejects.toMatchObject({ code: 'aborted' });
  await expect.poll(() => hasArrived).toBe(true);
  expect([mock.graph(), mock.graphs()]).toEqual([['old type Animal'], [INFERRED]]);
});

test('after a run that lost the store, the next takes over its lock and drops its staging graph', async () => {
  let batches = 0;
  const mock = await mockStore(`${cats(1500)} ${OLD}`, {
    intercept: ({ text, response }) => (isBatch(text) ? ++batches : batches) > 1 && response.destroy(),
  });
  await expect(mock.materialize()).rejects.toThrow(/cannot be reached.*tried 8 times.*as it was/);
  expect(mock.graphs()).toHaveLength(3);
  mock.faults.intercept = undefined;
  expect(await mock.materialize()).toMatchObject({ asserted: 1501, inferred: 1500 });
  expect(mock.graphs()).toEqual([INFERRED]);
});

test('runs that publish at once take turns, however long one takes', async () => {
  const order: string[] = [];
  const mock = await mockStore(OLD, {
    async intercept({ text }) {
      if (isBatch(text) || isSwap(text)) order.push(/run\.(\w+)/.exec(text)[1]);
      if (isBatch(text) && order.length === 1) await new Promise((resolve) => setTimeout(resolve, 900));
    },
  });
  const kbs = await Promise.all([2, 3, 4].map((count) => local(cats(count))));
  await Promise.all(kbs.map((kb) => kb.publish({ url: mock.url })));
  expect(order).toEqual([...new Set(order)].flatMap((run) => [run, run]));
  expect(mock.graphs()).toEqual([INFERRED]);
});

test('a run that was taken for dead replaces nothing', async () => {
  const mock = await mockStore(`${cats(2)} ${OLD}`);
  mock.faults.intercept = ({ text }) => isBatch(text) && mock.update(`DROP GRAPH <${INFERRED}.oxowl-lock>`);
  await expect(mock.materialize()).rejects.toMatchObject({ code: 'locked' });
  expect(mock.graph()).toEqual(['old type Animal']);
});

const BLANKS = `:has rdfs:range :Pet ; owl:inverseOf :of . :Cat rdfs:subClassOf :Animal .
  :ann :has [ a :Cat ; :name "Tom" ] , [ :name "Rex" ; :has [ :has [] ] ] . :bob :has [] , [] . :cy :likes [ :name "Rex" ] .`;

test.each([
  ['a default graph', BLANKS, {}],
  ['a named graph', `:g { ${BLANKS} }`, {}],
  ['a union', `:g { ${BLANKS} }`, { union: true }],
])('an inference about a blank node in %s lands on that node', async (_, trig, faults) => {
  const mock = await mockStore(trig, { relabels: true, ...faults });
  expect(await mock.materialize()).toMatchObject({ inferred: 13, warnings: [] });
  expect(await materialize(mock.store)).toMatchObject({ inferred: 13, added: 0, removed: 0 });
});

test('an inference that could land on another node is reported, and under strict nothing is published', async () => {
  const mock = await mockStore(`:p owl:inverseOf :q . :a :p :b . [] :p [] . [] :p [] . ${OLD}`);
  await expect(mock.materialize({ strict: true })).rejects.toMatchObject({ code: 'incomplete' });
  expect(mock.graph()).toEqual(['old type Animal']);
  const { complete, warnings } = await mock.materialize();
  expect([complete, warnings[0].message]).toEqual([
    false,
    expect.stringMatching(/no query tells from another: 2 triples/),
  ]);
  expect(mock.graph().filter((line) => / q [^p]/.test(line))).toEqual(['b q a']);
});

test('a node that has come to look like the one that was read gets none of its inferences', async () => {
  const mock = await mockStore(':Cat rdfs:subClassOf :Animal . :ann :has [ a :Cat ] .');
  const kb = await mock.open();
  mock.update('INSERT DATA { :ann :has [] . [] a :Cat }');
  expect(await kb.publish({ url: mock.url })).toMatchObject({ complete: false, warnings: [{ code: 'unpublished' }] });
  expect(mock.graph()).toEqual([]);
});

test('blank nodes from elsewhere become new nodes, each of them one node across all batches', async () => {
  const mock = await mockStore('');
  const kb = await local(`:Cat rdfs:subClassOf :Animal , :Pet , :Thing2 . ${'[] a :Cat . '.repeat(200)}`);
  expect((await kb.publish({ url: mock.url })).warnings).toMatchObject([
    { code: 'new-blank-nodes', incomplete: false },
  ]);
  expect(new Set(mock.store.match().map(({ subject }) => subject.value)).size).toBe(200);
});

test('literals and IRIs stay text, also for a store that resolves escapes before it parses', async () => {
  const { literal, namedNode, quad } = DataFactory;
  const texts = [
    '" } } ; DROP ALL #',
    '\\u0022 } } ; DROP ALL #',
    '\\',
    '\\\u0001',
    '\\\\U00000022',
    'a\nb\r\u0001é😀',
    "$& $' + &update=x",
  ];
  const resolved = (text) =>
    text.replace(/\\u([0-9A-F]{4})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const mock = await mockStore(':g { :keep :me 1 }');
  const quads = [
    ...new Parser().parse(`${PREFIXES} :p rdfs:subPropertyOf :q .`),
    ...[...texts.map((text) => literal(text)), namedNode('urn:x> } } ; DROP ALL #')].map((object) =>
      quad(namedNode(`${EX}s`), namedNode(`${EX}p`), object),
    ),
  ];
  const { warnings } = await (await KnowledgeBase.open({ quads })).publish({ url: mock.url });
  expect(mock.graph()).toEqual(texts.map((text) => `s q ${text}`).sort());
  expect(warnings).toMatchObject([{ code: 'unpublished', incomplete: true }]);
  expect(mock.graph(`${EX}g`)).toHaveLength(1);
  for (const { text } of mock.requests) expect(resolved(text).split('"')).toHaveLength(text.split('"').length);
});

test('a store may keep one spelling of a value', async () => {
  const mock = await mockStore('');
  const kb = await local(':p rdfs:subPropertyOf :q . :s :p "01"^^xsd:integer , 1 , 2 . :t :p 1 .');
  const { complete } = await kb.publish({ url: mock.url }, { all: true });
  expect([complete, mock.graph().filter((line) => line.startsWith('s p'))]).toEqual([true, ['s p 1', 's p 2']]);
});

test('each context has an inferred graph of its own, which goes when the context does', async () => {
  const mock = await mockStore(`:one a <urn:oxowl:Context> . :one { ${cats(1)} } :cat9 a :Cat .`);
  await mock.materialize();
  expect(mock.graph(`${INFERRED}.oxowl-context.${encodeURIComponent(`${EX}one`)}`)).toEqual(['cat0 type Animal']);
  expect([mock.graph(), mock.graph(`${EX}one`).length]).toEqual([[], 2]);
  mock.update('DELETE DATA { :one a <urn:oxowl:Context> }');
  await mock.materialize();
  expect([mock.graphs(), mock.graph().length]).toEqual([[`${EX}one`, INFERRED], 2]);
});

test('what was read as input is never replaced, nor made to look inferred', async () => {
  const mock = await mockStore(`:g { ${cats(1)} } :a :p :b .`);
  const kb = await mock.open();
  await expect(kb.publish({ url: mock.url, inferredGraph: `${EX}g` })).rejects.toMatchObject({ code: 'usage' });
  await expect(kb.publish({ url: mock.url }, { all: true })).rejects.toMatchObject({ code: 'usage' });
  expect(mock.store.size).toBe(3);
});

test('updates may go to another address, which must be of the same store', async () => {
  const mock = await mockStore('', {
    intercept: ({ isUpdate, request, response }) =>
      isUpdate !== (request.url === '/update') && response.writeHead(405).end(),
  });
  const kb = await local(cats(1));
  await kb.publish({ url: mock.url, updateUrl: mock.url.replace('/sparql', '/update') });
  expect(mock.graph()).toEqual(['cat0 type Animal']);
  const other = await mockStore('');
  await expect(kb.publish({ url: mock.url, updateUrl: other.url })).rejects.toThrow(/those of one store/);
  expect(other.graphs()).toEqual([]);
});
