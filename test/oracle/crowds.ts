import type { Statement } from '../../src/owl/axioms.js';
import { type ClassExpression, type DataRange, type PropertyExpression, THING } from '../../src/owl/expressions.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { XSD } from '../../src/rdf/vocabulary.js';
import { named } from './expression-source.js';
import { hasModel } from './model-finder.js';
import { Random } from './random.js';
import type { Specimen } from './specimen.js';
import { NAMES } from './vocabulary.js';

const [owner, first, second] = NAMES.individuals;
const members = NAMES.individuals.slice(1, 8);
const [Owner, Asked, ...fillers] = NAMES.classes.slice(0, 6);
const [holds, subOne, subTwo, other] = NAMES.objectProperties;
const forwards = (iri: TermId): PropertyExpression => ({ iri, inverse: false });
const backwards = (iri: TermId): PropertyExpression => ({ iri, inverse: true });
const below = (sub: ClassExpression, sup: ClassExpression): Statement => ({ type: 'SubClassOf', sub, sup });

/** Drops statements until a small model is left, and at times takes the last step back. */
function nearTheEdge(statements: Specimen, kept: number, random: Random): Specimen {
  const staysOver = random.chance(0.3);
  let [specimen, over] = [statements, statements];
  while (specimen.length > kept && !hasModel(specimen, 8)) {
    over = specimen;
    specimen = specimen.toSpliced(random.between(kept, specimen.length - 1), 1);
  }
  return staysOver ? over : specimen;
}

/** One element with number restrictions that compete for its neighbours, of which some may have names. */
export function crowd(seed: string): Specimen {
  const random = new Random(seed);
  const name = () => named(random.pick(fillers));
  const literal = (): ClassExpression => (random.chance(0.25) ? { type: 'Not', operand: name() } : name());
  const filler = (): ClassExpression => {
    const type = random.weighted({ Name: 6, Thing: 2, And: 1, Or: 1 });
    return type === 'Thing' ? THING : type === 'Name' ? literal() : { type, operands: [literal(), literal()] };
  };
  const role = () => random.pick([holds, holds, subOne, subTwo]);
  const room = random.between(2, 6);
  const restriction = (): ClassExpression => {
    const type = random.weighted({ Min: 5, Max: 3, Exact: 1 });
    return { type, count: random.between(1, room), property: forwards(role()), filler: filler() };
  };
  const limit = (count: number, property: PropertyExpression): ClassExpression => ({
    type: 'Max',
    count,
    property,
    filler: random.chance(0.6) ? THING : name(),
  });
  const twists: (() => Statement)[] = [
    () => ({ type: 'DisjointClasses', classes: random.shuffled(fillers).slice(0, 2).map(named) }),
    () => below(name(), { type: 'Or', operands: [literal(), literal()] }),
    () => below({ type: 'And', operands: [name(), name()] }, literal()),
    () => ({ type: 'Range', property: forwards(role()), filler: filler() }),
    () => below(named(Owner), { type: 'All', property: forwards(role()), filler: filler() }),
    () => below(name(), { type: 'All', property: backwards(role()), filler: random.pick([literal, restriction])() }),
    () => below(name(), { type: 'Some', property: backwards(role()), filler: literal() }),
    () => below(name(), limit(random.between(1, 2), backwards(role()))),
    () => below(name(), { type: 'Some', property: forwards(role()), filler: named(Owner) }),
    () => below(name(), { type: 'Some', property: forwards(other), filler: literal() }),
    () => below(name(), { type: 'All', property: forwards(other), filler: literal() }),
    () => ({ type: 'DisjointProperties', properties: [forwards(subOne), forwards(subTwo)] }),
    () => ({ type: 'Characteristic', characteristic: 'Symmetric', property: forwards(role()) }),
    () => below(name(), { type: 'Self', property: forwards(role()) }),
  ];
  const ties: (() => Statement)[] = [
    () => below(name(), { type: 'OneOf', individuals: members.slice(0, random.between(1, 4)) }),
    () => below(name(), { type: 'HasValue', property: forwards(other), individual: random.pick([owner, first]) }),
    () => below(name(), { type: 'HasValue', property: backwards(role()), individual: owner }),
    () => ({ type: 'ClassAssertion', individual: first, filler: limit(random.between(1, 4), backwards(other)) }),
    () => below(name(), { type: 'DataHasValue', property: NAMES.dataProperties[0], value: NAMES.integers[0] }),
    () => ({
      type: 'Key',
      name: NAMES.key,
      origin: 'ICAssertion',
      namedOnly: false,
      onClass: name(),
      properties: [backwards(role()), forwards(random.pick([other, NAMES.dataProperties[0]]))],
    }),
  ];
  const some = <Item>(most: number, make: () => Item): Item[] => Array.from({ length: random.between(0, most) }, make);
  const frame: Statement[] = [
    ...[subOne, subTwo].map(
      (sub): Statement => ({ type: 'SubPropertyOf', chain: [forwards(sub)], sup: forwards(holds) }),
    ),
    below(named(Owner), { type: 'Max', count: room, property: forwards(holds), filler: THING }),
    { type: 'EquivalentClasses', classes: [named(Asked), restriction()] },
    { type: 'ClassAssertion', individual: owner, filler: named(Owner) },
  ];
  const rest = [
    ...[restriction(), restriction(), ...some(3, restriction)].map((sup) => below(named(Owner), sup)),
    ...some(5, () => random.pick(twists)()),
    ...(random.chance(0.35) ? some(4, () => random.pick(ties)()) : []),
    ...(random.chance(0.5) ? namedMembers(random, role, literal) : []),
  ];
  return nearTheEdge([...frame, ...rest], frame.length, random);
}

