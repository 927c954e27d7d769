import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { OxowlError } from '../../base/errors.js';
import { counted } from '../../base/wording.js';
import type { Decomposition } from '../../index.js';
import { type CommonOptions, reasoningCommand, wholeNumber } from '../common-options.js';
import { Run } from '../run.js';
import { tableLines } from '../table.js';

interface Options extends CommonOptions {
  readonly output?: string;
  readonly parts?: number;
  readonly format: 'table' | 'json';
}

type Labelled = Decomposition['schema'][number] & { readonly part: string };

const SHOWN_NAMES = 3;

/** Parts of an earlier run would pass for parts of this one. */
async function makeEmptyFolder(file: string): Promise<void> {
  const place = { file };
  const entries = await mkdir(file, { recursive: true })
    .then(() => readdir(file))
    .catch((cause: Error) => {
      throw new OxowlError('io', `cannot make the folder: ${cause.message}`, { place, cause });
    });
  if (entries.length > 0) throw new OxowlError('usage', 'the folder is not empty; name a new one', { place });
}

function table(parts: readonly Labelled[], name: (plain: string) => string): Iterable<string> {
  const sample = (names: readonly string[]): string => {
    const more = names.length > SHOWN_NAMES ? [`and ${names.length - SHOWN_NAMES} more`] : [];
    return [...names.slice(0, SHOWN_NAMES).map(name), ...more].join(' ');
  };
  return tableLines(
    ['part', 'names', 'axioms', 'statements', 'first name', 'shared names'],
    parts.map(({ part, names, axioms, statements, shared }) => [
      part,
      ...[names.length, axioms, statements].map(String),
      sample(names.slice(0, 1)),
      sample(shared),
    ]),
  );
}

async function decompose(run: Run, files: readonly string[], options: Options): Promise<string> {
  const { output, format } = options;
  const kb = await run.open(files);
  const result = await kb.decompose({ parts: options.parts, ...run.call() });
  const { groups, rest, complete, warnings } = result;
  run.warnings = warnings;
  const [schema, data] = (['schema', 'data'] as const).map((kind) =>
    result[kind].map((part, at): Labelled => ({ part: `${kind}-${at + 1}`, ...part })),
  );
  if (output !== undefined) {
    await makeEmptyFolder(output);
    for (const { part, write } of [...schema, ...data, ...(rest.statements > 0 ? [{ part: 'rest', ...rest }] : [])])
      await run.deferringSignals((signal) => write(join(output, `${part}.ttl`), { signal, ...run.call() }));
  }
  const { plainNamerFor } = await import('../names.js');
  await run.print(
    format === 'json'
      ? [`${JSON.stringify({ schema, data, groups, complete }, undefined, 2)}\n`]
      : table([...schema, ...data], plainNamerFor(kb.prefixes)),
  );
  const ofData = `${counted(groups, 'independent group')} of individuals in ${counted(data.length, 'part')}`;
  return `the schema in ${counted(schema.length, 'part')}, and ${ofData},`;
}

export function addDecompose(program: Command): void {
  reasoningCommand(program, 'decompose', 'show the parts that the schema and the data split into', [
    'oxowl decompose schema.owl data.ttl',
    'oxowl decompose schema.owl data.ttl --parts 4 -o parts',
  ])
    .option('-o, --output <dir>', 'write each part, with the axioms that it needs, as Turtle into this new folder')
    .option(
      '--parts <count>',
      'make at most this many parts of the schema, and of the data (default: 8)',
      wholeNumber(1, 9999),
    )
    .addOption(new Option('--format <format>', 'how to show the parts').choices(['table', 'json']).default('table'))
    .action((files: string[], options: Options) => Run.to(options, (run) => decompose(run, files, options)));
}
