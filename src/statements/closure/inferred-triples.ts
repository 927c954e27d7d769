import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Ontology } from '../../owl/ontology.js';
import type { QuadTable, Row } from '../../rdf/quad-table.js';
import { RowIndex } from '../../rdf/row-index.js';
import { shortName } from '../../rdf/short-names.js';
import type { TermId } from '../../rdf/term-id.js';
import { INFERRED_GRAPH_IRI, OWL, RDF } from '../../rdf/vocabulary.js';
import type { Facts, Hierarchy, PropertyHierarchies } from '../../reasoner/results.js';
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

type Visit = (predicate: TermId, object: TermId) => void;

const NO_ROWS: readonly Row[] = [];

/** The entailed triples, one subject at a time. */
export class SubjectTriples {
  private readonly everyName: boolean;
  private readonly tautologies: boolean;
  private readonly properties: HierarchyTriples;
  private readonly hierarchies: readonly HierarchyTriples[];
  private readonly isInHierarchy: Uint8Array;
  private readonly superProperties = new Map<TermId, readonly TermId[]>();
  private visit: Visit = () => {};

  /** `countRepeats` hears how many triples are added by repeating a value under its other names. With `onlyNews`, asserted triples may be left out. */
  constructor(
    private readonly entailments: Entailments,
    { sameAs = 'all', tautologies = false }: InferenceOptions,
    private readonly annotationsOf: (name: TermId) => ArrayLike<Row>,
    private readonly countRepeats: (count: number) => void = () => {},
    private readonly onlyNews = false,
  ) {
    this.everyName = sameAs === 'all';
    this.tautologies = tautologies;
    this.properties = HierarchyTriples.ofProperties(entailments.properties);
    this.hierarchies = [HierarchyTriples.ofClasses(entailments.classes), this.properties];
    this.isInHierarchy = new Uint8Array(entailments.ontology.dataset.terms.size);
    for (const hierarchy of this.hierarchies) for (const name of hierarchy.subjects()) this.isInHierarchy[name] = 1;
  }

  /** False only if there is no triple about it. */
  has(subject: TermId): boolean {
    const isIndividual = this.entailments.facts.representative(subject) !== undefined;
    return isIndividual || this.isInHierarchy[subject] === 1 || this.annotationsOf(subject).length > 0;
  }

  /** Visits the triples about a subject, asserted ones too, and some more than once. */
  forEach(subject: TermId, visit: Visit): void {
    const { everyName } = this;
    this.visit = visit;
    const names = this.entailments.merged.groupOf(subject);
    if (names && names[0] !== subject && !everyName) visit(OWL.sameAs, names[0]);
    else this.visitFacts(subject, names);
    if (names && everyName) for (const name of names) if (name !== subject) visit(OWL.sameAs, name);
    if (this.isInHierarchy[subject] !== 1) return;
    for (const hierarchy of this.hierarchies) hierarchy.forEach(subject, this.tautologies, visit);
  }

  private visitFacts(subject: TermId, names: readonly TermId[] | undefined): void {
    const { visit } = this;
    const { facts } = this.entailments;
    if (names) for (const name of names) this.visitAnnotations(name);
    else this.visitAnnotations(subject);
    const individual = facts.representative(subject);
    if (individual === undefined) return;
    const types = facts.types(individual);
    for (let at = 0; at < types.length; at++) visit(RDF.type, types[at]);
    facts.forEachLink(individual, this.visitLink, this.onlyNews);
    if (!this.tautologies) return;
    visit(RDF.type, OWL.Thing);
    visit(OWL.sameAs, subject);
  }

  private visitAnnotations(name: TermId): void {
    const { quads } = this.entailments.ontology.dataset;
    const rows = this.annotationsOf(name);
    for (let i = 0; i < rows.length; i++) {
      const property = quads.predicate(rows[i]);
      let all = this.superProperties.get(property);
      if (!all) {
        all = [property, ...this.properties.above(property)];
        this.superProperties.set(property, all);
      }
      for (const each of all) this.visitLink(each, quads.object(rows[i]));
    }
  }

  private readonly visitLink: Visit = (property, value) => {
    const names = this.entailments.merged.groupOf(value);
    if (!names) this.visit(property, value);
    else if (!this.everyName) this.visit(property, names[0]);
    else {
      this.countRepeats(names.length - 1);
      for (const name of names) this.visit(property, name);
    }
  };
}

/**
 * The entailed triples that are not in `known`, in the inferred graph. They are ordered by subject, predicate and
 * object, each by its first occurrence in the input.
 */
export async function inferredTriples(
  entailments: Entailments,
  known: QuadTable,
  options: InferenceOptions,
  pace: Pace,
): Promise<QuadTable> {
  const { ontology, merged } = entailments;
  const { terms, quads } = ontology.dataset;
  const everyName = options.sameAs !== 'canonical';
  const countRepeats = repeatCounter(entailments);
  if (everyName) for (const { length } of merged.groups) countRepeats(length * (length - 1));

  const graph = terms.iri(INFERRED_GRAPH_IRI);
  const termCount = terms.size;
  const writer = new SubjectWriter(known, terms, quads.highestTerm() + 1, graph);
  const annotations = new RowIndex(quads, 'subject', termCount, ontology.annotations);
  const annotationsOf = (name: TermId): ArrayLike<Row> =>
    annotations.start(name) === annotations.end(name) ? NO_ROWS : annotations.rowsOf(name);
  const triples = new SubjectTriples(entailments, options, annotationsOf, countRepeats, true);
  const add: Visit = (predicate, object) => writer.add(predicate, object);

  for (let subject = 1 as TermId; subject < termCount; subject++) {
    if (!triples.has(subject)) continue;
    writer.begin(subject);
    triples.forEach(subject, add);
    const written = writer.end(subject);
    const names = everyName ? merged.groupOf(subject) : undefined;
    if (names && names[0] !== subject) countRepeats(Math.max(0, written - names.length));
    if (pace.due(written + 4)) {
      pace.report('collecting inferences', subject, termCount);
      await pace.breathe();
    }
  }
  return writer.table;
}
