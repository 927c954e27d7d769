import { describe, expect, test } from 'vitest';
import { MAX_EXPRESSION_DEPTH } from '../../src/owl/expressions.js';
import { partsOf } from '../../src/owl/parts.js';
import { ontologyOf, read, restriction } from './turtle.js';

const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');
const depthOf = (whole) => 1 + Math.max(-1, ...partsOf(whole).map(depthOf));
const sizeOf = (whole) => partsOf(whole).reduce((sum, part) => sum + sizeOf(part), 1);

describe('large input', () => {
  test('nesting 10,000 deep is cut into shallow definitions that lose no row', async () => {
    const { axioms, dataset, signature } = await ontologyOf(`:A rdfs:subClassOf _:n0 . _:n10000 owl:complementOf :B .
      ${times(10_000, (i) => `_:n${i} owl:onProperty :p ; owl:someValuesFrom _:n${i + 1} .`)}`);
    expect(Math.max(...axioms.map(depthOf))).toBeLessThanOrEqual(MAX_EXPRESSION_DEPTH);
    expect(new Set(axioms.flatMap(({ rows }) => rows)).size).toBe(dataset.quads.size);
    expect(axioms.slice(1).every(({ defines }) => defines !== undefined)).toBe(true);
    expect(signature.classes.size).toBe(2);
  });

  test('a node that is used twice at each of 60 levels does not double 60 times', async () => {
    const { axioms } = await ontologyOf(`:A rdfs:subClassOf _:n0 . _:n60 owl:complementOf :B .
      ${times(60, (i) => `_:n${i} owl:unionOf ( _:n${i + 1} [ owl:complementOf _:n${i + 1} ] ) .`)}`);
    expect(axioms.reduce((sum, axiom) => sum + sizeOf(axiom), 0)).toBeLessThan(20_000);
  });

  test('lists of 100,000 members are read', async () => {
    const members = times(100_000, (i) => `:m${i}`);
    const { axioms } = await ontologyOf(
      `:A owl:unionOf ( ${members} ) . [] a owl:AllDifferent ; owl:members ( ${members} ) .`,
    );
    expect(axioms.map(({ rows }) => rows.length)).toEqual([200_002, 200_001]);
  });

  test('a data range 10,000 deep is named as left out', async () => {
    const { warnings } = await read(`:p rdfs:range _:n0 . _:n10000 owl:oneOf ( 1 ) .
      ${times(10_000, (i) => `_:n${i} owl:datatypeComplementOf _:n${i + 1} .`)}`);
    expect(warnings).toEqual([expect.stringMatching(/^incomplete: a data range nests .* :p /)]);
  });
});

test.each([
  [':A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest [ rdf:first :C ; rdf:rest _:l ] .', ':A owl:unionOf'],
  [':A owl:oneOf [ rdf:first :a ; rdf:rest _:l ] . _:l rdf:first :b ; rdf:rest _:l .', ':A owl:oneOf'],
  [':A owl:hasKey _:l . _:l rdf:first :p ; rdf:rest _:l .', ':A owl:hasKey'],
  [':p owl:propertyChainAxiom _:l . _:l rdf:first :q ; rdf:rest _:l .', ':p owl:propertyChainAxiom'],
  ['[] a owl:AllDifferent ; owl:members _:l . _:l rdf:first :a ; rdf:rest _:l .', 'starts with :a'],
  [':A rdfs:subClassOf _:x . _:x owl:onProperty :p ; owl:someValuesFrom _:x .', ':A rdfs:subClassOf'],
  [':a a _:x . _:x owl:onProperty :p ; owl:someValuesFrom [ owl:complementOf _:x ] .', ':a rdf:type'],
  [':A rdfs:subClassOf _:x . _:x owl:intersectionOf ( _:x _:x ) .', ':A rdfs:subClassOf'],
  ['_:x owl:unionOf ( :A _:x ) .', 'owl:unionOf'],
  [':T a rdfs:Datatype ; owl:equivalentClass [ owl:datatypeComplementOf :T ] .', ':T'],
  [':p rdfs:range _:x . _:x owl:unionOf ( xsd:int _:x ) .', ':p rdfs:range'],
  [':p rdfs:subPropertyOf _:x . _:x owl:inverseOf _:x .', ':p rdfs:subPropertyOf'],
])('a cycle is an error that names its file and its place: %s', async (turtle, place) => {
  await expect(read(turtle)).rejects.toMatchObject({
    code: 'malformed',
    message: expect.stringMatching(new RegExp(`^input\\.trig: .*${place}.* cyclic`)),
  });
});

test('a cyclic list in the data is only data', async () => {
  expect((await read(':a :p _:l . _:l rdf:first :b ; rdf:rest _:l .')).assertions).toHaveLength(3);
});

