import type { Pace } from '../base/pace.js';
import type { QueryText } from '../sparql/query-text.js';
import type { QueryResult } from '../sparql/results.js';
import type { QuerySource } from './query-source.js';

/** Every pattern that needs the reasoner has one of these names. Erring towards yes only costs time. */
const SCHEMA_NAME =
  /[:#](?:domain|range|Class|NamedIndividual|differentFrom|sourceIndividual|All\w+|propertyChainAxiom|\w+Property|\w*[dD]isjointWith|(?:intersection|union|complement|one|inverse|disjointUnion)Of)\b/;

/** Answers a query under the OWL 2 Direct Semantics entailment regime, with its SERVICE clauses. */
export async function answer(query: QueryText, source: QuerySource, pace: Pace): Promise<QueryResult> {
  const mayNeedReasoner = source.infer !== false && SCHEMA_NAME.test(query.text);
  if (!mayNeedReasoner && !query.usesService) return source.evaluate(query, true);
  return (await import('./spliced-answers.js')).answerBySplicing(query, source, pace);
}