/** Neighbours with names, which may differ by a statement, by a value, or by where a functional property leads. */
function namedMembers(random: Random, role: () => TermId, type: () => ClassExpression): Statement[] {
  const present = members.slice(0, random.between(2, members.length));
  const [shared, chance] = [type(), random.pick([0, 0.3, 1])];
  const link = (subject: TermId, property: TermId, object: TermId): Statement => ({
    type: 'PropertyAssertion',
    subject,
    property,
    object,
  });
  const statements = present.flatMap((individual): Statement[] => [
    link(owner, random.chance(0.7) ? holds : role(), individual),
    ...(random.chance(chance)
      ? [{ type: 'ClassAssertion' as const, individual, filler: random.chance(0.7) ? shared : type() }]
      : []),
  ]);
  for (let rest = random.shuffled(present); rest.length > 1 && random.chance(0.6); ) {
    const size = random.between(2, Math.min(4, rest.length));
    statements.push({ type: 'DifferentIndividuals', individuals: rest.slice(0, size) });
    rest = rest.slice(size - Number(random.chance(0.2)));
  }
  const values = [...NAMES.integers, ...NAMES.otherLiterals.slice(0, 3)];
  for (const property of NAMES.dataProperties.slice(0, random.pick([0, 0, 1, 2]))) {
    const single: ClassExpression = {
      type: 'DataMax',
      count: 1,
      property,
      filler: { type: 'Datatype', iri: NAMES.datatypes[random.pick([0, 2])] },
    };
    statements.push(random.chance(0.6) ? { type: 'FunctionalDataProperty', property } : below(shared, single));
    for (const member of present) if (random.chance(0.85)) statements.push(link(member, property, random.pick(values)));
  }
  if (random.chance(0.2)) {
    statements.push({ type: 'Characteristic', characteristic: 'Functional', property: forwards(other) });
    for (const member of present) statements.push(link(member, other, random.pick([first, second, member])));
  }
  return statements;
}

