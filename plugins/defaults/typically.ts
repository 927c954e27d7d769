import type { Pace } from '../../src/base/pace.js';
import { type Axiom, isAssertion } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import { renderAxiom } from '../../src/owl/manchester.js';
import { type Ontology, placed } from '../../src/owl/ontology.js';
import { entails, type Verdict, weakest } from '../../src/reasoner/entailment/entails.js';
import type { Conclusions } from '../../src/reasoner/extension-points.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { applyDefaults } from './apply-defaults.js';
import { defaultsOf } from './default.js';

const NO_ROWS = new Int32Array(0);

/** Facts may rest on defaults, and so may `C ⊑ D`, read as "a fresh instance of C is a D". All else must be strict. */
export async function typically(
  reasoner: Reasoner,
  conclusions: () => Promise<Conclusions>,
  question: Ontology,
  pace: Pace,
): Promise<Verdict> {
  const { ontology } = reasoner;
  if (!(await reasoner.isConsistent(pace))) return entails(ontology, question, pace);
  const definitions = question.axioms.filter(({ defines }) => defines !== undefined);
  const claims = question.axioms.filter(({ defines }) => defines === undefined);
  const only = (axioms: readonly Axiom[], assertions: Int32Array = NO_ROWS): Ontology => ({
    ...question,
    axioms: [...definitions, ...axioms],
    assertions,
  });
  const facts = claims.filter(isAssertion);
  const others = claims.filter((claim) => !isAssertion(claim) && inclusionsOf(claim).length === 0);
  const verdicts = [await entails(ontology, only(others), pace)];
  if (facts.length + question.assertions.length > 0) {
    const typical = await conclusions();
    const warnings = [...ontology.warnings, ...placed(ontology, typical.warnings)];
    const verdict = await entails({ ...typical.ontology, warnings }, only(facts, question.assertions), pace);
    verdicts.push({ ...verdict, warnings: [...verdict.warnings, ...typical.warnings] });
  }
  for (const [sub, sup] of claims.flatMap(inclusionsOf)) {
    if (verdicts.some(({ answer }) => answer === 'not entailed')) break;
    const individual = ontology.dataset.terms.helper();
    const isA = (filler: ClassExpression): Axiom => ({ type: 'ClassAssertion', individual, filler, rows: [] });
    const supposed = { ...ontology, axioms: [...ontology.axioms, ...definitions, isA(sub)] };
    // Of a class without instances, everything holds.
    if (!(await new Reasoner(supposed).isConsistent(pace))) continue;
    const outcome = await applyDefaults(supposed, defaultsOf(ontology), pace);
    const premise = { ...outcome.ontology, warnings: [...ontology.warnings, ...outcome.warnings] };
    const { answer, warnings } = await entails(premise, only([isA(sup)]), pace);
    const claim = renderAxiom(question.dataset, { type: 'SubClassOf', sub, sup });
    const reason = `${claim} ${answer === 'unknown' ? 'could not be decided' : 'does not follow, even typically'}`;
    verdicts.push({ answer, ...(answer !== 'entailed' && { reason }), warnings: [...warnings, ...outcome.warnings] });
  }
  return weakest(verdicts);
}

function inclusionsOf(claim: Axiom): [sub: ClassExpression, sup: ClassExpression][] {
  if (claim.type === 'SubClassOf') return [[claim.sub, claim.sup]];
  if (claim.type !== 'EquivalentClasses') return [];
  // What is typical does not chain, so every pair counts.
  return claim.classes.flatMap((sub) =>
    claim.classes.filter((sup) => sup !== sub).map((sup): [ClassExpression, ClassExpression] => [sub, sup]),
  );
}
