import type { Pace } from '../base/pace.js';
import type { Plugin } from '../owl/plugin.js';
import type { QueryText } from '../sparql/query-text.js';
import type { QueryResult } from '../sparql/results.js';
import type { Viewpoint } from './viewpoint.js';

export interface QuerySource {
  /** Runs a query on the stored triples. After the one that `isLast`, nothing more is asked of the source. */
  evaluate(text: QueryText, isLast: boolean): Promise<QueryResult>;
  /** Called only for a query with a schema pattern. What it answered is remembered, so it must be new after a change. */
  viewpoint(): Viewpoint | Promise<Viewpoint>;
  /** Lets other calls go ahead while it waits for work that does not touch the source. Says whether the data changed. */
  aside?(work: () => Promise<void>): Promise<boolean>;
  readonly infer?: boolean;
  readonly defaultGraphs?: readonly string[];
  readonly namedGraphs?: readonly string[];
  readonly plugins?: readonly Plugin[];
  readonly allowHosts?: readonly string[];
}

/** Every pattern that needs the reasoner has one of these names. Erring towards yes only costs time. */
const SCHEMA_NAME =
  /[:#](?:domain|range|Class|NamedIndividual|differentFrom|sourceIndividual|All\w+|propertyChainAxiom|\w+Property|\w*[dD]isjointWith|(?:intersection|union|complement|one|inverse|disjointUnion)Of)\b/;

/** Answers a query under the OWL 2 Direct Semantics entailment regime, with its SERVICE clauses. */
export async function answer(query: QueryText, source: QuerySource, pace: Pace): Promise<QueryResult> {
  const mayNeedReasoner = source.infer !== false && SCHEMA_NAME.test(query.text);
  if (!mayNeedReasoner && !query.usesService) return source.evaluate(query, true);
  return (await import('./spliced-answers.js')).answerBySplicing(query, source, pace);
}
