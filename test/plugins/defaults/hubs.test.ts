import { afterEach, describe, expect, test, vi } from 'vitest';
import { CrowdSearch } from '../../../plugins/defaults/crowd-search.js';
import { TwinFinder } from '../../../plugins/defaults/twins.js';
import { show } from '../../library/turtle.js';
import { Random } from '../../oracle/random.js';
import { times } from '../../reasoner/reasoning.js';
import { open, usually } from '../trig.js';

const CASES = Number(process.env.ORACLE_CASES ?? 12);
const FIRST = Number(process.env.ORACLE_SEED ?? 1);

const some = (property: string, filler: string) => `[ owl:onProperty ${property} ; owl:someValuesFrom ${filler} ]`;
const all = (property: string, filler: string) => `[ owl:onProperty ${property} ; owl:allValuesFrom ${filler} ]`;
const atMost = (count: number, filler: string) =>
  `[ owl:onProperty :placed ; owl:onClass ${filler} ; owl:maxQualifiedCardinality ${count} ]`;
const not = (operand: string) => `[ owl:complementOf ${operand} ]`;
const orders = (count: number, more = (_: number) => '') =>
  times(count, (at) => `:c :placed :o${at} . :o${at} a :Rush, :Bulk . ${more(at)}`);
const different = (count: number) => `[] a owl:AllDifferent ; owl:members ( ${times(count, (at) => `:o${at}`)} ) .`;

const SHIPPING = `${usually(':air', ':Rush', ':Air')} ${usually(':sea', ':Bulk', ':Sea')} :c a :Customer .
  :Air owl:disjointWith :Sea ; rdfs:subClassOf :Freight . :Sea rdfs:subClassOf :Freight .
  ${some(':placed', ':Air')} rdfs:subClassOf :Flying . ${some(':placed', ':Sea')} rdfs:subClassOf :Sailing .`;
const GREEN = `${usually(':green', ':Customer', ':Green', 'ox:unless :Flying')}
  :Green rdfs:subClassOf :Rated . :Flying rdfs:subClassOf :Rated .`;

/** The inferred facts, or the code of the error. */
async function factsOf(trig: string): Promise<string[] | string> {
  try {
    const { quads } = await (await open(trig)).materialize({ timeout: 60 });
    return [...quads]
      .map(show)
      .filter((line) => !line.includes('rdfs:') && !line.includes('owl:disjoint'))
      .sort();
  } catch (error) {
    return error.code;
  }
}

afterEach(() => vi.restoreAllMocks());

describe('ties that meet at one individual do not multiply', { timeout: 60_000 }, () => {
  const SIZE = 100;
  const FLOWN = `:Air rdfs:subClassOf ${all(':line', ':Flown')} . :Flown owl:disjointWith :Toxic .`;
  const DEPOTS = `${some(':ships', ':Air')} rdfs:subClassOf :Noisy .
    ${usually(':quiet', ':Depot', ':Quiet', 'ox:unless :Noisy')}`;

  test.each([
    ['the hub has a default that one outcome blocks', `${GREEN} ${orders(SIZE)}`, [':Rated']],
    [
      'the orders point at the hub, and have values of their own',
      `${GREEN} :by owl:inverseOf :placed ; a owl:FunctionalProperty . :Rush owl:hasKey ( :id ) .
        ${times(SIZE, (at) => `:o${at} a :Rush, :Bulk, :Kind${at % 20} ; :by :c ; :id ${at} .`)}`,
      [':Rated'],
    ],
    [
      'every outcome enables a default of the hub',
      `${usually(':vip', '[ owl:unionOf ( :Flying :Sailing ) ]', ':Vip')} ${orders(SIZE)}`,
      [':Vip'],
    ],
    [
      "the hub's default is a rival of each order's",
      `${usually(':green', ':Customer', ':Green')} :Green rdfs:subClassOf :Rated, ${all(':placed', not(':Air'))} .
        :Flying rdfs:subClassOf :Rated . ${orders(SIZE)}`,
      [':Rated'],
    ],
    [
      "the hub's conclusion enables a default for each order",
      `${GREEN} :Green rdfs:subClassOf ${all(':placed', ':Eco')} . ${usually(':label', ':Eco', ':Labelled')} ${orders(SIZE)}`,
      [':Rated'],
    ],
    [
      'conclusions reach the lines of each order',
      `${GREEN} ${FLOWN} ${orders(SIZE, (at) => `:o${at} :line :l${at} .`)}`,
      [':Rated'],
    ],
    [
      'the orders also meet at ten depots',
      `${GREEN} ${DEPOTS} ${orders(SIZE, (at) => `:d${at % 10} a :Depot ; :ships :o${at} .`)}`,
      [':Rated'],
    ],
    [
      'only one may fly, so the others sail',
      `${GREEN} :c a ${atMost(1, ':Air')} . ${different(30)} ${orders(30)}`,
      [':Rated', ':Sailing'],
    ],
    [
      'two fly and no more, if flying goes first',
      `:air ox:overrides :sea . :c a ${atMost(2, ':Air')} . :id a owl:FunctionalProperty .
        ${orders(20, (at) => `:o${at} :id ${at} .`)}`,
      [':Flying', ':Sailing'],
    ],
  ])('%s', async (_, trig, types) => {
    const facts = (await factsOf(`${SHIPPING} ${trig}`)) as string[];
    expect(facts.filter((line) => line.startsWith(':c a '))).toEqual(types.map((type) => `:c a ${type}`));
    expect(facts.filter((line) => line.startsWith(':o7 a '))).toEqual([':o7 a :Freight']);
  });

  test.each([3, 40])('what two hubs conclude from the same %i ties still goes together', async (size) => {
    const facts = await factsOf(`${SHIPPING} ${GREEN} ${DEPOTS} ${orders(size, (at) => `:d :ships :o${at} .`)}
      :d a :Depot ; :serves :c . :e a :Depot ; :serves :c ; :ships :o0 .
      [ owl:intersectionOf ( :Quiet ${some(':serves', ':Green')} ) ] rdfs:subClassOf :Known . :Noisy rdfs:subClassOf :Known .`);
    expect(facts).toContain(':d a :Known');
    expect(facts).not.toContain(':e a :Known');
  });

  test('the report has the tie of each order, and the one of the hub that hangs on them', async () => {
    const kb = await open(`${SHIPPING} ${GREEN} ${orders(14)}`);
    const { ties } = await kb.defaults();
    expect(ties.map(({ alternatives }) => alternatives.flat().length)).toEqual([...Array(14).fill(2), 1]);
    expect(ties[14].dependsOn).toHaveLength(14);
    expect((await kb.explain(':c a :Green')).blocked).toMatchObject([{ by: 'tie' }]);
    const why = JSON.stringify(await kb.explain(':c a :Rated'));
    expect(why).toContain(':air for at least 1 of :o0');
    expect(why).not.toContain('helper');
  });
});

