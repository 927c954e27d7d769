// The services take many shortcuts: shared concept types, look-alikes, partial runs. Here each of their answers is
// checked by one plain tableau run that takes none, and is told the data as a class expression.
import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import type { Statement } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { TOP } from '../../src/reasoner/clauses/clause-set.js';
import { compile } from '../../src/reasoner/clauses/compile.js';
import { SaturatedFacts } from '../../src/reasoner/facts.js';
import { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts } from '../../src/reasoner/results.js';
import { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { Tableau } from '../../src/reasoner/tableau/tableau.js';
import { campaign } from '../oracle/campaign.js';
import { named } from '../oracle/expression-source.js';
import { writeStatement, writeStatements } from '../oracle/functional-syntax.js';
import { generate } from '../oracle/generator.js';
import { mentionedIn, ontologyOf, type Specimen } from '../oracle/specimen.js';
import { TERMS } from '../oracle/vocabulary.js';

const { profiles, seeds } = campaign(15);
const pace = () => new Pace({ timeout: 20 });

const one = (individual: TermId): ClassExpression => ({ type: 'OneOf', individuals: [individual] });
const not = (operand: ClassExpression): ClassExpression => ({ type: 'Not', operand });
const and = (...operands: ClassExpression[]): ClassExpression => ({ type: 'And', operands });

/** An assertion as what it says of its first individual. */
function asClass(statement: Statement): [TermId, ClassExpression] | undefined {
  if (statement.type === 'ClassAssertion') return [statement.individual, statement.filler];
  if (statement.type === 'SameIndividual') return [statement.individuals[0], and(...statement.individuals.map(one))];
  if (statement.type !== 'PropertyAssertion') return undefined;
  const { subject, property, object } = statement;
  if (TERMS.kind(object) === TermKind.Literal) return [subject, { type: 'DataHasValue', property, value: object }];
  return [subject, { type: 'HasValue', property: { iri: property, inverse: false }, individual: object }];
}

/** Tells for each claim whether the tableau alone refutes its opposite, or nothing if it gave up on a key. */
async function byTableau(specimen: Specimen, claims: readonly Statement[]): Promise<boolean[] | undefined> {
  const ontology = ontologyOf(specimen);
  const { terms } = ontology.dataset;
  const property = { iri: terms.helper(), inverse: false };
  const about = ([individual, type]: [TermId, ClassExpression]): ClassExpression => ({
    type: 'Some',
    property,
    filler: and(one(individual), type),
  });
  const data = specimen.map(asClass).flatMap((fact) => (fact ? [about(fact)] : []));
  const names = claims.map(() => terms.helper());
  const questions = claims.map((claim, at): Statement => {
    const [individual, type] = asClass(claim) as [TermId, ClassExpression];
    return { type: 'SubClassOf', sub: named(names[at]), sup: and(...data, about([individual, not(type)])) };
  });
  const axioms = [...specimen.filter((statement) => !asClass(statement)), ...questions].map((axiom) => ({
    ...axiom,
    rows: [],
  }));
  const program = compile({ ...ontology, axioms, assertions: new Int32Array() });
  const saturation = await Saturation.of(program, pace());
  const tableau = new Tableau(saturation, { conceptTypeBudget: 0 });
  const verdicts: boolean[] = [];
  for (const name of names) {
    tableau.start(
      { root: new ConceptType(Int32Array.of(TOP, program.classAtoms.get(name) as number)) },
      saturation.individuals.representatives(),
    );
    verdicts.push((await tableau.solve(pace())) === undefined);
  }
  return tableau.abandonedKeys.size > 0 ? undefined : verdicts;
}

function claimsAbout(specimen: Specimen): Statement[] {
  const { individuals, classes, objectProperties } = mentionedIn(specimen);
  return individuals.flatMap((subject): Statement[] => [
    ...classes.map((type): Statement => ({ type: 'ClassAssertion', individual: subject, filler: named(type) })),
    ...individuals.flatMap((object): Statement[] => [
      ...(subject < object ? [{ type: 'SameIndividual' as const, individuals: [subject, object] }] : []),
      ...objectProperties.map((property): Statement => ({ type: 'PropertyAssertion', subject, property, object })),
    ]),
  ]);
}

function holds(facts: Facts, claim: Statement): boolean {
  const of = (name: TermId) => facts.representative(name) as TermId;
  if (claim.type === 'SameIndividual') return of(claim.individuals[0]) === of(claim.individuals[1]);
  if (claim.type === 'ClassAssertion')
    return facts.types(of(claim.individual)).some((type) => claim.filler.type === 'Class' && type === claim.filler.iri);
  let found = false;
  if (claim.type === 'PropertyAssertion') {
    facts.forEachLink(of(claim.subject), (property, value) => {
      found ||= property === claim.property && value === of(claim.object);
    });
  }
  return found;
}

// A tableau run by itself knows nothing of rules.
test.for(profiles.filter(([, { rules }]) => !rules))(
  'on random ontologies (%s), saturation is contained in what the tableau proves, and realization equals it',
  { timeout: 0 },
  async ([name, profile]) => {
    let compared = 0;
    for (const number of seeds) {
      const specimen = generate(profile, `${name} ${number}`);
      const reasoner = new Reasoner(ontologyOf(specimen));
      if (!(await reasoner.isConsistent(pace()))) continue;
      const realized = await reasoner.realize(pace());
      const claims = claimsAbout(specimen);
      const verdicts = await byTableau(specimen, claims);
      if (!verdicts || reasoner.warnings.length > 0) continue;
      const program = compile(ontologyOf(specimen));
      const saturated = new SaturatedFacts(await Saturation.of(program, pace()), new ClassTests(program.classTests));
      const message = `${name} ${number}\n${writeStatements(specimen).join('\n')}\n`;
      const unproved = claims.filter((claim, at) => holds(saturated, claim) && !verdicts[at]);
      expect(unproved.map(writeStatement), message).toEqual([]);
      expect(
        claims.filter((claim, at) => holds(realized, claim) !== verdicts[at]).map(writeStatement),
        message,
      ).toEqual([]);
      compared += claims.length;
    }
    expect(compared).toBeGreaterThan(0);
  },
);
