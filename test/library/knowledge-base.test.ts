import { DataFactory, Store } from 'n3';
import { describe, expect, test } from 'vitest';
import { KnowledgeBase, OxowlError, type Plugin } from '../../src/index.js';
import { inferred, open, PREFIXES, parse, pigeonholes, select, show } from './turtle.js';

const { namedNode, defaultGraph, variable } = DataFactory;
const ex = (name: string) => namedNode(`http://example.org/${name}`);
const shop = (options = {}) =>
  KnowledgeBase.open({ files: ['datasets/shop-schema.ttl', 'datasets/shop-data.ttl'], ...options });
const local = (terms) => terms.map(({ value }) => value.replace(/.*[#/]/, ''));

async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

describe('consistency', () => {
  test('an inconsistency names the individual, and other services refuse', async () => {
    const kb = await open(':A owl:disjointWith :B . :odd a :A, :B . :fine a :A .');
    expect(await kb.check()).toMatchObject({ answer: 'inconsistent', reason: expect.stringContaining('odd') });
    for (const call of [kb.classify(), kb.query('ASK {}'), kb.instancesOf(ex('A')), all(kb.match())]) {
      await expect(call).rejects.toMatchObject({ code: 'inconsistent' });
    }
  });

  test('with an import missing, only what was proved is answered', async () => {
    const trig = ':o owl:imports :absent . :A rdfs:subClassOf :B . :x a :A .';
    const kb = await open(trig);
    expect(await kb.check()).toMatchObject({ answer: 'unknown', complete: false });
    expect(await kb.entails({ quads: parse(':x a :B .') })).toMatchObject({ answer: 'entailed' });
    expect(await kb.entails({ quads: parse(':x a :C .') })).toMatchObject({ answer: 'unknown' });
    expect(kb.warnings.map(({ code }) => code)).toEqual(['missing-import']);
    await expect(inferred(trig, { strict: true })).rejects.toMatchObject({ code: 'incomplete' });
  });

  test('unsatisfiable classes are listed', async () => {
    const kb = await open(':V rdfs:subClassOf :U . :U rdfs:subClassOf :A, :B . :A owl:disjointWith :B .');
    expect(local(await all(kb.unsatisfiableClasses()))).toEqual(['U', 'V']);
  });
});

describe('questions in the prefixes of the input', () => {
  test.each([
    ['stock:b1 a :Wine', 'entailed'],
    ['stock:b1 a :Wine . crm:c17 :bought [ a :Wine ] . # a comment', 'entailed'],
    [':WineBuyer rdfs:subClassOf :Customer', 'entailed'],
    ['stock:b2 a :Wine', 'not entailed'],
  ])('%s is %s', async (conclusion, answer) => {
    expect(await (await shop()).entails(conclusion)).toMatchObject({ answer, complete: true });
  });

  test('classes may be names or expressions', async () => {
    const kb = await shop();
    expect(await kb.isSatisfiable(':Wine')).toBe(true);
    expect(await kb.isSatisfiable('owl:Nothing')).toBe(false);
    expect(await kb.isSatisfiable('[ owl:intersectionOf ( :Wine :Juice ) ]')).toBe(false);
    expect(
      await kb.isSubClassOf('https://shop.example/terms#Wine', namedNode('https://shop.example/terms#Product')),
    ).toBe(true);
    expect(await kb.isSubClassOf(':Product', ':Wine')).toBe(false);
    expect(await kb.isSubClassOf(':Wine', '[ owl:complementOf :Juice ]')).toBe(true);
    expect(await kb.isInstanceOf('crm:c17', ':WineBuyer')).toBe(true);
    expect(await kb.isInstanceOf('crm:c18', ':WineBuyer')).toBe(false);
    expect(await kb.isInstanceOf('stock:b2', '[ owl:complementOf :Wine ]')).toBe(true);
  });

  test('retrieval gives every name, or the canonical one', async () => {
    const buyers = '[ owl:onProperty :bought ; owl:someValuesFrom :Juice ]';
    expect(local(await (await shop()).instancesOf(buyers))).toEqual(['c18', 'u902']);
    expect(local(await (await shop({ sameAs: 'canonical' })).instancesOf(buyers))).toEqual(['c18']);
    expect(local(await (await shop()).instancesOf(':Product'))).toEqual(['b1', 'b2']);
  });

  test('a question leaves no trace in later results', async () => {
    const [asked, fresh] = [await shop({ tautologies: true }), await shop({ tautologies: true })];
    await asked.entails(':stranger a :Unheard');
    await asked.isInstanceOf(':stranger', '[ owl:complementOf :Unheard ]');
    expect([...(await asked.materialize()).quads]).toEqual([...(await fresh.materialize()).quads]);
  });

  test.each([
    ['[ owl:unionOf ( :Wine ', 'syntax'],
    ['nope:Wine', 'syntax'],
    [':Wine, :Juice', 'usage'],
    ['[ owl:onProperty :bought ]', 'malformed'],
    ['[ :typo :Wine ]', 'malformed'],
    ['"Wine"', 'malformed'],
  ])('%s is not a class', async (description, code) => {
    await expect((await shop()).isSatisfiable(description)).rejects.toMatchObject({ code });
  });
});

describe('hierarchies', () => {
  test('the taxonomy has direct edges only, and one node for equivalent classes', async () => {
    const kb = await open(`:D rdfs:subClassOf :B, :C, :A . :B rdfs:subClassOf :A . :C rdfs:subClassOf :A .
      :C owl:equivalentClass :C2 . :U rdfs:subClassOf owl:Nothing . owl:Thing rdfs:subClassOf :All .`);
    const { top, nodes, unsatisfiable } = await kb.classify();
    const names = (list) => list.map((node) => local(node.names).join('='));
    expect(names([top, ...top.children])).toEqual(['Thing=All', 'A']);
    expect(names(nodes.get(ex('D').value).parents)).toEqual(['B', 'C=C2']);
    expect(names(nodes.get(ex('A').value).children)).toEqual(['B', 'C=C2']);
    expect(local(unsatisfiable)).toEqual(['U']);
  });

  test('object and data properties have a hierarchy each', async () => {
    const kb = await open(
      `:p a owl:ObjectProperty ; rdfs:subPropertyOf :q . :q a owl:ObjectProperty . :d a owl:DatatypeProperty .`,
    );
    const { object, data } = await kb.classifyProperties();
    expect(local(object.nodes.get(ex('p').value).parents[0].names)).toEqual(['q']);
    expect(local(data.top.children[0].names)).toEqual(['d']);
  });

  test('realization gives the most specific classes', async () => {
    const found = (await (await shop()).realize()).map(({ names, classes }) => `${local(names)}: ${local(classes)}`);
    expect(found.sort()).toEqual(['b1: Wine', 'b2: Juice', 'c17,u901: WineBuyer', 'c18,u902: Customer']);
  });
});

describe('as an RDF/JS source', () => {
  const trig = ':A rdfs:subClassOf :B . :g { :x a :A }';

  test('match sees the graphs that a query sees', async () => {
    const kb = await open(trig);
    expect((await all(kb.match(ex('x'), variable('p'), null, defaultGraph()))).map(show)).toEqual([
      ':x a :A',
      ':x a :B',
    ]);
    expect((await all(kb.match(null, null, null, ex('g')))).map(show)).toEqual([':x a :A']);
    expect((await all(kb.match(ex('x'), null, ex('B')))).map(({ graph }) => graph.value)).toEqual([
      '',
      'urn:oxowl:inferred',
    ]);
    expect(await all(kb.match(ex('unknown')))).toEqual([]);
  });

  test('another library can read the stream', async () => {
    const store = new Store();
    const stream = (await open(trig)).match(null, null, null, defaultGraph());
    await new Promise((resolve, reject) => store.import(stream).on('end', resolve).on('error', reject));
    expect(store.size).toBe(3);
  });

  test('a stream of quads is an input', async () => {
    const kb = await KnowledgeBase.open({ quads: new Store(parse(trig)).match() });
    expect(await select(kb, 'SELECT ?x { ?x a :B }')).toEqual([':x']);
  });
});

describe('long calls', () => {
  test('overlapping calls give what they give alone', async () => {
    const calls = (kb) => [
      () => kb.query('SELECT ?x { GRAPH ?g { ?x a :Wine } }'),
      () => kb.realize(),
      () => kb.entails('stock:b1 a :Wine'),
      () => kb.query('ASK { ?x a :WineBuyer }', { timeout: 100 }),
      () => kb.check(),
    ];
    const alone = [];
    for (const call of calls(await shop())) alone.push(await call());
    expect(await Promise.all(calls(await shop()).map((call) => call()))).toEqual(alone);
  });

  test('a call can be stopped while it runs, and while it waits for another', async () => {
    const kb = await open(pigeonholes(14));
    const controller = new AbortController();
    const running = kb.check({ signal: controller.signal });
    await expect(kb.check({ timeout: 0.1 })).rejects.toMatchObject({ code: 'timeout' });
    controller.abort();
    await expect(running).rejects.toMatchObject({ code: 'aborted' });
  });

  test('a stalled input is given up on', async () => {
    const quads = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
    await expect(KnowledgeBase.open({ quads, timeout: 0.05 })).rejects.toMatchObject({ code: 'timeout' });
  });

  test('progress is reported by stage', async () => {
    const stages = new Set();
    const onProgress = ({ stage }) => stages.add(stage);
    await (await shop({ onProgress })).query('ASK {}', { onProgress });
    expect([...stages]).toEqual(expect.arrayContaining(['reading', 'querying']));
  });
});

test('a plugin of the user takes part beside the built-in ones', async () => {
  const kindOf: Plugin = {
    name: 'kind-of',
    translate(input) {
      for (const statement of input.match(null, ex('kindOf'))) {
        input.claim([statement]);
        input.add(statement.subject, namedNode('http://www.w3.org/2000/01/rdf-schema#subClassOf'), statement.object, [
          statement,
        ]);
      }
    },
  };
  const trig = ':A :kindOf :B . :B owl:hasKey ( :id ) . :x a :A ; :id 1 . :y a :B ; :id 1 .';
  expect(await inferred(trig, { plugins: [kindOf] })).toContain(':x owl:sameAs :y');
  expect(await inferred(trig)).toEqual([]);
});

test.each([
  {},
  { files: 'a.ttl' },
  { quads: PREFIXES },
  { quads: [{}] },
  { quads: [], sameAs: 'some' },
  { quads: [], timeout: '5' },
  { quads: [], base: 'relative' },
])('the options %j are refused with a typed error', async (options) => {
  const error = await KnowledgeBase.open(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OxowlError);
  expect(error.code).toBe('usage');
});
