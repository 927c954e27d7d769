import { renderAxiom } from '../../src/owl/manchester.js';
import type { Rule } from '../../src/owl/rules.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import { shortName } from '../../src/rdf/short-names.js';

/** A rule for a message: its text, after its name if it has one. */
export function ruleName(dataset: Dataset, rule: Rule): string {
  const text = renderAxiom(dataset, rule).replace(/^Rule: /, '');
  return `the rule ${rule.name === undefined ? '' : `${shortName(dataset, rule.name)} `}[${text}]`;
}
