import { DataFactory } from 'n3';
import { expect, test } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { folderWith } from '../cli/oxowl.js';
import { PREFIXES, pigeonholes } from './turtle.js';

const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('\n');

function open(turtle: string, options = {}) {
  const folder = folderWith({ 'in.trig': PREFIXES + turtle });
  return KnowledgeBase.open({ files: [`${folder}/in.trig`], ...options });
}

async function why(turtle: string, triple?: string, max = 1, options = {}) {
  const { explanations } = await (await open(turtle, options)).explain(triple, { max });
  return explanations.map(({ statements }) => statements.map(({ text }) => text));
}

test.each([
  [':x a :B', ':A rdfs:subClassOf :B, :C . :x a :A, :D .', [':A SubClassOf: :B', ':x Types: :A']],
  [':y :q :x', ':p owl:inverseOf :q . :x :p :y, :z .', [':p InverseOf: :q', ':x Facts: :p :y']],
  [
    ':x :q 7',
    ':p rdfs:subPropertyOf :q . :x :p "007"^^xsd:int, :y .',
    [':p SubPropertyOf: :q', ':x Facts: :p "007"^^xsd:int'],
  ],
  [
    ':x owl:sameAs :y',
    ':h a owl:InverseFunctionalProperty . :x :h 1 . :y :h 1.0 .',
    [':h Characteristics: InverseFunctional', ':x Facts: :h 1', ':y Facts: :h 1.0'],
  ],
  [
    ':A owl:equivalentClass :B',
    ':A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :A .',
    [':A SubClassOf: :B', ':B SubClassOf: :A'],
  ],
  [
    ':p rdfs:subPropertyOf :r',
    ':p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r . :x :p 1 .',
    [':p SubPropertyOf: :q', ':q SubPropertyOf: :r'],
  ],
  [
    ':U rdfs:subClassOf owl:Nothing',
    ':U rdfs:subClassOf :A, :B . [] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) .',
    [':U SubClassOf: :A', ':U SubClassOf: :B', 'DisjointClasses: :A, :B, :C'],
  ],
  [':y rdfs:label "X"', ':x rdfs:label "X", "Y" ; owl:sameAs :y .', [':x Facts: rdfs:label "X"', ':x SameAs: :y']],
  [
    ':A rdfs:label "X"',
    ':title a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:label . :A :title "X" .',
    [':title SubPropertyOf: rdfs:label', ':A Facts: :title "X"'],
  ],
  [':x a [ owl:onProperty :p ; owl:someValuesFrom :A ]', ':x :p :y . :y a :A .', [':x Facts: :p :y', ':y Types: :A']],
  [':x a :A', ':x a :A, :B . :B rdfs:subClassOf :A .', [':x Types: :A']],
  [':A rdfs:subClassOf :B', ':A rdfs:subClassOf :B .', [':A SubClassOf: :B']],
  [':A a owl:Class', ':A a owl:Class .', [':A rdf:type owl:Class']],
  [':x a owl:Thing', ':x a :A .', []],
])('%s is explained from %s', async (triple, turtle, expected) => {
  expect(await why(turtle, triple)).toEqual([expected]);
});

test('a triple that does not follow has no explanation, and is unknown if something was left out', async () => {
  expect(await (await open(':x a :A .')).explain(':x a :B')).toMatchObject({
    answer: 'not entailed',
    explanations: [],
  });
  expect(await (await open(':x a :A .')).explain(':x rdfs:label "x"')).toMatchObject({ answer: 'not entailed' });
  expect(await (await open(':o owl:imports :absent .')).explain(':x a :B')).toMatchObject({ answer: 'unknown' });
});

test('several explanations differ, and a repeated statement makes no new one', async () => {
  const turtle =
    ':A rdfs:subClassOf :C . :B rdfs:subClassOf :C . :x a :A, :B, :C . :g { :x a :A . :A rdfs:subClassOf :C }';
  expect((await why(turtle, ':x a :C', 9)).sort()).toEqual([
    [':A SubClassOf: :C', ':x Types: :A'],
    [':B SubClassOf: :C', ':x Types: :B'],
    [':x Types: :C'],
  ]);
  expect(await why(turtle, ':x a :C', 2)).toHaveLength(2);
});

test('a blank node is named by its label, in the file or in results, or as a term', async () => {
  const kb = await open(':A rdfs:subClassOf :B . _:it a :A . _:other a :C .');
  const [{ subject, predicate, object }] = (await kb.materialize()).quads;
  for (const triple of ['_:it a :B', `_:${subject.value} a :B`, DataFactory.quad(subject, predicate, object)]) {
    expect((await kb.explain(triple)).answer).toBe('entailed');
  }
  expect((await kb.explain('_:other a :B')).answer).toBe('not entailed');
  await expect(kb.explain('_:absent a :B')).rejects.toMatchObject({ code: 'usage' });
});

