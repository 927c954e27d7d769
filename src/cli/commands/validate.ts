import { type Command, Option } from 'commander';
import { counted } from '../../base/wording.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Exit } from '../exit-codes.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly format?: 'text' | 'json' | 'csv' | 'shacl';
  readonly all?: boolean;
  readonly similar?: boolean;
}

async function validate(
  run: Run,
  files: readonly string[],
  { format = 'text', all = false, similar }: Options,
): Promise<string> {
  const kb = await run.open(files);
  const report = await kb.validate({ similar, ...run.call() });
  const { REPORT_FORMATS } = await (await import('../../library/built-in-plugins.js')).loadReportFormats();
  run.warnings = report.warnings;
  run.exit = report.conforms ? Exit.Yes : Exit.No;
  await run.print(REPORT_FORMATS[format](report, all));
  return `${counted(report.findings.length, 'finding')} in ${counted(kb.size, 'statement')}`;
}

export function addValidate(program: Command): void {
  reasoningCommand(program, 'validate', 'list the records that keys merge, and those that break them', [
    'oxowl validate schema.ttl crm.ttl billing.ttl',
    'oxowl validate data/ --unique-names --format csv > findings.csv',
  ])
    .addOption(new Option('--format <format>', 'by default text').choices(['text', 'json', 'csv', 'shacl']))
    .option('--similar', 'also list the records whose keys differ only in case, spaces, accents or language')
    .option('--all', 'in text, cut no list short')
    .action((files: string[], options: Options) => Run.to(options, (run) => validate(run, files, options)));
}
