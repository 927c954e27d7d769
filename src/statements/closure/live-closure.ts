import { IntList } from '../../base/int-list.js';
import type { Pace } from '../../base/pace.js';
import type { Ontology } from '../../owl/ontology.js';
import { type PlainData, RowKind } from '../../owl/plain-data.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { QuadTable, type Row } from '../../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import { INFERRED_GRAPH_IRI, OWL } from '../../rdf/vocabulary.js';
import { LiveReasoner } from '../../reasoner/live/live-reasoner.js';
import { type Difference, QuadSet, quadAt, quadsOf } from '../quad-set.js';
import { StatementSet } from '../statement-set.js';
import type { Statements } from '../statements.js';
import { type InferenceOptions, SubjectTriples } from './inferred-triples.js';
import { MergedNames } from './merged-names.js';

interface LiveOptions extends InferenceOptions {
  /** A change to an individual with this many names is not followed. */
  readonly largeGroup: number;
  /** Nor is one to a merged individual that has such a value. */
  readonly isVoid?: (terms: Dictionary, value: TermId) => boolean;
}

/** Gives a set just these quads about the subjects. */
function replaceAbout(set: QuadSet, subjects: Iterable<TermId>, quads: QuadTable): void {
  const kept = new Set(Array.from(quadsOf(quads), (quad) => set.add(...quad)));
  for (const subject of subjects) for (const row of set.about(subject)) if (!kept.has(row)) set.deleteRow(row);
}

/** Keeps the inferences in statements up to date while plain data changes, one subject at a time. */
export class LiveClosure {
  /** The ontology's own table, in which the reasoner reads. */
  private readonly rows: QuadSet;
  private readonly rowKinds = new IntList();
  private readonly merged: MergedNames;
  private readonly triples: SubjectTriples;

  private constructor(
    ontology: Ontology,
    private readonly reasoner: LiveReasoner,
    rowKinds: Uint8Array,
    private readonly options: LiveOptions,
  ) {
    const { classes, properties, facts } = reasoner;
    this.rows = new QuadSet(ontology.dataset.quads);
    this.rows.makeIndexes();
    for (const kind of rowKinds) this.rowKinds.push(kind);
    this.merged = new MergedNames(ontology, facts);
    const annotationsOf = (name: TermId): Row[] =>
      this.rows.about(name).filter((row) => this.rowKinds.items[row] === RowKind.Annotation);
    this.triples = new SubjectTriples(
      { ontology, classes, properties, facts, merged: this.merged },
      options,
      annotationsOf,
    );
  }

  /** The ontology's dataset has no repeats, and changes from now on. Nothing if it must be reasoned as a whole. */
  static async of(
    ontology: Ontology,
    data: PlainData,
    options: LiveOptions,
    pace: Pace,
  ): Promise<LiveClosure | undefined> {
    const reasoner = await LiveReasoner.of(ontology, pace);
    return reasoner && new LiveClosure(ontology, reasoner, data.rowKinds, options);
  }

  /**
   * Brings the inferences in line with a change that the asserted layer has undergone. `rowKinds` are those of the added
   * rows. If it returns false or rejects, the inferences are untouched, and this closure must not be used again.
   */
  async follow(
    statements: Statements,
    { added, removed }: Difference,
    rowKinds: readonly RowKind[],
    pace: Pace,
  ): Promise<boolean> {
    const { rows, merged } = this;
    const deleted = Array.from(quadsOf(removed), (quad) => rows.find(...quad) as Row);
    for (const row of deleted) rows.deleteRow(row);
    const inserted = Array.from(quadsOf(added), (quad) => rows.add(...quad));
    for (const kind of rowKinds) this.rowKinds.push(kind);
    rows.commit();
    const isAssertion = (row: Row): boolean => this.rowKinds.items[row] === RowKind.Assertion;
    const changed = await this.reasoner.update(inserted.filter(isAssertion), deleted.filter(isAssertion), pace);
    if (!changed) return false;

    const regrouped = merged.regroup(changed, this.reasoner.facts, this.options.largeGroup);
    // The warning about a large group takes the whole data to write.
    if (!regrouped) return false;
    const subjects = new Set([...changed, ...regrouped]);
    for (const row of [...inserted, ...deleted]) subjects.add(rows.table.subject(row));
    for (const row of this.mentioning(regrouped)) subjects.add(rows.table.subject(row));
    for (const subject of subjects) for (const name of merged.groupOf(subject) ?? []) subjects.add(name);
    if (this.changesWarnings(statements.terms, [...inserted, ...deleted], regrouped)) return false;
    await this.rewrite(statements, subjects, pace);
    return true;
  }

