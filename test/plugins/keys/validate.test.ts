import { describe, expect, test } from 'vitest';
import { open } from '../../library/turtle.js';

const KEY = ':key a owl:ICAssertion ; owl:onClass :P ; owl:byProperty :id .';
const BORN = ':born a owl:DatatypeProperty, owl:FunctionalProperty .';
const MOTHER = ':mother a owl:ObjectProperty, owl:FunctionalProperty .';
const CITIES = `:countryKey a owl:ICAssertion ; owl:onClass :Country ; owl:byProperty :iso .
  :cityKey a owl:ICAssertion ; owl:onClass :City ; owl:byProperty :name, :in .
  :fr1 a :Country ; :iso "FR" . :fr2 a :Country ; :iso "FR" .
  :c1 a :City ; :name "Nice" ; :in :fr1 . :c2 a :City ; :name "Nice" ; :in :fr2 .`;

const local = (iri: string) => iri.replace('http://example.org/', '');
const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('\n');
const validate = async (turtle: string, options = {}) => (await open(turtle, options)).validate();

async function findings(turtle: string, options = {}) {
  const report = await validate(turtle, options);
  return report.findings.map(({ kind, individuals }) => [kind, ...individuals.map(local)].join(' '));
}

describe('duplicates', () => {
  test.each([
    [
      'a group is one finding',
      ':a a :P ; :id 1 . :b a :P ; :id 1.0 . :c a :P ; :id "01"^^xsd:int .',
      ['duplicate a b c'],
    ],
    ['names that are asserted to be the same are none', ':a a :P ; :id 1 ; owl:sameAs :b . :b a :P ; :id 1 .', []],
    [
      'an asserted other name belongs to the group',
      ':a a :P ; owl:sameAs :b . :b :id 1 . :c a :P ; :id 1 .',
      ['duplicate a b c'],
    ],
    ['a functional property makes none', `${MOTHER} :x :mother :a, :b . :a a :P ; :id 1 . :b a :P .`, []],
    [
      'nor does it after a key has merged its subjects',
      `${MOTHER} :a a :P ; :id 1 ; :mother :m . :b a :P ; :id 1 ; :mother :n . :m a :P ; :id 2 . :n a :P .`,
      ['duplicate a b'],
    ],
    [
      'nor does it add to a group',
      `${MOTHER} :a a :P ; :id 1 . :b a :P ; :id 1 . :x :mother :b, :c .`,
      ['duplicate a b'],
    ],
    [
      'two keys make one group',
      ':P owl:hasKey ( :mail ) . :a a :P ; :id 1 . :b a :P ; :id 1 ; :mail "m" . :c a :P ; :mail "m" .',
      ['duplicate a b c'],
    ],
    ['each step of a cascade is one', CITIES, ['duplicate c1 c2', 'duplicate fr1 fr2']],
    [
      'a value may be inferred',
      ':Q rdfs:subClassOf :P, [ owl:onProperty :id ; owl:hasValue 1 ] . :a a :Q . :b a :P ; :id 1 .',
      ['duplicate a b'],
    ],
    ['a blank node can be one', ':a a :P ; :id 1 . _:b a :P ; :id 1 .', ['duplicate a _:b']],
    [
      'an inverse-functional data property is a key',
      ':h a owl:InverseFunctionalProperty . :a :h "x" . :b :h "x" .',
      ['duplicate a b'],
    ],
  ])('%s', async (_, turtle, expected) => {
    expect(await findings(KEY + turtle)).toEqual(expected);
  });

  test('a finding has the key, the values and the statements with their files', async () => {
    const report = await validate(`${KEY} :a a :P ; :id "x" . :b a :P ; :id "x" .`);
    expect(report).toMatchObject({ conforms: true, consistent: true, complete: true });
    const stated = (name: string) => ({
      text: `<http://example.org/${name}> Facts: <http://example.org/id> "x"`,
      triples: [`<http://example.org/${name}> <http://example.org/id> "x" .`],
      file: 'the quads',
    });
    expect({ ...report.findings[0] }).toMatchObject({
      key: 'http://example.org/key',
      values: [{ property: 'http://example.org/id', value: '"x"' }],
      statements: [stated('a'), stated('b')],
    });
  });
});

