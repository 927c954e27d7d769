import { describe, expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { ontologyOf, some } from '../owl/turtle.js';
import { about, ask, times } from './reasoning.js';

describe('reasoning by cases', () => {
  test('Iokaste has a child who killed a parent and has a child who did not, whoever that is', async () => {
    const kb = await about(
      'EquivalentClasses(:Tragic ObjectSomeValuesFrom(:child ObjectIntersectionOf(:Killer ObjectSomeValuesFrom(:child ObjectComplementOf(:Killer)))))',
      'ObjectPropertyAssertion(:child :iokaste :oedipus) ObjectPropertyAssertion(:child :iokaste :polyneikes)',
      'ObjectPropertyAssertion(:child :oedipus :polyneikes) ObjectPropertyAssertion(:child :polyneikes :thersandros)',
      'ClassAssertion(:Killer :oedipus) ClassAssertion(ObjectComplementOf(:Killer) :thersandros)',
    );
    expect((await kb.facts()).filter((line) => line.includes(' a '))).toEqual([
      ':iokaste a :Tragic',
      ':oedipus a :Killer',
    ]);
  });

  test('a link follows if each case has it', async () => {
    const kb = await about(
      'SubObjectPropertyOf(:r :t) SubObjectPropertyOf(:s :t)',
      'ClassAssertion(ObjectUnionOf(ObjectHasValue(:r :b) ObjectHasValue(:s :b)) :a)',
    );
    expect(await kb.facts()).toEqual([':a :t :b']);
  });

  test('of three values under an at-most-two, the two that can be equal are', async () => {
    const kb = await about(
      'ClassAssertion(ObjectMaxCardinality(2 :r) :x) DifferentIndividuals(:a :b) DifferentIndividuals(:a :c)',
      times(3, (index) => `ObjectPropertyAssertion(:r :x :${'abc'[index]})`),
    );
    expect(await kb.facts()).toContain(':b = :c');
  });

  test('two different booleans are both', async () => {
    const kb = await about('ClassAssertion(DataMinCardinality(2 :p xsd:boolean) :a)');
    expect(await kb.facts()).toEqual([':a :p false', ':a :p true']);
  });

  test('look-alikes share an answer, and one with a telling neighbour gets its own', async () => {
    const kb = await about(
      'SubClassOf(:A ObjectUnionOf(:B ObjectAllValuesFrom(:r :C))) DisjointClasses(:C :D)',
      times(50, (index) => `ClassAssertion(:A :x${index}) ObjectPropertyAssertion(:r :x${index} :y${index})`),
      'ClassAssertion(:D :y7)',
    );
    expect((await kb.facts()).filter((line) => line.endsWith(':B'))).toEqual([':x7 a :B']);
  });

  test('a value that must be one of two is neither, unless the other is ruled out', async () => {
    const kb = await about(
      'SubClassOf(:P ObjectSomeValuesFrom(:side ObjectOneOf(:left :right))) EquivalentClasses(:Lefty ObjectHasValue(:side :left))',
      times(2000, (index) => `ClassAssertion(:P :x${index})`),
      'ClassAssertion(ObjectComplementOf(:Lefty) :x1) ClassAssertion(ObjectComplementOf(:Lefty) :x2)',
    );
    expect((await kb.facts()).filter((line) => !line.endsWith(':P'))).toEqual([':x1 :side :right', ':x2 :side :right']);
  });

  test('an unnamed element counts a nominal for what is chosen for it', async () => {
    const kb = await about(
      'SubClassOf(:A ObjectSomeValuesFrom(:r ObjectIntersectionOf(ObjectHasValue(:s :o) ObjectSomeValuesFrom(:s ObjectIntersectionOf(:B :D)) ObjectMaxCardinality(1 :s :B))))',
      'ClassAssertion(ObjectUnionOf(:B :C) :o) ClassAssertion(ObjectComplementOf(:D) :o) ClassAssertion(:A :x) ClassAssertion(:A :y)',
    );
    expect(await kb.facts()).toContain(':o a :C');
  });

  test('what is chosen for a nominal reaches the unnamed elements that point at it', async () => {
    const kb = await about(
      'SubClassOf(:A ObjectSomeValuesFrom(:r ObjectHasValue(:s :o))) ClassAssertion(ObjectUnionOf(:B :C) :o)',
      'SubClassOf(ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :B)) :D) SubClassOf(ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :C)) :D)',
      'ClassAssertion(:A :x) ClassAssertion(:A :y)',
    );
    expect(await kb.facts()).toEqual([':x a :A', ':x a :D', ':y a :A', ':y a :D']);
  });

  test('a data property with one possible value is below one that always has that value', async () => {
    const kb = await about(
      'DataPropertyRange(:p DataOneOf("1"^^xsd:int)) DataPropertyDomain(:p DataHasValue(:q "01"^^xsd:integer))',
    );
    expect(await kb.properties()).toEqual([':p < :q']);
  });
});

describe('models that are infinite or bounded', () => {
  test('a class that only has infinite models is satisfiable', async () => {
    const kb = await about(
      'InverseFunctionalObjectProperty(:next) SubClassOf(:Number ObjectSomeValuesFrom(:next :Number))',
      'SubClassOf(:Zero ObjectIntersectionOf(:Number ObjectMaxCardinality(0 ObjectInverseOf(:next)) ObjectUnionOf(:A :B)))',
    );
    expect(await kb.classes()).toEqual([':Zero < :Number']);
  });

  test.each([
    [2, false],
    [3, true],
  ])('with room for %i elements around a nominal, a chain of three is %s', async (room, expected) => {
    const kb = await about(
      `SubClassOf(owl:Thing ObjectHasValue(:spy :o)) ClassAssertion(ObjectMaxCardinality(${room} ObjectInverseOf(:spy)) :o)`,
      'DisjointClasses(:A :B :C) ClassAssertion(ObjectSomeValuesFrom(:r :A) :o) SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectSomeValuesFrom(:r :C))',
    );
    expect(await kb.isConsistent()).toBe(expected);
  });

  test('three different things fill a domain of three', async () => {
    const kb = await about(
      'SubClassOf(owl:Thing ObjectOneOf(:a :b :c)) DifferentIndividuals(:x :y :z)',
      'ClassAssertion(:E :x) ClassAssertion(:E :y) ClassAssertion(:E :z)',
    );
    expect(await kb.facts()).toEqual(['a', 'b', 'c', 'x', 'y', 'z'].map((name) => `:${name} a :E`));
  });

  test('choices nested 3,000 deep do not overflow the stack', async () => {
    const nested = `${'ObjectSomeValuesFrom(:r ObjectUnionOf(:B '.repeat(3000)}owl:Nothing${'))'.repeat(3000)}`;
    expect(await (await about(`ClassAssertion(${nested} :x)`)).isConsistent()).toBe(true);
    expect(await (await about(`ClassAssertion(${nested} :x) SubClassOf(:B owl:Nothing)`)).isConsistent()).toBe(false);
  });
});

describe('large cardinalities', () => {
  const min = (count: number, filler: string) => `ClassAssertion(ObjectMinCardinality(${count} :r ${filler}) :x)`;
  const max = (count: number, filler = '') => `ClassAssertion(ObjectMaxCardinality(${count} :r ${filler}) :x)`;
  const cover = 'SubClassOf(:A ObjectUnionOf(:B :C))';

  test.each([
    ['1,000 do not fit into 999', [min(1000, ':A'), max(999)], false],
    ['1,000 with a choice each fit into 1,000', [min(1000, ':A'), max(1000), cover], true],
    [
      '600 and 600 disjoint ones do not fit into 1,000',
      [min(600, ':A'), min(600, ':B'), max(1000), 'DisjointClasses(:A :B)'],
      false,
    ],
    ['600 and 600 fit into 1,000 by overlapping', [min(600, ':A'), min(600, ':B'), max(1000)], true],
    ['1,000 split into two halves', [min(1000, ':A'), cover, max(500, ':B'), max(500, ':C')], true],
    ['200 do not split into 100 and 99', [min(200, ':A'), cover, max(100, ':B'), max(99, ':C')], false],
    [
      '31 are not found among 30 individuals',
      [min(31, ':A'), `EquivalentClasses(:A ObjectOneOf(${times(30, (index) => `:a${index}`)}))`],
      false,
    ],
    ['a billion that nothing counts need no room', [min(1e9, ':A'), cover], true],
    ['there are no 1,000 bytes', ['ClassAssertion(DataMinCardinality(1000 :p xsd:byte) :x)'], false],
  ])('%s', async (_, lines, expected) => {
    expect(await (await about(...lines)).isConsistent()).toBe(expected);
  });

  test('an overlap that counting forces is a type', async () => {
    const kb = await about(
      min(600, ':A'),
      min(600, ':B'),
      max(1000),
      'EquivalentClasses(:Y ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A :B)))',
    );
    expect(await kb.facts()).toEqual([':x a :Y']);
  });

  test('a cardinality that would have to be counted out past the limit is refused', async () => {
    const many =
      'ClassAssertion(DataExactCardinality(200000 :p) :x) ClassAssertion(DataMinCardinality(2 :p xsd:int) :x)';
    await expect((await about(many)).isConsistent()).rejects.toMatchObject({ code: 'limit' });
  });
});

describe('keys', () => {
  test('a key on a transitive property compares the links that follow by cases', async () => {
    const kb = await about(
      'TransitiveObjectProperty(:in) HasKey(:K (:in) ()) ClassAssertion(:K :a) ClassAssertion(:K :b) ObjectPropertyAssertion(:in :a :top)',
      'ClassAssertion(ObjectUnionOf(ObjectHasValue(:in :left) ObjectHasValue(:in :right)) :b)',
      'ObjectPropertyAssertion(:in :left :top) ObjectPropertyAssertion(:in :right :top)',
    );
    expect(await kb.facts()).toContain(':a = :b');
    expect(kb.gaps()).toEqual([]);
  });

  test('an endless line of ancestors with keys of their own ends the search', async () => {
    const kb = ask(
      await ontologyOf(`:key a owl:ICAssertion ; owl:onClass :P ; owl:byProperty :id . :a a :P , [ owl:unionOf (:B :C) ] .
        :P rdfs:subClassOf ${some(':parent', ':P')} , ${some(':id', 'xsd:string')} , [ owl:unionOf (:B :C) ] .`),
    );
    expect([await kb.isConsistent(), kb.gaps()]).toEqual([true, []]);
  });

  test('a key of both neighbours in an endless line ends the search', async () => {
    const kb = ask(
      await ontologyOf(`:key a owl:ICAssertion ; owl:onClass :P ; owl:byProperty :next , [ owl:inverseOf :next ] . :a a :P .
        :P rdfs:subClassOf ${some(':next', ':P')} , [ owl:unionOf (:B :C) ] .`),
    );
    expect([await kb.isConsistent(), kb.gaps()]).toEqual([true, []]);
  });

  test('a key that would have to compare unnamed elements for ever is given up by name', async () => {
    const kb = ask(
      await ontologyOf(`:key a owl:ICAssertion ; owl:onClass :P ; owl:byProperty [ owl:inverseOf :child ] , :rank . :a a :P .
        :P rdfs:subClassOf ${some(':child', ':P')} , [ owl:onProperty :rank ; owl:hasValue 1 ] .`),
    );
    expect([await kb.isConsistent(), kb.gaps()]).toEqual([true, [expect.stringContaining(':key')]]);
  });
});

describe('stopping', () => {
  // Thirty pigeons in twenty-nine holes: no clause learner refutes this in our lifetime.
  const pigeons = [
    times(30, (pigeon) => `ClassAssertion(ObjectUnionOf(${times(29, (hole) => `:P${pigeon}in${hole}`)}) :x)`),
    times(29, (hole) => `DisjointClasses(${times(30, (pigeon) => `:P${pigeon}in${hole}`)})`),
  ];

  test('a timeout ends the search without an answer', async () => {
    const { reasoner } = await about(...pigeons);
    await expect(reasoner.isConsistent(new Pace({ timeout: 0.2 }))).rejects.toMatchObject({ code: 'timeout' });
  });

  test('a signal that a timer fires gets through', async () => {
    const { reasoner } = await about(...pigeons);
    await expect(reasoner.isConsistent(new Pace({ signal: AbortSignal.timeout(200) }))).rejects.toMatchObject({
      code: 'aborted',
    });
  });

  test('a reasoner that is stopped at any step gives the full answer when asked again', async () => {
    const lines = [
      'SubClassOf(:A ObjectUnionOf(ObjectAllValuesFrom(:r :B) ObjectAllValuesFrom(:r :C))) EquivalentClasses(:D ObjectUnionOf(:B :C))',
      'SubClassOf(:D ObjectSomeValuesFrom(:r :A)) TransitiveObjectProperty(:r) ClassAssertion(:A :x0)',
      times(6, (index) => `ObjectPropertyAssertion(:r :x${index} :x${index + 1})`),
    ];
    const expected = await (await about(...lines)).facts();
    for (let steps = 1, wasStopped = true; wasStopped; steps = Math.ceil(steps * 1.1)) {
      const kb = await about(...lines);
      let left = steps;
      const pace = Object.assign(new Pace(), {
        due: () => --left < 0,
        breathe: () => Promise.reject(new Error('stopped')),
      });
      wasStopped = await kb.reasoner.realize(pace).then(
        () => false,
        () => true,
      );
      expect(await kb.facts()).toEqual(expected);
    }
  });
});
