import { afterEach, expect, test, vi } from 'vitest';
import { ThreadRunner } from '../../dist/plugins/cluster/thread-runner.js';
import { Pace } from '../../src/base/pace.js';
import { shortName } from '../../src/rdf/short-names.js';
import { compile } from '../../src/reasoner/clauses/compile.js';
import { allot } from '../../src/reasoner/decomposition/allotment.js';
import { DataParts } from '../../src/reasoner/decomposition/data-parts.js';
import type { JobRunner } from '../../src/reasoner/decomposition/job.js';
import { solveJob } from '../../src/reasoner/decomposition/solve-job.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { Closure } from '../../src/statements/closure/closure.js';
import { axioms, times } from './reasoning.js';

afterEach(() => void vi.restoreAllMocks());

async function partsOf(...lines: string[]): Promise<string[]> {
  const ontology = await axioms(...lines);
  const saturation = await Saturation.of(compile(ontology), new Pace());
  const parts = new DataParts(saturation);
  const members = Array.from({ length: parts.count }, (): string[] => []);
  for (let individual = 0; individual < saturation.individuals.count; individual++)
    members[parts.of(individual)].push(shortName(ontology.dataset, saturation.individuals.term(individual)));
  return members.map((names) => names.sort().join('').replaceAll(':', '')).sort();
}

const EDGE = 'ObjectPropertyAssertion(:r :a :b)';
const EITHER = 'SubClassOf(:A ObjectUnionOf(:B :C))';

test.each([
  ['an edge with only a range joins nothing', [EDGE, 'ObjectPropertyRange(:r :A)'], ['a', 'b']],
  ['an edge that a universal reads joins its ends', [EDGE, 'SubClassOf(:A ObjectAllValuesFrom(:r :B))'], ['ab']],
  ['so does one that a chain reads', [EDGE, 'TransitiveObjectProperty(:r)'], ['ab']],
  [
    'so does one between individuals with several names',
    [EDGE, 'SameIndividual(:a :c) SameIndividual(:b :d)'],
    ['abcd'],
  ],
  [
    'all that can reach a nominal is one part',
    [EITHER, 'SubClassOf(:B ObjectHasValue(:r :o)) ClassAssertion(:A :a) ClassAssertion(:A :b) ClassAssertion(:C :c)'],
    ['abo', 'c'],
  ],
  [
    'a shared key value joins its owners, whatever they may turn out to be',
    [
      'HasKey(:B () (:id)) DataPropertyAssertion(:id :a "1"^^xsd:int) DataPropertyAssertion(:id :b "01"^^xsd:integer)',
      'DataPropertyAssertion(:id :c "2"^^xsd:int)',
    ],
    ['ab', 'c'],
  ],
  [
    'a key value that an axiom can give joins all instances',
    ['HasKey(:B () (:id)) SubClassOf(:C DataHasValue(:id "1")) ClassAssertion(:B :a) ClassAssertion(:B :b)'],
    ['ab'],
  ],
])('%s', async (_, lines, expected) => {
  expect(await partsOf(...lines)).toEqual(expected);
});

test('a heavy part gets a share of its own, and light ones fill the rest evenly', () => {
  expect(allot([1, 1, 50, 0, 1, 1], 3)).toEqual([0, 0, 1, -1, 2, 2]);
  expect(allot([9, 1], 4)).toEqual([0, 1]);
});

/** Chains of people in which every other one is a knight, though only by cases, and classes that need cases too. */
const puzzle = (chains: number, length: number) => [
  'DisjointUnion(:Person :Knight :Knave) ObjectPropertyDomain(:accuses :Person) ObjectPropertyRange(:accuses :Person)',
  'SubClassOf(:Knight ObjectAllValuesFrom(:accuses :Knave)) SubClassOf(:Knave ObjectAllValuesFrom(:accuses :Knight))',
  'SubClassOf(:Knight ObjectUnionOf(DataHasValue(:rank "1"^^xsd:int) DataMinCardinality(2 :rank xsd:boolean)))',
  'SubClassOf(:Knight DataMaxCardinality(0 :rank xsd:integer))',
  times(chains, (c) => times(length, (i) => `ObjectPropertyAssertion(:accuses :p${c}_${i} :p${c}_${i + 1})`)),
  times(chains, (c) => `ClassAssertion(:Knight :p${c}_${length})`),
  times(
    40,
    (i) =>
      `SubClassOf(:C${i} ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:accuses :${i % 2 ? 'Knight' : 'Knave'})))`,
  ),
];

