import { type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { OxowlError } from '../../base/errors.js';
import type { KnowledgeBase } from '../../index.js';
import { FORMATS, type Format, formatFor } from '../../library/formats.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Run } from '../run.js';
import { counted } from '../terminal.js';

interface Options extends CommonOptions {
  readonly output?: string;
  readonly diff?: string;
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

function checkPlace(file: string): void {
  const place = { file };
  if (statOf(file)?.isDirectory()) throw new OxowlError('io', 'cannot write it: it is a folder', { place });
  if (!statOf(dirname(file))?.isDirectory())
    throw new OxowlError('io', `cannot write it: there is no folder ${dirname(file)}`, { place });
}

/** Refuses before the long work what would fail, or lose data, after it. */
function checkOutput(output: string, files: readonly string[], { all, format }: Options): void {
  formatFor(output, format);
  checkPlace(output);
  const place = { file: output };
  const existing = statOf(output);
  const isSame = (input: Stats | undefined): boolean => input?.ino === existing?.ino && input?.dev === existing?.dev;
  if (!all && existing?.isFile() && files.map(statOf).some(isSame)) {
    throw new OxowlError('usage', 'this input would be replaced by its inferences. Name another file, or add --all', {
      place,
    });
  }
}

/** Brings the store's inferences up to date. Its reasoning options become those of this run, given or not. */
async function refresh(
  run: Run,
  files: readonly string[],
  options: Options,
): Promise<{ kb: KnowledgeBase; summary: string }> {
  const { sameAs = 'all', tautologies = false, keys, defaults, uniqueNames = false, keepGoing = false } = options;
  const settings = { sameAs, tautologies, keys, defaults, uniqueNames, keepGoing };
  const kb = await run.open(files, { writable: true, create: false, ...settings });
  const diff = options.diff === '-' ? '/dev/stdout' : options.diff;
  const { changed, added, removed } = await (run.writer ?? kb).refresh({ diff, ...run.call() });
  const summary = changed
    ? `${counted(added, 'inferred triple')} added and ${counted(removed, 'triple')} removed`
    : 'nothing changed: the store was up to date';
  return { kb, summary };
}

async function materialize(run: Run, files: readonly string[], options: Options): Promise<string> {
  const { all, onlyDefaults, format, store, diff } = options;
  const output = options.output === '-' ? undefined : options.output;
  if (output !== undefined) checkOutput(output, files, options);
  if (diff !== undefined && store === undefined)
    throw new OxowlError('usage', '--diff compares with the last run on a store; add --store DIR');
  if (diff !== undefined && diff !== '-') checkPlace(diff);
  const { kb, summary } =
    store === undefined ? { kb: await run.open(files), summary: undefined } : await refresh(run, files, options);
  if (summary && !(options.output ?? all ?? onlyDefaults ?? format)) return summary;
  if (summary) run.terminal.note(summary);
  const { asserted, inferred, warnings } = await (output === undefined
    ? kb.write((chunk) => run.terminal.write(chunk), { all, onlyDefaults, format, ...run.call() })
    : run.deferringSignals((signal) => kb.write(output, { all, onlyDefaults, format, signal, ...run.call() })));
  run.warnings = warnings;
  return `${counted(inferred, 'triple')} inferred from ${counted(asserted, 'statement')}`;
}

export function addMaterialize(program: Command): void {
  reasoningCommand(program, 'materialize', 'write the inferred triples, or bring those of a store up to date', [
    'oxowl materialize schema.owl data.ttl -o inferred.nt',
    'oxowl materialize data/ --all --same-as canonical -o everything.nq.gz',
    'oxowl materialize --store db --diff changes.rdfp',
  ])
    .option('-o, --output <file>', 'write to this file instead of standard output; .gz compresses it')
    .option('--diff <file>', 'with --store, write the inferred triples that came and went, as RDF Patch')
    .option('--all', 'write the asserted statements too')
    .addOption(new Option('--only-defaults', 'write only the triples that rest on a default').conflicts('all'))
    .addOption(
      new Option('--format <format>', `by default the output file's extension, or else nt; nq with contexts`).choices(
        FORMATS,
      ),
    )
    .action((files: string[], options: Options) => Run.to(options, (run) => materialize(run, files, options)));
}