/** Rows of seats around one or two nominals that count them, with numbers that may or may not multiply out. */
export function hall(seed: string): Specimen {
  const random = new Random(seed);
  const [Row, Seat, Red] = fillers.map(named);
  const [inRow, inHall, standsIn] = [holds, subOne, subTwo];
  const counted = (count: number, property: PropertyExpression, filler: ClassExpression): ClassExpression => ({
    type: random.weighted({ Exact: 3, Min: 1, Max: 1 }),
    count,
    property,
    filler: random.chance(0.2) ? THING : filler,
  });
  const at = (property: TermId, individual: TermId): ClassExpression =>
    random.chance(0.85)
      ? { type: 'HasValue', property: forwards(property), individual }
      : { type: 'Some', property: forwards(property), filler: { type: 'OneOf', individuals: [owner, first] } };
  const [rows, each] = random.pick([
    [1, 5],
    [1, 6],
    [2, 2],
    [2, 3],
    [3, 2],
    [5, 1],
    [2, 5],
    [5, 2],
  ]);
  const rowsPerSeat = rows > 1 && random.chance(rows * each > 6 ? 1 : 0.2) ? 2 : 1;
  const seats = (): number => Math.round((rows * each) / rowsPerSeat) + random.pick([-1, 0, 0, 0, 1]);
  const house = random.chance(0.8) ? owner : first;
  const twists: (() => Statement)[] = [
    () => ({ type: 'DisjointClasses', classes: [Row, Seat] }),
    () => ({ type: 'ClassAssertion', individual: second, filler: random.pick([Row, Seat]) }),
    () => below(Row, counted(random.between(1, 2), backwards(inRow), Red)),
    () => below(Red, Seat),
    () => ({
      type: 'ClassAssertion',
      individual: house,
      filler: counted(random.between(1, 5), backwards(standsIn), Red),
    }),
    () => below(named(Owner), { type: 'Min', count: 5, property: forwards(other), filler: random.pick([Row, Seat]) }),
    () => ({ type: 'ClassAssertion', individual: random.pick([first, second]), filler: named(Owner) }),
    () => ({ type: 'Characteristic', characteristic: 'InverseFunctional', property: forwards(other) }),
  ];
  const statements: Statement[] = [
    { type: 'EquivalentClasses', classes: [named(Asked), counted(seats(), backwards(standsIn), Seat)] },
    below(Row, at(inHall, owner)),
    below(Seat, at(standsIn, house)),
    below(Row, counted(each, backwards(inRow), Seat)),
    below(Seat, counted(rowsPerSeat, forwards(inRow), Row)),
    { type: 'ClassAssertion', individual: owner, filler: counted(rows, backwards(inHall), Row) },
    { type: 'ClassAssertion', individual: house, filler: counted(seats(), backwards(standsIn), Seat) },
    ...Array.from({ length: random.between(0, 2) }, () => random.pick(twists)()),
  ];
  return nearTheEdge(statements, 3, random);
}

