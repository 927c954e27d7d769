import { afterEach, describe, expect, test, vi } from 'vitest';
import { Pace, type Progress } from '../../src/base/pace.js';
import { Tableau } from '../../src/reasoner/tableau/tableau.js';
import { about, times } from './reasoning.js';

afterEach(() => void vi.restoreAllMocks());

const countRuns = () => vi.spyOn(Tableau.prototype, 'start').mock.calls;

describe('keys under a disjunction', () => {
  const schema =
    'SubClassOf(:Customer ObjectUnionOf(:Person :Company)) HasKey(:Person () (:email)) HasKey(:Company () (:vat))';
  const pair = (i: number) =>
    ['a', 'b']
      .map((x) => `ClassAssertion(:Customer :${x}${i}) DataPropertyAssertion(:email :${x}${i} "e${i}")`)
      .join(' ');
  const telling = (i: number) => `ClassAssertion(:Person :b${i}) DifferentIndividuals(:a${i} :b${i})`;

  test('records that look alike are tested once, and each gets its own facts', async () => {
    const runs = countRuns();
    const kb = await about(schema, times(300, pair), times(100, telling));
    const companies = (await kb.facts()).filter((line) => line.endsWith(':Company'));
    expect(companies).toEqual(
      times(100, (i) => `:a${i} a :Company`)
        .split('\n')
        .sort(),
    );
    expect(runs.length).toBeLessThan(50);
  });

  test('a value that only a choice gives is matched with a record far away', async () => {
    const kb = await about(
      'HasKey(:Person () (:email)) DifferentIndividuals(:a :b)',
      'ClassAssertion(ObjectUnionOf(ObjectIntersectionOf(:Person DataHasValue(:email "e")) :Shy) :a)',
      'ClassAssertion(ObjectUnionOf(ObjectIntersectionOf(:Person DataHasValue(:email "e") :X) ObjectIntersectionOf(:Person :Y)) :b)',
      'ClassAssertion(ObjectUnionOf(:Y DataHasValue(:email "e")) :b) SubClassOf(:Y DataHasValue(:email "e"))',
    );
    expect(await kb.facts()).toContain(':a a :Shy');
  });
});

describe('nominals', () => {
  const universe = [
    'SubClassOf(:Item ObjectHasValue(ObjectInverseOf(:hasPart) :universe)) ClassAssertion(:Item :universe)',
    'SubClassOf(:Item ObjectSomeValuesFrom(:hasPart :Quantum)) SubClassOf(:Quantum :Item) DisjointObjectProperties(:hasPart :crosses)',
    times(100, (i) => `SubClassOf(:C${i} :Item) ClassAssertion(:Item :x${i})`),
  ];

  test('classes that only point at a nominal need no test', async () => {
    const kb = await about(...universe);
    await kb.isConsistent();
    const runs = countRuns();
    expect(await kb.classes()).toHaveLength(101);
    expect(runs).toHaveLength(0);
  });

  test('what the nominal has only by cases still reaches such a class', async () => {
    const kb = await about(
      ...universe,
      'ClassAssertion(ObjectUnionOf(ObjectAllValuesFrom(:hasPart :Hot) ObjectAllValuesFrom(:hasPart :Cold)) :universe)',
      'SubClassOf(ObjectUnionOf(:Hot :Cold) :Felt)',
    );
    expect(await kb.classes()).toContain(':C7 < :Felt');
  });
});

test('a covering axiom whose every way out is barred below a class makes it empty', async () => {
  const kb = await about(
    'SubClassOf(:Part ObjectUnionOf(:B :C)) SubClassOf(:Part ObjectUnionOf(:D :E))',
    'DisjointClasses(:B :D) DisjointClasses(:B :E) DisjointClasses(:C :D) DisjointClasses(:C :E)',
    'SubClassOf(:Whole ObjectSomeValuesFrom(:has :Part))',
  );
  expect(await kb.classes()).toEqual([':Part is empty', ':Whole is empty']);
});

test('a Sudoku has the digits of its one solution', async () => {
  const digit = (row: number, column: number) => (3 * row + Math.floor(row / 3) + column) % 9;
  const nine = (name: (at: number) => string) => times(9, name).replaceAll('\n', ' ');
  const digits = nine((at) => `:d${at}`);
  const isBlank = (row: number, column: number) => (row + 2 * column) % 5 < 2;
  const cells = Array.from({ length: 81 }, (_, at) => [Math.floor(at / 9), at % 9] as const);
  const kb = await about(
    `SubClassOf(owl:Thing ObjectOneOf(${digits})) DifferentIndividuals(${digits})`,
    times(9, (row) => `DifferentIndividuals(${nine((at) => `:c${row}${at}`)})`),
    times(9, (column) => `DifferentIndividuals(${nine((at) => `:c${at}${column}`)})`),
    times(9, (box) => {
      const members = nine((at) => `:c${box - (box % 3) + Math.floor(at / 3)}${3 * (box % 3) + (at % 3)}`);
      return `DifferentIndividuals(${members})`;
    }),
    ...cells.filter((cell) => !isBlank(...cell)).map(([r, c]) => `SameIndividual(:c${r}${c} :d${digit(r, c)})`),
  );
  expect(await kb.facts()).toEqual(cells.map(([r, c]) => `:d${digit(r, c)} = :c${r}${c}`).sort());
});

describe('a search that stalls', () => {
  const seats = (guest: number) => times(13, (seat) => `:G${guest}S${seat}`);
  const pigeons = [
    times(14, (guest) => `SubClassOf(:Party ObjectUnionOf(${seats(guest)}))`),
    times(13, (seat) => `DisjointClasses(${times(14, (guest) => `:G${guest}S${seat}`)})`),
  ];

  /** Runs out of time once the progress has named a subject some times. */
  function impatient(heard: Progress[]): Pace {
    const clock = vi.spyOn(performance, 'now');
    clock.mockImplementation(() => (heard.length > 20 ? 1e12 : 5 * clock.mock.calls.length));
    return new Pace({
      timeout: 1e6,
      onProgress: (progress) => progress.subject?.match(/:Party|:tonight/) && heard.push(progress),
    });
  }

  test.each([
    ['the class :Party', ''],
    ['the individual :tonight', 'ClassAssertion(:Party :tonight)'],
  ])('names %s, and the axioms that it spent most on', async (subject, data) => {
    const { reasoner } = await about(...pigeons, data);
    const heard: Progress[] = [];
    const error = await reasoner.classify(impatient(heard)).catch((cause) => cause);
    expect(heard.at(-1)).toMatchObject({ subject, total: expect.any(Number) });
    expect(error).toMatchObject({ code: 'timeout', stall: { subject } });
    expect(error.stall.axioms[0]).toMatch(/^:Party SubClassOf: :G\d+S\d+ or /);
    expect(error.message).toContain(`the search stood at ${subject}\nit spent most on:\n  ${error.stall.axioms[0]}`);
  });
});
