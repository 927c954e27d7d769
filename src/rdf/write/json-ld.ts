import { OxowlError } from '../../base/errors.js';
import { appendTo } from '../../base/multimap.js';
import type { Dataset } from '../dataset.js';
import type { Dictionary } from '../dictionary.js';
import type { QuadTable, Row } from '../quad-table.js';
import { shortName } from '../short-names.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../term-id.js';
import { RDF, XSD } from '../vocabulary.js';

/** A node object is built in memory, so a subject with more rows than this gets several. */
const MAX_ROWS_PER_NODE = 10_000;

/** JSON-LD in expanded form, one node a line. It needs no context, so no IRI can be taken for a compact one. */
export function* writeJsonLd(dataset: Dataset, tables: readonly QuadTable[]): Iterable<string> {
  const { terms } = dataset;
  for (const table of tables) refuseTripleTerms(dataset, table);
  let graph = DEFAULT_GRAPH;
  let separator = '\n';
  yield '[';
  for (const table of tables) {
    for (let start = 0, end = 0; start < table.size; start = end) {
      const isSameNode = (row: Row) =>
        table.subject(row) === table.subject(start) && table.graph(row) === table.graph(start);
      while (end < table.size && end - start < MAX_ROWS_PER_NODE && isSameNode(end)) end++;
      if (table.graph(start) !== graph) {
        if (graph !== DEFAULT_GRAPH) yield '\n  ]}';
        graph = table.graph(start);
        if (graph !== DEFAULT_GRAPH) {
          yield `${separator}  {"@id":${JSON.stringify(idOf(terms, graph))},"@graph":[`;
          separator = '\n';
        }
      }
      yield `${separator}${graph === DEFAULT_GRAPH ? '  ' : '    '}${JSON.stringify(nodeOf(terms, table, start, end))}`;
      separator = ',\n';
    }
  }
  yield graph === DEFAULT_GRAPH ? '\n]\n' : '\n  ]}\n]\n';
}

function refuseTripleTerms(dataset: Dataset, table: QuadTable): void {
  for (let row = 0; row < table.size; row++) {
    const term = dataset.terms.kind(table.subject(row)) === TermKind.Triple ? table.subject(row) : table.object(row);
    if (dataset.terms.kind(term) !== TermKind.Triple) continue;
    throw new OxowlError(
      'usage',
      `JSON-LD cannot hold the triple term ${shortName(dataset, term)}; write TriG or N-Quads`,
    );
  }
}

function idOf(terms: Dictionary, id: TermId): string {
  return terms.kind(id) === TermKind.Blank ? terms.text(id) : terms.value(id);
}

function nodeOf(terms: Dictionary, table: QuadTable, start: Row, end: Row): object {
  const values = new Map<string, unknown[]>();
  for (let row = start; row < end; row++) {
    const object = table.object(row);
    const isType = table.predicate(row) === RDF.type && terms.kind(object) !== TermKind.Literal;
    const key = isType ? '@type' : idOf(terms, table.predicate(row));
    appendTo(values, key, isType ? idOf(terms, object) : objectOf(terms, object));
  }
  return { '@id': idOf(terms, table.subject(start)), ...Object.fromEntries(values) };
}

function objectOf(terms: Dictionary, id: TermId): object {
  if (terms.kind(id) !== TermKind.Literal) return { '@id': idOf(terms, id) };
  const value = terms.value(id);
  const language = terms.language(id);
  if (language) return { '@value': value, '@language': language, '@direction': terms.direction(id) || undefined };
  const datatype = terms.datatype(id);
  return datatype === XSD.string ? { '@value': value } : { '@value': value, '@type': terms.value(datatype) };
}