function randomHub(seed: number): string {
  const random = new Random(`hub ${seed}`);
  const ofOrder = (): string => random.pick([':Air', ':Sea', ':Air', ':Sea', ':Eco', not(':Air'), ':Late']);
  const ofHub = (): string => random.pick([':Green', ':Blue', ':Flying', ':Sailing']);
  const axioms = [
    () => `${ofHub()} rdfs:subClassOf ${all(':placed', ofOrder())} .`,
    () => `${some(':placed', ofOrder())} rdfs:subClassOf ${ofHub()} .`,
    () => `${ofHub()} owl:disjointWith ${ofHub()} .`,
    () => `${random.pick([':Customer', ofHub()])} rdfs:subClassOf ${atMost(random.between(1, 2), ofOrder())} .`,
    () => `:Eco owl:disjointWith ${random.pick([':Air', ':Late'])} .`,
    () => `:o0 a ${ofOrder()} .`,
    () => random.pick([':air ox:overrides :green .', ':green ox:overrides :sea .', ':air ox:overrides :sea .']),
  ];
  const unless = (blocker: () => string) => (random.chance(0.6) ? `ox:unless ${blocker()}` : '');
  const size = 6;
  const pairs = [':Green', ':Blue', ':Flying', ':Sailing'].flatMap((first, at, classes) =>
    classes
      .slice(0, at)
      .map((second) => `[ owl:unionOf ( ${first} ${second} ) ] rdfs:subClassOf ${first}Or${second.slice(1)} .`),
  );
  return [
    SHIPPING,
    usually(':green', random.pick([':Customer', ':Customer', ofHub()]), ':Green', unless(ofHub)),
    random.chance(0.5) ? usually(':blue', random.pick([':Customer', ofHub()]), ':Blue', unless(ofHub)) : '',
    random.chance(0.3) ? usually(':late', random.pick([':Eco', ':Sea']), ':Late', unless(ofOrder)) : '',
    ...Array.from({ length: random.between(1, 3) }, () => random.pick(axioms)()),
    ...pairs,
    `[ owl:onProperty :placed ; owl:onClass :Air ; owl:minQualifiedCardinality 2 ] rdfs:subClassOf :FlyingOften .`,
    random.chance(0.7) ? different(size) : '',
    orders(size),
  ].join('\n');
}

test('counting twins gives what deciding them one by one gives', { timeout: 3_600_000 }, async () => {
  let counted = 0;
  for (let seed = FIRST; seed < FIRST + CASES; seed++) {
    const trig = randomHub(seed);
    const search = vi.spyOn(CrowdSearch.prototype, 'extensions');
    const facts = await factsOf(trig);
    if (search.mock.calls.length > 0) {
      vi.spyOn(TwinFinder.prototype, 'among').mockReturnValue([]);
      const expected = await factsOf(trig);
      if (expected !== 'limit') expect(facts, `seed ${seed}\n${trig}`).toEqual(expected);
      counted++;
    }
    vi.restoreAllMocks();
  }
  expect(counted).toBeGreaterThan(CASES / 10);
});
