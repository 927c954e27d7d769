import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { Explainer } from '../../src/reasoner/explanation/explainer.js';
import { campaign } from '../oracle/campaign.js';
import { failuresAmong } from '../oracle/comparison.js';
import { crowd, fewKeyValues, hall } from '../oracle/crowds.js';
import { Random } from '../oracle/random.js';
import { axioms, times } from '../reasoner/reasoning.js';

const settings = campaign(15);

test.for(Object.entries({ crowd, hall, fewKeyValues }))(
  'on random ontologies (%s), what counting shows is what has no finite countermodel',
  { timeout: 0 },
  async ([name, generate]) => {
    expect(await failuresAmong(name, generate, settings)).toEqual([]);
  },
);

/** A team that may have too many members, who are alike but for their numbers and a few accidents. */
function team(random: Random): string[] {
  const size = random.between(8, 14);
  const member = (at: number): string => {
    const number = `"${random.chance(0.15) ? random.between(0, size) : at}"^^xsd:integer`;
    const facts = [
      [0.95, `ObjectPropertyAssertion(:member :team :m${at})`],
      [0.9, `DataPropertyAssertion(:id :m${at} ${number})`],
      [0.9, `ClassAssertion(:Person :m${at})`],
      [0.1, `ClassAssertion(:Robot :m${at})`],
      [0.1, `ObjectPropertyAssertion(:member :m${random.between(0, size)} :m${at})`],
      [0.1, `DifferentIndividuals(:m${at} :m${at + 1} :m${at + 2})`],
    ] as const;
    return facts.flatMap(([chance, fact]) => (random.chance(chance) ? fact : [])).join(' ');
  };
  const small = 'DatatypeRestriction(xsd:integer xsd:maxInclusive "5"^^xsd:integer)';
  return [
    random.pick(['FunctionalDataProperty(:id)', 'SubClassOf(:Person DataMaxCardinality(1 :id))']),
    random.pick(['', `SubClassOf(DataSomeValuesFrom(:id ${small}) :Person)`, 'SubClassOf(ObjectOneOf(:m1) :Person)']),
    `ClassAssertion(ObjectMaxCardinality(${random.between(4, size - 3)} :member ${random.pick(['', ':Person'])}) :team)`,
    times(size, member),
  ];
}

test('an explanation in which twins are spared their tests is still minimal', { timeout: 0 }, async () => {
  let explained = 0;
  for (const seed of settings.seeds) {
    const explainer = new Explainer(await axioms(...team(new Random(`team ${seed}`))));
    const pace = new Pace({ timeout: 60 });
    const { justification = [] } = (await explainer.find({}, pace)) ?? {};
    if (justification.length === 0) continue;
    expect(await explainer.isContradictory(justification, [], pace), `${seed}`).toBe(true);
    for (const at of justification.keys())
      expect(await explainer.isContradictory(justification.toSpliced(at, 1), [], pace), `${seed}`).toBe(false);
    explained++;
  }
  expect(explained).toBeGreaterThan(0);
});
