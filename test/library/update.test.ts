import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { namedNode } from '../../src/rdf/data-factory.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { LiveClosure } from '../../src/statements/closure/live-closure.js';
import { SHOP } from '../cli/oxowl.js';
import { open, PREFIXES, select, show } from './turtle.js';

const update = (kb, text, options = {}) => kb.update(PREFIXES + text, options);

/** The asserted statements as they are written, with their graphs. */
async function asserted(kb) {
  const lines = [];
  for await (const quad of kb.match(null, null, null, null, { infer: false })) {
    const { datatype } = quad.object;
    const type = datatype && !/string$/i.test(datatype.value) ? `^^${show(datatype)}` : '';
    lines.push(`${show(quad)}${type}${quad.graph.value && ` in ${show(quad.graph)}`}`);
  }
  return lines.sort();
}

const PEOPLE = `:Cat rdfs:subClassOf :Animal ; owl:disjointWith :Dog .
  :email a owl:InverseFunctionalProperty . :tom a :Cat . :ann :email "a" ; :age 3 . :bea :email "b" .`;
const RUNAWAY = `VALUES ?a { ${'1 '.repeat(200)}} ${['b', 'c', 'd', 'e'].map((v) => `VALUES ?${v} { ${'1 '.repeat(200)}}`).join(' ')}
  FILTER (?a + ?b + ?c + ?d + ?e = 0)`;

