// The forms that Oxigraph or sparqljs get wrong by themselves.
import { describe, expect, test } from 'vitest';
import { open, PREFIXES, select, show } from '../library/turtle.js';

const valueFor = async (expression: string) => (await select(await open(''), `SELECT (${expression} AS ?x) {}`))[0];

test.each([
  ['10 - 2 - 3', '"5"'],
  ['10 -2 -3', '"5"'],
  ['10 - 2 + 3', '"11"'],
  ['2 -3*4 +1', '"-9"'],
  ['1 / 4 * 100', '"25"'],
  ['8 / 2 / 2', '"2"'],
  ['- 3 - -2', '"-1"'],
  ['0 * 9.99', '"0"'],
  ['DATATYPE(0 * 9.99)', 'xsd:decimal'],
  ['DATATYPE(0 * 0)', 'xsd:integer'],
  ['0 / 1.5', '"0"'],
  ['(1 / 3) * 0.5', '"0.166666666666666666"'],
  ['1000 / (1 / 3)', '"3000.000000000000003"'],
  ['(2000 / 3) / (1000 / 3)', '"2"'],
  ['0.0 * 0.1 * 0.2 * 0.3 * 0.4 * 0.5 * 0.6 * 0.7 * 0.8 / 0.9 / 1.1 / 1.2', '"0"'],
  ['1.5 * 2e0', '"3"'],
  ['1 / 0', ''],
  ['0.0 / 0.0', ''],
  ['0.5 * "a"', ''],
  ['0.0 * ?unbound', ''],
  ['0.0 / "1"', ''],
  ['9223372036854775807 * 9223372036854775807', ''],
  ['TRUE && !False', '"true"'],
  ['!!"a"', '"true"'],
  ['1<2&&3>2', '"true"'],
  ['?unbound NOT IN ()', '"true"'],
  ['ROUND(-2.5e0)', '"-2"'],
  ['ROUND(2.5)', '"3"'],
  ['SUBSTR("abcd", 0, 3)', '"ab"'],
  ['SUBSTR("abcd", -5)', '"abcd"'],
  ['SUBSTR("abcd", 2, -1)', '""'],
  [String.raw`"\\u0041\u0042\U0001F600\t"`, JSON.stringify('\\u0041B😀\t')],
  [`'''a'b''c'''`, `"a'b''c"`],
  [String.raw`:zo\u00eb`, ':zoë'],
  ['LANGDIR("a"@en--rtl)', '"rtl"'],
  ['SUBJECT(<<( :a :p 1 )>>)', ':a'],
])('%s is %s', async (expression, value) => {
  expect(await valueFor(expression)).toBe(value);
});

describe('arithmetic is right wherever an expression can stand', () => {
  const DATA = ':a :n 0 ; :price 9.99 . :b :n 2 ; :price 4.5 . :g { :c :n 10 }';
  const ITEM = '?x :n ?n ; :price ?p';
  test.each([
    [`SELECT ?x { ${ITEM} FILTER (?n * ?p * 1.0 - 1 - 1 < 0) }`, [':a']],
    [`SELECT ?x ?p { ?x :n ?n OPTIONAL { ?x :price ?p FILTER ((?n + 0) * (?p + 0) = 0) } }`, [':a "9.99"', ':b', ':c']],
    [`SELECT ?x { ?x :n ?n FILTER EXISTS { ?x :price ?p BIND ((?n - 0) * ?p AS ?t) FILTER (?t = 0) } }`, [':a']],
    [`SELECT (SUM(?n * ?p) - 4 - 3 AS ?t) { ${ITEM} }`, ['"2"']],
    [`SELECT ?x { ${ITEM} } GROUP BY ?x HAVING (SUM(?n) * MAX(?p) = 0)`, [':a']],
    [`SELECT ?k { ${ITEM} } GROUP BY (?n * ?p AS ?k)`, ['"0"', '"9"']],
    [`SELECT ?x { ${ITEM} } ORDER BY DESC(10 - ?n * ?p - 1) LIMIT 1`, [':a']],
    [`SELECT ?t { GRAPH ?g { { SELECT (?n - 2 - 3 AS ?t) { ?x :n ?n } } } }`, ['"5"']],
    [`SELECT ?t { :c :n ?n LATERAL { BIND (?n - 2 - 3 AS ?t) } }`, ['"5"']],
    [`SELECT ?t { :c :n ?n BIND (OBJECT(<<( :a :b ?n )>>) / 4 * 100 AS ?t) }`, ['"250"']],
  ])('%s', async (query, rows) => {
    expect(await select(await open(DATA), query)).toEqual(rows);
  });

  test('in an update', async () => {
    const kb = await open(DATA);
    await kb.update(`${PREFIXES} INSERT { ?x :total ?t } WHERE { ${ITEM} BIND (?n * ?p - 2 - 3 AS ?t) }`);
    expect(await select(kb, 'SELECT ?t { ?x :total ?t }')).toEqual(['"-5"', '"4"']);
  });
});

