import { listed } from '../../src/base/wording.js';
import type { Axiom } from '../../src/owl/axioms.js';
import { renderAxiom, renderExpression } from '../../src/owl/manchester.js';
import type { Derivation } from '../../src/owl/ontology.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import { plainName, shortName } from '../../src/rdf/short-names.js';
import { TermKind } from '../../src/rdf/term-id.js';
import { isUnbounded, type Range } from './choice.js';
import type { Default } from './default.js';
import type { Application, Outcome, Rule, Tie, TiedCrowd } from './outcome.js';
import { applicationsOf } from './rules.js';

// Words for the axioms that defaults add.

/** What people call a default. One without a name goes by what it says. */
export function defaultName(dataset: Dataset, { name, prerequisite, conclusion }: Default): string {
  return dataset.terms.kind(name) === TermKind.Iri
    ? shortName(dataset, name)
    : `[${renderExpression(dataset, prerequisite)} usually ${renderExpression(dataset, conclusion)}]`;
}

export function ruleName(dataset: Dataset, { origin, isException, premise }: Rule): string {
  const name = defaultName(dataset, origin);
  return isException ? `${name} (its exception ${renderExpression(dataset, premise)})` : name;
}

function amountOf([least, most]: Range): string {
  if (most === Infinity) return `at least ${least}`;
  if (least === most) return most === 0 ? 'none' : `exactly ${most}`;
  return least === 0 ? `at most ${most}` : `${least} to ${most}`;
}

/** What one alternative of a tie says of a crowd. */
function countsIn(dataset: Dataset, { individuals, courses, counts }: TiedCrowd, alternative: number): string[] {
  const whom = listed(individuals, (name) => shortName(dataset, name));
  return counts[alternative].flatMap((range, at) => {
    const rules = courses[at].map((rule) => ruleName(dataset, rule)).join(' with ') || 'no default';
    return isUnbounded(range) ? [] : [`${rules} for ${amountOf(range)} of ${whom}`];
  });
}

export function derivationByDefault(
  { ontology: { dataset }, originOf }: Outcome,
  axiom: Axiom,
): Derivation | undefined {
  const origin = originOf(axiom);
  if (!origin) return undefined;
  const describe = ({ rule, individual }: Application): string =>
    `${renderAxiom(dataset, { type: 'ClassAssertion', individual, filler: rule.conclusion })}, by the default ${ruleName(dataset, rule)}`;
  const ways = ({ alternatives, crowds }: Tie): string[] =>
    alternatives.map(
      (own, at) =>
        [...own.map(describe), ...crowds.flatMap((crowd) => countsIn(dataset, crowd, at))].join(' and ') ||
        'no default',
    );
  const applications = applicationsOf(origin);
  const bridges = [...new Set(applications.flatMap(({ rule }) => rule.origin.bridge ?? []))];
  const isBridged = axiom.rows.length === 0 && bridges.length > 0;
  const tie = (all: readonly string[]): string => `a tie: ${all.length > 1 ? 'either ' : ''}${all.join('; or ')}`;
  return {
    by: 'rule' in origin ? 'default' : 'tie',
    names: [...new Set(applications.map(({ rule }) => plainName(dataset, rule.origin.name)))],
    text: 'rule' in origin ? describe(origin) : tie(ways(origin)),
    dataset: isBridged ? bridges[0].dataset : dataset,
    rows: isBridged ? bridges.flatMap(({ rows }) => rows) : axiom.rows,
    premises: applications.map(({ rule, individual }) => ({
      type: 'ClassAssertion',
      individual,
      filler: rule.prerequisite,
    })),
  };
}
