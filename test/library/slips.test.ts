import { join } from 'node:path';
import { Store as N3Store } from 'n3';
import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { KnowledgeBase, materialize } from '../../src/index.js';
import { folderWith } from '../cli/oxowl.js';
import { open, PREFIXES, parse } from './turtle.js';

const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);

test('an option that is spelt like a flag, or in the wrong case, gets a warning, and a foreign one does not', async () => {
  const options = { 'same-as': 'canonical', noKeys: true, allowHost: [], port: 80, strict: true };
  const expected = [/same-as .* sameAs\?/, /noKeys .* keys\?/, /allowHost .* allowHosts\?/].map((each) =>
    expect.stringMatching(each),
  );
  expect(messagesOf(await materialize(new Store(), options))).toEqual(expected);
  expect(messagesOf(await open('', options))).toEqual(expected);
  const kb = await KnowledgeBase.open({ directory: folderWith({}), writable: true, ...options });
  expect(messagesOf(kb)).toEqual(expected);
  await kb.close();
});

test.each([
  ['new', async () => new KnowledgeBase({ files: [] }), 'KnowledgeBase.open'],
  ['null options', () => materialize(new Store(), null), 'must be an object'],
  ['null options of a method', async () => (await open('')).query('ASK {}', null), 'must be an object'],
  ['a progress callback that is none', () => open('', { onProgress: true }), 'onProgress must be a function'],
  ['a number as a conclusion', async () => (await open('')).entails(5), 'a conclusion is Turtle'],
  ['a store of N3.js', () => materialize(new N3Store()), '{ quads: store.match() }'],
])('%s is a usage error that says what to do', async (_, call, advice) => {
  await expect(call()).rejects.toMatchObject({ code: 'usage', message: expect.stringContaining(advice) });
});

test('a store of N3.js opens as that advice says', async () => {
  expect((await KnowledgeBase.open({ quads: new N3Store(parse(':a a :B .')).match() })).size).toBe(1);
});

test('a question that fails names what the input never mentions, with its namesakes', async () => {
  const kb = await open(':tom a <urn:zoo:Cat> , :Pet .');
  const question = '<http://example.org/tom> a <http://example.org/cat>';
  const expected = ['the input does not mention <http://example.org/cat>; it has <urn:zoo:Cat>'];
  expect(messagesOf(await kb.entails(question))).toEqual(expected);
  expect(messagesOf(await kb.explain(question))).toEqual(expected);
  expect(messagesOf(await kb.entails('<http://example.org/Pet> rdfs:subClassOf <urn:zoo:Cat>'))).toEqual([]);
  expect(messagesOf(await kb.entails('<urn:new> a owl:Thing'))).toEqual([]);
});

test('a triple in Manchester syntax is shown the Turtle that is wanted', async () => {
  const kb = await open(':tom a :Cat .');
  await expect(kb.explain('tom a Cat')).rejects.toThrow(/unexpected "tom"\. Write Turtle, such as ":tom a :Cat"/);
});

test('validation says that owl:hasKey passes over blank nodes, unless another key binds them', async () => {
  const records = ':C owl:hasKey ( :id ) . [] a :C ; :id 1 . [] a :C ; :id 1 . :named a :C ; owl:sameAs [] .';
  expect(messagesOf(await (await open(records)).validate())).toEqual([expect.stringContaining('over 2 instances')]);
  const bound = await open(`${records} :k a owl:ICAssertion ; owl:onClass :C ; owl:byProperty :id .`);
  expect(messagesOf(await bound.validate())).toEqual([]);
});

test('a load warns when it repeats blank nodes, or replaces what another file gave', async () => {
  const folder = folderWith({
    'schema.ttl': `${PREFIXES} :C rdfs:subClassOf :D .`,
    'data.ttl': `${PREFIXES} [] a :C .`,
  });
  const [schema, data] = ['schema.ttl', 'data.ttl'].map((name) => join(folder, name));
  const kb = await open('');
  const load = async (files, more = {}) => messagesOf(await kb.load({ files, ...more }));
  expect(await load([schema, data])).toEqual([]);
  expect(await load([schema])).toEqual([]);
  expect(await load([schema, data], { replace: true })).toEqual([]);
  expect(await load([data])).toEqual([expect.stringContaining(`earlier load of ${data} stay`)]);
  expect(await load([data], { replace: true })).toEqual([
    expect.stringContaining('removed 2 statements of 3'),
    expect.stringContaining(`what came from ${schema};`),
  ]);
  expect(await load([schema], { replace: true, graph: 'default' })).toEqual([]);
});

test('a writer that drops an option of the last run is told so', async () => {
  const directory = folderWith({});
  const run = async (options) => {
    const kb = await KnowledgeBase.open({ directory, writable: true, ...options });
    return messagesOf(await kb.refresh().finally(() => kb.close()));
  };
  expect(await run({ sameAs: 'canonical' })).toEqual([]);
  expect(await run({ keepGoing: true })).toEqual([]);
  expect(await run({ sameAs: 'all' })).toEqual([expect.stringContaining('with --same-as canonical, and')]);
  expect(await run({ sameAs: 'all' })).toEqual([]);
});
