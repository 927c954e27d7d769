import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { attach, materialize } from '../../src/index.js';
import { randomChanges } from './random-changes.js';
import { PREFIXES, select } from './turtle.js';

const HISTORIES = Number(process.env.OXOWL_HISTORIES ?? 8);
const STEPS = 20;
const PETS = ':Cat rdfs:subClassOf :Pet ; owl:disjointWith :Dog . :tom a :Cat . [] a :Cat ; :name "stray" .';

function storeOf(trig) {
  const store = new Store();
  store.load(PREFIXES + trig, { format: 'application/trig', lenient: true });
  return store;
}

const contentsOf = (store) => store.dump({ format: 'application/n-quads' }).split('\n').sort();
const unlabelled = (store) =>
  contentsOf(store)
    .map((line) => line.replace(/_:\S+/g, '_'))
    .sort();
const count = (store, pattern) => store.query(`${PREFIXES} SELECT * { ${pattern} }`).length;
const petsIn = (store) => count(store, 'GRAPH ox:inferred { ?x a :Pet }');

async function run(seed) {
  const { options, chance, first, documentOf, change } = randomChanges(seed, { spellings: false });
  let present = first;
  const store = storeOf(documentOf(present));
  const kb = await attach(store, options).catch((error) => expect(error.code).toMatch(/inconsistent|no-extension/));
  const log = [`seed ${seed}`, documentOf(present)];
  for (let step = 0; kb && step < STEPS; step++) {
    const { next, operations } = change(present);
    const text = PREFIXES + operations.join(' ; ');
    const expected = storeOf(documentOf(next));
    const failure = await materialize(expected, options).then(
      () => undefined,
      (error) => error,
    );
    const isDirect = !failure && chance(0.2);
    log.push(`${isDirect ? 'directly ' : ''}${operations.join(' ; ')}`);
    const before = contentsOf(store);
    if (isDirect) store.update(text);
    const outcome = isDirect ? kb.refresh() : kb.update(text);
    if (failure) {
      await expect(outcome, log.join('\n')).rejects.toMatchObject({ code: failure.code });
      expect(contentsOf(store), log.join('\n')).toEqual(before);
    } else {
      await outcome;
      expect(unlabelled(store), log.join('\n')).toEqual(unlabelled(expected));
      present = next;
    }
  }
}

test('after any sequence of updates and refreshes, the store is as materializing it afresh would make it', {
  timeout: 30_000 + HISTORIES * 3000,
}, async () => {
  const first = Number(process.env.OXOWL_SEED ?? 0);
  for (let seed = first; seed < first + HISTORIES; seed++) await run(seed);
});

test("changes reach the store's own blank nodes, and new ones get their inferences", async () => {
  const store = storeOf(PETS);
  const kb = await attach(store);
  await kb.load({ text: `${PREFIXES} [] a :Cat ; :name "new" .`, graph: 'http://example.org/g' });
  expect(count(store, 'GRAPH :g { ?x :name "new" } GRAPH ox:inferred { ?x a :Pet }')).toBe(1);
  await kb.update(`${PREFIXES} DELETE { ?x a :Cat } INSERT { ?x a :Dog } WHERE { ?x :name "stray" }`);
  expect(count(store, '?x :name "stray" ; a :Dog FILTER NOT EXISTS { GRAPH ox:inferred { ?x a :Pet } }')).toBe(1);
  await kb.update(`${PREFIXES} DROP GRAPH :g`);
  expect([petsIn(store), count(store, 'GRAPH :g {}')]).toEqual([1, 0]);
});

test('all spellings of a value are one statement, as they are in the store', async () => {
  const store = storeOf(':age rdfs:subPropertyOf :number .');
  const kb = await attach(store);
  const data = '{ :a :age 7, "07"^^xsd:int ; :said <<( :a :age "+8"^^xsd:byte )>> }';
  expect(await kb.update(`${PREFIXES} INSERT DATA ${data}`)).toMatchObject({ inserted: 2, added: 1 });
  expect(await kb.refresh()).toMatchObject({ changed: false });
  expect([count(store, ':a :age 7'), count(store, 'GRAPH ox:inferred { :a :number 7 }')]).toEqual([1, 1]);
  await kb.update(`${PREFIXES} DELETE DATA ${data}`);
  expect([store.size, await select(kb, 'SELECT ?p { :a ?p ?n }')]).toEqual([1, []]);
});

test('an IRI that was loaded leniently gains and loses its inferences', async () => {
  const store = storeOf(':tom a :Cat . <http://example.org/100%> a :Cat .');
  const kb = await attach(store);
  await kb.update(`${PREFIXES} INSERT DATA { :Cat rdfs:subClassOf :Pet }`);
  expect(petsIn(store)).toBe(2);
  await kb.update(`${PREFIXES} DELETE WHERE { ?x a :Cat }`);
  expect(store.size).toBe(1);
});

test.each(['add', 'load', 'delete', 'update', 'has'])(
  'whenever %s of the store fails once, a change is made wholly or not at all, on both sides',
  async (method) => {
    for (let fatal = 1, isOver = false; !isOver; fatal++) {
      const store = storeOf(`${PETS} :g { :felix a :Cat }`);
      const kb = await attach(store);
      const [before, pets] = [contentsOf(store), await select(kb, 'SELECT ?x { ?x a :Pet }')];
      let calls = 0;
      store[method] = (...args) => {
        if (++calls === fatal) throw new Error('full');
        return Store.prototype[method].apply(store, args);
      };
      const text = `${PREFIXES} DELETE WHERE { ?x a :Cat } ; DROP GRAPH :g ; INSERT DATA { :kit a :Cat . [] a :Cat }`;
      const error = await kb.update(text).then(
        () => undefined,
        (error) => error,
      );
      isOver = calls < fatal;
      delete store[method];
      if (error) {
        expect([error.code, contentsOf(store)]).toEqual(['io', before]);
        expect(await select(kb, 'SELECT ?x { ?x a :Pet }')).toEqual(pets);
        await kb.update(text);
      }
      expect([petsIn(store), count(store, '?x a :Cat')]).toEqual([2, 2]);
    }
  },
);

test('a refresh that finds a contradiction changes nothing, and the next one may succeed', async () => {
  const store = storeOf(PETS);
  const kb = await attach(store);
  store.update(`${PREFIXES} INSERT DATA { :tom a :Dog . :kit a :Cat }`);
  await expect(kb.refresh()).rejects.toMatchObject({ code: 'inconsistent' });
  expect(petsIn(store)).toBe(2);
  store.update(`${PREFIXES} DELETE DATA { :tom a :Dog }`);
  expect(await kb.refresh()).toMatchObject({ changed: true, inserted: 1, added: 1 });
  expect(petsIn(store)).toBe(3);
});

test('what is not a store, or is inconsistent, is refused', async () => {
  await expect(attach({})).rejects.toMatchObject({ code: 'usage' });
  await expect(attach(storeOf(`${PETS} :tom a :Dog .`))).rejects.toMatchObject({ code: 'inconsistent' });
});
