import type { Statement } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { Dataset } from '../../src/rdf/dataset.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL, RDF } from '../../src/rdf/vocabulary.js';
import { freshDictionary, NAMES } from './vocabulary.js';

/** A random ontology. An assertion that fits into a triple becomes a row, unless it is marked `asAxiom`. */
export type Specimen = readonly (Statement & { readonly asAxiom?: boolean })[];

/** Every object nested in a statement, itself included. */
export function* nodesOf(tree: object): Iterable<object> {
  yield tree;
  for (const child of Object.values(tree)) if (typeof child === 'object') yield* nodesOf(child);
}

/** The terms that a specimen mentions, by kind, ascending. Counts are too small to be taken for one of them. */
export function mentionedIn(specimen: Specimen) {
  const used = new Set([...nodesOf(specimen)].flatMap((node) => Object.values(node)));
  const among = (ids: readonly TermId[]) => ids.filter((id) => used.has(id));
  return {
    classes: among(NAMES.classes),
    objectProperties: among(NAMES.objectProperties),
    dataProperties: among(NAMES.dataProperties),
    individuals: among([NAMES.earlyBlank, ...NAMES.individuals, NAMES.lateBlank]),
    literals: among([...NAMES.integers, ...NAMES.otherLiterals]),
  };
}

function tripleOf(statement: Statement): [TermId, TermId, TermId] | undefined {
  if (statement.type === 'ClassAssertion' && statement.filler.type === 'Class') {
    return [statement.individual, RDF.type, statement.filler.iri];
  }
  if (statement.type === 'PropertyAssertion') return [statement.subject, statement.property, statement.object];
  if ('individuals' in statement && statement.individuals.length === 2) {
    const [subject, object] = statement.individuals;
    return [subject, statement.type === 'SameIndividual' ? OWL.sameAs : OWL.differentFrom, object];
  }
  return undefined;
}

export function ontologyOf(specimen: Specimen): Ontology {
  const dataset = new Dataset(freshDictionary());
  const axioms = [];
  for (const { asAxiom, ...statement } of specimen) {
    const triple = asAxiom ? undefined : tripleOf(statement);
    if (triple) dataset.quads.add(...triple);
    else axioms.push({ ...statement, rows: [] });
  }
  const { classes, objectProperties, dataProperties } = mentionedIn(specimen);
  return {
    dataset,
    signature: {
      classes: new Set(classes),
      objectProperties: new Set(objectProperties),
      dataProperties: new Set(dataProperties),
      annotationProperties: new Set(),
    },
    axioms,
    assertions: Int32Array.from({ length: dataset.quads.size }, (_, row) => row),
    annotations: new Int32Array(),
    warnings: [],
  };
}
