import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { materialize } from '../../../src/index.js';
import { inferred, open, PREFIXES, select } from '../../library/turtle.js';

const SCHEMA = `:key a owl:ICAssertion ; owl:onClass :P ; owl:byProperty :id . :P rdfs:subClassOf :Agent .
  :born a owl:DatatypeProperty, owl:FunctionalProperty ; rdfs:subPropertyOf :year .`;

const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('\n');
const keepGoing = (turtle: string) => inferred(turtle, { keepGoing: true });
const about = async (name: RegExp, turtle: string) => (await keepGoing(turtle)).filter((triple) => name.test(triple));

test('the rest is reasoned over, and what was set aside is reported and stays asserted', async () => {
  const kb = await open(`${SCHEMA} :a a :P ; :id 1 ; :born 1, 2 .`, { keepGoing: true });
  expect(await select(kb, 'SELECT ?type { :a a ?type }')).toEqual([':Agent', ':P']);
  expect(await select(kb, 'SELECT ?p ?o { :a ?p ?o FILTER (?p IN (:born, :year)) }')).toEqual([
    ':born "1"',
    ':born "2"',
  ]);
  expect(kb.setAside.map(({ text }) => text.at(-1))).toEqual(['1', '2']);
  expect(kb.warnings.map(({ code }) => code)).toEqual(['set-aside', 'set-aside']);
  expect(kb.complete).toBe(false);
  expect((await kb.check()).answer).toBe('inconsistent');
  expect((await kb.classify()).unsatisfiable).toEqual([]);
  expect((await kb.entails(`${PREFIXES} :a :year 1`)).answer).toBe('not entailed');
});

test('none of three rival values wins', async () => {
  expect(await about(/^:a /, `${SCHEMA} :a :born 1, 2, 3 .`)).toEqual([]);
});

test('a statement that is asserted twice is set aside twice', async () => {
  expect(await about(/^:a /, `${SCHEMA} :a :born 1, 2 . :g { :a :born 1, 2 }`)).toEqual([]);
});

test('no two of a conflicting group are merged, in whatever order they come', async () => {
  const records = [1, 1, 1, 2].map((year, i) => `:p${i} a :P ; :id 1 ; :born ${year} .`);
  for (const shift of [0, 1, 2, 3]) {
    const turtle = SCHEMA + [...records.slice(shift), ...records.slice(0, shift)].join('');
    expect(await about(/owl:sameAs/, turtle)).toEqual([]);
    expect(await about(/ a /, turtle)).toEqual([0, 1, 2, 3].map((i) => `:p${i} a :Agent`));
  }
});

test('a long AllDifferent goes on holding for the other individuals', async () => {
  const turtle = `${SCHEMA} [] a owl:AllDifferent ; owl:members ( ${times(50, (i) => `:p${i}`)} ) .
    :p0 a :P ; :id 0 . :p1 a :P ; :id 0 .
    :p2 a :P ; :id 2 . :p3 a [ owl:unionOf ( :P :Robot ) ] ; :id 2 .`;
  expect(await about(/^:p[013] /, turtle)).toEqual([':p0 a :Agent', ':p1 a :Agent', ':p3 a :Robot']);
});

test('a fact that many sound records rest on survives one bad link to it', async () => {
  const turtle = `:mother rdfs:range :Person . :Person owl:disjointWith :Country . :fr a :Country .
    [ owl:onProperty :in ; owl:someValuesFrom :Country ] rdfs:subClassOf :Resident .
    ${times(40, (i) => `:p${i} :in :fr .`)} :bad :mother :fr . :worse :mother :fr .`;
  const triples = await keepGoing(turtle);
  expect(triples.filter((triple) => triple.endsWith('a :Resident'))).toHaveLength(40);
  expect(triples).not.toContain(':fr a :Person');
});

test('a fact that most of its links contradict does not', async () => {
  const turtle = `:in rdfs:range :Country . :Person owl:disjointWith :Country ; rdfs:subClassOf :Agent . :fr a :Person .
    ${times(40, (i) => `:p${i} :in :fr .`)}`;
  expect(await about(/^:fr /, turtle)).toEqual([]);
});

