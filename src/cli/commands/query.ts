import { type Command, Option } from 'commander';
import { OxowlError } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import { waitFor } from '../../base/waiting.js';
import { FORMATS } from '../../rdf/write/formats.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly query?: string;
  readonly file?: string;
  readonly format?: string;
  readonly infer: boolean;
}

async function queryText(
  run: Run,
  files: readonly string[],
  { query, file, base }: Options,
): Promise<{ text: string; base?: string }> {
  if (query !== undefined) return { text: query };
  if (file === undefined) throw new OxowlError('usage', 'give the query with -q TEXT or -f FILE');
  if (file === '-' && files.includes('-')) {
    throw new OxowlError('usage', 'standard input can hold the query or the data, not both');
  }
  const { readQueryFile } = await import('../query-file.js');
  return waitFor(readQueryFile(file, base), new Pace(run.call()));
}

async function query(run: Run, files: readonly string[], options: Options): Promise<string> {
  const { text, base } = await queryText(run, files, options);
  const kb = await run.open(files);
  if (!options.infer) run.warnings = kb.inputWarnings;
  const result = await kb.query(text, { name: options.file, base, infer: options.infer, ...run.call() });
  run.warnings = [...(run.warnings ?? kb.warnings), ...(result.warnings ?? [])];
  if (kb.contexts.length > 0 && !/graph|from/i.test(text)) {
    run.terminal.note('warning: the default graph leaves the contexts out; ask one with GRAPH or --context');
  }
  const { printResult } = await import('../print-result.js');
  return printResult(run, result, options.format, kb.prefixes);
}

export function addQuery(program: Command): void {
  reasoningCommand(program, 'query', 'answer a SPARQL query over the asserted and inferred triples', [
    `oxowl query schema.owl data.ttl -q 'SELECT ?who { ?who a :Customer }'`,
    'oxowl query data/ -f report.rq --format csv > report.csv',
  ])
    .addOption(new Option('-q, --query <text>', 'the query; it may use the prefixes of the files').conflicts('file'))
    .option('-f, --file <file>', 'a file that holds the query')
    .option('--no-infer', 'see only what is asserted')
    .addOption(
      new Option('--format <format>', 'by default table, or ttl for a graph').choices([
        'table',
        'json',
        'xml',
        'csv',
        'tsv',
        ...FORMATS,
      ]),
    )
    .action((files: string[], options: Options) => Run.to(options, (run) => query(run, files, options)));
}
