import type { Turn } from '../../base/call-queue.js';
import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Engine } from '../../oxigraph/engine.js';
import { prefixesOf } from '../../rdf/short-names.js';
import type { SelectResult } from '../../sparql/results.js';
import type { Query } from '../../sparql/syntax/tree.js';
import { fetchAll } from '../../sparql/update/fetch.js';
import { parseUpdate } from '../../sparql/update/parse-update.js';
import { runUpdate } from '../../sparql/update/run-update.js';
import { addDocuments } from '../../statements/loading/add.js';
import { datasetOf, type UpdateOptions } from '../options.js';
import type { Revision } from '../revision.js';
import { answerQuery } from '../services/query.js';
import { warmUp } from './incremental.js';
import type { Edit } from './transaction.js';

/** The edit that a SPARQL update makes. An empty one does ahead of time what the first change would have to do. */
export function updateOf(
  revision: Revision,
  text: string,
  engine: Engine,
  options: UpdateOptions,
  pace: Pace,
  turn: Turn,
): Edit {
  demand(typeof text === 'string', 'the update must be a string');
  const { allowHosts } = revision.options;
  const { name = 'update', base = revision.options.base, signal, timeout, maxRows } = options;
  const operations = parseUpdate({ text, name, kind: 'update', base, prefixes: prefixesOf(revision.notes) });
  const dataset = datasetOf(options);
  const work: Edit['work'] = async (statements, reason) => {
    if (operations.length === 0) await warmUp(revision, pace);
    const warnings: Warning[] = [];
    const loads = operations.filter((operation) => operation.type === 'load');
    // Nothing has changed yet, so other calls can go ahead while the documents come.
    const documents = loads.length > 0 ? await turn.aside(() => fetchAll(statements, loads, allowHosts, pace)) : [];
    const select = async (query: Query): Promise<SelectResult['rows']> => {
      const result = await answerQuery(query, engine, reason, { name, signal, timeout, maxRows }, pace);
      warnings.push(...(result.warnings ?? []));
      return (result as SelectResult).rows;
    };
    const load = async (operation: (typeof loads)[number], graph?: string): Promise<void> => {
      warnings.push(...addDocuments(statements, await documents[loads.indexOf(operation)], { graph }));
    };
    await runUpdate(operations, { statements, dataset, select, load, pace });
    return warnings;
  };
  return { reasoning: 'on change', work };
}