describe('conflicts', () => {
  test.each([
    [
      'all of a group are named',
      ':a a :P ; :id 1 ; :born 1 . :b a :P ; :id 1 ; :born 2 . :c a :P ; :id 1 . :d a :P ; :id 1 .',
      ['conflict a b c d'],
    ],
    [
      'a record outside the class is not',
      ':a a :P ; :id 1 ; :born 1 . :b a :P ; :id 1 ; :born 2 . :c :id 1 .',
      ['conflict a b'],
    ],
    [
      'the records stay instances, with their values',
      ':id rdfs:domain :P . :a a :P ; :id 1 ; :born 1 . :b :id 1 ; :born 2 .',
      ['conflict a b'],
    ],
    [
      'the contradiction may lie with what they link to',
      `${MOTHER} :a a :P ; :id 1 ; :mother :m . :b a :P ; :id 1 ; :mother :n . :c a :P ; :id 1 . :d :id 1 . :m owl:differentFrom :n .`,
      ['conflict a b c'],
    ],
    [
      'the harmless step of a cascade is a duplicate',
      `${CITIES} :c1 :born 1 . :c2 :born 2 .`,
      ['conflict c1 c2', 'duplicate fr1 fr2'],
    ],
    [
      'what a conflicting merge would lead to is not reported',
      `${CITIES} :fr1 :born 1 . :fr2 :born 2 .`,
      ['conflict fr1 fr2'],
    ],
    [
      'another key still merges one of them',
      ':P owl:hasKey ( :mail ) . :a a :P ; :id 1 ; :born 1 . :b a :P ; :id 1 ; :born 2 ; :mail "m" . :c a :P ; :mail "m" .',
      ['conflict a b', 'duplicate b c'],
    ],
    [
      'a second value is still reported',
      ':a a :P ; :id 1, 2 ; :born 1 . :b a :P ; :id 1 ; :born 2 .',
      ['conflict a b', 'multiple-values a'],
    ],
    [
      'one long AllDifferent can have many',
      `[] a owl:AllDifferent ; owl:members ( ${times(50, (i) => `:p${i}`)} ) . ${times(50, (i) => `:p${i} a :P ; :id ${i % 48} .`)}`,
      ['conflict p0 p48', 'conflict p1 p49'],
    ],
    [
      'it may take reasoning by cases',
      ':a a :P, [ owl:unionOf ( :A :B ) ] ; :id 1 . :b a :P, :C ; :id 1 . :C owl:disjointWith :A, :B . :c a :P ; :id 1 .',
      ['conflict a b c'],
    ],
    [
      'a boolean has room for two',
      ':P rdfs:subClassOf [ owl:onProperty :id ; owl:someValuesFrom xsd:boolean ] . :a a :P . :b a :P . :c a :P . [] a owl:AllDifferent ; owl:members ( :a :b :c ) .',
      ['conflict a b c', 'missing-value a', 'missing-value b', 'missing-value c'],
    ],
  ])('%s', async (_, turtle, expected) => {
    expect(await findings(KEY + BORN + turtle)).toEqual(expected);
  });

  test('records that look alike are told apart by the values that axioms test', async () => {
    const adult = '[ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 18 ] ) ]';
    const schema = `${KEY} :Driver rdfs:subClassOf [ owl:onProperty :age ; owl:allValuesFrom ${adult} ] .`;
    const pairs = times(4, (i) => `:a${i} a :P, :Driver ; :id ${i} . :b${i} a :P ; :id ${i} ; :age ${16 + i} .`);
    expect(await findings(schema + pairs)).toEqual([
      'conflict a0 b0',
      'conflict a1 b1',
      'duplicate a2 b2',
      'duplicate a3 b3',
    ]);
  });

  test('under unique names each duplicate is a conflict, but for blank nodes and asserted equalities', async () => {
    const turtle = `${KEY} :a a :P ; :id 1 . :b a :P ; :id 1 . :c a :P ; :id 1 . :d a :P ; :id 2 . _:e a :P ; :id 2 .
      :f a :P ; :id 3 ; owl:sameAs :g . :g a :P ; :id 3 .`;
    expect(await findings(turtle, { uniqueNames: true })).toEqual(['conflict a b c', 'duplicate d _:e']);
  });
});

