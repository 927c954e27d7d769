import type { Statement } from '../../owl/axioms.js';
import type { Ontology } from '../../owl/ontology.js';
import { type Expression, forEachPart, propertiesOf } from '../../owl/parts.js';
import { OWL } from '../../rdf/vocabulary.js';

const HARMLESS =
  /^(SubClassOf|Equivalent\w+|Sub(Data)?PropertyOf|InverseProperties|(Data)?(Domain|Range)|Datatype\w*|Key|ClassAssertion|SameIndividual|PropertyAssertion|And|Or|OneOf|Some|All|HasValue|Self)$/;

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
  let holds = axioms.every(isHarmless) && assertions.every((row) => quads.predicate(row) !== OWL.differentFrom);
  for (const axiom of holds ? axioms : []) {
    forEachPart(axiom, (part) => {
      holds &&= isHarmless(part);
    });
  }
  return holds;
}
