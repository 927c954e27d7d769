import { DataFactory } from 'n3';
import { describe, expect, test } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { open, PREFIXES, select, show } from '../library/turtle.js';

const { namedNode, literal, quad } = DataFactory;
const GRAPHS = ':A rdfs:subClassOf :B . :g { :x a :A . :y a :B } :h { :x a :A . _:n a :A ; :name "n" }';
const RUNAWAY = `SELECT (COUNT(*) AS ?n) { ${[...'abcdefghijkl'].map((v) => `VALUES ?${v} { 0 1 2 3 4 5 6 7 8 9 }`).join(' ')} }`;

describe.each([
  ['on this thread', {}],
  ['on a worker thread', { timeout: 100 }],
])('%s', (_, options) => {
  test('the default graph is the set of asserted and inferred triples', async () => {
    expect(await select(await open(GRAPHS), 'SELECT ?x { ?x a :A, :B }', options)).toEqual([':x', '_:n']);
  });

  test('named graphs are there for a later query, with the same blank nodes', async () => {
    const kb = await open(GRAPHS);
    expect(await select(kb, 'SELECT ?x { ?x a :B }', options)).toEqual([':x', ':y', '_:n']);
    const joined = 'SELECT ?x ?n { GRAPH ox:inferred { ?x a :B } GRAPH :h { ?x :name ?n } }';
    expect(await select(kb, joined, options)).toEqual(['_:n "n"']);
    expect(await select(kb, 'SELECT DISTINCT?g{GRAPH?g{?s?p?o}}', options)).toEqual([':g', ':h', 'ox:inferred']);
  });

  test('several FROM clauses make a set too', async () => {
    const kb = await open(GRAPHS);
    expect(await select(kb, 'SELECT ?x FROM :g FROM :h FROM :absent { ?x a :A }', options)).toEqual([':x', '_:n']);
    expect(await select(kb, 'SELECT ?g FROM :g FROM :h FROM NAMED :h { GRAPH ?g {} }', options)).toEqual([':h']);
    expect(await select(kb, 'SELECT DISTINCT ?g { GRAPH ?g {} }', options)).toEqual([':g', ':h', 'ox:inferred']);
  });

  test('a syntax error names its line, and the next query works', async () => {
    const kb = await open(GRAPHS);
    await expect(kb.query('SELECT * {\n?s ?p }', { name: 'q.rq', ...options })).rejects.toMatchObject({
      code: 'syntax',
      message: 'q.rq:2: the query does not parse: unexpected "}"\n  ?s ?p }\n        ^',
    });
    expect(await kb.query('ASK { ?s ?p ?o }', options)).toEqual({ type: 'ask', answer: true });
  });
});

test('blank nodes stay together however many statements lie between', async () => {
  const filler = Array.from({ length: 25_000 }, (_, i) => `_:f${i} :p ${i} .`).join('\n');
  const kb = await open(`:A rdfs:subClassOf :B . _:n a :A . ${filler} _:n :name "n" .`);
  expect(await select(kb, 'SELECT ?n { ?x a :B ; :name ?n }')).toEqual(['"n"']);
});

test('terms come back as they went in, even IRIs that Oxigraph would reject', async () => {
  const objects = [
    namedNode('http://example.org/100%'),
    namedNode('http://example.org/a b>c'),
    literal('tab\t "quote" \\ line\n\u0001 é 😀 \u2028'),
    literal(''),
    literal('chat', 'fr-be'),
    literal('x> <y', namedNode('http://example.org/odd type')),
    ...[
      ['-5', 'integer'],
      ['1.5', 'decimal'],
      ['true', 'boolean'],
      ['1.5', 'double'],
    ].map(([value, type]) => literal(value, namedNode(`http://www.w3.org/2001/XMLSchema#${type}`))),
    quad(namedNode('a:s'), namedNode('a:p'), literal('5', namedNode('http://www.w3.org/2001/XMLSchema#integer'))),
  ];
  const kb = await KnowledgeBase.open({
    quads: objects.map((object) => quad(namedNode('a:s'), namedNode('a:p'), object)),
  });
  const { rows } = await kb.query('SELECT ?o { ?s ?p ?o }');
  const { quads } = await kb.query('CONSTRUCT WHERE { ?s ?p ?o }');
  for (const found of [rows.map((row) => row.get('o')), quads.map(({ object }) => object)]) {
    expect(objects.filter((object) => !found.some((term) => term.equals(object)))).toEqual([]);
  }
});