describe('SPARQL Update', () => {
  test.each([
    ['INSERT { :a :n ?n } WHERE { BIND(10 - 2 - 3 AS ?n) }', [':a :n "5"^^xsd:integer']],
    ['INSERT { :a :n ?n } WHERE { BIND(1 / 4 * 100 + 0 * 9.99 AS ?n) }', [':a :n "25"^^xsd:decimal']],
    ['INSERT { [ :n :a ] } WHERE {} ; DELETE { ?b :n :a } INSERT { :a :n :b } WHERE { ?b :n :a }', [':a :n :b']],
    ['BASE <http://example.org/> INSERT { :a :n ?n } WHERE { BIND(IRI("b") AS ?n) }', [':a :n :b']],
    ['CREATE GRAPH :g ; CLEAR GRAPH :g ; INSERT DATA { :a :n :b }', [':a :n :b']],
    [
      'INSERT DATA { :c :says <<( :a :n :b )>> } ; DELETE { :c :says ?t } INSERT { ?s :n ?o } WHERE { :c :says ?t, <<( ?s :n ?o )>> }',
      [':a :n :b'],
    ],
  ])('%s', async (text, expected) => {
    const kb = await open('');
    await update(kb, text);
    expect(await asserted(kb)).toEqual(expected);
  });

  test.each(['INSERT DATA', 'DELETE DATA', 'DELETE WHERE'])('GRAPH inside GRAPH is refused in %s', async (verb) => {
    const kb = await open(':h { :a :p :b }');
    const text = `${verb} { GRAPH :g { :x :p :y . GRAPH :h { :a :p :b } } }`;
    await expect(update(kb, text)).rejects.toMatchObject({ code: 'syntax' });
    expect(await asserted(kb)).toEqual([':a :p :b in :h']);
  });

  test('the next query sees the inferences of an insertion, and loses them with its deletion', async () => {
    const kb = await open(PEOPLE);
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }')).toEqual([':tom']);
    await update(kb, 'INSERT DATA { :kit a :Cat }');
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }')).toEqual([':kit', ':tom']);
    expect(await update(kb, 'DELETE DATA { :tom a :Cat }')).toMatchObject({
      inserted: 0,
      deleted: 1,
      added: 0,
      removed: 1,
    });
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }')).toEqual([':kit']);
  });

  test('a change to data is reasoned about by itself, and one to the schema afresh', async () => {
    const kb = await open(PEOPLE);
    await kb.refresh();
    const follow = vi.spyOn(LiveClosure.prototype, 'follow');
    onTestFinished(() => follow.mockRestore());
    await update(kb, 'INSERT DATA { :bea :email "a" }');
    expect(await select(kb, 'SELECT ?age { :bea :age ?age }')).toEqual(['"3"']);
    await update(kb, 'DELETE DATA { :bea :email "a" }');
    expect(await select(kb, 'SELECT ?age { :bea :age ?age }')).toEqual([]);
    await update(kb, 'INSERT DATA { :Animal rdfs:subClassOf :Being }');
    expect(await select(kb, 'SELECT ?x { ?x a :Being }')).toEqual([':tom']);
    expect(follow.mock.settledResults.map(({ value }) => value)).toEqual([true, true]);
  });

  test('after an empty update, the first change finds the reasoner started', async () => {
    const kb = await open(PEOPLE);
    await kb.refresh();
    expect(await kb.update('')).toMatchObject({ changed: false });
    const saturate = vi.spyOn(Saturation, 'of');
    onTestFinished(() => saturate.mockRestore());
    expect(await update(kb, 'INSERT DATA { :kit a :Cat }')).toMatchObject({ added: 1 });
    expect(saturate).not.toHaveBeenCalled();
  });

  test('WHERE sees inferences, those of the operations before it included', async () => {
    const kb = await open(PEOPLE);
    await update(
      kb,
      'INSERT DATA { :kit a :Cat } ; INSERT { ?x :fed true } WHERE { ?x a :Animal } ; DELETE DATA { :kit a :Cat }',
    );
    expect(await select(kb, 'SELECT ?x { ?x :fed true }')).toEqual([':kit', ':tom']);
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }')).toEqual([':tom']);
  });

  test.each([
    ['inconsistent', 'INSERT DATA { :kit a :Cat } ; INSERT { ?x a :Dog } WHERE { ?x a :Animal }', /disjoint/i],
    ['usage', 'DELETE WHERE { ?x a :Cat } ; INSERT { ?x a :Pet } WHERE { ?x :age 3 } ; DROP GRAPH :none', /no graph/],
    ['usage', 'INSERT DATA { :kit a :Cat GRAPH ox:inferred { :a a :B } }', /oxowl's own/],
    ['usage', 'DELETE { GRAPH ?g { ?s ?p ?o } } WHERE { GRAPH ?g { ?s ?p ?o } }', /oxowl's own/],
    ['usage', 'CLEAR GRAPH ox:inferred', /oxowl's own/],
    ['usage', 'SELECT * {}', /starts a query/],
    ['syntax', 'INSERT DATA {\n :a :b }', /^update:2: /],
    ['syntax', 'INSERT DATA { :kit a :Cat . "a" :b :c }', /^update:1: /],
    ['syntax', 'INSERT DATA {\n} ;\nINSERT DATA {\n ?s :b :c }', /^update:4: /],
    ['syntax', 'INSERT DATA { nope:a :b :c }', /nope/],
    ['syntax', 'INSERT DATA { :a :b :c', /ends too early/],
    ['syntax', 'INSERT DATA { GRAPH :g { GRAPH :h { :a :b :c } } }', /^update:1: /],
    ['syntax', 'DELETE DATA { [] a :Cat }', /blank node/],
    ['malformed', 'INSERT DATA { :Cat owl:hasKey () }', /no properties/],
  ])('an update that fails as %s changes nothing: %s', async (code, text, message) => {
    const kb = await open(PEOPLE);
    await kb.refresh();
    const everything = async () => [
      await asserted(kb),
      await select(kb, 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }'),
    ];
    const before = await everything();
    await expect(update(kb, text)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
    expect(await everything()).toEqual(before);
    expect((await kb.check()).answer).toBe('consistent');
  });

  test('a deletion can mend inconsistent input', async () => {
    const kb = await open(`${PEOPLE} :tom a :Dog .`);
    expect(await select(kb, 'SELECT ?x { ?x a :Dog }', { infer: false })).toEqual([':tom']);
    await update(kb, 'DELETE DATA { :tom a :Dog }');
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }')).toEqual([':tom']);
    expect(await select(kb, 'SELECT ?x { { ?x a :Dog } UNION { ?x a :Animal } }', { infer: false })).toEqual([]);
  });

  test('deleting an inferred triple does nothing, and an asserted one that still follows becomes inferred', async () => {
    const kb = await open(`${PEOPLE} :kit a :Cat, :Animal .`);
    await kb.refresh();
    expect(await update(kb, 'DELETE DATA { :tom a :Animal }')).toMatchObject({ changed: false, deleted: 0 });
    await update(kb, 'DELETE DATA { :kit a :Animal }');
    expect(await select(kb, 'SELECT ?x { GRAPH ox:inferred { ?x a :Animal } }')).toEqual([':kit', ':tom']);
  });

  test('a deletion finds literals as they are written', async () => {
    const kb = await open(
      ':a :n "007"^^xsd:int, 7, 8 . :b :n "07"^^xsd:int . :c :n "1.50"^^xsd:decimal, "1"^^xsd:boolean .',
    );
    await kb.refresh();
    await select(kb, 'SELECT * { ?s ?p ?o }');
    await update(kb, 'DELETE DATA { :a :n 7 . :b :n 7 }');
    expect((await asserted(kb)).slice(0, 2)).toEqual([':a :n "007"^^xsd:int', ':a :n "8"^^xsd:integer']);
    expect(await select(kb, 'SELECT * { ?s :n 7 }')).toEqual([':a']);
    await update(kb, 'DELETE WHERE { ?s :n ?o }');
    expect(await asserted(kb)).toEqual([]);
  });

  test('inserted and copied literals keep their spelling', async () => {
    const kb = await open(':a :n "007"^^xsd:int .');
    await update(kb, 'DELETE { ?s :n ?o } INSERT { ?s :m ?o, +5, 1E3 } WHERE { ?s :n ?o FILTER (?o +1 > 1E0) }');
    expect(await asserted(kb)).toEqual([':a :m "+5"^^xsd:integer', ':a :m "007"^^xsd:int', ':a :m "1E3"^^xsd:double']);
  });

  test('names are read as a query reads them', async () => {
    const kb = await open('');
    await update(
      kb,
      String.raw`BASE <http://example.org/x/y> INSERT DATA { <../a> :b\.c <../\u00e9>, "\\u0041 <x> +1" }`,
    );
    expect(await asserted(kb)).toEqual([String.raw`:a :b.c "\\u0041 <x> +1"`, ':a :b.c :é']);
  });

  test('a blank node is new for each solution, and WHERE finds the stored ones', async () => {
    const kb = await open(':owns rdfs:range :Pet . :ann a :P ; :owns _:old . :bea a :P .');
    await update(kb, 'INSERT { ?x :owns [ :name "new"@en ] } WHERE { ?x a :P }');
    expect(await select(kb, 'SELECT ?y { ?y a :Pet }')).toHaveLength(3);
    await update(kb, 'INSERT { ?y :name "mine"@en } WHERE { :ann :owns ?y }');
    await update(kb, 'INSERT DATA { :bea :owns _:old }');
    await update(kb, 'DELETE { ?x :owns ?y } WHERE { ?x :owns ?y . ?y :name "new"@en }');
    expect(await select(kb, 'SELECT ?y { ?y a :Pet ; :name "mine"@en }')).toEqual(['_:old']);
    expect(await select(kb, 'SELECT ?y { ?y a :Pet }')).toHaveLength(2);
  });

  test('under canonical names, WHERE leads to the statements about the other names', async () => {
    const kb = await open(`${PEOPLE} :bea :email "a" ; :likes :tom .`, { sameAs: 'canonical' });
    await update(kb, 'DELETE WHERE { ?who :likes :tom }');
    expect(await select(kb, 'SELECT * { ?who :likes ?what }')).toEqual([]);
  });

  test.each([
    ['WITH :g DELETE { ?s :p ?o } INSERT { ?s :q ?o } WHERE { ?s :p ?o }', ':a :p :x|:b :q :x in :g|:c :p :x in :h'],
    [
      'INSERT { ?s :q ?o } USING :g USING :h WHERE { ?s :p ?o }',
      ':a :p :x|:b :p :x in :g|:b :q :x|:c :p :x in :h|:c :q :x',
    ],
    ['DELETE WHERE { ?s :p ?o }', ':b :p :x in :g|:c :p :x in :h'],
    ['INSERT { :a :q :x } WHERE {} ; DROP NAMED', ':a :p :x|:a :q :x'],
    [
      'INSERT { :a :n ?n } WHERE { SELECT (COUNT(*) AS ?n) { ?s :p ?o } } ; DROP NAMED',
      ':a :n "3"^^xsd:integer|:a :p :x',
    ],
    ['INSERT { ?n :q :x . :a :q ?none } WHERE { BIND (1 AS ?n) } ; DROP NAMED', ':a :p :x'],
    [
      'DROP ALL ; insert data { :a :p TRUE graph :g { :b :p "}" } # {\n . :c :p 1. GRAPH :h { :d :p :x . } } ; INSERT DATA {} ;',
      ':a :p "true"^^xsd:boolean|:b :p "}" in :g|:c :p "1"^^xsd:integer|:d :p :x in :h',
    ],
    [
      'INSERT { ?o :q :x } WHERE { SELECT ?o { [] :p ?o FILTER ((1 = 2) IN (false)) } GROUP BY ?o HAVING (COUNT(*) > 1) (COUNT(*) < 4) } ; DROP NAMED',
      ':a :p :x|:x :q :x',
    ],
    ['CLEAR NAMED', ':a :p :x'],
    ['DROP ALL', ''],
    ['CLEAR DEFAULT ; DROP GRAPH :g ; DROP SILENT GRAPH :none ; CREATE GRAPH :new', ':c :p :x in :h'],
    ['COPY :g TO :h', ':a :p :x|:b :p :x in :g|:b :p :x in :h'],
    ['MOVE :g TO DEFAULT', ':b :p :x|:c :p :x in :h'],
    ['ADD DEFAULT TO :g ; MOVE :h TO :h', ':a :p :x|:a :p :x in :g|:b :p :x in :g|:c :p :x in :h'],
  ])('%s', async (text, expected) => {
    const kb = await open(':a :p :x . :g { :b :p :x } :h { :c :p :x }');
    await kb.refresh();
    await select(kb, 'SELECT ?g { GRAPH ?g {} }');
    await update(kb, text);
    expect((await asserted(kb)).join('|')).toBe(expected);
    expect(await select(kb, 'SELECT ?g { GRAPH ?g {} }')).toEqual([...new Set(expected.match(/(?<=in ):\w/g))].sort());
  });

  test('graphs that are given take the place of FROM, and are read as a set', async () => {
    const kb = await open(':a :p :x . :g { :b :p :x } :h { :b :p :x . :c :p :x }');
    const [g, h] = ['g', 'h'].map((name) => `http://example.org/${name}`);
    expect(await select(kb, 'SELECT ?s FROM :none { ?s :p :x }', { defaultGraphs: [g, h] })).toEqual([':b', ':c']);
    expect(await select(kb, 'SELECT * { { ?s :p :x } UNION { GRAPH ?g { ?s :p :x } } }', { namedGraphs: [g] })).toEqual(
      [':b :g'],
    );
    await update(kb, 'INSERT { ?s a :Seen } WHERE { ?s :p :x }', { defaultGraphs: [g] });
    expect(await select(kb, 'SELECT ?s { ?s a :Seen }')).toEqual([':b']);
    await expect(select(kb, 'SELECT * {}', { defaultGraphs: ['g> }'] })).rejects.toMatchObject({ code: 'usage' });
    await expect(select(kb, 'SELECT * { ?s ?p ?o }', { maxRows: 2 })).rejects.toMatchObject({ code: 'limit' });
  });

  test('the other services see an update, and so does a context', async () => {
    const kb = await open(':c a ox:Context . :c { :Cat rdfs:subClassOf :Animal }');
    const context = await kb.inContext('http://example.org/c');
    expect(await select(context, 'SELECT ?x { ?x a :Animal }')).toEqual([]);
    await update(kb, 'INSERT DATA { GRAPH :c { :kit a :Cat } }');
    expect(await select(context, 'SELECT ?x { ?x a :Animal }')).toEqual([':kit']);
    const { explanations } = await context.explain(`${PREFIXES} :kit a :Animal`);
    expect(explanations[0].statements.map(({ file }) => file).sort()).toEqual(['an update', 'the quads']);
  });

  test('a runaway WHERE is stopped, and takes the operations before it along', async () => {
    const kb = await open(PEOPLE);
    const runaway = update(kb, `INSERT DATA { :kit a :Cat } ; INSERT { :a :b ?a } WHERE { ${RUNAWAY} }`, {
      timeout: 0.5,
    });
    await expect(runaway).rejects.toMatchObject({ code: 'timeout' });
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }')).toEqual([':tom']);
    await kb.close();
  });

  test('updates and queries go on beside a runaway query', async () => {
    const kb = await open(PEOPLE);
    const controller = new AbortController();
    const { signal } = controller;
    await select(kb, 'SELECT * {}', { signal });
    const runaway = select(kb, `SELECT * { ${RUNAWAY} }`, { signal });
    await update(kb, 'INSERT DATA { :kit a :Cat }');
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }', { signal })).toEqual([':kit', ':tom']);
    controller.abort();
    await expect(runaway).rejects.toMatchObject({ code: 'aborted' });
    await kb.close();
  });
});

