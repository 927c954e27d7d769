// Small random ontologies in functional syntax, each kind built so that some shortcut of the reasoner applies or nearly does.
import type { Random } from './random.js';

type Scene = (random: Random) => string[];

const some = (random: Random, least: number, most: number, line: (index: number) => string): string[] =>
  Array.from({ length: random.between(least, most) }, (_, index) => line(index));

/** Fills in A (a class), R (a property, perhaps inverse), P (a property), O (a nominal) and X (another individual). */
function filler(random: Random, individuals: number): (template: string) => string {
  const property = () => random.pick([':r', ':r', ':s', ':t']);
  const draw: Record<string, () => string> = {
    A: () => random.pick([':A', ':B', ':C', ':D', ':E']),
    P: property,
    R: () => (random.chance(0.35) ? `ObjectInverseOf(${property()})` : property()),
    O: () => `:o${random.between(0, 2)}`,
    X: () => `:x${random.between(0, individuals - 1)}`,
  };
  return (template) => template.replace(/(?<![:\w])[APROX](?!\w)/g, (letter) => draw[letter]());
}

function drawn(random: Random, individuals: number, ...groups: [least: number, most: number, string[]][]): string[] {
  const fill = filler(random, individuals);
  return groups.flatMap(([least, most, templates]) => some(random, least, most, () => fill(random.pick(templates))));
}

const CASES = [
  'SubClassOf(A ObjectUnionOf(A A))',
  'SubClassOf(A ObjectUnionOf(A A))',
  'SubClassOf(A ObjectUnionOf(A ObjectSomeValuesFrom(R A)))',
];
const HORN = [
  'SubClassOf(A A)',
  'SubClassOf(A ObjectSomeValuesFrom(R A))',
  'SubClassOf(A ObjectAllValuesFrom(R A))',
  'SubClassOf(ObjectSomeValuesFrom(R A) A)',
  'SubClassOf(ObjectIntersectionOf(A A) A)',
];

/** Records with keys under a disjunction, in copies that share some of their values and neighbours. */
const records: Scene = (random) => {
  const schema = drawn(
    random,
    1,
    [1, 1, ['SubClassOf(:A ObjectUnionOf(:B :C))']],
    [1, 1, ['HasKey(:B () (:p))', 'HasKey(:B () (:p :q))', 'HasKey(:B (P) (:p))']],
    [1, 2, ['HasKey(:C () (:q))', 'HasKey(:C () (:p))', 'HasKey(A (R) ())', 'HasKey(A () (:q))']],
    [0, 2, [...CASES, ...HORN]],
    [
      0,
      3,
      [
        'DisjointClasses(:B :C)',
        'SubClassOf(A DataHasValue(:p "1"^^xsd:integer))',
        'SubClassOf(A ObjectUnionOf(DataHasValue(:q "30"^^xsd:integer) A))',
        'SubClassOf(DataSomeValuesFrom(:q DatatypeRestriction(xsd:integer xsd:minInclusive "20"^^xsd:integer)) A)',
        'SubClassOf(A DataAllValuesFrom(:p DatatypeRestriction(xsd:integer xsd:maxInclusive "20"^^xsd:integer)))',
        'SubClassOf(A DataMaxCardinality(1 :q))',
        'ObjectPropertyRange(P A)',
        'SubObjectPropertyOf(P R)',
      ],
    ],
  );
  const record = drawn(
    random,
    2,
    [1, 1, ['ClassAssertion(:A :x0) ClassAssertion(:A :x1)']],
    [1, 2, ['DataPropertyAssertion(:p :x0 $0) DataPropertyAssertion(:p :x1 $0)', 'DataPropertyAssertion(:p X $1)']],
    [0, 2, ['DataPropertyAssertion(:q :x0 $1) DataPropertyAssertion(:q :x1 $1)', 'DataPropertyAssertion(:q X $2)']],
    [
      0,
      2,
      [
        'ObjectPropertyAssertion(P X :y)',
        'ObjectPropertyAssertion(P :shared X)',
        'ObjectPropertyAssertion(P X :shared)',
      ],
    ],
    [
      0,
      2,
      [
        'ClassAssertion(A X)',
        'DifferentIndividuals(:x0 :x1)',
        'ClassAssertion(:A :shared)',
        'ObjectPropertyAssertion(P X X)',
      ],
    ],
  );
  const copies = some(random, 2, 4, (copy) => {
    const step = random.chance(0.15) ? 0 : 10 * copy;
    const spelling = random.chance(0.2) ? '0' : '';
    return record
      .filter(() => random.chance(0.95))
      .join(' ')
      .replace(/:(x\d|y)\b/g, `:$1_${copy}`)
      .replace(/\$(\d)/g, (_, value) => `"${spelling}${Number(value) + step}"^^xsd:integer`);
  });
  return [...schema, ...copies];
};

/** Many things that point at a few nominals, which have witnesses of their own, and may or may not mind. */
const landmarks: Scene = (random) =>
  drawn(
    random,
    4,
    [1, 3, ['SubClassOf(A ObjectHasValue(R O))', 'SubClassOf(A ObjectUnionOf(A ObjectHasValue(R O)))']],
    [0, 1, ['SubClassOf(A ObjectSomeValuesFrom(R ObjectIntersectionOf(A ObjectOneOf(O))))']],
    [1, 2, CASES],
    [2, 4, HORN],
    [1, 2, ['DisjointClasses(A A)', 'DisjointObjectProperties(R R)', 'AsymmetricObjectProperty(P)']],
    [
      0,
      1,
      [
        'SubClassOf(A ObjectMaxCardinality(1 R A))',
        'SubClassOf(A ObjectOneOf(O O))',
        'ClassAssertion(ObjectMinCardinality(2 R A) O)',
      ],
    ],
    [
      1,
      2,
      ['ClassAssertion(A O)', 'ClassAssertion(ObjectSomeValuesFrom(R A) O)', 'ClassAssertion(ObjectUnionOf(A A) O)'],
    ],
    [3, 6, ['ClassAssertion(A X)']],
    [0, 3, ['ObjectPropertyAssertion(P X O)', 'ObjectPropertyAssertion(P O X)', 'ObjectPropertyAssertion(P X X)']],
  );

