import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import { Dataset } from '../rdf/dataset.js';
import { iriText, NOT_IN_IRI } from '../rdf/lexical.js';
import type { Row } from '../rdf/quad-table.js';
import { Imports, missingImports, NOT_AT_HAND } from '../rdf/read/imports.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../rdf/term-id.js';
import { MARKER_IRI, NAMESPACES } from '../rdf/vocabulary.js';
import { type Holdings, UPDATE_SOURCE } from '../store/holdings.js';
import { quadAt } from '../store/quad-set.js';
import { checkGraphIri, demand, type LoadInput } from './options.js';
import { readInput } from './read-input.js';

const SYNTAXES = ['ttl', 'trig', 'nt', 'nq', 'rdfxml', 'jsonld', 'ofn', 'owx'];
const ACCEPT =
  'text/turtle, application/trig, application/n-triples, application/n-quads, application/rdf+xml, application/ld+json;q=0.8, */*;q=0.1';
/** What follows a document's scope in a blank node's label. */
const SCOPED_LABEL = /^d\d+([_n].*)$/s;

/** Documents that were read, and are not yet in the holdings whose dictionary they share. */
export interface Reading {
  readonly dataset: Dataset;
  readonly warnings: readonly Warning[];
}

/** Adds what was read. Returns the warnings that are not kept with it. */
export function take(
  holdings: Holdings,
  { dataset, warnings }: Reading,
  place = (row: Row) => quadAt(dataset.quads, row),
): Warning[] {
  const { sources, quads } = dataset;
  const { asserted, notes } = holdings;
  // A warning stays as long as the source that the document's statements are known by.
  const heldAs = new Map<string, string>();
  for (const [at, { name, firstRow }] of sources.entries()) {
    holdings.beginSource(name);
    let last: Row | undefined;
    for (let row = firstRow, end = sources[at + 1]?.firstRow ?? quads.size; row < end; row++) {
      const [subject, predicate, object, graph] = place(row);
      last = Math.max(last ?? 0, asserted.add(subject, predicate, object, graph));
    }
    if (last !== undefined) heldAs.set(name, holdings.sourceOf(last));
  }
  const readingWarnings = new Map(notes.readingWarnings.map((warning) => [warning.message, warning]));
  const passing: Warning[] = [];
  for (const warning of warnings) {
    const source = [...heldAs].find(([name]) => warning.message.startsWith(`${name}:`))?.[1];
    if (source === undefined) passing.push(warning);
    else readingWarnings.set(warning.message, { ...warning, source });
  }
  const prefixes = new Map(notes.prefixes);
  for (const [prefix, iri] of dataset.prefixes) if (!prefixes.has(prefix)) prefixes.set(prefix, iri);
  holdings.notes = { ...notes, prefixes: [...prefixes], readingWarnings: [...readingWarnings.values()] };
  return passing;
}

/** The warnings of reading that still hold for the asserted statements. A later document may have met an import. */
export function readingWarningsOf({ notes }: Holdings, dataset: Dataset): Warning[] {
  const sources = new Set(dataset.sources.map(({ name }) => name));
  const hasImports = notes.readingWarnings.some(({ code }) => code === 'missing-import');
  const unmetInFiles = hasImports ? new Imports(dataset, 'documents').unmet() : [];
  const unmet = missingImports(dataset);
  const isUnmet = (message: string): boolean =>
    message.endsWith(NOT_AT_HAND)
      ? unmet.some((each) => message.endsWith(each.message.slice(each.message.lastIndexOf(': the import <'))))
      : unmetInFiles.some(({ iri }) => message.includes(`<${iri}>`));
  const kept = notes.readingWarnings
    .filter(({ code, message, source }) => sources.has(source) && (code !== 'missing-import' || isUnmet(message)))
    .map(({ code, message, incomplete }) => ({ code, message, incomplete }));
  return [...kept, ...unmet.filter(({ message }) => message.startsWith(`${UPDATE_SOURCE}:`))];
}

async function read({ terms }: Holdings, input: LoadInput, pace: Pace): Promise<Reading> {
  const { text, files, quads, syntax, base, allowHosts, name = 'the loaded text' } = input;
  demand(
    [text, files, quads].filter((part) => part !== undefined).length === 1,
    'load takes one of text, files and quads',
  );
  const dataset = new Dataset(terms);
  if (text === undefined)
    return { dataset, warnings: await readInput(dataset, { files, quads, base, allowHosts }, pace) };
  demand(typeof text === 'string', 'text must be a string');
  demand(syntax === undefined || SYNTAXES.includes(syntax), `syntax must be one of ${SYNTAXES.join(', ')}`);
  const { readText } = await import('../rdf/read/text.js');
  const warnings = await readText(dataset, text, { name, syntax, base, allowHosts, pace });
  return { dataset, warnings: [...warnings, ...missingImports(dataset)] };
}

/** Fetches a document for LOAD. Nothing local is ever read, and imports are not followed. */
export async function fetchReading(
  { terms }: Holdings,
  iri: string,
  allowHosts: readonly string[] | undefined,
  pace: Pace,
): Promise<Reading> {
  const { FetchFailure, fetchDocument } = await import('../rdf/read/remote.js');
  const { decodeText } = await import('../rdf/read/decode.js');
  const { parseDocument } = await import('../rdf/read/parse.js');
  const { url, chunks } = await fetchDocument(iri, ACCEPT, { allowHosts, pace }).catch((error: unknown) => {
    demand(!(error instanceof FetchFailure), `cannot LOAD ${iriText(iri)}: ${(error as Error).message}`);
    throw error;
  });
  const dataset = new Dataset(terms);
  const text = decodeText(
    (async function* () {
      yield* chunks;
    })(),
    url,
  );
  const base = url.replace(NOT_IN_IRI, encodeURIComponent);
  const warnings = await parseDocument(dataset, text, { name: url, base, allowHosts, pace });
  return { dataset, warnings: [...warnings, ...missingImports(dataset)] };
}

