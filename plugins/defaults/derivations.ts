import type { Axiom } from '../../src/owl/axioms.js';
import { renderAxiom, renderExpression } from '../../src/owl/manchester.js';
import type { Derivation } from '../../src/owl/ontology.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import { plainName, shortName } from '../../src/rdf/short-names.js';
import { TermKind } from '../../src/rdf/term-id.js';
import type { Application, Outcome, Rule, Tie } from './outcome.js';

// Words for the axioms that defaults add.

/** What people call a rule. A default without a name goes by what it says. */
export function ruleName(dataset: Dataset, { origin, isException, prerequisite }: Rule): string {
  const name =
    dataset.terms.kind(origin.name) === TermKind.Iri
      ? shortName(dataset, origin.name)
      : `[${renderExpression(dataset, origin.prerequisite)} usually ${renderExpression(dataset, origin.conclusion)}]`;
  return isException ? `${name} (its exception ${renderExpression(dataset, prerequisite)})` : name;
}

export function applicationsOf(origin: Application | Tie): readonly Application[] {
  return 'rule' in origin ? [origin] : origin.alternatives.flat();
}

export function derivationByDefault(
  { ontology: { dataset }, originOf }: Outcome,
  axiom: Axiom,
): Derivation | undefined {
  const origin = originOf(axiom);
  if (!origin) return undefined;
  const describe = ({ rule, individual }: Application): string =>
    `${renderAxiom(dataset, { type: 'ClassAssertion', individual, filler: rule.conclusion })}, by the default ${ruleName(dataset, rule)}`;
  const applications = applicationsOf(origin);
  return {
    by: 'rule' in origin ? 'default' : 'tie',
    names: [...new Set(applications.map(({ rule }) => plainName(dataset, rule.origin.name)))],
    text:
      'rule' in origin
        ? describe(origin)
        : `a tie: either ${origin.alternatives.map((each) => each.map(describe).join(' and ')).join('; or ')}`,
    dataset,
    rows: axiom.rows,
    premises: applications.map(({ rule, individual }) => ({
      type: 'ClassAssertion',
      individual,
      filler: rule.prerequisite,
    })),
  };
}