test('the triples of an explanation, read on their own, entail the same', async () => {
  const kb = await open(`:n a owl:DatatypeProperty . :A rdfs:subClassOf [ owl:onProperty :n ; owl:minCardinality 3 ] .
    :n rdfs:range :Bit . :Bit a rdfs:Datatype ; owl:equivalentClass [ a rdfs:Datatype ; owl:oneOf ( 0 1 ) ] .`);
  const [{ statements, declarations }] = (await kb.explain(':A rdfs:subClassOf owl:Nothing')).explanations;
  expect(declarations.join()).toContain('DatatypeProperty');
  const copy = await open([...declarations, ...statements.flatMap(({ triples }) => triples)].join('\n'));
  expect(await copy.isSatisfiable(':A')).toBe(false);
});

test('chains of a thousand classes and of a thousand links are given whole', async () => {
  const classes = times(1000, (i) => `:C${i} rdfs:subClassOf :C${i + 1}, :D${i} .`);
  expect((await why(`${classes} :x a :C0 .`, ':x a :C1000'))[0]).toHaveLength(1001);
  const links = times(1000, (i) => `:n${i} :r :n${i + 1}, :leaf${i} .`);
  expect((await why(`${links} :r a owl:TransitiveProperty .`, ':n0 :r :n1000'))[0]).toHaveLength(1001);
});

test('the way may lead through a hub, a shared value, or an individual that only an axiom names', async () => {
  const noise = times(2000, (i) => `:n${i} a :P ; :id ${i + 10} ; :r :hub .`);
  const turtle = `${noise} :P owl:hasKey ( :id ) . :x a :P ; :id 1 . :y a :P ; :id 1.0 ; :r :hub .
    :last a [ owl:onProperty :r ; owl:allValuesFrom :Marked ] ; :r :hub .
    [ owl:onProperty :r ; owl:someValuesFrom :Marked ] rdfs:subClassOf [ owl:onProperty :s ; owl:hasValue :far ] .
    :far a [ owl:onProperty [ owl:inverseOf :s ] ; owl:allValuesFrom :Goal ] .`;
  expect((await why(turtle, ':x a :Goal'))[0]).toHaveLength(10);
});

test('the members of a long AllDifferent count, though nothing else names them', async () => {
  const turtle = `[] a owl:AllDifferent ; owl:members ( ${times(40, (i) => `:p${i}`)} ) . owl:Thing rdfs:subClassOf [ owl:oneOf ( :a :b ) ] .`;
  expect((await why(turtle))[0]).toHaveLength(2);
});

test('an inconsistency is explained by explain, by check and by a call that fails on it', async () => {
  const turtle = ':A owl:disjointWith :B . :x a :A, :B, :C . :y a :A, :B .';
  expect(await why(turtle, undefined, 5)).toHaveLength(2);
  const kb = await open(turtle);
  const { explanation, reason } = await kb.check();
  expect(explanation).toMatchObject({ minimal: true, statements: { length: 3 } });
  expect(reason).toMatch(/:A DisjointWith: :B +# .*in\.trig/);
  await expect(kb.materialize()).rejects.toThrow(reason);
  await expect(kb.explain(':x a :D')).rejects.toMatchObject({ code: 'inconsistent' });
  expect((await (await open(':x a :A .')).explain()).answer).toBe('consistent');
});

test('running out of time for the explanation leaves the answer inconsistent', async () => {
  // Without the disjointness, what is left is too hard to decide.
  const hard = await open(
    `${pigeonholes(14, ':A rdfs:subClassOf')} :x a :A . :A rdfs:subClassOf :B . :x a :C . :C owl:disjointWith :B .`,
  );
  const result = await hard.check({ timeout: 3 });
  expect(result).toMatchObject({ answer: 'inconsistent', explanation: { minimal: false } });
  expect(result.reason).toContain('not minimal');
});

test('the assumption of unique names stands in an explanation', async () => {
  const [statements] = await why(':f a owl:FunctionalProperty . :x :f :a, :b .', undefined, 1, { uniqueNames: true });
  expect(statements).toEqual([
    expect.stringContaining('unique names'),
    ':f Characteristics: Functional',
    ':x Facts: :f :a',
    ':x Facts: :f :b',
  ]);
});

test.each([[''], [':A owl:hasKey ( :p )'], [':x :p [ a :A ]']])('"%s" is refused', async (triple) => {
  await expect((await open(':x a :A .')).explain(triple)).rejects.toMatchObject({ code: 'usage' });
});
