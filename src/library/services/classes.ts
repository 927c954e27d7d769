import type * as RDF from '@rdfjs/types';
import type { Pace } from '../../base/pace.js';
import type { ClassExpression } from '../../owl/expressions.js';
import type { Ontology } from '../../owl/ontology.js';
import { type ClassDescription, readClasses, readName } from '../../owl/questions/read-question.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import * as tableau from '../../reasoner/entailment/expressions.js';
import type { Reasoner } from '../../reasoner/reasoner.js';
import { mostSpecific, sortedIris, type Taxonomy, taxonomyOf } from '../../reasoner/taxonomy.js';
import type { Realization } from '../answers.js';
import { factsOf } from '../closure.js';
import { type Reasoning, readOptionsOf } from '../reasoning.js';

// Questions about classes and their instances, for a consistent part of a revision. Named classes are looked up in what
// the reasoner remembers. Only instances rest on defaults.

type Individual = RDF.NamedNode | RDF.BlankNode;

function read(
  { ontology }: Reasoner,
  descriptions: readonly ClassDescription[],
  { options }: Reasoning,
  pace: Pace,
): ReturnType<typeof readClasses> {
  return readClasses(ontology, descriptions, { ...readOptionsOf(options), base: options.base }, pace);
}

/** The IRI of an expression that is just a class of the ontology. */
function nameOf(expression: ClassExpression, { signature }: Ontology): TermId | undefined {
  return expression.type === 'Class' && signature.classes.has(expression.iri) ? expression.iri : undefined;
}

export async function classify({ reasoner, input }: Reasoning, pace: Pace): Promise<Taxonomy> {
  return taxonomyOf(input.dataset.terms, await reasoner.classify(pace), OWL.Thing, pace);
}

export async function classifyProperties(
  { reasoner, input }: Reasoning,
  pace: Pace,
): Promise<{ readonly object: Taxonomy; readonly data: Taxonomy }> {
  const { terms } = input.dataset;
  const { object, data } = await reasoner.classifyProperties(pace);
  return {
    object: await taxonomyOf(terms, object, OWL.topObjectProperty, pace),
    data: await taxonomyOf(terms, data, OWL.topDataProperty, pace),
  };
}

export async function isSatisfiable(part: Reasoning, description: ClassDescription, pace: Pace): Promise<boolean> {
  const { ontology, expressions } = await read(part.reasoner, [description], part, pace);
  const name = nameOf(expressions[0], ontology);
  return name === undefined
    ? tableau.isSatisfiable(ontology, expressions[0], pace)
    : part.reasoner.isSatisfiable(name, pace);
}

export async function isSubClassOf(
  part: Reasoning,
  subclass: ClassDescription,
  superclass: ClassDescription,
  pace: Pace,
): Promise<boolean> {
  const { ontology, expressions } = await read(part.reasoner, [subclass, superclass], part, pace);
  const [sub, sup] = expressions.map((expression) => nameOf(expression, ontology));
  if (sub === undefined || sup === undefined) return tableau.subsumes(ontology, expressions[1], expressions[0], pace);
  const { above } = await part.reasoner.classify(pace);
  return sub === sup || (above.get(sub)?.includes(sup) ?? true);
}

export async function isInstanceOf(
  part: Reasoning,
  individual: Individual | string,
  description: ClassDescription,
  pace: Pace,
): Promise<boolean> {
  const id = await readName(part.input.dataset, individual, part.options, pace);
  const typical = await part.typical(pace);
  const { ontology, expressions } = await read(typical, [description], part, pace);
  const name = nameOf(expressions[0], ontology);
  if (name !== undefined) {
    const facts = await typical.realize(pace);
    const known = facts.representative(id);
    if (known !== undefined) return facts.types(known).includes(name);
  }
  return tableau.isInstance(ontology, id, expressions[0], pace);
}

export async function instancesOf(part: Reasoning, description: ClassDescription, pace: Pace): Promise<Individual[]> {
  const typical = await part.typical(pace);
  const { ontology, expressions } = await read(typical, [description], part, pace);
  const [expression] = expressions;
  const facts = await factsOf(part, pace);
  const { renamed } = await part.closure(pace);
  const isThing = expression.type === 'Class' && expression.iri === OWL.Thing;
  const name = nameOf(expression, ontology);
  const found =
    isThing || name !== undefined
      ? ([...facts.individuals] as TermId[]).filter((each) => isThing || facts.types(each).includes(name as TermId))
      : await tableau.instancesOf(ontology, expression, pace);
  const names = [...new Set(found.map((each) => facts.representative(each)))].flatMap((individual) => {
    if (individual === undefined) return [];
    return renamed ? [renamed.canonical(individual)] : facts.names(individual);
  });
  return sortedIris(ontology.dataset.terms, names);
}

export async function realize(part: Reasoning, pace: Pace): Promise<Realization[]> {
  const { terms } = part.input.dataset;
  const hierarchy = await part.reasoner.classify(pace);
  const facts = await factsOf(part, pace);
  const direct = new Map<readonly TermId[], RDF.NamedNode[]>();
  const realizations: Realization[] = [];
  for (const individual of facts.individuals as Iterable<TermId>) {
    const types = facts.types(individual);
    const classes =
      direct.get(types) ?? sortedIris(terms, types.length > 0 ? mostSpecific(hierarchy, types) : [OWL.Thing]);
    direct.set(types, classes);
    realizations.push({ names: sortedIris(terms, facts.names(individual)), classes });
    if (pace.due(16)) await pace.breathe();
  }
  return realizations;
}
