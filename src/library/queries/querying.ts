import type { Pace } from '../../base/pace.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { answer, irisIn, namesDefaults } from '../../sparql/answer.js';
import type { QueryResult } from '../../sparql/results.js';
import { parseQuery } from '../../sparql/syntax/parse.js';
import type { Query } from '../../sparql/syntax/tree.js';
import { nodesOf } from '../../sparql/syntax/walk.js';
import type { View } from '../../statements/view.js';
import type { Turn } from '../call-queue.js';
import { datasetOf, demand, type QueryOptions } from '../options.js';
import { checkStrictness } from '../reasoning.js';
import type { Revision } from '../state/revision.js';
import type { State } from '../state/state.js';

/** Gives the revision to ask. A query that `needsTurn`, for the reasoner, gets it when its turn has come. */
type RevisionFor = (needsTurn: boolean) => Promise<Revision>;

/**
 * Answers a parsed query. It gives its turn up as soon as it needs the reasoner no more, since a view stays as it is.
 * Within an update there is no `turn` to give up.
 */
export async function answerQuery(
  query: Query,
  { engine, input }: State,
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
    hasService || hasSchemaTerms ? new (await import('./splicing.js')).Splicing(query, infer, name, pace) : undefined;
  const withDefaults = infer && namesDefaults(iris);
  const needsReasoner = splicing?.needsReasoner ?? false;

  let revision = await revisionFor(needsReasoner || withDefaults);
  let view: View | undefined = withDefaults ? undefined : revision.readyView(infer);
  if (!view) {
    revision = await revisionFor(true);
    view = await revision.inferredView(pace, withDefaults);
  }
  if (!needsReasoner) turn?.release();
  const isInterruptible = (signal ?? timeout) !== undefined;
  const result = await answer(query, {
    view,
    prefixes: revision.prefixes,
    maxRows,
    pace,
    oxigraph: (request) => engine.query(request, name, isInterruptible, pace),
    splice:
      splicing &&
      ((surroundings) =>
        splicing.splice(revision, surroundings, input.allowHosts ?? [], turn).finally(() => turn?.release())),
  });
  if (revision.options.strict) checkStrictness(result.warnings ?? []);
  return result;
}

/** `early` is the revision to ask if the query need not wait for its turn, and `current` gives the one in its turn. */
export async function query(
  text: string,
  state: State,
  early: Revision | undefined,
  current: () => Revision,
  options: QueryOptions,
  pace: Pace,
  turn: Turn,
): Promise<QueryResult> {
  demand(typeof text === 'string', 'the query must be a string');
  const { name = 'query', base = state.input.base } = options;
  const from = datasetOf(options);
  const revisionFor: RevisionFor = async (needsTurn) => (early && !needsTurn ? early : turn.start().then(current));
  const parsed = parseQuery({ text, name, kind: 'query', base, prefixes: (await revisionFor(false)).prefixes });
  return answerQuery({ ...parsed, from: from ?? parsed.from }, state, revisionFor, options, pace, turn);
}
