import sparqljs from 'sparqljs';
import { OxowlError } from '../base/errors.js';
import { namedNode } from '../rdf/data-factory.js';
import type { Graphs } from '../store/graphs.js';
import { withCanonicalConstants } from './canonical-constants.js';
import type { Evaluator } from './evaluator.js';
import type { QueryText } from './query-text.js';

const MERGED_GRAPH = 'urn:oxowl:helper:from';

/** Runs a query that Oxigraph would answer wrongly as it stands: under canonical names, or with several FROM clauses. */
export async function runRewritten(
  call: Evaluator['call'],
  query: QueryText,
  options: object,
  contents: Graphs,
): Promise<unknown> {
  let tree: sparqljs.Query;
  try {
    const parser = new sparqljs.Parser({ baseIRI: query.base, sparqlStar: true, skipUngroupedVariableCheck: true });
    tree = parser.parse(query.text) as sparqljs.Query;
  } catch (cause) {
    // Oxigraph names the line, if the fault is not just a newer syntax.
    await call('query', query.text, options);
    const message = 'with canonical names or several FROM clauses, a query must keep to SPARQL 1.1';
    throw new OxowlError('syntax', message, { place: { file: query.name }, cause });
  }
  const canonical = contents.isRenamed && withCanonicalConstants(tree, contents);
  const generator = new sparqljs.Generator({ sparqlStar: true });
  const text = canonical ? generator.stringify({ ...canonical, prefixes: {} }) : query.text;
  const { default: graphs = [], named = [] } = tree.from ?? {};
  if (graphs.length < 2) return call('query', text, options);

  // Oxigraph would give a triple once for each graph that holds it.
  await call('update', graphs.map(({ value }) => `ADD SILENT <${value}> TO <${MERGED_GRAPH}>`).join(';'));
  try {
    const named_graphs = [...new Set(named.map(({ value }) => value))].map(namedNode);
    return await call('query', text, { ...options, default_graph: namedNode(MERGED_GRAPH), named_graphs });
  } finally {
    // If this fails, the store was closed, and the query's own error is the one to report.
    await call('update', `DROP SILENT GRAPH <${MERGED_GRAPH}>`).catch(() => {});
  }
}
