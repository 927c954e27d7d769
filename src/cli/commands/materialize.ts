import { type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { OxowlError } from '../../base/errors.js';
import { FORMATS, type Format, formatFor } from '../../library/formats.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Run } from '../run.js';
import { counted } from '../terminal.js';

interface Options extends CommonOptions {
  readonly output?: string;
  readonly all?: boolean;
  readonly onlyDefaults?: boolean;
  readonly format?: Format;
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Refuses before the long work what would fail, or lose data, after it. */
function checkOutput(output: string, files: readonly string[], { all, format }: Options): void {
  formatFor(output, format);
  const place = { file: output };
  const existing = statOf(output);
  if (existing?.isDirectory()) throw new OxowlError('io', 'cannot write it: it is a folder', { place });
  if (!statOf(dirname(output))?.isDirectory())
    throw new OxowlError('io', `cannot write it: there is no folder ${dirname(output)}`, { place });
  const isSame = (input: Stats | undefined): boolean => input?.ino === existing?.ino && input?.dev === existing?.dev;
  if (!all && existing?.isFile() && files.map(statOf).some(isSame)) {
    throw new OxowlError('usage', 'this input would be replaced by its inferences. Name another file, or add --all', {
      place,
    });
  }
}

async function materialize(run: Run, files: readonly string[], options: Options): Promise<string> {
  const { all, onlyDefaults, format } = options;
  const output = options.output === '-' ? undefined : options.output;
  if (output !== undefined) checkOutput(output, files, options);
  const kb = await run.open(files);
  const { asserted, inferred, warnings } = await (output === undefined
    ? kb.write((chunk) => run.terminal.write(chunk), { all, onlyDefaults, format, ...run.call() })
    : run.deferringSignals((signal) => kb.write(output, { all, onlyDefaults, format, signal, ...run.call() })));
  run.warnings = warnings;
  return `${counted(inferred, 'triple')} inferred from ${counted(asserted, 'statement')}`;
}

export function addMaterialize(program: Command): void {
  reasoningCommand(program, 'materialize', 'write the inferred triples', [
    'oxowl materialize schema.owl data.ttl -o inferred.nt',
    'oxowl materialize data/ --all --same-as canonical -o everything.nq.gz',
  ])
    .option('-o, --output <file>', 'write to this file instead of standard output; .gz compresses it')
    .option('--all', 'write the asserted statements too')
    .addOption(new Option('--only-defaults', 'write only the triples that rest on a default').conflicts('all'))
    .addOption(
      new Option('--format <format>', `by default the output file's extension, or else nt; nq with contexts`).choices(
        FORMATS,
      ),
    )
    .action((files: string[], options: Options) => Run.to(options, (run) => materialize(run, files, options)));
}
