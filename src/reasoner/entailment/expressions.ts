import type { Pace } from '../../base/pace.js';
import { type ClassExpression, complementOf, intersectionOf } from '../../owl/expressions.js';
import type { Ontology } from '../../owl/ontology.js';
import type { TermId } from '../../rdf/term-id.js';
import { nominal } from './counterexamples.js';
import { Extension } from './extension.js';

// Questions about class expressions. Like the reasoner's own, they reject if the ontology is inconsistent.

export function isSatisfiable(ontology: Ontology, expression: ClassExpression, pace: Pace): Promise<boolean> {
  const extension = new Extension(ontology);
  const { iri } = extension.below(expression);
  return extension.reasoner().isSatisfiable(iri, pace);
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
  const facts = await extension.reasoner([name]).realize(pace);
  return Array.from(facts.individuals as Iterable<TermId>)
    .filter((individual) => facts.types(individual).includes(name.iri))
    .flatMap((individual) => facts.names(individual))
    .sort((a, b) => a - b);
}
