import { namedNode, Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { KnowledgeBase, materialize } from '../../src/index.js';
import { PREFIXES, select, show } from './turtle.js';

function storeOf(trig: string): Store {
  const store = new Store();
  store.load(PREFIXES + trig, { format: 'application/trig', lenient: true });
  return store;
}

const inferredIn = (store: Store) => store.match(null, null, null, namedNode('urn:oxowl:inferred')).map(show).sort();
const contentsOf = (store: Store) => store.dump({ format: 'application/n-quads' }).split('\n').sort();

test('the store gains the inferred graph, from all of its graphs', async () => {
  const store = storeOf(':A rdfs:subClassOf :B . :g { :x a :A }');
  expect(await materialize(store)).toEqual({
    asserted: 2,
    inferred: 1,
    added: 1,
    removed: 0,
    complete: true,
    warnings: [],
  });
  expect(inferredIn(store)).toEqual([':x a :B']);
});

test('a second run changes nothing, and after a change the stale inferences are gone', async () => {
  const store = storeOf(':A rdfs:subClassOf :B . :x a :A . :y a :A . [] a :A .');
  await materialize(store);
  expect(await materialize(store)).toMatchObject({ inferred: 3, added: 0, removed: 0 });
  store.update(`${PREFIXES} DELETE WHERE { ?x a :A } ; INSERT DATA { :x a :A . :z a :A }`);
  expect(await materialize(store)).toMatchObject({ added: 1, removed: 2 });
  expect(inferredIn(store)).toEqual([':x a :B', ':z a :B']);
});

test('an inference about a blank node lands on that node', async () => {
  const store = storeOf(':p owl:inverseOf :q . [ :name "one" ] :p [ :name "two" ] .');
  await materialize(store);
  const query = 'ASK { ?a :name "one" . ?b :name "two" . GRAPH ox:inferred { ?b :q ?a } }';
  expect(store.query(PREFIXES + query)).toBe(true);
});

test('an IRI that was loaded leniently is reasoned about, on a blank node too', async () => {
  const store = storeOf(
    ':p rdfs:subPropertyOf :q . :x :p <http://example.org/100%> . _:n :p <http://example.org/5%> .',
  );
  await materialize(store);
  expect(store.query(`${PREFIXES} SELECT * { ?s :p ?o GRAPH ox:inferred { ?s :q ?o } }`)).toHaveLength(2);
  expect(store.size).toBe(5);
});

test('a store larger than one page is read whole', async () => {
  const facts = Array.from({ length: 20_010 }, (_, i) => `:x${i} :p ${i} .`).join('\n');
  const store = storeOf(`:A rdfs:subClassOf :B . :first a :A . ${facts} :g { :last a :A }`);
  expect(await materialize(store)).toMatchObject({ asserted: 20_013 });
  expect(inferredIn(store)).toEqual([':first a :B', ':last a :B']);
});

test('inconsistent data, or an abort, leaves the store as it was', async () => {
  const store = storeOf(':A rdfs:subClassOf :B . :B owl:disjointWith :C . :x a :A .');
  await materialize(store);
  store.update(`${PREFIXES} INSERT DATA { :y a :A }`);
  const before = contentsOf(store);
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'writing' && controller.abort();
  await expect(materialize(store, { signal: controller.signal, onProgress })).rejects.toMatchObject({
    code: 'aborted',
  });
  expect(contentsOf(store)).toEqual(before);
  store.update(`${PREFIXES} INSERT DATA { :y a :C }`);
  await expect(materialize(store)).rejects.toMatchObject({
    code: 'inconsistent',
    message: expect.stringContaining('/y'),
  });
  expect(inferredIn(store)).toEqual([':x a :B']);
});

test('a write that fails midway is undone', async () => {
  const store = storeOf(':A rdfs:subClassOf :B . :x a :A . [] a :A .');
  await materialize(store);
  store.update(`${PREFIXES} DELETE DATA { :x a :A } ; INSERT DATA { :y a :A }`);
  const before = contentsOf(store);
  store.add = () => {
    store.add = Store.prototype.add;
    throw new Error('full');
  };
  await expect(materialize(store)).rejects.toMatchObject({ code: 'io' });
  expect(contentsOf(store)).toEqual(before);
});

test('overlapping runs on one store take turns', async () => {
  const store = storeOf(':A rdfs:subClassOf :B . :x a :A .');
  const reports = await Promise.all([materialize(store), materialize(store)]);
  expect(reports.map(({ added }) => added)).toEqual([1, 0]);
});

test('a knowledge base does not take the old inferences of a store for facts', async () => {
  const store = storeOf(':x a :A . ox:inferred { :x a :Stale }');
  expect(await select(await KnowledgeBase.open({ store }), 'SELECT ?c { :x a ?c }')).toEqual([':A']);
});

test('what is not a store is refused', async () => {
  await expect(materialize({})).rejects.toMatchObject({ name: 'OxowlError', code: 'usage' });
});
