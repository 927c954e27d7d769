import type { Pace } from '../../src/base/pace.js';
import { type Axiom, isAssertion } from '../../src/owl/axioms.js';
import { renderAxiom } from '../../src/owl/manchester.js';
import { type Ontology, placed } from '../../src/owl/ontology.js';
import { entails, type Verdict, weakest } from '../../src/reasoner/entailment/entails.js';
import type { Grounds } from '../../src/reasoner/extension-points.js';
import { aboutFreshInstance, inclusionsOf, only } from './fresh-instance.js';

/** Facts may rest on defaults, and so may `C ⊑ D`, read as "a fresh instance of C is a D". All else must be strict. */
export async function typically(grounds: Grounds, question: Ontology, pace: Pace): Promise<Verdict> {
  const { reasoner } = grounds;
  const { ontology } = reasoner;
  if (!(await reasoner.isConsistent(pace))) return entails(ontology, question, pace);
  const claims = question.axioms.filter(({ defines }) => defines === undefined);
  const facts = claims.filter(isAssertion);
  const isStrict = (claim: Axiom): boolean => !isAssertion(claim) && inclusionsOf(claim, question).length === 0;
  const verdicts = [await entails(ontology, only(question, claims.filter(isStrict)), pace)];
  if (facts.length + question.assertions.length > 0) {
    const { conclusions } = await grounds.concluded(pace);
    const warnings = [...ontology.warnings, ...placed(ontology, conclusions.warnings)];
    const asked = { ...only(question, facts), assertions: question.assertions };
    const verdict = await entails({ ...conclusions.ontology, warnings }, asked, pace);
    verdicts.push({ ...verdict, warnings: [...verdict.warnings, ...conclusions.warnings] });
  }
  for (const claim of claims) {
    for (const inclusion of inclusionsOf(claim, question)) {
      if (verdicts.some(({ answer }) => answer === 'not entailed')) return weakest(verdicts);
      const fresh = await aboutFreshInstance(grounds, question, inclusion, pace);
      // Of a class without instances, everything holds.
      if (!fresh) continue;
      const { conclusions } = fresh;
      const premise = { ...conclusions.ontology, warnings: [...ontology.warnings, ...conclusions.warnings] };
      const { answer, warnings } = await entails(premise, fresh.question, pace);
      const shown = renderAxiom(question.dataset, { type: 'SubClassOf', ...inclusion });
      const reason = `${shown} ${answer === 'unknown' ? 'could not be decided' : 'does not follow, even typically'}`;
      verdicts.push({ answer, ...(answer !== 'entailed' && { reason }), warnings: [...warnings, ...fresh.warnings] });
    }
  }
  return weakest(verdicts);
}