test.each([
  ['SELECT (LANG(GROUP_CONCAT(?v)) AS ?x) { VALUES ?v { "a"@en "b"@en } }', ['""']],
  ['SELECT (GROUP_CONCAT(?v; SEPARATOR="+") AS ?x) { VALUES ?v { 1 1 } }', ['"1+1"']],
  ['SELECT (GROUP_CONCAT(DISTINCT ?v) AS ?x) { VALUES ?v { 1 "1" "1"@en 1 } }', ['"1 1 1"']],
  ['SELECT (COUNT(*) AS ?n) { FILTER (false) }', ['"0"']],
  ['SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER BOUND(?unbound) }', ['"0"']],
  ['SELECT (COUNT(*) AS ?n) (?n + 1 AS ?m) { ?s :p ?o }', ['"2" "3"']],
  ['SELECT (COUNT(DISTINCT *) AS ?n) { [] :p [] }', ['"1"']],
  ['SELECT ?k { ?s :p ?o } GROUP BY (?s AS ?k)', [':a', ':b']],
  ['SELECT (SAMPLE(?o) AS ?o) { :a :p ?o }', [':b']],
  [
    'SELECT (COUNT(DISTINCT ?b) AS ?n) { ?s :p ?o BIND (BNODE("x") AS ?b) BIND (BNODE("x") AS ?c) FILTER (?b = ?c) }',
    ['"2"'],
  ],
  ['SELECT ?s { { SELECT ?s { ?s :p ?z } } FILTER NOT EXISTS { ?z :p :c } }', []],
  ['SELECT ?o { :a :p|:p ?o }', [':b', ':b']],
  ['SELECT ?o { :a !() ?o }', [':b']],
  ['SELECT ?o { :a ^(^:p) ?o }', [':b']],
  ['SELECT ?s { ?s :p* :screw }', [':screw']],
  ['SELECT * { 1 :p? 01 }', ['']],
  ['SELECT ?g ?o { GRAPH ?g { :screw :p* ?o } }', [':g :screw', ':h :screw']],
  ['SELECT ?o { GRAPH :none { :screw :p* ?o } }', []],
  ['SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { :a ?p ?o } } }', [':g "1"', ':h "0"']],
  ['SELECT ?s ?z { ?s :p ?o OPTIONAL { { ?o :p ?z FILTER (?s = :a) } } }', [':a', ':b']],
  ['SELECT ?x { { ?s :p :b MINUS { ?s :q ?x } } BIND (1 AS ?x) }', ['"1"']],
  ['SELECT $o { VALUES $s { :a } ?s :p ?o }', [':b']],
  ['SELECT ?y { _:e_x :p :b . _:x :p ?y }', [':b', ':c']],
  ['BASE <http://example.org?x=/y> SELECT ?o { <a> <./p> ?o }', [':b']],
  ['SELECTDISTINCT?o{:a :p?o}LIMIT1', [':b']],
  ['VERSION "1.2" SELECT ?o { :a :p ?o } LIMIT 99999999999', [':b']],
])('%s', async (query, rows) => {
  expect(await select(await open(':g { :a :p :b } :h { :b :p :c }'), query)).toEqual(rows);
});

