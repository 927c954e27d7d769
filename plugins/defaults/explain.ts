import type { Pace } from '../../src/base/pace.js';
import type { Refutable } from '../../src/owl/axioms.js';
import { isAssertion } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { constantsOf } from '../../src/owl/parts.js';
import type { Attempt, Explanation } from '../../src/reasoner/explanation/explanation.js';
import { claimsOf, denialOfClaims, justify } from '../../src/reasoner/explanation/justify.js';
import type { Grounds } from '../../src/reasoner/extension-points.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { BlockedDefaults } from './blocked-defaults.js';
import { DefaultConclusions } from './conclusions.js';
import { aboutFreshInstance, type Inclusion, inclusionsOf, only } from './fresh-instance.js';

/** Why a question that does not follow strictly holds by default, or else which defaults were blocked. */
export async function explainByDefault(
  grounds: Grounds,
  question: Ontology,
  { max, typically }: { readonly max: number; readonly typically?: boolean },
  pace: Pace,
): Promise<Attempt | undefined> {
  const claims = claimsOf(question).filter((claim) => !('defines' in claim));
  if (claims.length > 0 && claims.every(isAssertion)) {
    const { conclusions, reasoner } = await grounds.concluded(pace);
    return conclusions instanceof DefaultConclusions
      ? explainFacts(conclusions, reasoner, question, max, pace)
      : undefined;
  }
  const inclusions = question.axioms.map((claim) => inclusionsOf(claim, question)).filter(({ length }) => length > 0);
  if (!typically || claims.length === 0 || inclusions.length < claims.length) return undefined;
  const attempts: Attempt[] = [];
  for (const inclusion of inclusions.flat())
    attempts.push(await explainInclusion(grounds, question, inclusion, max, pace));
  return {
    explanations: attempts
      .map(({ explanations }) => explanations)
      .reduce((some, more) => some.flatMap((one) => more.map((other) => joined(one, other))).slice(0, max)),
    blocked: attempts.flatMap(({ blocked = [] }) => blocked),
    warnings: attempts.flatMap(({ warnings }) => warnings),
  };
}

async function explainFacts(
  { outcome, strict, ontology }: DefaultConclusions,
  reasoner: Reasoner,
  question: Ontology,
  max: number,
  pace: Pace,
): Promise<Attempt> {
  const attempt = await justify(ontology, question, max, pace);
  if (attempt.explanations.length > 0) return attempt;
  const claims = claimsOf(question) as Refutable[];
  const search = new BlockedDefaults(outcome, await reasoner.realize(pace), strict, ontology, pace);
  return { ...attempt, blocked: await search.behind(denialOfClaims(ontology, claims), claims.flatMap(constantsOf)) };
}

async function explainInclusion(
  grounds: Grounds,
  question: Ontology,
  inclusion: Inclusion,
  max: number,
  pace: Pace,
): Promise<Attempt> {
  const fresh = await aboutFreshInstance(grounds, question, inclusion, pace);
  if (!fresh) {
    const strictly = only(question, [{ type: 'SubClassOf', ...inclusion, rows: [] }]);
    return justify(grounds.reasoner.ontology, strictly, max, pace);
  }
  const { conclusions } = fresh;
  const attempt = await explainFacts(conclusions, new Reasoner(conclusions.ontology), fresh.question, max, pace);
  return { ...attempt, warnings: [...attempt.warnings, ...fresh.warnings] };
}

function joined(first: Explanation, second: Explanation): Explanation {
  const statements = [...first.statements, ...second.statements];
  return {
    ...first,
    statements: [...new Map(statements.map((statement) => [statement.text, statement])).values()],
    declarations: [...new Set([...first.declarations, ...second.declarations])],
    minimal: first.minimal && second.minimal,
  };
}
