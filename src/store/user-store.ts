import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { namedNode, quad } from '../rdf/data-factory.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../rdf/term-id.js';
import { INFERRED_GRAPH_IRI, LEDGER_PREFIX } from '../rdf/vocabulary.js';
import { checkCapacity, documents, splitBlankRows } from './bulk-text.js';
import { type Ledgers, ledgersFor, post, takeRecorded, withdraw } from './ledgers.js';
import { BULK_LOAD, type OxigraphStore, TSV } from './oxigraph-store.js';
import { linesOf, OxigraphTerms } from './oxigraph-terms.js';
import { QuadMatcher } from './quad-matcher.js';
import { selectRows, withoutTriples } from './statements.js';

const EVERY_QUAD = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
const INFERRED = `<${INFERRED_GRAPH_IRI}>`;
const LEDGER = `<${LEDGER_PREFIX}`;
const STAGED = 'urn:oxowl:helper:staged';
const STAND_INS = 'urn:oxowl:helper:stand-in';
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
  const reader = new OxigraphTerms();
  dataset.beginSource('the store');
  for (let offset = 0, pageSize = FIRST_PAGE_ROWS; offset < size; ) {
    pace.report('reading the store', offset, size);
    const ids = new Map<string, TermId>([['', DEFAULT_GRAPH]]);
    const idOf = (cell: string): TermId => {
      let id = ids.get(cell);
      if (id === undefined) {
        id = dataset.terms.intern(reader.term(cell));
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

/** For the quads with a blank node that `add` rejects for an IRI: they are loaded with stand-ins for their nodes. */
function insertByStandIns(store: OxigraphStore, terms: Dictionary, quads: readonly RDF.Quad[]): void {
  const textOf = (term: RDF.Term): string => {
    const id = terms.intern(term);
    if (term.termType !== 'BlankNode') return terms.text(id);
    const standIn = `${STAND_INS}:${id}`;
    store.add(quad(namedNode(standIn), namedNode(STAND_INS), term, namedNode(STAND_INS)));
    return `<${standIn}>`;
  };
  try {
    const lines = quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(textOf).join(' '));
    store.load(lines.map((line) => `${line} <${STAGED}> .\n`).join(''), BULK_LOAD);
    store.update(`INSERT { GRAPH <${quads[0].graph.value}> { ?subject ?p ?object } } WHERE {
      GRAPH <${STAGED}> { ?s ?p ?o }
      OPTIONAL { GRAPH <${STAND_INS}> { ?s <${STAND_INS}> ?sNode } }
      OPTIONAL { GRAPH <${STAND_INS}> { ?o <${STAND_INS}> ?oNode } }
      BIND (COALESCE(?sNode, ?s) AS ?subject) BIND (COALESCE(?oNode, ?o) AS ?object) }`);
  } finally {
    store.update(`DROP SILENT GRAPH <${STAGED}> ; DROP SILENT GRAPH <${STAND_INS}>`);
  }
}

/** The rows are all in one graph. */
function insert(store: OxigraphStore, terms: Dictionary, table: QuadTable): void {
  const { ground, blank } = splitBlankRows(terms, table);
  for (const { text } of documents(terms, ground)) store.load(text, BULK_LOAD);
  const rejected: RDF.Quad[] = [];
  for (const each of new QuadMatcher(terms, [blank]).match()) {
    try {
      // Only `add` keeps the label of a blank node.
      store.add(each);
    } catch (error) {
      if ((error as Error).name !== 'URIError' || each.object.termType === 'Quad') throw error;
      rejected.push(each);
    }
  }
  if (rejected.length > 0) insertByStandIns(store, terms, rejected);
}

function replace(store: OxigraphStore, terms: Dictionary, table: QuadTable): void {
  store.update(`DROP SILENT GRAPH <${INFERRED_GRAPH_IRI}>`);
  insert(store, terms, table);
}

/** `old` are the ledgers that may be there. */
function replaceInContexts(store: OxigraphStore, terms: Dictionary, old: readonly string[], table: QuadTable): void {
  withdraw(store, old);
  for (const { rows, marker } of ledgersFor(terms, table)) {
    insert(store, terms, rows);
    insert(store, terms, marker);
  }
  post(store);
}

/** How many of the quads in `after` are not in `before`. */
function countNew(before: QuadTable, after: QuadTable, termCount: number): number {
  const graphs = new Set<TermId>();
  for (let row = 0; row < after.size; row++) graphs.add(after.graph(row));
  const of = (table: QuadTable, graph: TermId): QuadTable => selectRows(table, (row) => table.graph(row) === graph);
  return [...graphs].reduce(
    (sum, graph) => sum + withoutTriples(of(after, graph), of(before, graph), termCount).size,
    0,
  );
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
  const graph = terms.iri(INFERRED_GRAPH_IRI);
  const local = selectRows(quads, (row) => quads.graph(row) !== graph);
  const after = local.size === 0 ? quads : selectRows(quads, (row) => quads.graph(row) === graph);
  const added = withoutTriples(after, before, terms.size);
  const removed = before.size + added.size - after.size;
  const addedLocally = countNew(ledgers.inferred, local, terms.size);
  const removedLocally = ledgers.inferred.size + addedLocally - local.size;
  const changesContexts = addedLocally + removedLocally > 0 || !ledgers.areExact;
  checkCapacity(store.size + added.size + 2 * addedLocally, terms);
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
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new OxowlError('io', `the store refused the inferred triples, and is as it was: ${reason}`, { cause });
  }
  return { added: added.size + addedLocally, removed: removed + removedLocally };
}