async function closureOf(lines: string[], runner?: JobRunner): Promise<string[]> {
  const ontology = await axioms(...lines);
  const [reasoner, pace] = [new Reasoner(ontology, runner), new Pace()];
  const table = await (await Closure.of(ontology, reasoner, await reasoner.realize(pace), {}, pace)).inferred(pace);
  return Array.from({ length: table.size }, (_, row) =>
    [table.subject(row), table.predicate(row), table.object(row)]
      .map((id) => shortName(ontology.dataset, id))
      .join(' '),
  );
}

function inPlace(): JobRunner & { tasks: Set<string> } {
  return {
    lanes: 2,
    isEager: false,
    tasks: new Set(),
    async run(jobs, pace) {
      const results = [];
      for (const job of jobs) results.push(await solveJob(job, pace));
      for (const { task } of jobs) this.tasks.add(task);
      return results;
    },
  };
}

test('a small input stays on its thread', async () => {
  const runner = inPlace();
  vi.spyOn(performance, 'now').mockReturnValue(0);
  expect(await closureOf(puzzle(4, 4), runner)).toContain(':p0_1 rdf:type :Knave');
  expect(runner.tasks.size).toBe(0);
});

test.each([
  ['many parts', 12, 6, ['facts', 'subsumers']],
  ['one part', 1, 60, ['facts', 'subsumers']],
])(
  'work that proves slow is handed over midway, with the same triples in the same order: %s',
  async (_, chains, length, tasks) => {
    const lines = [
      ...puzzle(chains, length),
      `SubClassOf(ObjectSomeValuesFrom(:accuses :Knight) ObjectUnionOf(:Knave :Rare))`,
    ];
    const expected = await closureOf(lines);
    const runner = inPlace();
    const report = vi.spyOn(Pace.prototype, 'report');
    let now = 0;
    // Time grows ever faster, so that each stage is slow beside all before it.
    vi.spyOn(performance, 'now').mockImplementation(() => {
      now = Math.min(now * 1.5 + 1000, now + (report.mock.lastCall?.[0] === 'classifying by cases' ? 1e14 : 1e9));
      return now;
    });
    expect(await closureOf(lines, runner)).toEqual(expected);
    expect([...runner.tasks]).toEqual(tasks);
  },
);

test.each([false, true])('threads give the triples of one thread (this one joins in: %s)', async (joinsIn) => {
  const threads = new ThreadRunner(2, joinsIn);
  const runner: JobRunner = { lanes: 2, isEager: true, run: (jobs, pace) => threads.run(jobs, pace) };
  const found = await closureOf(puzzle(12, 6), runner);
  expect(found).toEqual(await closureOf(puzzle(12, 6)));
  expect(found).toEqual(expect.arrayContaining([':p3_0 :rank true', ':C1 rdfs:subClassOf :Knave']));
});

test('a limit that a thread meets keeps its code, and a time limit ends its work', async () => {
  const threads = new ThreadRunner(1);
  const check = async (lines: string[], pace: Pace) =>
    new Reasoner(await axioms(...lines), {
      lanes: 1,
      isEager: true,
      run: (jobs, own) => threads.run(jobs, own),
    }).isConsistent(pace);
  const many =
    'DataMinCardinality(200000 :p xsd:int) DataMinCardinality(200000 :p xsd:long) DataMaxCardinality(300000 :p)';
  await expect(check([`ClassAssertion(ObjectIntersectionOf(${many}) :a)`], new Pace())).rejects.toMatchObject({
    code: 'limit',
  });
  const holes = (pigeon: number) => times(14, (hole) => `:P${pigeon}_${hole}`);
  const pigeons = [
    times(15, (pigeon) => `ClassAssertion(ObjectUnionOf(${holes(pigeon)}) :a)`),
    times(14, (hole) => `DisjointClasses(${times(15, (pigeon) => `:P${pigeon}_${hole}`)})`),
  ];
  await expect(check(pigeons, new Pace({ timeout: 1 }))).rejects.toMatchObject({ code: 'timeout' });
  expect(await check([EITHER, 'ClassAssertion(:A :a)'], new Pace())).toBe(true);
});
