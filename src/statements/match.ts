import type * as RDF from '@rdfjs/types';
import { IntList } from '../base/int-list.js';
import { quad } from '../rdf/data-factory.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../rdf/term-id.js';
import type { Entry, View } from './view.js';

/** A subject, predicate, object and graph. A missing term or a variable matches anything. */
export type QuadPattern = readonly (RDF.Term | null | undefined)[];

const quadOf = (terms: Dictionary, subject: TermId, predicate: TermId, object: TermId, graph: TermId): RDF.Quad =>
  quad(terms.term(subject), terms.term(predicate), terms.term(object), terms.term(graph));

export function* rdfQuads(terms: Dictionary, tables: readonly QuadTable[]): Generator<RDF.Quad> {
  for (const table of tables) {
    for (let row = 0; row < table.size; row++) {
      yield quadOf(terms, table.subject(row), table.predicate(row), table.object(row), table.graph(row));
    }
  }
}

/** Whether an earlier entry has the same triple in the default graph. */
function isRepeat(view: View, entry: Entry): boolean {
  const [subject, predicate, object] = [0, 1, 2].map((position) => view.term(entry, position));
  return view.some(subject, predicate, object, DEFAULT_GRAPH, (other) => other < entry);
}

/** The RDF/JS quads that match: those of the default graph, each once, and then those of the named graphs. */
export function* match(view: View, pattern: QuadPattern): Generator<RDF.Quad> {
  const { terms } = view;
  const isGiven = (at: number): boolean => Boolean(pattern[at]) && pattern[at]?.termType !== 'Variable';
  const ids = [0, 1, 2, 3].map((at) => (isGiven(at) ? terms.find(pattern[at] as RDF.Term) : undefined));
  if (ids.some((id, at) => isGiven(at) && id === undefined)) return;
  for (const graph of isGiven(3) ? [ids[3]] : [DEFAULT_GRAPH, undefined]) {
    const entries = new IntList();
    view.some(ids[0], ids[1], ids[2], graph, (entry) => {
      entries.push(entry);
      return false;
    });
    for (const entry of entries.view().sort()) {
      if (graph === DEFAULT_GRAPH && view.mayRepeat && isRepeat(view, entry)) continue;
      yield quadOf(terms, view.term(entry, 0), view.term(entry, 1), view.term(entry, 2), graph ?? view.term(entry, 3));
    }
  }
}
