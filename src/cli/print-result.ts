import { OxowlError } from '../base/errors.js';
import { counted } from '../base/wording.js';
import type { QueryResult } from '../index.js';
import { FORMATS, type Format } from '../rdf/write/formats.js';
import { writeQuads } from '../rdf/write/write.js';
import { RESULT_FORMATS } from '../sparql/result-formats.js';
import type { AskResult, GraphResult, SelectResult } from '../sparql/results.js';
import { datasetWith, namerFor } from './names.js';
import type { Run } from './run.js';
import { tableLines } from './table.js';

type Prefixes = ReadonlyMap<string, string>;

const isRdfSyntax = (format: string): format is Format => FORMATS.includes(format as Format);

function asRows({ quads }: GraphResult): SelectResult {
  const rows = quads.map(({ subject, predicate, object }) => new Map(Object.entries({ subject, predicate, object })));
  return { type: 'select', variables: ['subject', 'predicate', 'object'], rows };
}

function table(result: SelectResult | AskResult, prefixes: Prefixes): Iterable<string> {
  if (result.type === 'ask') return [`${result.answer}\n`];
  const name = namerFor(prefixes);
  const { variables } = result;
  const rows = result.rows.map((row) =>
    variables.map((variable) => row.get(variable)).map((term) => (term ? name(term) : '')),
  );
  return tableLines(variables, rows);
}

async function printGraph(run: Run, { quads }: GraphResult, format: Format, prefixes: Prefixes): Promise<void> {
  const dataset = datasetWith(prefixes);
  const { terms } = dataset;
  for (const { subject, predicate, object } of quads) {
    dataset.quads.add(terms.intern(subject), terms.intern(predicate), terms.intern(object));
  }
  for (const chunk of writeQuads(dataset, [dataset.quads], format)) await run.terminal.write(chunk);
}

/** Prints a query's result, and returns a summary of it. */
export async function printResult(
  run: Run,
  result: QueryResult,
  wanted: string | undefined,
  prefixes: Prefixes,
): Promise<string> {
  let format = wanted ?? (result.type === 'graph' ? 'ttl' : 'table');
  if (result.type === 'graph' && format === 'json') format = 'jsonld';
  if (result.type === 'graph' && format === 'xml') format = 'rdfxml';
  if (result.type === 'graph' && isRdfSyntax(format)) await printGraph(run, result, format, prefixes);
  else if (isRdfSyntax(format)) {
    const fitting = result.type === 'graph' ? FORMATS : ['table', ...Object.keys(RESULT_FORMATS)];
    throw new OxowlError(
      'usage',
      `--format ${format} does not fit this kind of query. Use one of ${fitting.join(', ')}`,
    );
  } else {
    const solutions = result.type === 'graph' ? asRows(result) : result;
    await run.print(
      format === 'table'
        ? table(solutions, prefixes)
        : RESULT_FORMATS[format as keyof typeof RESULT_FORMATS](solutions),
    );
  }
  if (result.type === 'ask') return 'answered';
  return result.type === 'graph' ? counted(result.quads.length, 'triple') : counted(result.rows.length, 'row');
}
