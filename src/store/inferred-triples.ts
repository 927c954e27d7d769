import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Ontology } from '../owl/ontology.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { RowIndex } from '../rdf/row-index.js';
import { shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';
import { INFERRED_GRAPH_IRI, OWL, RDF } from '../rdf/vocabulary.js';
import type { Facts, Hierarchy, PropertyHierarchies } from '../reasoner/results.js';
import { HierarchyTriples } from './hierarchy-triples.js';
import type { MergedNames, SameAsMode } from './merged-names.js';
import { SubjectWriter } from './subject-writer.js';

/** Everything that the reasoner found out about a consistent ontology. */
export interface Entailments {
  readonly ontology: Ontology;
  readonly classes: Hierarchy;
  readonly properties: PropertyHierarchies;
  readonly facts: Facts;
  readonly merged: MergedNames;
}

export interface InferenceOptions {
  /** `all`, the default: every name of a merged individual has its facts. `canonical`: only its least IRI has. */
  readonly sameAs?: SameAsMode;
  /** Also gives the trivial truths, such as `a owl:Thing` and reflexive statements. */
  readonly tautologies?: boolean;
}

/** Repeating facts under every name may add this many triples, or ten times the input if that is more. */
const MAX_REPEATS = 10_000_000;

/** A function to call with each number of triples that repeating adds. It throws once they are too many. */
function repeatCounter({ ontology: { dataset }, merged }: Entailments): (count: number) => void {
  const limit = Math.max(MAX_REPEATS, dataset.quads.size * 10);
  let total = 0;
  return (count) => {
    total += count;
    if (total <= limit) return;
    const largest = merged.groups.reduce((a, b) => (b.length > a.length ? b : a));
    throw new OxowlError(
      'limit',
      `${shortName(dataset, largest[0])} has ${largest.length.toLocaleString('en')} names, and repeating the facts ` +
        `under every name would pass the limit of ${limit.toLocaleString('en')} triples. ` +
        `Use --same-as canonical (sameAs: 'canonical' in the library) to keep them under one name`,
    );
  };
}

/**
 * The entailed triples that are not in `known`, in the inferred graph. They are ordered by subject, predicate and
 * object, each by its first occurrence in the input.
 */
export async function inferredTriples(
  entailments: Entailments,
  known: QuadTable,
  { sameAs = 'all', tautologies = false }: InferenceOptions,
  pace: Pace,
): Promise<QuadTable> {
  const { ontology, facts, merged } = entailments;
  const { terms, quads } = ontology.dataset;
  const everyName = sameAs === 'all';
  const countRepeats = repeatCounter(entailments);
  if (everyName) for (const { length } of merged.groups) countRepeats(length * (length - 1));

  const graph = terms.iri(INFERRED_GRAPH_IRI);
  const termCount = terms.size;
  const writer = new SubjectWriter(known, termCount, graph);
  const annotations = new RowIndex(quads, 'subject', termCount, ontology.annotations);
  const properties = HierarchyTriples.ofProperties(entailments.properties);
  const hierarchies = [HierarchyTriples.ofClasses(entailments.classes), properties];
  const isInHierarchy = new Uint8Array(termCount);
  for (const hierarchy of hierarchies) for (const name of hierarchy.subjects()) isInHierarchy[name] = 1;

  const add = (predicate: TermId, object: TermId): void => writer.add(predicate, object);
  const addLink = (property: TermId, value: TermId): void => {
    const names = merged.groupOf(value);
    if (!names) writer.add(property, value);
    else if (!everyName) writer.add(property, names[0]);
    else {
      countRepeats(names.length - 1);
      for (const name of names) writer.add(property, name);
    }
  };

  const superProperties = new Map<TermId, readonly TermId[]>();
  const addAnnotationsOf = (name: TermId): void => {
    for (let i = annotations.start(name), end = annotations.end(name); i < end; i++) {
      const row = annotations.rows[i];
      const property = quads.predicate(row);
      let all = superProperties.get(property);
      if (!all) {
        all = [property, ...properties.above(property)];
        superProperties.set(property, all);
      }
      for (const each of all) addLink(each, quads.object(row));
    }
  };

  const addFactsOf = (subject: TermId, individual: TermId | undefined, names: readonly TermId[] | undefined): void => {
    if (names) for (const name of names) addAnnotationsOf(name);
    else addAnnotationsOf(subject);
    if (individual === undefined) return;
    for (const type of facts.types(individual)) writer.add(RDF.type, type);
    facts.forEachLink(individual, addLink);
    if (!tautologies) return;
    writer.add(RDF.type, OWL.Thing);
    writer.add(OWL.sameAs, subject);
  };

  for (let subject = 1 as TermId; subject < termCount; subject++) {
    const individual = facts.representative(subject);
    if (
      individual === undefined &&
      !isInHierarchy[subject] &&
      annotations.start(subject) === annotations.end(subject)
    ) {
      continue;
    }
    const names = merged.groupOf(subject);
    const isOtherName = names !== undefined && names[0] !== subject;
    writer.begin(subject);
    if (isOtherName && !everyName) writer.add(OWL.sameAs, names[0]);
    else addFactsOf(subject, individual, names);
    if (names && everyName) for (const name of names) if (name !== subject) writer.add(OWL.sameAs, name);
    if (isInHierarchy[subject]) for (const hierarchy of hierarchies) hierarchy.forEach(subject, tautologies, add);
    const written = writer.end(subject);
    if (isOtherName && everyName) countRepeats(Math.max(0, written - names.length));
    if (pace.due(written + 4)) {
      pace.report('collecting inferences', subject, termCount);
      await pace.breathe();
    }
  }
  return writer.table;
}