/** Drops what stands in oxowl's own graphs, as in a dump: it is inferred again, and must stay retractable. */
function withoutOwnGraphs({ dataset, warnings }: Reading): Reading {
  const { terms, quads } = dataset;
  const graphs = new Set<TermId>();
  for (let row = 0; row < quads.size; row++) graphs.add(quads.graph(row));
  const own = [...graphs].filter(
    (graph) => terms.kind(graph) === TermKind.Iri && terms.value(graph).startsWith(NAMESPACES.ox),
  );
  if (own.length === 0) return { dataset, warnings };
  const kept = new Dataset(terms);
  for (const [prefix, iri] of dataset.prefixes) kept.prefixes.set(prefix, iri);
  const marker = terms.findIri(MARKER_IRI);
  for (let row = 0; row < quads.size; row++) {
    const name = dataset.sourceOf(row)?.name ?? '';
    if (kept.sources.at(-1)?.name !== name) kept.beginSource(name);
    if (!own.includes(quads.graph(row)) && quads.predicate(row) !== marker) kept.quads.add(...quadAt(quads, row));
  }
  const message = `the statements in ${own.map((graph) => terms.text(graph)).join(', ')} were not loaded: oxowl fills its own graphs itself`;
  return { dataset: kept, warnings: [...warnings, { code: 'own-graph', message, incomplete: false }] };
}

/**
 * For each blank node that was just read, the one that had its place in the same document before, unless that is still
 * in use. So a document that replaces itself changes nothing.
 */
function formerBlanks(holdings: Holdings, replaced: readonly Row[], dataset: Dataset): Map<TermId, TermId> {
  const { terms, asserted } = holdings;
  const isBlank = (term: TermId): boolean => terms.kind(term) === TermKind.Blank;
  const placeOf = (blank: TermId, source: string): string =>
    `${source}\n${SCOPED_LABEL.exec(terms.value(blank))?.[1] ?? `=${blank}`}`;
  const places = new Map<TermId, string>();
  for (const row of replaced) {
    for (const term of [asserted.table.subject(row), asserted.table.object(row)]) {
      if (isBlank(term) && !places.has(term)) places.set(term, placeOf(term, holdings.sourceOf(row)));
    }
  }
  const formers = new Map<TermId, TermId>();
  if (places.size === 0) return formers;
  const pinned = new Set<TermId>();
  const pin = (term: TermId): void => {
    if (isBlank(term)) pinned.add(term);
    else if (terms.kind(term) === TermKind.Triple) terms.parts(term).forEach(pin);
  };
  for (const row of asserted.rows()) quadAt(asserted.table, row).forEach(pin);
  const { quads } = dataset;
  for (let row = 0; row < quads.size; row++) {
    pin(quads.graph(row));
    if (!isBlank(quads.object(row))) pin(quads.object(row));
  }
  const free = new Map([...places].flatMap(([blank, place]) => (pinned.has(blank) ? [] : [[place, blank] as const])));
  for (let row = 0; row < quads.size; row++) {
    for (const term of [quads.subject(row), quads.object(row)]) {
      if (!isBlank(term) || formers.has(term) || pinned.has(term)) continue;
      const place = placeOf(term, dataset.sourceOf(row)?.name ?? '');
      formers.set(term, free.get(place) ?? term);
      free.delete(place);
    }
  }
  return formers;
}

/** Puts what was read into the holdings, its statements without a graph into `graph`. Returns the passing warnings. */
export function add(holdings: Holdings, reading: Reading, { graph, replace, quads: given }: LoadInput): Warning[] {
  const { terms, asserted } = holdings;
  const { dataset, warnings } = withoutOwnGraphs(reading);
  const { quads } = dataset;
  const target = graph === undefined || graph === 'default' ? DEFAULT_GRAPH : terms.iri(graph);
  const graphOf = (row: Row): TermId => quads.graph(row) || target;
  let formers = new Map<TermId, TermId>();
  if (replace) {
    const emptied = new Set(graph !== undefined || reading.dataset.quads.size === 0 ? [target] : []);
    for (let row = 0; row < quads.size; row++) emptied.add(graphOf(row));
    const replaced = asserted.rows((row) => emptied.has(asserted.table.graph(row)));
    for (const row of replaced) asserted.deleteRow(row);
    // The labels of RDF/JS quads are the caller's.
    if (!given) formers = formerBlanks(holdings, replaced, dataset);
    const remaining = new Set(asserted.rows().map((row) => holdings.sourceOf(row)));
    const readingWarnings = holdings.notes.readingWarnings.filter(({ source }) => remaining.has(source));
    holdings.notes = { ...holdings.notes, readingWarnings };
  }
  const same = (term: TermId): TermId => formers.get(term) ?? term;
  return take(holdings, { dataset, warnings }, (row) => [
    same(quads.subject(row)),
    quads.predicate(row),
    same(quads.object(row)),
    graphOf(row),
  ]);
}

export async function load(holdings: Holdings, input: LoadInput, pace: Pace): Promise<Warning[]> {
  const { graph } = input;
  if (graph !== undefined && graph !== 'default') {
    checkGraphIri(graph);
    demand(!graph.startsWith(NAMESPACES.ox), `the graph <${graph}> is oxowl's own, and cannot be loaded into`);
  }
  return add(holdings, await read(holdings, input, pace), input);
}