  /** Whether a warning about a merge may have to come or go, or may quote a statement that is gone. */
  private changesWarnings(terms: Dictionary, changed: readonly Row[], regrouped: readonly TermId[]): boolean {
    const { rows, merged } = this;
    const { largeGroup, isVoid } = this.options;
    const isInLarge = (name: TermId): boolean => (merged.groupOf(name)?.length ?? 0) >= largeGroup;
    const isMerged = (name: TermId): boolean => merged.groupOf(name) !== undefined || regrouped.includes(name);
    const hasVoid = (row: Row): boolean => isVoid?.(terms, rows.table.object(row)) === true;
    return (
      regrouped.some((name) => rows.about(name).some(hasVoid)) ||
      changed.some((row) => {
        const [subject, , object] = quadAt(rows.table, row);
        return (
          (hasVoid(row) && isMerged(subject)) || (!rows.isPresent(row) && (isInLarge(subject) || isInLarge(object)))
        );
      })
    );
  }

  /** The rows with one of the names as their value. The reasoner does not know of them all, as of annotations. */
  private mentioning(names: readonly TermId[]): Row[] {
    if (names.length === 0) return [];
    const isNamed = new Uint8Array(names.reduce((most, name) => Math.max(most, name), 0) + 1);
    for (const name of names) isNamed[name] = 1;
    const { table } = this.rows;
    const found: Row[] = [];
    for (let row = 0, { size } = table; row < size; row++) {
      const object = table.object(row);
      if (object < isNamed.length && isNamed[object] && this.rows.isPresent(row)) found.push(row);
    }
    return found;
  }

  /** With a name, `subjects` holds all the other names of its individual. */
  private async rewrite(
    { terms, layers, additions }: Statements,
    subjects: ReadonlySet<TermId>,
    pace: Pace,
  ): Promise<void> {
    const { rows, merged } = this;
    const isCanonical = this.options.sameAs === 'canonical';
    const [inferred, added, hidden, moved, aliases] = Array.from({ length: 5 }, () => new QuadTable());
    const shown = isCanonical ? new QuadSet() : rows;
    const local = new Map([...subjects].map((subject, at) => [subject, at as TermId]));
    for (const subject of isCanonical ? subjects : []) {
      if (merged.canonical(subject) !== subject)
        aliases.add(subject, OWL.sameAs, merged.canonical(subject), DEFAULT_GRAPH);
      for (const row of rows.about(subject)) {
        const quad = merged.renamed(rows.table, row, this.rowKinds.items[row] === RowKind.Assertion);
        const { size } = shown;
        // Subjects are numbered afresh here, so that the index is as small as the change.
        shown.add(local.get(quad[0]) as TermId, quad[1], quad[2], quad[3]);
        if (shown.size > size && rows.find(...quad) === undefined) moved.add(...quad);
      }
    }
    const graph = terms.iri(INFERRED_GRAPH_IRI);
    const [seen, written] = [new StatementSet(), new StatementSet()];
    for (const [subject, number] of local) {
      seen.clear();
      written.clear();
      const known = shown.about(isCanonical ? number : subject);
      for (const row of known) seen.add(shown.table.predicate(row), shown.table.object(row));
      for (const row of isCanonical ? rows.about(subject) : []) {
        const quad = quadAt(rows.table, row);
        written.add(quad[1], quad[2]);
        if (shown.find(number, quad[1], quad[2], quad[3]) === undefined) hidden.add(...quad);
      }
      const { size } = inferred;
      this.triples.forEach(subject, (predicate, object) => {
        if (seen.add(predicate, object)) inferred.add(subject, predicate, object, graph);
        if (additions && written.add(predicate, object)) added.add(subject, predicate, object, graph);
      });
      if (pace.due(known.length + inferred.size - size + 4)) await pace.breathe();
    }
    replaceAbout(layers.inferred, subjects, inferred);
    if (additions) replaceAbout(additions, subjects, added);
    replaceAbout(layers.hidden, subjects, hidden);
    replaceAbout(layers.moved, subjects, moved);
    replaceAbout(layers.aliases, subjects, aliases);
  }
}