/** Unconnected individuals whose choices meet only at a nominal, or in the value of a key. */
const neighbours: Scene = (random) => {
  const name = () => random.pick([':A', ':B']);
  const literal = () => (random.chance(0.5) ? name() : `ObjectComplementOf(${name()})`);
  const at = (type: string) => `ObjectSomeValuesFrom(:r ObjectIntersectionOf(ObjectOneOf(:o) ${type}))`;
  const value = () => `DataHasValue(:p "${random.between(0, 1)}")`;
  const options = random.chance(0.3)
    ? [() => `ObjectIntersectionOf(${literal()} ${value()})`, () => `ObjectIntersectionOf(:A ${value()})`, () => ':C']
    : [
        () => at(literal()),
        () => at(`ObjectIntersectionOf(${literal()} ${literal()})`),
        () => at(`ObjectAllValuesFrom(ObjectInverseOf(:r) ${random.pick([':C', ':D'])})`),
        () => at(`ObjectSomeValuesFrom(ObjectInverseOf(:r) ${literal()})`),
        () => 'ObjectHasValue(:r :o)',
        () => random.pick([':C', ':D']),
      ];
  const choice = () => `ObjectUnionOf(${random.pick(options)()} ${random.pick(options)()})`;
  return [
    `SubClassOf(:E ${choice()})`,
    ...some(random, 2, 4, (x) => `ClassAssertion(${random.chance(0.4) ? ':E' : choice()} :x${x})`),
    ...[
      'HasKey(:A () (:p)) DifferentIndividuals(:x0 :x1)',
      'DisjointClasses(:C :D)',
      'ClassAssertion(ObjectComplementOf(:C) :x0)',
      'DisjointObjectProperties(:r :s) ObjectPropertyAssertion(:s :x1 :o)',
      'SubClassOf(:A ObjectAllValuesFrom(ObjectInverseOf(:r) :D))',
      'ClassAssertion(ObjectUnionOf(:A :B) :o)',
    ].filter(() => random.chance(0.45)),
  ];
};

/** Individuals that must each be, or point at, one of three others. */
const riddles: Scene = (random) =>
  drawn(
    random,
    5,
    [1, 1, ['DifferentIndividuals(:o0 :o1 :o2)', 'DifferentIndividuals(:o0 :o1)']],
    [
      1,
      1,
      [
        'SubClassOf(:A ObjectOneOf(:o0 :o1 :o2))',
        'SubClassOf(:A ObjectSomeValuesFrom(:r ObjectOneOf(:o0 :o1 :o2))) FunctionalObjectProperty(:r)',
        'SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectOneOf(:o0 :o1 :o2)) InverseFunctionalObjectProperty(:r)',
        'SubClassOf(:A ObjectUnionOf(:B :C :D)) SubClassOf(:B ObjectAllValuesFrom(:s ObjectComplementOf(:B)))',
      ],
    ],
    [1, 1, ['ClassAssertion(:A :x0) ClassAssertion(:A :x1) ClassAssertion(:A :x2) ClassAssertion(:A :x3)']],
    [
      2,
      7,
      [
        'DifferentIndividuals(X O)',
        'DifferentIndividuals(:x0 :x1)',
        'DifferentIndividuals(:x2 :x3 O)',
        'DifferentIndividuals(:x1 :x2)',
        'ObjectPropertyAssertion(:s X X)',
      ],
    ],
    [
      1,
      5,
      [
        'NegativeObjectPropertyAssertion(:r X O)',
        'ObjectPropertyAssertion(P O O)',
        'ClassAssertion(ObjectComplementOf(A) X)',
        'ClassAssertion(A O)',
        'SubClassOf(ObjectHasValue(:r O) ObjectAllValuesFrom(:s ObjectHasValue(:r O)))',
        'SubClassOf(A ObjectAllValuesFrom(R ObjectComplementOf(A)))',
        'SubClassOf(A ObjectMaxCardinality(2 R))',
        'TransitiveObjectProperty(:t) ObjectPropertyAssertion(:t :x4 O) ObjectPropertyAssertion(:t :x4 O)',
        ...CASES,
      ],
    ],
  );

/** Witnesses that hear from their parents and answer them, along chains. */
const chains: Scene = (random) =>
  drawn(
    random,
    3,
    [
      1,
      2,
      [
        'TransitiveObjectProperty(P)',
        'SubObjectPropertyOf(ObjectPropertyChain(:r :s) :s)',
        'SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:r) :s) :t)',
      ],
    ],
    [2, 4, ['SubClassOf(A ObjectSomeValuesFrom(R A))']],
    [4, 8, HORN],
    [0, 2, [...CASES, 'ObjectPropertyRange(P A)', 'DisjointClasses(A A)']],
    [1, 5, ['ClassAssertion(A X)', 'ObjectPropertyAssertion(P X X)']],
  );

export const SCENES: Record<string, Scene> = { records, landmarks, neighbours, riddles, chains };
