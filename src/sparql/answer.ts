// The way of a parsed query: what the reasoner and other endpoints answer is spliced in, and Oxigraph does the rest.
import type { Warning } from '../base/warning.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { TermId } from '../rdf/term-id.js';
import { DEFAULTS_GRAPH_IRI } from '../rdf/vocabulary.js';
import { Evaluation, type EvaluationOptions } from './evaluation.js';
import { warnOfMisspeltNames, warnOfUnseenGraphs } from './hints.js';
import type { QueryResult } from './results.js';
import { canonicalNames } from './rewrite/canonical-names.js';
import { Surroundings } from './splicing/surroundings.js';
import { columnsOf, isIri, type Query, type Select } from './syntax/tree.js';
import { nodesOf } from './syntax/walk.js';

export interface AnswerOptions extends Omit<EvaluationOptions, 'base'> {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly maxRows?: number;
  /** Puts answers in the place of what the statements do not answer. */
  readonly splice?: (surroundings: Surroundings) => Promise<{ query: Select; warnings: readonly Warning[] }>;
}

/** The IRIs that a query has, those in its tables included. */
export function irisIn({ select, from }: Query): Set<string> {
  const terms = nodesOf(select).flatMap((node) => (node.type === 'table' ? node.rows.flat() : node));
  return new Set([...terms.filter(isIri).map(({ value }) => value), ...(from?.default ?? []), ...(from?.named ?? [])]);
}

/** The graph of default conclusions is there only for a query that names it. */
export const namesDefaults = (iris: ReadonlySet<string>): boolean => iris.has(DEFAULTS_GRAPH_IRI);

/** A graph that is asked for is there, even if nothing else names it. */
function graphsOf(terms: Dictionary, iris: readonly string[] | undefined): Set<TermId> | undefined {
  return iris && new Set(iris.map((iri) => terms.iri(iri)));
}

export async function answer(query: Query, options: AnswerOptions): Promise<QueryResult> {
  const { form, from, base, template = [], described = [] } = query;
  const { prefixes, maxRows, splice, pace } = options;
  const { terms } = options.view;
  const view = from
    ? options.view.reading({ default: graphsOf(terms, from.default), named: graphsOf(terms, from.named) })
    : options.view;
  const evaluation = new Evaluation({ ...options, view, base });
  const canonical = canonicalNames(view, from);
  const spliced = await splice?.(new Surroundings((probe) => evaluation.select(canonical.select(probe))));
  const select = canonical.select(spliced?.query ?? query.select);
  const warnings = [
    ...(spliced?.warnings ?? []),
    ...(await warnOfMisspeltNames(query.select, options.view, prefixes, pace)),
    ...warnOfUnseenGraphs(query.select),
  ];
  const caveats = warnings.length > 0 && { warnings };

  if (form === 'SELECT')
    return { type: 'select', variables: columnsOf(select), rows: await evaluation.select(select, maxRows), ...caveats };
  if (form === 'CONSTRUCT')
    return { ...(await evaluation.construct(template.map(canonical.triple), select, maxRows)), ...caveats };
  if (form === 'ASK') {
    const rows = await evaluation.select({ ...select, order: undefined, limit: Math.min(select.limit ?? 1, 1) });
    return { type: 'ask', answer: rows.length > 0, ...caveats };
  }
  const rows = await evaluation.select(
    select.columns.length > 0 ? select : { ...select, limit: Math.min(select.limit ?? 1, 1) },
  );
  const subjects = [
    ...(rows.length > 0 ? described.map(canonical.term) : []),
    ...rows.flatMap((row) => [...row.values()]),
  ];
  return { ...(await evaluation.describe(subjects, maxRows)), ...caveats };
}