test('an unbound variable has a column and no value', async () => {
  const result = await (await open('')).query('SELECT ?a ?b { BIND (1 AS ?b) }');
  expect(result.variables).toEqual(['a', 'b']);
  expect(result.rows.map((row) => [...row.keys()])).toEqual([['b']]);
});

test.each([
  ['SELECT * { ?s ?p ?o }', ['s', 'p', 'o']],
  ['SELECT (COUNT(DISTINCT *) AS ?z) (?b * 2 AS ?a) ?b { ?b ?p ?o } GROUP BY ?b', ['z', 'a', 'b']],
])('the columns of %s are in the order of the text', async (query, variables) => {
  expect(await (await open('')).query(query)).toMatchObject({ variables });
});

test('a constructed graph has each triple once', async () => {
  const { quads } = await (await open(GRAPHS)).query(`${PREFIXES} CONSTRUCT { ?c a :Used } { ?x a ?c }`);
  expect(quads.map(show).sort()).toEqual([':A a :Used', ':B a :Used']);
});

test.each([
  ['INSERT DATA { <a:s> <a:p> <a:o> }', 'usage', /INSERT starts an update/],
  ['SELECT * { ?s nope:p ?o }', 'syntax', /prefix: nope/],
  [' # nothing\n', 'syntax', /empty/],
])('%s is refused by name', async (query, code, message) => {
  await expect((await open(GRAPHS)).query(query)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('keywords in strings, names and comments are not keywords', async () => {
  const query = '# ASK\nSELECT ?service { VALUES ?service { "SERVICE" :service <urn:x#SERVICE> } }';
  expect(await select(await open(''), query)).toEqual(['"SERVICE"', ':service', '<urn:x#SERVICE>']);
});

test('a runaway query is stopped, and the next one is answered', async () => {
  const kb = await open(GRAPHS);
  await expect(kb.query(RUNAWAY, { timeout: 0.5 })).rejects.toMatchObject({ code: 'timeout' });
  await expect(kb.query(RUNAWAY, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({ code: 'aborted' });
  expect(await select(kb, 'SELECT ?n { ?x :name ?n }')).toEqual(['"n"']);
});

describe('under canonical names', () => {
  const ask = async (query: string) =>
    select(await open(':b owl:sameAs :a, :c ; :name "n" . :x :knows :c .', { sameAs: 'canonical' }), query);

  test.each([
    ['SELECT ?n { :b :name ?n } GROUP BY ?n HAVING (COUNT(*) > 0) (COUNT(*) < 2)', ['"n"']],
    ['BASE <http://example.org/d/e> SELECT ?n { <../b> :name ?n FILTER ((1 = 2) IN (false)) }', ['"n"']],
    [String.raw`SELECT ?v { :b :name [] BIND (:d\.e AS ?v) }`, [':d.e']],
    ['SELECT * { :b :name [] }', ['']],
  ])('%s keeps its meaning when it is written anew', async (query, rows) => {
    const kb = await open(':b owl:sameAs :a ; :name "n" .', { sameAs: 'canonical' });
    expect(await select(kb, query)).toEqual(rows);
  });

  test.each([
    ['SELECT ?n { :c :name ?n }', ['"n"']],
    ['SELECT ?n { ?x :knows/:name ?n ; :knows :b }', ['"n"']],
    ['SELECT ?n { VALUES ?y { :b } ?y :name ?n }', ['"n"']],
    ['SELECT ?n { ?y :name ?n FILTER (?y IN (:c)) }', ['"n"']],
    ['SELECT ?n { { SELECT ?n { :b :name ?n } } FILTER EXISTS { :x :knows :b } }', ['"n"']],
    ['SELECT ?y { :c owl:sameAs ?y }', [':a']],
    ['SELECT ?y { ?y owl:sameAs :c }', [':b', ':c']],
    ['SELECT (COUNT(*) AS ?n) { :a owl:sameAs :c . :b owl:sameAs :c }', ['"1"']],
  ])('%s finds the facts', async (query, rows) => {
    expect(await ask(query)).toEqual(rows);
  });
});