/** Instances of a key with few values, in chains and crowds, of which some have names and some of those values. */
export function fewKeyValues(seed: string): Specimen {
  const random = new Random(seed);
  const [Keyed, Other] = fillers.map(named);
  const [code, mark] = NAMES.dataProperties;
  const [least, middle, most] = NAMES.integers;
  const upTo = (value: TermId, facet: TermId): DataRange => ({
    type: 'DatatypeRestriction',
    iri: XSD.nonNegativeInteger,
    facets: [{ facet, value }],
  });
  const [inclusive] = NAMES.upperBounds;
  const few = (): DataRange => {
    const numbers = upTo(random.pick([middle, most, most]), inclusive);
    return random.chance(0.3)
      ? { type: 'DataOr', operands: [numbers, { type: 'Datatype', iri: XSD.boolean }] }
      : numbers;
  };
  const has = (property: TermId, filler: DataRange): ClassExpression => ({ type: 'DataSome', property, filler });
  const present = members.slice(0, random.between(2, 4));
  const twists: (() => Statement)[] = [
    () => below(Keyed, { type: 'Some', property: forwards(holds), filler: random.pick([Keyed, Keyed, Other]) }),
    () => below(Other, { type: 'Some', property: forwards(holds), filler: Keyed }),
    () => ({ type: 'Characteristic', characteristic: 'InverseFunctional', property: forwards(holds) }),
    () => below(named(Owner), { type: 'Max', count: 0, property: backwards(holds), filler: THING }),
    () => below(named(Owner), Keyed),
    () => below(named(Owner), { type: 'Min', count: random.between(2, 6), property: forwards(other), filler: Keyed }),
    () => below(Other, Keyed),
    () => ({ type: 'ClassAssertion', individual: random.pick(present), filler: random.pick([Other, named(Owner)]) }),
    () => ({ type: 'DifferentIndividuals', individuals: present.slice(random.between(0, present.length - 2)) }),
    () => ({
      type: 'PropertyAssertion',
      subject: random.pick(present),
      property: random.pick([code, mark]),
      object: random.pick(NAMES.integers),
    }),
    () => ({ type: 'DisjointDataProperties', properties: [code, mark] }),
    () => ({ type: 'FunctionalDataProperty', property: code }),
    () => below(Other, has(random.pick([code, mark]), few())),
    () => ({
      type: 'EquivalentClasses',
      classes: [named(Asked), has(code, upTo(random.pick([least, middle]), inclusive))],
    }),
  ];
  const statements: Statement[] = [
    {
      type: 'Key',
      name: NAMES.key,
      origin: 'ICAssertion',
      namedOnly: false,
      onClass: Keyed,
      properties: [forwards(code)],
    },
    below(Keyed, has(code, few())),
    ...present.map((individual): Statement => ({ type: 'ClassAssertion', individual, filler: Keyed })),
    ...Array.from({ length: random.between(3, 9) }, () => random.pick(twists)()),
  ];
  return nearTheEdge(statements, 2, random);
}

/** Individuals that may differ, in a class that an enumeration may leave too little room in. */
export function pigeons(seed: string): Specimen {
  const random = new Random(seed);
  const [Pigeon, Hole, Other] = fillers.map(named);
  const [code, mark] = NAMES.dataProperties;
  const everyone = NAMES.individuals.slice(0, 7);
  const some = (least: number, most: number) => random.shuffled(everyone).slice(0, random.between(least, most));
  const holes: ClassExpression = { type: 'OneOf', individuals: some(2, 3) };
  const flock = some(3, 5);
  const housed = below(Pigeon, { type: 'Some', property: forwards(holds), filler: Hole });
  const room = random.pick<Statement[]>([
    [below(Pigeon, Hole)],
    [housed, below(Hole, { type: 'Max', count: random.between(1, 2), property: backwards(holds), filler: Pigeon })],
    [
      housed,
      below(Pigeon, { type: 'DataHasValue', property: mark, value: NAMES.integers[0] }),
      {
        type: 'Key',
        name: NAMES.key,
        origin: 'ICAssertion',
        namedOnly: random.chance(0.5),
        onClass: Pigeon,
        properties: [forwards(holds), forwards(mark)],
      },
    ],
  ]);
  const describe = (individual: TermId): Statement[] => [
    {
      type: 'ClassAssertion',
      individual,
      filler: random.chance(0.7) ? Pigeon : { type: 'Or', operands: [Pigeon, Other] },
    },
    { type: 'PropertyAssertion', subject: individual, property: code, object: random.pick(NAMES.integers) },
  ];
  const differences: (() => Statement)[] = [
    () => ({ type: 'DifferentIndividuals', individuals: flock.slice(random.between(0, 1)) }),
    () => ({ type: 'DifferentIndividuals', individuals: some(2, 3) }),
    () => ({ type: 'FunctionalDataProperty', property: code }),
  ];
  const statements = [
    below(Hole, holes),
    ...room,
    ...flock.flatMap(describe),
    ...Array.from({ length: random.between(1, 3) }, () => random.pick(differences)()),
  ];
  return nearTheEdge(statements, 1 + room.length, random);
}
