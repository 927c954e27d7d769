import { describe, expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { XSD } from '../../src/rdf/vocabulary.js';
import { whyInconsistent } from '../../src/reasoner/explanation/inconsistency.js';
import { ontologyOf, some } from '../owl/turtle.js';
import { about, ask, times } from './reasoning.js';

const min = (count: number, role: string, filler = '') => `ObjectMinCardinality(${count} ${role} ${filler})`;
const max = (count: number, role: string, filler = '') => `ObjectMaxCardinality(${count} ${role} ${filler})`;
const exactly = (count: number, role: string, filler = '') => `ObjectExactCardinality(${count} ${role} ${filler})`;
const inverse = (role: string) => `ObjectInverseOf(${role})`;
const below = (sub: string, ...sups: string[]) => sups.map((sup) => `SubClassOf(${sub} ${sup})`).join(' ');
const is = (name: string, ...types: string[]) => types.map((type) => `ClassAssertion(${type} ${name})`).join(' ');
const value = (name: string, property: string, number: number) =>
  `DataPropertyAssertion(${property} ${name} "${number}"^^xsd:integer)`;
const wells = (count: number) => times(count, (at) => `ObjectPropertyAssertion(:well :plate :w${at})`);

describe('neighbours that are known to differ', () => {
  const large = `EquivalentClasses(:Large ${min(100, ':well')}) FunctionalDataProperty(:n) FunctionalDataProperty(:m)`;

  test.each([
    ['a number each', (at: number) => value(`:w${at}`, ':n', at), true],
    ['a number for each two', (at: number) => value(`:w${at}`, ':n', at >> 1), false],
    ['a row and a column', (at: number) => value(`:w${at}`, ':n', at >> 3) + value(`:w${at}`, ':m', at % 8), true],
    [
      'a number and a class',
      (at: number) => value(`:w${at}`, ':n', at >> 1) + is(`:w${at}`, at % 2 ? ':A' : ':B'),
      true,
    ],
    [
      'a place with a number',
      (at: number) => `ObjectPropertyAssertion(:at :w${at} :s${at})${value(`:s${at}`, ':n', at)}`,
      true,
    ],
    ['a number that is not functional', (at: number) => value(`:w${at}`, ':other', at), false],
  ])('192 wells with %s', async (_, describeWell, isLarge) => {
    const kb = await about(
      large,
      'DisjointClasses(:A :B) FunctionalObjectProperty(:at)',
      wells(192),
      times(192, describeWell),
    );
    expect((await kb.facts()).includes(':plate a :Large')).toBe(isLarge);
  });

  test('in a full plate, wells with the same number are the same', async () => {
    const numbers = times(310, (at) => value(`:w${at}`, ':n', at % 300));
    const kb = await about('FunctionalDataProperty(:n)', is(':plate', max(300, ':well')), wells(310), numbers);
    const equalities = (await kb.facts()).filter((line) => line.includes(' = '));
    expect(equalities).toEqual(Array.from({ length: 10 }, (_, at) => `:w${at} = :w${300 + at}`));
  });

  test('one too many is explained by all of them', async () => {
    const numbers = times(301, (at) => value(`:w${at}`, ':n', at));
    const kb = await about('FunctionalDataProperty(:n)', is(':plate', max(250, ':well')), wells(301), numbers);
    expect(await kb.isConsistent()).toBe(false);
    const { explanation } = await whyInconsistent(kb.reasoner, new Pace());
    expect([explanation?.minimal, explanation?.statements.length]).toEqual([true, 2 + 2 * 251]);
  });

  test.each([
    [40, true],
    [41, false],
  ])('%i people, each a man or a woman, in a team with at most 20 of either: %s', async (count, expected) => {
    const kb = await about(
      `ObjectPropertyRange(:well :P) SubClassOf(:P ObjectUnionOf(:M :F)) DifferentIndividuals(${times(count, (at) => `:w${at}`)})`,
      is(':plate', max(20, ':well', ':M'), max(20, ':well', ':F')),
      wells(count),
    );
    expect(await kb.isConsistent()).toBe(expected);
  });
});

describe.each([
  [30, true],
  [31, false],
])('%i pigeons fit into 30 holes: %s', (count, expected) => {
  const holes = `ObjectOneOf(${times(30, (at) => `:h${at}`)})`;
  const pigeons = times(count, (at) => is(`:p${at}`, ':Pigeon'));
  const listed = `DifferentIndividuals(${times(count, (at) => `:p${at}`)})`;
  const numbered = `FunctionalDataProperty(:n) ${times(count, (at) => value(`:p${at}`, ':n', at))}`;
  const housed = `InverseFunctionalObjectProperty(:in) ${below(':Pigeon', `ObjectSomeValuesFrom(:in ${holes})`)}`;

  test.each([
    ['if they are said to differ', listed, below(':Pigeon', holes)],
    ['if they differ by their numbers', numbered, below(':Pigeon', holes)],
    ['if each has a hole to itself', listed, housed],
  ])('%s', async (_, differences, room) => {
    expect(await (await about(pigeons, differences, room)).isConsistent()).toBe(expected);
  });
});

describe.each([1, 1000, 10_000_000])('arithmetic, with numbers times %i', (scale) => {
  const basket = [
    'DisjointClasses(:Apple :Pear)',
    below(
      ':Basket',
      max(100 * scale, ':holds'),
      min(60 * scale, ':holds', ':Apple'),
      min(30 * scale, ':holds', ':Pear'),
    ),
    below(':Basket', min(70 * scale, ':holds', ':Ripe')),
    `EquivalentClasses(:Sweet ${min(30 * scale, ':holds', 'ObjectIntersectionOf(:Apple :Ripe)')})`,
    `EquivalentClasses(:Sweeter ${min(30 * scale + 1, ':holds', 'ObjectIntersectionOf(:Apple :Ripe)')})`,
    is(':b', ':Basket'),
  ];

  test.each([
    ['nothing else', ''],
    ['apples that count their baskets', below(':Apple', exactly(1, inverse(':holds')))],
    ['apples that point at a nominal', below(':Apple', 'ObjectHasValue(:from :spain)')],
    ['one of two named things', below(':Basket', 'ObjectSomeValuesFrom(:holds ObjectOneOf(:fig :date))')],
    ['named apples', times(8, (at) => `ObjectPropertyAssertion(:holds :b :a${at}) ${is(`:a${at}`, ':Apple')}`)],
  ])('of 60 apples and 70 ripe things among 100, just 30 are surely both, with %s', async (_, more) => {
    const kb = await about(...basket, more);
    expect((await kb.classes()).filter((line) => line.startsWith(':Basket'))).toEqual([':Basket < :Sweet']);
    expect((await kb.facts()).filter((line) => line.startsWith(':b a'))).toEqual([':b a :Basket', ':b a :Sweet']);
  });

  test.each([
    [0, true],
    [1, false],
  ])(
    'cooks, drivers and trainees who are not both need half as many places again, less %i: %s',
    async (less, expected) => {
      const jobs = [':guard', ':cook', ':scout', ':driver', ':trainee'];
      const kb = await about(
        ...jobs.map((job) => `SubObjectPropertyOf(${job} :member) ${is(':crew', min(4 * scale, job))}`),
        'ObjectPropertyRange(:cook :Cook) ObjectPropertyRange(:driver :Driver)',
        'ObjectPropertyRange(:trainee ObjectComplementOf(ObjectIntersectionOf(:Cook :Driver)))',
        is(':crew', max(6 * scale - less, ':member')),
      );
      expect(await kb.isConsistent()).toBe(expected);
    },
  );

  const hall = (rows: string, each: string, seats: string) =>
    about(
      'FunctionalObjectProperty(:inRow)',
      below(':Row', 'ObjectHasValue(:inHall :hall)', each),
      below(':Seat', 'ObjectSomeValuesFrom(:inRow :Row)', 'ObjectHasValue(:standsIn :hall)'),
      is(':hall', rows, seats),
    );

  test.each([
    [exactly, exactly, exactly, 0, true],
    [exactly, exactly, exactly, 1, false],
    [exactly, exactly, exactly, -1, false],
    [max, exactly, exactly, -1, false],
    [max, exactly, exactly, -30, true],
    [max, max, min, -1, true],
    [max, max, min, 1, false],
  ])('two rows of 30 seats are 60 seats (%#)', async (rows, each, seats, more, expected) => {
    const kb = await hall(
      rows(2 * scale, inverse(':inHall'), ':Row'),
      each(30, inverse(':inRow'), ':Seat'),
      seats(60 * scale + more, inverse(':standsIn'), ':Seat'),
    );
    expect(await kb.isConsistent()).toBe(expected);
  });

  test('values from ranges that overlap too little do not fit', async () => {
    const from = (least: number, more = '') =>
      `DatatypeRestriction(xsd:integer xsd:minInclusive "${least}"^^xsd:integer ${more})`;
    const kb = await about(
      is(
        ':x',
        `DataMaxCardinality(${100 * scale - 1} :p)`,
        `DataMinCardinality(${70 * scale} :p ${from(31 * scale + 1)})`,
      ),
      is(':x', `DataMinCardinality(${60 * scale} :p ${from(1, `xsd:maxInclusive "${61 * scale}"^^xsd:integer`)})`),
    );
    expect(await kb.isConsistent()).toBe(false);
  });
});

describe('keys with finitely many values', () => {
  const upTo = (most: number) =>
    `[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 1 ] [ xsd:maxInclusive ${most} ] ) ]`;
  const keyed = async (range: string, rest: string) =>
    ask(
      await ontologyOf(`:key a owl:ICAssertion ; owl:onClass :C ; owl:byProperty :u . :u a owl:DatatypeProperty .
        :C rdfs:subClassOf ${some(':u', range)} . ${rest}`),
    );
  const verdict = async (range: string, rest: string) => {
    const kb = await keyed(range, rest);
    const isConsistent = await kb.isConsistent();
    return kb.gaps().some((gap) => gap.includes(':key')) ? 'reported' : isConsistent;
  };
  const first = ':start a :C , [ owl:onProperty [ owl:inverseOf :r ] ; owl:maxCardinality 0 ] .';
  const chain = `:r a owl:InverseFunctionalProperty . :C rdfs:subClassOf ${some(':r', ':C')} . ${first}`;
  const chainByCases = `:r a owl:InverseFunctionalProperty . ${first}
    :C rdfs:subClassOf [ owl:unionOf ( ${some(':r', ':A')} ${some(':r', ':B')} ) ] . :A rdfs:subClassOf :C . :B rdfs:subClassOf :C .`;
  const inTurns = `:r a owl:InverseFunctionalProperty . :A rdfs:subClassOf :C , ${some(':r', ':B')} .
    :B rdfs:subClassOf :C , ${some(':r', ':A')} .`;
  const chainInTurns = `${inTurns} ${first} :start a :A .`;
  const many = (count: number, filler: string) =>
    `[ owl:onProperty :r ; owl:minQualifiedCardinality ${count} ; owl:onClass ${filler} ]`;
  const square = `:x a ${many(100, ':B')} . :B rdfs:subClassOf ${many(100, ':C')} .`;
  const named = (count: number) =>
    `${times(count, (at) => `:c${at} a :C .`)} [] a owl:AllDifferent ; owl:members ( ${times(count, (at) => `:c${at}`)} ) .`;

  test.each([
    ['an endless chain, 8 values', upTo(8), chain, false],
    ['an endless chain, 100,000 values', upTo(100_000), chain, false],
    ['an endless chain, a long each', 'xsd:long', chain, false],
    ['an endless chain, a string each', 'xsd:string', chain, true],
    ['an endless chain by cases, 3 values', upTo(3), chainByCases, false],
    ['an endless chain by cases, 100,000 values', upTo(100_000), chainByCases, 'reported'],
    ['an endless chain of two classes in turn, 100,000 values', upTo(100_000), chainInTurns, false],
    ['ancestors that may repeat', 'xsd:int', `:C rdfs:subClassOf ${some(':r', ':C')} . ${first}`, true],
    [
      'a spouse each',
      'xsd:int',
      `:r a owl:SymmetricProperty , owl:FunctionalProperty . :C rdfs:subClassOf ${some(':r', ':C')} . :x a :C .`,
      true,
    ],
    ['more witnesses than values', upTo(5000), `:x a ${many(5001, ':C')} .`, false],
    ['100 times 100 witnesses that may be shared', upTo(5000), square, true],
    ['100 times 100 witnesses that may not', upTo(5000), `${square} :r a owl:InverseFunctionalProperty .`, 'reported'],
    ['as many individuals as values', upTo(20), named(20), true],
    ['one individual more', upTo(20), named(21), false],
    ['more individuals than a large range has values', upTo(4200), named(4201), 'reported'],
    [
      'individuals whose values are stated',
      upTo(4200),
      named(4000) + times(4000, (at) => `:c${at} :u ${at + 1} .`),
      true,
    ],
  ])('%s', async (_, range, rest, expected) => {
    expect(await verdict(range, rest)).toBe(expected);
  });

  test('a chain of two classes in turn may close after an even number of steps', async () => {
    const kb = await keyed(upTo(8), `${inTurns} :A owl:disjointWith :B . :x a :A .`);
    expect(await kb.isConsistent()).toBe(true);
  });

  test.each([
    ['ObjectOneOf(:v1 :v2 :v3 :v4 :v5 :v6 :v7 :v8 :v9 :v10 :v11 :v12)', false],
    [':V', true],
  ])('an endless chain whose members each own one of %s has a start: %s', async (owned, expected) => {
    const kb = await about(
      'InverseFunctionalObjectProperty(:r) InverseFunctionalObjectProperty(:u)',
      below(':C', 'ObjectSomeValuesFrom(:r :C)', `ObjectSomeValuesFrom(:u ${owned})`),
      is(':start', ':C', max(0, inverse(':r'))),
    );
    expect(await kb.isConsistent()).toBe(expected);
  });

  test('a class that needs more values than there are is empty, though it only points at a nominal', async () => {
    const kb = await keyed(
      upTo(5000),
      `:r a owl:InverseFunctionalProperty . :B rdfs:subClassOf ${many(100, ':C')} .
      :A rdfs:subClassOf ${many(100, ':B')} , [ owl:onProperty :s ; owl:hasValue :o ] .`,
    );
    expect(await kb.classes()).toContain(':A is empty');
  });

  test.each([8, 100_000])('an endless chain can share a placeholder among %i values', async (count) => {
    const { ontology } = (await keyed(upTo(count), chain)).reasoner;
    const { terms } = ontology.dataset;
    const placeholders = [[terms.literal('7', XSD.integer)]];
    const axioms = ontology.axioms.map((axiom) => (axiom.type === 'Key' ? { ...axiom, placeholders } : axiom));
    const kb = ask({ ...ontology, axioms });
    expect([await kb.isConsistent(), kb.gaps()]).toEqual([true, []]);
  });
});