test('the harmless merge that led to a conflict stays', async () => {
  const turtle = `:Country owl:hasKey ( :iso ) . :City owl:hasKey ( :in ) . :fr1 a :Country ; :iso 1 . :fr2 a :Country ; :iso 1 .
    :c1 a :City ; :in :fr1 ; owl:differentFrom :c2 . :c2 a :City ; :in :fr2 .`;
  expect(await about(/sameAs/, turtle)).toEqual([':fr1 owl:sameAs :fr2', ':fr2 owl:sameAs :fr1']);
});

test('class assertions and negative assertions are data', async () => {
  const turtle = `:A rdfs:subClassOf :B . :a a :A, [ owl:complementOf :B ] . :b a :A . :r rdfs:domain :A . :c :r :d .
    [] a owl:NegativePropertyAssertion ; owl:sourceIndividual :c ; owl:assertionProperty :r ; owl:targetIndividual :d .`;
  expect(await about(/^:[a-d] /, turtle)).toEqual([':b a :B']);
});

test('a contradiction at the end of a very long chain is found', async () => {
  const turtle = `:A rdfs:subClassOf [ owl:onProperty :next ; owl:allValuesFrom :A ] ; owl:disjointWith :Z . :n0 a :A . :n300 a :Z .
    ${times(300, (i) => `:n${i} :next :n${i + 1} .`)} :m a :A ; :next :o .`;
  expect(await about(/ a :A$/, turtle)).toEqual([':o a :A']);
});

test('an inconsistent schema is fatal', async () => {
  await expect(
    keepGoing('owl:Thing rdfs:subClassOf :A . :A rdfs:subClassOf owl:Nothing . :a a :A .'),
  ).rejects.toMatchObject({
    code: 'inconsistent',
    message: expect.stringMatching(/^the schema is inconsistent.*owl:Nothing/s),
  });
});

test('a store is materialized past a bad record', async () => {
  const store = new Store();
  store.load(`${PREFIXES} ${SCHEMA} :a :born 1, 2 . :b :born 3 .`, { format: 'text/turtle' });
  const { setAside } = await materialize(store, { keepGoing: true });
  expect(setAside).toHaveLength(2);
  expect(store.query(`${PREFIXES} SELECT ?who { GRAPH ox:inferred { ?who :year ?year } }`)).toHaveLength(1);
});

test.each([
  ['stated', ':P owl:hasKey ( :mail ) . :a :mail "x", "own" . :b :mail "x" .', [':a :mail "x"', ':b :mail "x"']],
  [
    'in two columns',
    ':P owl:hasKey ( :first :last ) . :a :first "x" ; :last "y" . :b :first "x" ; :last "y" .',
    [':a :first "x"', ':a :last "y"', ':b :first "x"', ':b :last "y"'],
  ],
  [
    'given by a type',
    ':P owl:hasKey ( :mail ) . :Guest rdfs:subClassOf [ owl:onProperty :mail ; owl:hasValue "x" ] . :a a :Guest . :b :mail "x" .',
    [':a :Guest', ':b :mail "x"'],
  ],
  [
    'given by a chain',
    ':P owl:hasKey ( :town ) . :town owl:propertyChainAxiom ( :home :in ) . :a :home :h . :h :in :t . :b :town :t .',
    [':a :home :h', ':b :town :t', ':h :in :t'],
  ],
])('of a conflict by a key, only the shared values are set aside: %s', async (_, turtle, expected) => {
  const kb = await open(`${turtle} :born a owl:FunctionalProperty . :a a :P ; :born 1 . :b a :P ; :born 2 .`, {
    keepGoing: true,
  });
  const { setAside } = await kb.materialize();
  expect(
    setAside.map(({ text }) => text.replace(/ (Facts|Types):/, '').replace(/<\S+\/(\w+)>/g, ':$1')).sort(),
  ).toEqual(expected);
});
