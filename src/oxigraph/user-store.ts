import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../rdf/term-id.js';
import { INFERRED_GRAPH_IRI, LEDGER_PREFIX } from '../rdf/vocabulary.js';
import { QuadSet, withoutQuads } from '../statements/quad-set.js';
import { selectRows, withoutTriples } from '../statements/tables.js';
import { checkCapacity } from './capacity.js';
import { type Ledgers, ledgersFor, post, takeRecorded, withdraw } from './ledgers.js';
import { type OxigraphStore, TSV } from './oxigraph-store.js';
import { linesOf, readCell } from './oxigraph-terms.js';
import { insert } from './writing.js';

const EVERY_QUAD = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
const INFERRED = `<${INFERRED_GRAPH_IRI}>`;
const LEDGER = `<${LEDGER_PREFIX}`;
const FIRST_PAGE_ROWS = 20_000;
/** A dump may not fit in one string. Pages are large all the same, since each must skip those before it. */
const PAGE_CHARACTERS = 100_000_000;

/** What earlier materializations left in a store. */
export interface EarlierInferences {
  /** The inferred graph. */
  readonly inferred: QuadTable;
  readonly ledgers: Ledgers;
}

/** Reads what is asserted in a store into an empty dataset, blank node labels included. */
export async function readStore(dataset: Dataset, store: OxigraphStore, pace: Pace): Promise<EarlierInferences> {
  const { size } = store;
  const inferred = new QuadTable();
  const recorded = new QuadTable();
  dataset.beginSource('the store');
  for (let offset = 0, pageSize = FIRST_PAGE_ROWS; offset < size; ) {
    pace.report('reading the store', offset, size);
    const ids = new Map<string, TermId>([['', DEFAULT_GRAPH]]);
    const idOf = (cell: string): TermId => {
      let id = ids.get(cell);
      if (id === undefined) {
        id = dataset.terms.intern(readCell(cell));
        ids.set(cell, id);
      }
      return id;
    };
    const page = store.query(`${EVERY_QUAD} OFFSET ${offset} LIMIT ${pageSize}`, { results_format: TSV }) as string;
    for (const line of linesOf(page.slice(page.indexOf('\n') + 1))) {
      const [subject, predicate, object, graph] = line.split('\t');
      const table = graph === INFERRED ? inferred : graph.startsWith(LEDGER) ? recorded : dataset.quads;
      table.add(idOf(subject), idOf(predicate), idOf(object), idOf(graph));
      if (pace.due(8)) await pace.breathe();
    }
    offset += pageSize;
    pageSize = Math.ceil((pageSize * PAGE_CHARACTERS) / page.length);
  }
  return { inferred, ledgers: takeRecorded(dataset, recorded) };
}

function replace(store: OxigraphStore, terms: Dictionary, table: QuadTable): void {
  store.update(`DROP SILENT GRAPH <${INFERRED_GRAPH_IRI}>`);
  insert(store, terms, table);
}

/** `old` are the ledgers that may be there. */
function replaceInContexts(store: OxigraphStore, terms: Dictionary, old: readonly string[], table: QuadTable): void {
  withdraw(store, old);
  post(store, terms, table);
}

/** The inferences that go into the inferred graph, and those that go into contexts. */
export function byPlace(terms: Dictionary, quads: QuadTable): { main: QuadTable; local: QuadTable } {
  const graph = terms.iri(INFERRED_GRAPH_IRI);
  const local = selectRows(quads, (row) => quads.graph(row) !== graph);
  return { main: local.size === 0 ? quads : selectRows(quads, (row) => quads.graph(row) === graph), local };
}

export function writeFailure(what: string, cause: unknown): OxowlError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new OxowlError('io', `the store refused ${what}: ${reason}`, { cause });
}

/**
 * Makes `quads` the inferences of a store, in the inferred graph and in its contexts. It does not yield, so other code
 * never sees them half-written.
 */
export function writeInferences(
  store: OxigraphStore,
  terms: Dictionary,
  { inferred: before, ledgers }: EarlierInferences,
  quads: QuadTable,
): { added: number; removed: number } {
  const { main: after, local } = byPlace(terms, quads);
  const added = withoutTriples(after, before, terms.size);
  const removed = before.size + added.size - after.size;
  const addedLocally = withoutQuads(local, new QuadSet(ledgers.inferred)).size;
  const removedLocally = ledgers.inferred.size + addedLocally - local.size;
  const changesContexts = addedLocally + removedLocally > 0 || !ledgers.areExact;
  checkCapacity(store.size + added.size + 2 * addedLocally, terms.byteCount, 'store');
  try {
    if (removed === 0) insert(store, terms, added);
    else replace(store, terms, after);
    if (changesContexts) replaceInContexts(store, terms, ledgers.names, local);
  } catch (cause) {
    replace(store, terms, before);
    if (changesContexts) {
      const names = [...ledgers.names, ...ledgersFor(terms, local).map(({ name }) => name)];
      replaceInContexts(store, terms, names, ledgers.inferred);
    }
    throw writeFailure('the inferred triples, and is as it was', cause);
  }
  return { added: added.size + addedLocally, removed: removed + removedLocally };
}
