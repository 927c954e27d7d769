import type { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';
import { LEDGER_PREFIX, MARKER_IRI } from '../rdf/vocabulary.js';
import { selectRows, withoutTriples } from '../statements/tables.js';
import type { OxigraphStore } from './oxigraph-store.js';
import { insert } from './writing.js';

// In a user's store, a context's inferences stand among its asserted quads. A ledger graph repeats them, and the
// marker `<context> ox:inferencesIn <ledger>` in the context's own graph vouches for the ledger. A graph that is
// dropped and loaded afresh loses its marker, so that all its quads count as asserted, whatever an old ledger says.

const MARKED = `GRAPH ?g { ?g <${MARKER_IRI}> ?ledger } FILTER STRSTARTS(STR(?ledger), "${LEDGER_PREFIX}")`;
const RECORDED = `${MARKED} GRAPH ?ledger { ?s ?p ?o }`;

/** What a store holds of earlier inferences in its contexts. */
export interface Ledgers {
  /** In the graphs of their contexts. */
  readonly inferred: QuadTable;
  /** The ledger graphs. */
  readonly names: readonly string[];
  /** Whether they record just `inferred`, and every marker has its ledger. */
  readonly areExact: boolean;
}

/** Takes the markers, and the quads that their ledgers record, out of a dataset that holds only a store. */
export function takeRecorded({ quads, terms }: Dataset, recorded: QuadTable): Ledgers {
  const marker = terms.findIri(MARKER_IRI);
  const inferred = new QuadTable();
  const ledgers = new Set<TermId>();
  for (let row = 0; row < recorded.size; row++) ledgers.add(recorded.graph(row));
  const names = [...ledgers].map((ledger) => terms.value(ledger));
  if (marker === undefined) return { inferred, names, areExact: recorded.size === 0 };

  const isMarker = (row: number): boolean =>
    quads.predicate(row) === marker &&
    quads.subject(row) === quads.graph(row) &&
    terms.value(quads.object(row)).startsWith(LEDGER_PREFIX);
  const markers = selectRows(quads, isMarker);
  const contexts = new Set(Array.from({ length: markers.size }, (_, row) => markers.graph(row)));
  const kept = [selectRows(quads, (row) => !contexts.has(quads.graph(row)))];
  for (const context of contexts) {
    const own = new Set<TermId>();
    for (let row = 0; row < markers.size; row++) if (markers.graph(row) === context) own.add(markers.object(row));
    const present = selectRows(quads, (row) => quads.graph(row) === context && !isMarker(row));
    const asserted = withoutTriples(
      present,
      selectRows(recorded, (row) => own.has(recorded.graph(row))),
      terms.size,
    );
    kept.push(asserted);
    if (asserted.size < present.size) inferred.addAll(withoutTriples(present, asserted, terms.size));
  }
  quads.truncate(0);
  for (const table of kept) quads.addAll(table);
  return { inferred, names, areExact: recorded.size === inferred.size && markers.size === ledgers.size };
}

/** Takes the recorded inferences out of their contexts, and drops the markers and ledgers. */
export function withdraw(store: OxigraphStore, names: readonly string[]): void {
  store.update(`DELETE { GRAPH ?g { ?s ?p ?o } } WHERE { ${RECORDED} } ;
    DELETE { GRAPH ?g { ?g <${MARKER_IRI}> ?ledger } } WHERE { ${MARKED} }`);
  for (const name of names) store.update(`DROP SILENT GRAPH <${name}>`);
}

/** The ledger of each context that has quads in `inferred`, with its rows and its marker. */
export function ledgersFor(
  terms: Dictionary,
  inferred: QuadTable,
): { name: string; rows: QuadTable; marker: QuadTable }[] {
  const ledgers = new Map<TermId, { name: string; id: TermId; rows: QuadTable; marker: QuadTable }>();
  for (let row = 0; row < inferred.size; row++) {
    const context = inferred.graph(row);
    let ledger = ledgers.get(context);
    if (!ledger) {
      const name = LEDGER_PREFIX + encodeURIComponent(terms.value(context));
      ledger = { name, id: terms.iri(name), rows: new QuadTable(), marker: new QuadTable() };
      ledger.marker.add(context, terms.iri(MARKER_IRI), ledger.id, context);
      ledgers.set(context, ledger);
    }
    ledger.rows.add(inferred.subject(row), inferred.predicate(row), inferred.object(row), ledger.id);
  }
  return [...ledgers.values()];
}

/** Writes inferences into contexts, with ledgers. What a context already has is asserted, and leaves the ledger. */
export function post(store: OxigraphStore, terms: Dictionary, inferred: QuadTable): void {
  for (const { rows, marker } of ledgersFor(terms, inferred)) {
    insert(store, terms, rows);
    insert(store, terms, marker);
  }
  store.update(`DELETE { GRAPH ?ledger { ?s ?p ?o } } WHERE { ${RECORDED} GRAPH ?g { ?s ?p ?o } } ;
    INSERT { GRAPH ?g { ?s ?p ?o } } WHERE { ${RECORDED} }`);
}
