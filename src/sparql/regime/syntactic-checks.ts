// What the syntax of axioms tells, without reasoning.
import type { Statement } from '../../owl/axioms.js';
import type { Ontology } from '../../owl/ontology.js';
import { type Expression, partsOf, propertiesOf } from '../../owl/parts.js';
import { OWL } from '../../rdf/vocabulary.js';

const HARMLESS =
  /^(SubClassOf|Equivalent\w+|Sub(Data)?PropertyOf|InverseProperties|(Data)?(Domain|Range)|Datatype\w*|Key|ClassAssertion|SameIndividual|PropertyAssertion|And|Or|OneOf|Some|All|HasValue|Self)$/;

/** Whether an axiom or an expression passes a test, or one inside it does at any depth. */
export function somePart(whole: Statement | Expression, test: (part: Statement | Expression) => boolean): boolean {
  return test(whole) || partsOf(whole).some((part) => somePart(part, test));
}

function isHarmless(part: Statement | Expression): boolean {
  if (propertiesOf(part).some((each) => each === OWL.bottomObjectProperty || each === OWL.bottomDataProperty))
    return false;
  if (part.type === 'Class') return part.iri !== OWL.Nothing;
  if (part.type === 'Characteristic')
    return part.characteristic !== 'Asymmetric' && part.characteristic !== 'Irreflexive';
  if (part.type === 'Min') return part.count <= 1;
  if (part.type === 'Max') return part.count >= 1;
  return HARMLESS.test(part.type);
}

/**
 * Whether a consistent ontology surely has a model with one individual, which is in every class and has every link and
 * every value of the data. Then no two classes are disjoint, and no two individuals differ.
 */
export function hasOnePointModel({ axioms, assertions, dataset: { quads } }: Ontology): boolean {
  return (
    !axioms.some((axiom) => somePart(axiom, (part) => !isHarmless(part))) &&
    assertions.every((row) => quads.predicate(row) !== OWL.differentFrom)
  );
}

/** Whether the data can bear on a statement about classes and properties, or the statement on the data. */
export function reachesData(statement: Statement): boolean {
  const reaches = (part: Statement | Expression): boolean =>
    part.type === 'OneOf' ||
    part.type === 'HasValue' ||
    (part.type === 'Key' && !part.namedOnly) ||
    propertiesOf(part).some((property) => property === OWL.topObjectProperty || property === OWL.topDataProperty);
  return somePart(statement, reaches);
}
