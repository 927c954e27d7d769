import type { Pace } from '../base/pace.js';
import { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH, TermKind } from '../rdf/term-id.js';
import { rdfQuads } from '../statements/match.js';
import { quadAt, quadsOf } from '../statements/quad-set.js';
import type { Change, Statements } from '../statements/statements.js';
import { concatenated, selectRows } from '../statements/tables.js';
import { checkCapacity } from './capacity.js';
import { ledgersFor, post, withdraw } from './ledgers.js';
import type { AttachableStore } from './oxigraph-store.js';
import { Spellings } from './spellings.js';
import { isAccepted, withAcceptedLabels } from './strict-terms.js';
import { byPlace, type EarlierInferences, readStore, writeFailure, writeInferences } from './user-store.js';
import { insert, remove } from './writing.js';

/** A user's own Oxigraph store, which follows the changes to a knowledge base. Writing does not yield. */
export class AttachedStore {
  /** At least as many quads as Oxigraph holds memory for. It frees none, and counting them takes long. */
  private size = 0;
  /** The inferences that stand in its contexts. */
  private inContexts = new QuadTable();
  private ledgers: readonly string[] = [];

  constructor(private readonly store: AttachableStore) {}

  /** What is asserted in it now, and what earlier reasoning left there. */
  async read(terms: Dictionary, pace: Pace): Promise<{ dataset: Dataset; earlier: EarlierInferences }> {
    const dataset = new Dataset(terms);
    return { dataset, earlier: await readStore(dataset, this.store, pace) };
  }

  /** Respells the literals that a change added as the store will, which keeps one for all spellings of a value. */
  async adopt(statements: Statements): Promise<void> {
    const { terms, asserted } = statements;
    const { added } = asserted.changes();
    const objects = await Spellings.of(terms).normalized(added.map((row) => asserted.table.object(row)));
    for (const [at, row] of added.entries()) {
      const [subject, predicate, object, graph] = quadAt(asserted.table, row);
      if (objects[at] === object) continue;
      statements.beginSource(statements.sourceOf(row));
      asserted.deleteRow(row);
      asserted.add(subject, predicate, objects[at], graph);
    }
  }

  /** Makes its inferences those of the statements, which were just read from it. */
  writeAll({ terms, layers, additions }: Statements, earlier: EarlierInferences): void {
    const inferences = (additions ?? layers.inferred).copy();
    writeInferences(this.store, terms, earlier, inferences);
    this.size = Math.max(this.size, this.store.size);
    this.remember(terms, byPlace(terms, inferences).local);
  }

  /** Repeats a change that the statements have undergone. If that fails, the store is as it was. */
  write({ terms, layers, additions }: Statements, { layers: { asserted, inferred } }: Change): void {
    const { store } = this;
    const inferences = additions ?? layers.inferred;
    const difference = additions?.difference() ?? inferred;
    const [gained, lost] = [difference.added, difference.removed].map((quads) => byPlace(terms, quads).main);
    const added = concatenated([asserted.added, gained]);
    const removed = concatenated([asserted.removed, lost]);
    const hasContexts = layers.contexts.size > 0 || this.ledgers.length > 0;
    const local = hasContexts ? byPlace(terms, inferences.copy()).local : new QuadTable();
    checkCapacity(this.size + added.size + 2 * local.size, terms.byteCount, 'store');

    let undo: { added: QuadTable; removed: QuadTable } | undefined;
    try {
      if (hasContexts) withdraw(store, this.ledgers);
      // The store may have been changed directly, and that must not be undone.
      undo = { added: this.select(terms, added, false), removed: this.select(terms, removed, true) };
      remove(store, terms, removed);
      insert(store, terms, added);
      if (hasContexts) post(store, terms, local);
      this.dropEmptied(terms, removed);
    } catch (cause) {
      try {
        if (hasContexts) withdraw(store, [...this.ledgers, ...ledgersFor(terms, local).map(({ name }) => name)]);
        if (undo) remove(store, terms, undo.added);
        if (undo) insert(store, terms, undo.removed);
        if (hasContexts) post(store, terms, this.inContexts);
      } catch {
        throw writeFailure('the change, and its undoing; call refresh() once it works again', cause);
      }
      throw writeFailure('the change, and is as it was', cause);
    }
    this.size += added.size;
    this.remember(terms, local);
  }

  private remember(terms: Dictionary, inContexts: QuadTable): void {
    this.inContexts = inContexts;
    this.ledgers = ledgersFor(terms, inContexts).map(({ name }) => name);
  }

  /** The quads that the store has, or those that it lacks. One that it cannot be asked about is among both. */
  private select(terms: Dictionary, table: QuadTable, isThere: boolean): QuadTable {
    const quads = rdfQuads(terms, [table]);
    return selectRows(table, () => {
      const quad = quads.next().value;
      return !isAccepted(quad) || this.store.has(withAcceptedLabels(quad)) === isThere;
    });
  }

  /** A named graph exists as long as it has a statement. */
  private dropEmptied(terms: Dictionary, removed: QuadTable): void {
    for (const graph of new Set(Array.from(quadsOf(removed), (quad) => quad[3]))) {
      if (graph === DEFAULT_GRAPH || terms.kind(graph) !== TermKind.Iri || !isAccepted(terms.term(graph))) continue;
      const name = terms.text(graph);
      if (!this.store.query(`ASK { GRAPH ${name} { ?s ?p ?o } }`)) this.store.update(`DROP SILENT GRAPH ${name}`);
    }
  }
}
