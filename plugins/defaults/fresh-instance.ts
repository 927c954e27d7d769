import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Axiom } from '../../src/owl/axioms.js';
import { type ClassExpression, complementOf } from '../../src/owl/expressions.js';
import { renderExpression } from '../../src/owl/manchester.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import type { Grounds } from '../../src/reasoner/extension-points.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { concludeFrom, type DefaultConclusions, warnOfTies } from './conclusions.js';
import { applicationsOf } from './rules.js';

// What is typical of a class is what the defaults conclude about an instance of which nothing else is known.

const NO_ROWS = new Int32Array(0);

export interface Inclusion {
  readonly sub: ClassExpression;
  readonly sup: ClassExpression;
}

/** The inclusions that a claim of the question stands for, if it can hold typically. */
export function inclusionsOf(claim: Axiom, { dataset: { quads } }: Ontology): Inclusion[] {
  if (claim.type === 'SubClassOf') return [{ sub: claim.sub, sup: claim.sup }];
  if (claim.defines !== undefined || (claim.type !== 'EquivalentClasses' && claim.type !== 'DisjointClasses'))
    return [];
  // What is typical neither chains nor turns round, so every ordered pair counts. But owl:disjointWith has a subject.
  const isDirected = claim.rows.length > 0 && quads.predicate(claim.rows[0]) === OWL.disjointWith;
  return (isDirected ? claim.classes.slice(0, 1) : claim.classes).flatMap((sub, at) =>
    claim.classes
      .toSpliced(at, 1)
      .map((sup) => ({ sub, sup: claim.type === 'DisjointClasses' ? complementOf(sup) : sup })),
  );
}

/** A question with its definitions, and other claims in place of its own. */
export function only(question: Ontology, claims: readonly Axiom[]): Ontology {
  const definitions = question.axioms.filter(({ defines }) => defines !== undefined);
  return { ...question, axioms: [...definitions, ...claims], assertions: NO_ROWS };
}

/** The conclusions with a fresh instance of `sub`, and the question whether it is a `sup`. Nothing if there can be none. */
export async function aboutFreshInstance(
  grounds: Grounds,
  question: Ontology,
  { sub, sup }: Inclusion,
  pace: Pace,
): Promise<{ conclusions: DefaultConclusions; question: Ontology; warnings: Warning[] } | undefined> {
  const { ontology } = grounds.reasoner;
  const individual = ontology.dataset.terms.helper(`[a fresh ${renderExpression(question.dataset, sub)}]`);
  const isA = (filler: ClassExpression): Ontology =>
    only(question, [{ type: 'ClassAssertion', individual, filler, rows: [] }]);
  const supposed = { ...ontology, axioms: ontology.axioms.concat(isA(sub).axioms) };
  if (!(await new Reasoner(supposed).isConsistent(pace))) return undefined;
  const conclusions = await concludeFrom(supposed, grounds, pace);
  const { outcome } = conclusions;
  const ties = outcome.ties.filter((tie) => applicationsOf(tie).some((each) => each.individual === individual));
  return { conclusions, question: isA(sup), warnings: [...outcome.warnings, ...warnOfTies({ ...outcome, ties })] };
}
