import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import type { DataRange } from '../expressions.js';
import type { Signature } from '../ontology.js';
import type { ClassExpressions } from './class-expressions.js';
import { Use } from './facts.js';
import { isTopOrBottomProperty } from './property-kinds.js';
import { Side } from './sorts.js';

/** Gathers the names that declarations, axioms and facts use. */
export function signatureOf(
  { graph, sorts, kinds, names }: ClassExpressions,
  uses: Uint8Array,
  datatypes: ReadonlyMap<TermId, DataRange>,
): Signature {
  const { triples, builtIns } = graph;
  for (const name of names) uses[name] |= Use.Class;
  for (const triple of graph.withType(OWL.Class, RDFS.Class, OWL.DeprecatedClass, OWL.Restriction)) {
    const name = triples.subject(triple);
    if (!builtIns.has(name) && sorts.of(name) & Side.Object) uses[name] |= Use.Class;
  }
  for (const name of [OWL.Thing, OWL.Nothing, OWL.NamedIndividual, RDFS.Resource]) uses[name] = 0;
  for (const property of kinds.mentioned) {
    if (builtIns.isSyntax(property)) continue;
    if (kinds.isAnnotationProperty(property)) uses[property] |= Use.AnnotationProperty;
    const inAxiom = kinds.isMeaningful(property) || kinds.isInHierarchy(property);
    if (inAxiom) uses[property] |= kinds.sides(property);
  }

  const classes = new Set<TermId>();
  const objectProperties = new Set<TermId>();
  const dataProperties = new Set<TermId>();
  const annotationProperties = new Set<TermId>();
  const counted = new Map<TermId, 'object' | 'data'>();
  for (let name = 0 as TermId; name < uses.length; name++) {
    const use = uses[name];
    if (use === 0 || triples.terms.kind(name) !== TermKind.Iri || isTopOrBottomProperty(name)) continue;
    if (use & Use.Class) classes.add(name);
    if (use & Use.ObjectProperty) objectProperties.add(name);
    if (use & Use.DataProperty) dataProperties.add(name);
    // A property of the data stays one where it also annotates an axiom.
    if (use & Use.AnnotationProperty && (kinds.isAnnotationProperty(name) || !(use & Side.Both))) {
      annotationProperties.add(name);
    }
    if ((use & Side.Both) === Side.Both && kinds.countedSides(name) !== Side.Both) {
      counted.set(name, kinds.countedSides(name) === Side.Object ? 'object' : 'data');
    }
  }
  return { classes, objectProperties, dataProperties, annotationProperties, counted, datatypes };
}
