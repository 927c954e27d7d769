import type { Turn } from '../../base/call-queue.js';
import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Engine } from '../../oxigraph/engine.js';
import { prefixesOf } from '../../rdf/short-names.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { answer, irisIn, namesDefaults } from '../../sparql/answer.js';
import type { QueryResult } from '../../sparql/results.js';
import { parseQuery } from '../../sparql/syntax/parse.js';
import type { Query } from '../../sparql/syntax/tree.js';
import { nodesOf } from '../../sparql/syntax/walk.js';
import { assertedView, inferredView, readyView } from '../closure.js';
import { datasetOf, type QueryOptions } from '../options.js';
import type { Revision } from '../revision.js';
import { checkStrictness } from '../warnings.js';

/** Gives the revision to ask. A query that `needsTurn`, for the reasoner, gets it when its turn has come. */
type RevisionFor = (needsTurn: boolean) => Promise<Revision>;

/**
 * Answers a parsed query. It gives its turn up as soon as it needs the reasoner no more, since a view stays as it is.
 * Within an update there is no `turn` to give up.
 */
export async function answerQuery(
  query: Query,
  engine: Engine,
  revisionFor: RevisionFor,
  options: QueryOptions,
  pace: Pace,
  turn?: Turn,
): Promise<QueryResult> {
  const { name = 'query', infer = true, maxRows, signal, timeout } = options;
  demand(maxRows === undefined || maxRows >= 0, 'maxRows must be a number');
  const iris = irisIn(query);
  const hasService = nodesOf(query.select).some(({ type }) => type === 'service');
  const hasSchemaTerms =
    infer && [...iris].some((iri) => iri.startsWith(NAMESPACES.owl) || iri.startsWith(NAMESPACES.rdfs));
  const splicing =
    hasService || hasSchemaTerms ? new (await import('./regime.js')).Splicing(query, infer, name, pace) : undefined;
  const withDefaults = infer && namesDefaults(iris);
  const needsReasoner = splicing?.needsReasoner ?? false;

  let revision = await revisionFor(needsReasoner || withDefaults);
  let view = infer ? readyView(revision) : assertedView(revision);
  if (!view || withDefaults) {
    revision = await revisionFor(true);
    view = await inferredView(revision, pace, withDefaults);
  }
  if (!needsReasoner) turn?.release();
  const isInterruptible = (signal ?? timeout) !== undefined;
  const result = await answer(query, {
    view,
    prefixes: prefixesOf(revision.notes),
    maxRows,
    pace,
    oxigraph: (request) => engine.query(request, name, isInterruptible, pace),
    splice:
      splicing && ((surroundings) => splicing.splice(revision, surroundings, turn).finally(() => turn?.release())),
  });
  checkStrictness(revision, result.warnings ?? []);
  return result;
}

/** `early` is the revision to ask if the query need not wait for its turn, and `current` gives the one in its turn. */
export async function query(
  text: string,
  engine: Engine,
  early: Revision | undefined,
  current: () => Revision,
  options: QueryOptions,
  pace: Pace,
  turn: Turn,
): Promise<QueryResult> {
  demand(typeof text === 'string', 'the query must be a string');
  const { name = 'query' } = options;
  const from = datasetOf(options);
  const revisionFor: RevisionFor = async (needsTurn) => (early && !needsTurn ? early : turn.start().then(current));
  const { notes, options: given } = await revisionFor(false);
  const parsed = parseQuery({
    text,
    name,
    kind: 'query',
    base: options.base ?? given.base,
    prefixes: prefixesOf(notes),
  });
  return answerQuery({ ...parsed, from: from ?? parsed.from }, engine, revisionFor, options, pace, turn);
}