test('VALUES without rows keeps its columns', async () => {
  expect(await (await open('')).query('SELECT * { VALUES (?b ?a) {} VALUES ?c {} }')).toMatchObject({
    variables: ['b', 'a', 'c'],
    rows: [],
  });
});

describe('SPARQL 1.2', () => {
  const DATA =
    ':a :p :b . :r rdf:reifies <<( :a :p :b )>> ; :by :ann . :claim :says <<( _:x :age "007"^^xsd:int )>> . :bo :age 7 .';
  test.each([
    ['SELECT ?who { << :a ?p :b >> :by ?who }', [':ann']],
    ['SELECT ?r { << :a :p ?o ~ ?r >> }', [':r']],
    ['SELECT ?o ?who { :a :p ?o {| :by ?who |} }', [':b :ann']],
    ['SELECT ?r ?who { :a :p :b ~ ?r {| :by ?who |} , ?other }', [':r :ann']],
    ['SELECT ?r { :a :p :b ~ ?r }', [':r']],
    ['SELECT ?x { ?c :says <<( [] ?p ?n )>> . ?x ?p ?n }', [':bo']],
    ['SELECT ?r { VALUES ?t { <<( :a :p :b )>> } ?r rdf:reifies ?t }', [':r']],
  ])('%s', async (query, rows) => {
    expect(await select(await open(DATA), query)).toEqual(rows);
  });

  test('a template makes triple terms, in a query and in an update', async () => {
    const kb = await open(DATA);
    const { quads } = await kb.query(`${PREFIXES} CONSTRUCT { ?s :q ?o ~ :s } { ?s :p ?o }`);
    expect(quads.map(show).sort()).toEqual([':a :q :b', ':s rdf:reifies :a :q :b']);
    await kb.update(
      `${PREFIXES} DELETE { ?r rdf:reifies <<( ?s :p ?o )>> } INSERT { ?r :was <<( ?o :p ?s )>> } WHERE { ?r rdf:reifies <<( ?s :p ?o )>> }`,
    );
    expect(await select(kb, 'SELECT ?p ?o { :r ?p ?o }')).toEqual([':by :ann', ':was :b :p :a']);
  });
});

test.each([
  ['CONSTRUCT { [ :about ?x ] } { ?x :p :b }', 1],
  ['CONSTRUCT { ( ?x ) } { ?x :p :b }', 2],
  ['CONSTRUCT WHERE { [ :p ?o ] }', 2],
  ['CONSTRUCT { ?s :q ?o } { ?s :p ?o } ORDER BY ?s LIMIT 1', 1],
  ['DESCRIBE :b', 2],
  ['DESCRIBE ?s :b { ?s :p :b }', 3],
  ['DESCRIBE * { ?s :p :b }', 1],
])('%s has %i triples', async (query, count) => {
  expect((await (await open(':a :p :b . :b :p [ :q 1 ] .')).query(PREFIXES + query)).quads).toHaveLength(count);
});

describe('owl:Thing', () => {
  const DATA = ':Cat rdfs:subClassOf :Pet . :tom a :Cat ; :knows _:n . :ann a owl:Thing .';
  test.each([
    ['SELECT ?x { ?x a owl:Thing }', [':ann', ':tom', '_:n']],
    ['SELECT ?x { ?x :knows [ a owl:Thing ] }', [':tom']],
    ['SELECT * { :tom a owl:Thing }', ['']],
    ['SELECT ?x { VALUES ?c { owl:Thing :Pet } ?x a ?c }', [':ann', ':tom', ':tom', '_:n']],
    ['SELECT ?x { ?x a ?c FILTER (?c = owl:Thing) }', [':ann', ':tom', '_:n']],
    ['SELECT ?x { ?x a/rdfs:subClassOf* owl:Thing }', [':ann', ':tom', '_:n']],
    ['SELECT ?c { :tom a owl:Thing, ?c }', [':Cat', ':Pet']],
  ])('%s', async (query, rows) => {
    expect(await select(await open(DATA), query)).toEqual(rows);
  });

  test('without inference it has only its asserted instances', async () => {
    expect(await select(await open(DATA), 'SELECT ?x { ?x a owl:Thing }', { infer: false })).toEqual([':ann']);
  });
});