describe('LOAD', () => {
  async function serve(handler) {
    const server = createServer(handler);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => server.close());
    return `127.0.0.1:${server.address().port}`;
  }

  test('it reads from allowed hosts only, at every redirect', async () => {
    let asked = 0;
    const other = await serve((_, response) => response.end(`# ${asked++}`));
    const host = await serve(({ url }, response) =>
      url === '/away'
        ? response.writeHead(302, { location: `http://${other}/` }).end()
        : response.end(`${PREFIXES} :kit a :Cat .`),
    );
    const kb = await open(PEOPLE, { allowHosts: [host] });
    for (const url of [`http://${other}/`, `http://${host}/away`, pathToFileURL(SHOP[0])]) {
      await expect(update(kb, `LOAD <${url}>`)).rejects.toMatchObject({ code: 'usage' });
      expect(await update(kb, `LOAD SILENT <${url}>`)).toMatchObject({ inserted: 0 });
    }
    expect(asked).toBe(0);
    await update(kb, `LOAD <http://${host}/cats> INTO GRAPH :g`);
    expect(await select(kb, 'SELECT ?x { ?x a :Animal GRAPH :g { ?x a :Cat } }')).toEqual([':kit']);
  });
});

describe('load', () => {
  const graph = 'http://example.org/g';

  test('it adds to a graph, or replaces it', async () => {
    const kb = await open(PEOPLE);
    await kb.load({ text: `${PREFIXES} :kit a :Cat .`, graph });
    await kb.load({ text: `${PREFIXES} :pip a :Cat .`, graph, replace: true });
    expect(await select(kb, 'SELECT ?x { ?x a :Animal }')).toEqual([':pip', ':tom']);
    await expect(kb.load({ text: `${PREFIXES} :tom a :Dog .`, graph, replace: true })).rejects.toMatchObject({
      code: 'inconsistent',
    });
    expect(await kb.load({ quads: [], graph, replace: true })).toMatchObject({ deleted: 1 });
    expect(await kb.match(null, null, null, namedNode(graph), { infer: false }).toArray()).toEqual([]);
  });

  test('a document that replaces itself changes nothing, and one that is added again has new blank nodes', async () => {
    const kb = await open('');
    const input = { text: `${PREFIXES} :ann :owns [ a :Cat ], _:x .`, graph };
    await kb.load(input);
    expect(await kb.load({ ...input, replace: true })).toMatchObject({ changed: false });
    expect(await kb.load(input)).toMatchObject({ inserted: 3 });
  });

  test('a blank node that another graph uses is not taken over by a replacement', async () => {
    const kb = await open('');
    await kb.load({ text: `${PREFIXES} [] :name "Tom" .`, graph });
    await update(kb, 'INSERT { ?x :fed true } WHERE { ?x :name "Tom" }');
    await kb.load({ text: `${PREFIXES} [] :name "Kit" .`, graph, replace: true });
    expect(await select(kb, 'SELECT ?name { ?x :fed true ; :name ?name }')).toEqual([]);
  });

  test('an import is not followed from a text, and is missing until it is loaded', async () => {
    const kb = await open('');
    const url = pathToFileURL(SHOP[0]);
    expect(await kb.load({ text: `${PREFIXES} :o owl:imports <${url}> .` })).toMatchObject({
      inserted: 1,
      complete: false,
    });
    expect(await kb.load({ text: `${PREFIXES} <${url}> a owl:Ontology .` })).toMatchObject({ complete: true });
  });

  test('the inferred graph of a dump is left out', async () => {
    const kb = await open('');
    const { warnings } = await kb.load({ text: `${PREFIXES} :a a :B . ox:inferred { :a a :C }` });
    expect(warnings.map(({ code }) => code)).toEqual(['own-graph']);
    expect(await asserted(kb)).toEqual([':a a :B']);
  });
});

test('without inference too, a context stays out of the default graph', async () => {
  const kb = await open(':c a <urn:oxowl:Context> . :c { :tom a :Cat } :g { :kit a :Cat }');
  expect(await select(kb, 'SELECT ?x { ?x a :Cat }', { infer: false })).toEqual([':kit']);
  expect(await select(kb, 'SELECT ?x { GRAPH :c { ?x a :Cat } }', { infer: false })).toEqual([':tom']);
  await update(kb, 'INSERT DATA { :rex a :Dog }');
  expect(await select(kb, 'SELECT ?x { ?x a :Cat }', { infer: false })).toEqual([':kit']);
});
