import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { type ClassExpression, complementOf, intersectionOf } from '../../owl/expressions.js';
import { renderExpression } from '../../owl/manchester.js';
import type { Ontology } from '../../owl/ontology.js';
import type { TermId } from '../../rdf/term-id.js';
import { Reasoner } from '../reasoner.js';
import { nominal } from './counterexamples.js';
import { Extension } from './extension.js';

// Questions about class expressions. Like the reasoner's own, they reject if the ontology is inconsistent.

export async function isSatisfiable(ontology: Ontology, expression: ClassExpression, pace: Pace): Promise<boolean> {
  const extension = new Extension(ontology);
  const { iri } = extension.below(expression);
  const reasoner = extension.reasoner();
  const answer = await reasoner.isSatisfiable(iri, pace);
  if (answer) refuseIfLeftOut(ontology, expression, reasoner);
  return answer;
}

export async function subsumes(
  ontology: Ontology,
  sup: ClassExpression,
  sub: ClassExpression,
  pace: Pace,
): Promise<boolean> {
  return !(await isSatisfiable(ontology, intersectionOf([sub, complementOf(sup)]), pace));
}

export function isInstance(
  ontology: Ontology,
  individual: TermId,
  expression: ClassExpression,
  pace: Pace,
): Promise<boolean> {
  return subsumes(ontology, expression, nominal(individual), pace);
}

/** Every name of every known instance, ascending. */
export async function instancesOf(ontology: Ontology, expression: ClassExpression, pace: Pace): Promise<TermId[]> {
  const extension = new Extension(ontology);
  const name = extension.above(expression);
  const reasoner = extension.reasoner([name]);
  const facts = await reasoner.realize(pace);
  refuseIfLeftOut(ontology, expression, reasoner);
  return Array.from(facts.individuals as Iterable<TermId>)
    .filter((individual) => facts.types(individual).includes(name.iri))
    .flatMap((individual) => facts.names(individual))
    .sort((a, b) => a - b);
}

/** These answers carry no warnings, so a question that was not used in full must not get one. */
function refuseIfLeftOut(ontology: Ontology, expression: ClassExpression, { warnings }: Reasoner): void {
  const gaps = warnings.filter(({ incomplete }) => incomplete);
  if (gaps.length === 0) return;
  const known = new Set(new Reasoner(ontology).warnings.map(({ message }) => message));
  const gap = gaps.find(({ message }) => !known.has(message));
  if (!gap) return;
  throw new OxowlError(
    'incomplete',
    `${renderExpression(ontology.dataset, expression)} cannot be decided: ${gap.message}`,
  );
}
