import { nodeOnly } from '../../base/node-only.js';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { SelectResult } from '../../sparql/results.js';
import type { Query } from '../../sparql/syntax/tree.js';
import type { Statements } from '../../statements/statements.js';
import type { ChangeReport } from '../answers.js';
import type { Turn } from '../call-queue.js';
import {
  datasetOf,
  demand,
  type LoadInput,
  type LoadOptions,
  type RefreshOptions,
  type UpdateOptions,
} from '../options.js';
import type { Reading } from '../state/readings.js';
import type { Home, State } from '../state/state.js';
import { fetchReading } from './fetch-reading.js';
import { add, load } from './load.js';
import { type Edit, Transactions } from './transactions.js';

/** The calls that change a knowledge base. */
export class Changes {
  private readonly transactions: Transactions;
  /** The graphs that an update has created or cleared. No store keeps them. */
  private emptyGraphs = new Set<string>();

  constructor(private readonly state: State) {
    this.transactions = new Transactions(state);
  }

  async update(text: string, options: UpdateOptions, pace: Pace, turn: Turn): Promise<ChangeReport> {
    demand(typeof text === 'string', 'the update must be a string');
    const { parseUpdate } = await import('../../sparql/update/parse-update.js');
    const { runUpdate } = await import('../../sparql/update/run-update.js');
    const { answerQuery } = await import('../queries/querying.js');
    const { state, transactions } = this;
    const { name = 'update', base = state.input.base, signal, timeout, maxRows } = options;
    const operations = parseUpdate({ text, name, kind: 'update', base, prefixes: state.revision.prefixes });
    const dataset = datasetOf(options);
    const emptyGraphs = new Set(this.emptyGraphs);
    const work: Edit['work'] = async (statements, reason) => {
      const warnings: Warning[] = [];
      const loads = operations.filter((operation) => operation.type === 'load');
      // Nothing has changed yet, so other calls can go ahead while the documents come.
      const readings = loads.length > 0 ? await turn.aside(() => this.fetchAll(statements, loads, pace)) : [];
      const select = async (query: Query): Promise<SelectResult['rows']> => {
        const result = await answerQuery(query, state, reason, { name, signal, timeout, maxRows }, pace);
        warnings.push(...(result.warnings ?? []));
        return (result as SelectResult).rows;
      };
      const load = async (operation: (typeof loads)[number], graph?: string): Promise<void> => {
        warnings.push(...add(statements, await readings[loads.indexOf(operation)], { graph }));
      };
      await runUpdate(operations, { statements, dataset, emptyGraphs, select, load, pace });
      return warnings;
    };
    const report = await transactions.run({ reasoning: 'on change', work }, pace);
    this.emptyGraphs = emptyGraphs;
    if (operations.length === 0) await transactions.warmUp(pace);
    return report;
  }

  load(input: LoadInput, { defer }: LoadOptions, pace: Pace): Promise<ChangeReport> {
    demand(typeof input === 'object' && input, 'load takes { text }, { files } or { quads }');
    const { base = this.state.input.base, allowHosts = this.state.input.allowHosts } = input;
    const given = { ...input, base, allowHosts };
    return this.transactions.run(
      { reasoning: defer ? 'later' : 'on change', work: (statements) => load(statements, given, pace) },
      pace,
    );
  }

  async refresh({ diff }: RefreshOptions, pace: Pace): Promise<ChangeReport> {
    demand(diff === undefined || (typeof diff === 'string' && diff), 'diff must be a path');
    const catchUp = this.state.home?.catchUp;
    let write: Home['write'] | undefined;
    const work: Edit['work'] = async (statements) => {
      const caught = await catchUp?.(statements, pace);
      write = caught?.write;
      return caught?.warnings ?? [];
    };
    const beforeCommit = diff === undefined ? undefined : await patchWriter(diff, pace);
    const edit: Edit = {
      reasoning: 'always',
      work,
      beforeCommit,
      write: catchUp && (async (...change) => write?.(...change)),
    };
    return this.transactions.run(edit, pace);
  }

  /** The documents of some LOADs. Each is settled, and one that failed rejects when its LOAD is reached. */
  private async fetchAll(
    statements: Statements,
    loads: readonly { source: { value: string }; silent: boolean }[],
    pace: Pace,
  ): Promise<Promise<Reading>[]> {
    const readings: Promise<Reading>[] = [];
    for (const { source, silent } of loads) {
      const reading = fetchReading(statements, source.value, this.state.input.allowHosts, pace);
      readings.push(reading);
      const hasFailed = await reading.then(
        () => false,
        () => true,
      );
      pace.check();
      if (hasFailed && !silent) break;
    }
    return readings;
  }
}

/** Written after the commit, a patch could be lost for good. */
async function patchWriter(path: string, pace: Pace): Promise<Edit['beforeCommit']> {
  const { writePatch } = await import('../../statements/patch.js');
  const { writeFileAtomically } = await nodeOnly('writing a file', import('../../rdf/write/file.js'));
  return ({ terms }, { layers: { inferred, moved } }) =>
    writeFileAtomically(
      path,
      writePatch(terms, [inferred.removed, moved.removed], [inferred.added, moved.added]),
      pace,
    );
}
