import { expect, test } from 'vitest';
import { read } from '../../owl/turtle.js';

test('an owl:ICAssertion binds every individual, and is not data', async () => {
  const { axioms, assertions, ontology } = await read(`
    :key a owl:ICAssertion ; :author :me ; owl:onClass [ owl:unionOf ( :A :B ) ] ; owl:byProperty :p, :p, [ owl:inverseOf :q ] .`);
  expect(axioms).toEqual([':A or :B HasKey: :p, inverse :q (ICAssertion :key)']);
  expect(ontology.axioms[0]).toMatchObject({ origin: 'ICAssertion', namedOnly: false });
  expect([assertions, ontology.warnings]).toEqual([[], []]);
});

test('owl:hasKey binds named individuals, and remembers its list', async () => {
  const { axioms, assertions, ontology } = await read(':A owl:hasKey ( :p :q ) .');
  expect([axioms, assertions]).toEqual([[':A HasKey: :p, :q'], []]);
  expect(ontology.axioms[0]).toMatchObject({ namedOnly: true, rows: { length: 5 } });
});

test.each([
  [':a :p "x" .', ['Key']],
  [':p a owl:DatatypeProperty .', ['Key']],
  [':q rdfs:subPropertyOf :p . :a :q "x" .', ['SubDataPropertyOf', 'Key']],
  [':a :p :b .', ['Characteristic']],
  [':a :p :b, "x" .', ['Characteristic', 'Key']],
  ['', ['Characteristic']],
])('an inverse-functional property with %j gives %j', async (turtle, types) => {
  expect((await read(`:p a owl:InverseFunctionalProperty . ${turtle}`)).types).toEqual(types);
});

test('a key makes the rows of an annotation property count', async () => {
  expect((await read(':A owl:hasKey ( rdfs:label ) . :a rdfs:label "x" .')).assertions).toHaveLength(1);
});

const ALL_THREE = `:key a owl:ICAssertion ; owl:onClass :A ; owl:byProperty :p . :A owl:hasKey ( :p ) .
  :p a owl:InverseFunctionalProperty, owl:DatatypeProperty .`;

test('keys that are switched off leave nothing behind', async () => {
  const { axioms, assertions, warnings } = await read(ALL_THREE, { keys: false });
  expect([axioms, assertions, warnings]).toEqual([[], [], []]);
});

test('without the plugin each kind of key is named as left out', async () => {
  const { warnings } = await read(ALL_THREE, { plugins: [] });
  for (const word of ['owl:ICAssertion', 'owl:hasKey', 'inverse-functional']) {
    expect(warnings).toContainEqual(expect.stringMatching(new RegExp(`^incomplete: .*${word}`)));
  }
});

test.each([
  [':key a owl:ICAssertion ; owl:onClass :A .', ':key has no owl:byProperty'],
  [':key a owl:ICAssertion ; owl:byProperty :p .', ':key has no owl:onClass'],
  [':key a owl:ICAssertion ; owl:onClass :A, :B ; owl:byProperty :p .', ':key has more than one owl:onClass'],
  [':key a owl:ICAssertion ; owl:onClass "A" ; owl:byProperty :p .', ':key has "A"'],
  [':key a owl:ICAssertion ; owl:onClass :A ; owl:byProperty "p" .', ':key has "p"'],
  [':key a owl:ICAssertion ; owl:onClass :A ; owl:byProperty ( :p :q ) .', ':key has a list'],
  [':key owl:onClass :A ; owl:byProperty :p .', ':key has owl:byProperty but is not declared'],
  ['[] a owl:ICAssertion ; owl:onClass :A .', 'key on :A has no owl:byProperty'],
  [':A owl:hasKey () .', 'of :A has no properties'],
  [':A owl:hasKey :p .', 'of :A is not a list'],
])('%s is refused by name', async (turtle, message) => {
  await expect(read(turtle)).rejects.toMatchObject({
    code: 'malformed',
    place: { file: 'input.trig' },
    message: expect.stringContaining(message),
  });
});