describe('warnings', () => {
  test.each([
    [`:A rdfs:subClassOf ${restriction(':p', 'a owl:Restriction')} .`, /on :p has no filler.* :A /],
    [':A rdfs:subClassOf [ a owl:Restriction ] .', /no owl:onProperty.* :A /],
    [`:A rdfs:subClassOf ${restriction(':p', 'owl:minCardinality -1')} .`, /on :p has the cardinality/],
    [`:A rdfs:subClassOf ${restriction(':p', 'owl:qualifiedCardinality 1')} .`, /neither owl:onClass/],
    [`:A rdfs:subClassOf ${restriction(':p', 'owl:hasSelf false')} .`, /owl:hasSelf/],
    [`:A rdfs:subClassOf ${restriction('rdf:type', 'owl:hasValue :B')} .`, /rdf:type is built in/],
    [':A rdfs:subClassOf [ owl:onProperties ( :p :q ) ; owl:someValuesFrom xsd:int ] .', /\(:p :q\) needs an n-ary/],
    [':A owl:unionOf [ rdf:first :B ] .', /owl:unionOf has no proper list.* :A /],
    [':A rdfs:subClassOf "B" .', /"B" stands for a class/],
    [':p owl:propertyChainAxiom ( :q :name ) . :a :name "x" .', /literals of :name/],
    [
      ':rule a swrl:Imp ; swrl:body ( [ a swrl:ClassAtom ; swrl:argument1 :v ] ) . :v a swrl:Variable .',
      /SWRL rule :rule/,
    ],
    ['[] a swrl:Imp ; rdfs:label "uncles" .', /SWRL rule "uncles"/],
    [
      'rdfs:subClassOf rdfs:subPropertyOf :broader . :A rdfs:subClassOf :B .',
      /rdfs:subClassOf rdfs:subPropertyOf :broader/,
    ],
    [':Ordering rdfs:subClassOf owl:TransitiveProperty .', /:Ordering rdfs:subClassOf owl:TransitiveProperty/],
  ])('%s makes the result incomplete, and is not data', async (turtle, pattern) => {
    const { warnings, assertions } = await read(turtle);
    expect(warnings).toEqual([expect.stringMatching(new RegExp(`^incomplete: .*${pattern.source}`))]);
    expect(assertions.filter((fact) => /swrl:|ox:|owl:|rdf:rest/.test(fact))).toEqual([]);
  });

  test('the rest of an axiom with a broken part still counts', async () => {
    const { axioms } = await read(':A rdfs:subClassOf [ owl:intersectionOf ( :B [ owl:onProperty :p ] ) ] .');
    expect(axioms).toEqual([':A SubClassOf: :B and _']);
  });

  test('datatypes below other datatypes share one warning', async () => {
    const { warnings } = await read(times(30, (i) => `:T${i} a rdfs:Datatype ; rdfs:subClassOf xsd:string .`));
    expect(warnings).toEqual([expect.stringMatching(/^incomplete: .* the datatypes :T0, .* and 25 more: /)]);
  });

  test('literals that transitivity or a chain passes over share one warning', async () => {
    const { warnings } = await read(`:p a owl:TransitiveProperty . :q rdfs:subPropertyOf :p . :a :q "x" ; :r "y" .
      :r a owl:ObjectProperty . :s owl:propertyChainAxiom ( :q :r ) .`);
    expect(warnings).toEqual([expect.stringMatching(/^note: .* the literals of :p, :r: /)]);
  });

  test('rules without names share one warning', async () => {
    const { warnings } = await read(
      times(30, () => '[] a swrl:Imp .'),
      { rules: false },
    );
    expect(warnings).toEqual([
      expect.stringMatching(/^incomplete: the SWRL rules number 1, .* 25 more \(in input.trig/),
    ]);
  });

  test('what vocabularies say of the built-in terms is harmless', async () => {
    const { warnings, axioms, assertions } = await read(`
      rdf:type a rdf:Property ; rdfs:range rdfs:Class . rdfs:subClassOf a owl:TransitiveProperty .
      owl:Class a rdfs:Class ; rdfs:subClassOf rdfs:Class . owl:Thing a owl:Class .
      rdfs:label a owl:AnnotationProperty ; rdfs:range rdfs:Literal . rdf:first rdfs:domain rdf:List .
      xsd:date a rdfs:Datatype ; rdfs:subClassOf rdfs:Literal .`);
    expect([warnings, axioms, assertions]).toEqual([[], [], []]);
  });

  test('a misspelt term gets a suggestion', async () => {
    const { warnings } = await read(':A rdfs:subclassOf :B ; owl:subClassOf :C . :p a owl:TransitivProperty .');
    expect(warnings.map((warning) => warning.replace(/ is not.*mean/, ''))).toEqual([
      'note: rdfs:subclassOf rdfs:subClassOf?',
      'note: owl:subClassOf rdfs:subClassOf?',
      'note: owl:TransitivProperty owl:TransitiveProperty?',
    ]);
  });

  test('a list may end in a misspelt rdf:nil', async () => {
    expect((await read(':A owl:oneOf [ rdf:first :a ; rdf:rest rdf:Nil ] .')).axioms).toEqual([
      ':A EquivalentTo: {:a}',
    ]);
  });

  test('invalid literals are kept, and named in one warning for each datatype', async () => {
    const { warnings, assertions } = await read(times(100, (i) => `:a :p "n${i}"^^xsd:int, "${i}"^^xsd:int .`));
    expect(warnings).toEqual([expect.stringMatching(/^note: "n0", .* and 95 more are not valid as xsd:int/)]);
    expect(assertions).toHaveLength(200);
  });

  test('a flood of one kind is counted, and still makes the result incomplete', async () => {
    const { warnings } = await read(times(100, (i) => `:rule${i} a swrl:Imp .`));
    expect(warnings).toHaveLength(26);
    expect(warnings.at(-1)).toMatch(/^incomplete: 75 more/);
  });
});
