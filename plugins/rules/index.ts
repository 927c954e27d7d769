import { propertiesOf } from '../../src/owl/parts.js';
import type { BuiltInPlugin } from '../../src/reasoner/extension-points.js';
import { surveyRules } from './read/read-rules.js';
import { ruleName } from './rule-name.js';

/** DL-safe SWRL rules. Each rule that is read carries the way to the engine, which is loaded on first use. */
export const rules: BuiltInPlugin = {
  name: 'rules',
  survey: surveyRules,
  revise(ontology, review) {
    // The readings of one rule share their rows.
    const byRows = new Map(ontology.axioms.filter((axiom) => axiom.type === 'Rule').map((rule) => [rule.rows, rule]));
    review.warnOfUnmentioned(
      ontology,
      Array.from(byRows, ([rows, rule]) => ({
        subject: () => ruleName(ontology.dataset, rule),
        classes: rule.body.flatMap((atom) => (atom.type === 'ClassAtom' ? atom.filler : [])),
        properties: propertiesOf({ ...rule, head: [] }),
        rows,
        mayIntroduce: true,
      })),
    );
    return ontology.axioms;
  },
};
