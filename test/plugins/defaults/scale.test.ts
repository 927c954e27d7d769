import { expect, test } from 'vitest';
import { applyDefaults } from '../../../plugins/defaults/apply-defaults.js';
import type { Default } from '../../../plugins/defaults/default.js';
import { Pace } from '../../../src/base/pace.js';
import type { ClassExpression } from '../../../src/owl/expressions.js';
import { ask, axioms, times } from '../../reasoner/reasoning.js';

type Rule = [name: string, prerequisite: string, conclusion: string, more?: { unless?: string; overrides?: string }];

/** The classes of a rule are names, which the axioms may define. */
async function apply(lines: string[], rules: Rule[]) {
  const ontology = await axioms(...lines);
  const term = (name: string) => ontology.dataset.terms.iri(`http://example.org/${name}`);
  const named = (name: string): ClassExpression => ({ type: 'Class', iri: term(name) });
  const defaults = rules.map(
    ([name, prerequisite, conclusion, { unless, overrides } = {}]): Default => ({
      name: term(name),
      prerequisite: named(prerequisite),
      conclusion: named(conclusion),
      unless: unless ? [named(unless)] : [],
      exceptions: [],
      overrides: overrides ? [term(overrides)] : [],
      rows: [],
    }),
  );
  const outcome = await applyDefaults(ontology, defaults, new Pace());
  const facts = await ask(outcome.ontology).facts();
  return { ...outcome, count: (ending: string) => facts.filter((line) => line.endsWith(ending)).length };
}

const RIVALS: Rule[] = [
  ['quakers', 'Quaker', 'Dove'],
  ['republicans', 'Republican', 'Hawk'],
];
const POLITICS = 'DisjointClasses(:Dove :Hawk) SubClassOf(:Dove :Political) SubClassOf(:Hawk :Political)';
const both = (index: number) => `ClassAssertion(:Quaker :x${index}) ClassAssertion(:Republican :x${index})`;

test('3,000 ties are 3,000 small problems', async () => {
  const { ties, count } = await apply([POLITICS, times(3000, both)], RIVALS);
  expect([ties.length, count(':Political'), count(':Dove'), count(':Hawk')]).toEqual([3000, 3000, 0, 0]);
});

test('ties stay apart though all of them say something harmless of one individual', async () => {
  const club =
    'SubClassOf(:Political ObjectHasValue(:in :club)) ObjectPropertyRange(:in :Club) DisjointClasses(:Club :Quaker)';
  const { ties, count } = await apply([POLITICS, club, times(100, both)], RIVALS);
  expect([ties.length, count(':in :club'), count(':club a :Club')]).toEqual([100, 100, 1]);
});

test('ties stay apart though one default gives them all their prerequisite', async () => {
  const members = times(100, (index) => `ObjectPropertyAssertion(:in :x${index} :club)`);
  const { ties, count } = await apply(
    [POLITICS, members, 'ClassAssertion(:Club :club) EquivalentClasses(:Member ObjectSomeValuesFrom(:in :Old))'],
    [
      ['old', 'Club', 'Old'],
      ['doves', 'Member', 'Dove'],
      ['hawks', 'Member', 'Hawk'],
    ],
  );
  expect([ties.length, count(':Political')]).toEqual([100, 100]);
});

test('thirty unrelated defaults on a tied individual are not tried in every order', async () => {
  const extras = Array.from({ length: 30 }, (_, index): Rule => [`extra${index}`, 'Political', `Extra${index}`]);
  const { ties, count } = await apply(
    [POLITICS, both(0), times(30, (index) => `SubClassOf(:Extra${index} :Busy)`)],
    [...RIVALS, ...extras],
  );
  expect([ties.length, count(':Extra29')]).toEqual([1, 1]);
});

test('a default runs down a chain until it is blocked', async () => {
  const chain = times(200, (index) => `ObjectPropertyAssertion(:after :s${index + 1} :s${index})`);
  const { count } = await apply(
    [
      chain,
      'EquivalentClasses(:Next ObjectSomeValuesFrom(:after :Lit)) ClassAssertion(:Lit :s0) ClassAssertion(:Cut :s150)',
    ],
    [['inertia', 'Next', 'Lit', { unless: 'Cut' }]],
  );
  expect(count(' a :Lit')).toBe(150);
});

test('two defaults that would merge different individuals by a key are rivals', async () => {
  const { ties, count } = await apply(
    [
      'HasKey(:Resident () (:id)) DifferentIndividuals(:a :b)',
      times(
        3,
        (index) =>
          `ClassAssertion(:Customer :${'abc'[index]}) DataPropertyAssertion(:id :${'abc'[index]} "${index >> 1}")`,
      ),
    ],
    [['local', 'Customer', 'Resident']],
  );
  expect([ties.length, count(' a :Resident'), count(':c a :Resident')]).toEqual([1, 1, 1]);
});

test('too many ways to choose are refused by name', async () => {
  const team = `ClassAssertion(ObjectMaxCardinality(15 :member :Captain) :team) DifferentIndividuals(${times(150, (index) => `:m${index}`)})`;
  const members = times(
    150,
    (index) => `ObjectPropertyAssertion(:member :team :m${index}) ClassAssertion(:Veteran :m${index})`,
  );
  await expect(apply([team, members], [['lead', 'Veteran', 'Captain']])).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringContaining(':lead'),
  });
});

test('a gap in the order that could matter between unrelated individuals is named', async () => {
  const { warnings } = await apply(
    [POLITICS, times(10, both), 'ClassAssertion(:Other :y)'],
    [
      ['quakers', 'Quaker', 'Dove', { overrides: 'between' }],
      ['between', 'Other', 'Calm', { overrides: 'republicans' }],
      RIVALS[1],
    ],
  );
  expect(warnings).toMatchObject([{ code: 'order-gap', incomplete: true }]);
});
