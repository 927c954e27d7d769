import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { missingImports } from '../../rdf/read/imports.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../rdf/term-id.js';
import { MARKER_IRI, NAMESPACES } from '../../rdf/vocabulary.js';
import { quadAt } from '../../statements/quad-set.js';
import type { Statements } from '../../statements/statements.js';
import { checkGraphIri, demand, type LoadInput } from '../options.js';
import { readInput } from '../read-input.js';
import { type Reading, take } from '../state/readings.js';
import { formerBlanks } from './former-blanks.js';
import { warnOfLostSources, warnOfRepeatedBlanks } from './load-warnings.js';

const SYNTAXES = ['ttl', 'trig', 'nt', 'nq', 'rdfxml', 'jsonld', 'ofn', 'owx'];

async function read({ terms }: Statements, input: LoadInput, pace: Pace): Promise<Reading> {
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
  const { readText } = await import('../../rdf/read/text.js');
  const warnings = await readText(dataset, text, { name, syntax, base, allowHosts, pace });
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

/** Puts what was read into the statements, its statements without a graph into `graph`. Returns the passing warnings. */
export function add(statements: Statements, reading: Reading, { graph, replace, quads: given }: LoadInput): Warning[] {
  const { terms, asserted } = statements;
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
    if (!given) formers = formerBlanks(statements, replaced, dataset);
    const remaining = new Set(asserted.rows().map((row) => statements.sourceOf(row)));
    const readingWarnings = statements.notes.readingWarnings.filter(({ source }) => remaining.has(source));
    statements.notes = { ...statements.notes, readingWarnings };
  }
  const same = (term: TermId): TermId => formers.get(term) ?? term;
  return take(statements, { dataset, warnings }, (row) => [
    same(quads.subject(row)),
    quads.predicate(row),
    same(quads.object(row)),
    graphOf(row),
  ]);
}

export async function load(statements: Statements, input: LoadInput, pace: Pace): Promise<Warning[]> {
  const { graph } = input;
  if (graph !== undefined && graph !== 'default') {
    checkGraphIri(graph);
    demand(!graph.startsWith(NAMESPACES.ox), `the graph <${graph}> is oxowl's own, and cannot be loaded into`);
  }
  const reading = await read(statements, input, pace);
  const repeated = input.files && !input.replace ? warnOfRepeatedBlanks(statements, reading.dataset) : [];
  const passing = add(statements, reading, input);
  const lost = input.replace && graph === undefined ? warnOfLostSources(statements, reading.dataset) : [];
  return [...passing, ...repeated, ...lost];
}