describe('inconsistencies', () => {
  test.each([
    ['three values are one finding', ':a :born 1, 2, 3 .', ['inconsistency a']],
    [
      'the record is still a duplicate',
      ':P owl:disjointWith :Q . :a a :P, :Q ; :id 1 . :b a :P ; :id 1 .',
      ['inconsistency a', 'duplicate a b'],
    ],
    ['and it still lacks its value', ':P owl:disjointWith :Q . :a a :P, :Q .', ['inconsistency a', 'missing-value a']],
    ['a bad value is not a missing one', ':id rdfs:range xsd:integer . :a a :P ; :id "x" .', ['inconsistency a']],
    [
      'each bad link to one individual is found',
      ':r rdfs:range :A . :A owl:disjointWith :B . :hub a :B . :x :r :hub . :y :r :hub .',
      ['inconsistency hub x', 'inconsistency hub y'],
    ],
  ])('%s', async (_, turtle, expected) => {
    expect(await findings(KEY + BORN + turtle)).toEqual(expected);
  });

  test('an inconsistent schema is the only finding, and the report is incomplete', async () => {
    const report = await validate(`${KEY} owl:Thing rdfs:subClassOf owl:Nothing . :a a :P .`);
    expect(report).toMatchObject({ conforms: false, consistent: false, complete: false });
    expect(report.findings).toMatchObject([{ kind: 'inconsistency', key: null, individuals: [] }]);
  });
});

describe('obligations', () => {
  test.each([
    [
      'a value that only has to exist is missing',
      `${KEY} :P rdfs:subClassOf [ owl:onProperty :id ; owl:someValuesFrom xsd:int ] . :a a :P .`,
      ['missing-value a'],
    ],
    [
      'two missing properties are one finding',
      ':k a owl:ICAssertion ; owl:onClass :P ; owl:byProperty :p, :q . :a a :P .',
      ['missing-value a'],
    ],
    [
      'equal individuals are one value',
      `${KEY} :a a :P ; :id :x, :y . :x owl:sameAs :y . :b a :P ; :id :u, :v .`,
      ['multiple-values b'],
    ],
    [
      'merged records pool their values',
      `${KEY} :a a :P ; :id 1, 2 . :b a :P ; :id 2 .`,
      ['multiple-values a b', 'duplicate a b'],
    ],
    [
      'the class may be an expression, and membership a matter of cases',
      ':k a owl:ICAssertion ; owl:onClass [ owl:unionOf ( :A :B ) ] ; owl:byProperty :id . :a a :A . :b a [ owl:unionOf ( :B :A ) ] . :c a :C .',
      ['missing-value a', 'missing-value b'],
    ],
    [
      'a property may be inverted',
      ':k a owl:ICAssertion ; owl:onClass :P ; owl:byProperty [ owl:inverseOf :has ] . :a a :P . :b a :P . :c a :P . :x :has :b, :c .',
      ['missing-value a', 'duplicate b c'],
    ],
  ])('%s', async (_, turtle, expected) => {
    expect(await findings(turtle)).toEqual(expected);
  });
});

describe('large groups', () => {
  const placeholders = KEY + times(30, (i) => `:p${i} a :P ; :id "N/A" ; :born ${i} .`);
  const warning = {
    code: 'large-group',
    message: expect.stringMatching(/^30 records share .*"N\/A"/),
    incomplete: false,
  };

  test('the shared value is named, whether the group is a duplicate or a conflict', async () => {
    expect((await validate(placeholders)).warnings).toEqual([warning]);
    expect((await validate(placeholders + BORN)).warnings).toEqual([warning]);
  });

  test('materializing warns too', async () => {
    expect((await (await open(placeholders)).materialize()).warnings).toEqual([warning]);
    expect((await (await open(placeholders + BORN, { keepGoing: true })).materialize()).warnings).toContainEqual(
      warning,
    );
  });

  test('a size that is the rule is not unusual', async () => {
    expect((await validate(KEY + times(144, (i) => `:p${i} a :P ; :id ${i % 12} .`))).warnings).toEqual([]);
  });
});
