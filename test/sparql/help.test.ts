import { expect, test } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { PREFIXES } from '../library/turtle.js';

async function opened(turtle = '') {
  const kb = await KnowledgeBase.open({ quads: [] });
  await kb.load({ text: PREFIXES + turtle });
  return kb;
}

test.each([
  ['SELEC * {}', 1, 'unexpected "SELEC"\n  SELEC * {}\n  ^^^^^'],
  ['SELECT * {\n\t?s ?p ?o OPTIONEL { }\n}', 2, 'unexpected "OPTIONEL"\n  ?s ?p ?o OPTIONEL { }\n           ^^^^^^^^'],
  ['SELECT * {\r\n?s ?p ?o\r\n', 2, 'it ends too early\n  ?s ?p ?o\n          ^'],
  ['ASK { ?s ?p "😀" ?x }', 1, 'unexpected "?x"\n  ASK { ?s ?p "😀" ?x }\n                  ^^'],
  ['ASK {\n?s ?p "open }', 2, 'this string is never closed'],
  ['ASK {\n?s ?p "C:\\data" }', 2, '\\d is no escape'],
  ['ASK {\n?s nope:p ?o }', 2, 'unknown prefix: nope'],
  ['ASK {\n?s <p> ?o }', 2, 'the relative IRI <p> needs a BASE'],
  ['ASK {\n?s <urn:100%> ?o }', 2, 'this IRI is not valid'],
  ['ASK { ?s ?p “x” }', 1, 'straight quotes'],
  ['SELECT\n?s (COUNT(*) AS ?n) { ?s ?p ?o }', 2, '?s is neither in GROUP BY nor inside an aggregate'],
  ['SELECT * { ?s ?p ?o\nBIND (1 AS ?o) }', 2, '?o is bound already'],
  ['SELECT\n(1 AS ?o) { ?s ?p ?o }', 2, '?o is bound already'],
  ['SELECT * { ?s ?p ?o\nFILTER (COUNT(?o) > 1) }', 2, 'an aggregate may stand only'],
  ['SELECT * {\n_:a ?p ?o OPTIONAL { _:a ?q ?z } }', 2, 'a blank node label may stand in one'],
  ['SELECT * {\nVALUES (?a ?b) { (1) } }', 2, 'inconsistent VALUES length'],
  ['SELECT * {\n<< ?a ?b >> ?c ?d }', 2, 'a reified triple has one subject'],
])('the fault in %j is shown', async (query, line, message) => {
  await expect((await opened()).query(query)).rejects.toMatchObject({
    code: 'syntax',
    place: { file: 'query', line },
    message: expect.stringContaining(message),
  });
});

test('of a long line, only what is around the fault is shown', async () => {
  const padding = '?s ?p ?o . '.repeat(1000);
  const { message } = await (await opened()).query(`ASK { ${padding} WRONG ${padding} }`).catch((error) => error);
  const [, line, carets] = message.split('\n');
  expect(line.length).toBeLessThan(130);
  expect(line.slice(carets.indexOf('^'), carets.length)).toBe('WRONG');
});

test('a fault in an update is shown too, in a block of data as well', async () => {
  const kb = await opened();
  await expect(kb.update('INSERT { ?s ?p ?o }\nWERE {}')).rejects.toThrow(
    /^update:2: .*"WERE"\n {2}WERE \{\}\n {2}\^{4}$/,
  );
  await expect(kb.update('INSERT DATA { :a :b """x\ny""" .\n  :a :b .\n}')).rejects.toThrow(
    /^update:3: .*\n {2}:a :b \.\n {2}\^/,
  );
});

test.each(['query', 'update'])(
  'brackets nested too deep are refused, but not those in a string (%s)',
  async (method) => {
    const kb = await opened();
    const read = (object: string) =>
      kb[method](method === 'query' ? `ASK { ?s ?p ${object} }` : `INSERT { ?s ?p ${object} } WHERE {}`);
    await expect(read('[ ?p '.repeat(2000))).rejects.toMatchObject({
      code: 'limit',
      message: /nested more than 2000 deep/,
    });
    await expect(read(`"${'['.repeat(3000)}${'\\"'.repeat(500_000)}"`)).resolves.toBeDefined();
  },
);

test('long chains of || and UNION are answered', async () => {
  const numbers = Array.from({ length: 3000 }, (_, at) => at);
  const kb = await opened(':a :n 2999 .');
  expect(
    (await kb.query(`SELECT * { ?s :n ?n FILTER (${numbers.map((n) => `?n = ${n}`).join(' || ')}) }`)).rows,
  ).toHaveLength(1);
  expect((await kb.query(`SELECT * { ${numbers.map((n) => `{ ?s :n ${n} }`).join(' UNION ')} }`)).rows).toHaveLength(1);
});

const DATA = `PREFIX foaf: <http://xmlns.com/foaf/0.1/>
  :ann a :Customer ; foaf:name "Ann" ; :email "a" ; rdfs:label "Ann" . :Supplier a owl:Class . :g { :ann :phone "1" }`;

test.each([
  ['?x a :Custmer', 'the class :Custmer; did you mean :Customer?'],
  ['?x a :customer', 'did you mean :Customer?'],
  ['?x a :Suplier', 'did you mean :Supplier?'],
  ['?x a/rdfs:subClassOf* :Customers', 'did you mean :Customer?'],
  ['?x :emial ?y', 'the property :emial; did you mean :email?'],
  ['?x :name ?y', 'did you mean foaf:name?'],
  ['?x rdfs:lable ?y', 'did you mean rdfs:label?'],
  ['FILTER NOT EXISTS { GRAPH :g { ?x :email|^:phones ?y } }', 'did you mean :phone?'],
  ['GRAPH ?g { ?s ?p ?o FILTER (?g = :g) }', '?g is not bound inside GRAPH ?g'],
])('%s gets a hint', async (pattern, hint) => {
  const { warnings } = await (await opened(DATA)).query(`SELECT * { ${pattern} }`);
  expect(warnings).toEqual([{ code: expect.any(String), message: expect.stringContaining(hint), incomplete: false }]);
});

test.each([
  '?x a :Supplier',
  '?x a :Giraffe',
  ':anne ?p ?o',
  '?x rdfs:comment ?y',
  'GRAPH ?g { ?s :phone ?o } FILTER (?g = :g)',
])('%s gets none', async (pattern) => {
  expect(await (await opened(DATA)).query(`SELECT * { ${pattern} }`)).not.toHaveProperty('warnings');
});
