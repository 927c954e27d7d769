import { type Command, InvalidArgumentError, Option } from 'commander';

export interface CommonOptions {
  readonly store?: string;
  readonly base?: string;
  readonly timeout?: number;
  readonly strict?: boolean;
  readonly sameAs?: 'all' | 'canonical';
  readonly tautologies?: boolean;
  readonly keys: boolean;
  readonly defaults: boolean;
  readonly rules?: boolean;
  readonly context?: string;
  readonly uniqueNames?: boolean;
  readonly keepGoing?: boolean;
  readonly maxGroup?: number;
  readonly lastComplete?: boolean;
  readonly threads?: number;
  readonly allowHost?: string[];
}

function seconds(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('Give a number of seconds above 0.');
  return value;
}

export function percentage(text: string): number {
  const value = /^\d+(\.\d+)?%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (!(value <= 100)) throw new InvalidArgumentError('Give a percentage from 0 to 100.');
  return value;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function timeoutOption(command: Command): Command {
  return command.option('--timeout <seconds>', 'give up after this long, with exit code 3', seconds);
}

/** The options of every command that reads files. */
export function readingOptions(command: Command): Command {
  return timeoutOption(command.option('--base <iri>', 'resolve relative IRIs against this')).option(
    '--allow-host <host>',
    'let imports, JSON-LD contexts, SERVICE and LOAD reach this host; may repeat',
    (host, hosts: string[] = []) => [...hosts, host],
  );
}

export function withExamples(command: Command, examples: readonly string[]): Command {
  const lines = examples.map((line) => `  ${line}`).join('\n');
  return command.addHelpText('after', `\nExample${examples.length > 1 ? 's' : ''}:\n${lines}`);
}

/** Adds a command that reasons over files or a store. Every such command takes the same common options. */
export function reasoningCommand(
  program: Command,
  name: string,
  description: string,
  examples: readonly string[],
): Command {
  const command = program
    .command(name)
    .description(description)
    .argument('[files...]', 'ontologies and data: files, directories, or - for standard input')
    .optionsGroup('Common options:')
    .option('--store <dir>', 'use this store directory in place of files')
    .option('--last-complete', 'read the store as it was last materialized, without the data that waits');
  readingOptions(command)
    .option('--strict', 'fail with exit code 3 if an axiom or an import is left out')
    .addOption(
      new Option(
        '--same-as <mode>',
        'keep the facts of a merged individual under all its names (the default), or under its least IRI',
      ).choices(['all', 'canonical']),
    )
    .option('--tautologies', 'include trivial truths, such as "a owl:Thing"')
    .option('--no-keys', 'ignore keys')
    .option('--no-defaults', 'ignore defaults')
    .option('--no-rules', 'leave SWRL rules out')
    .option('--context <graph>', 'see only what this context sees: an IRI, or a name in the prefixes of the files')
    .option('--unique-names', 'take different IRIs as different things, unless owl:sameAs is asserted')
    .option('--keep-going', 'set contradictory data aside with a warning, and reason from the rest')
    .option(
      '--max-group <count>',
      'fail with exit code 1 if more names than this are merged into one',
      wholeNumber(1, 1e9),
    )
    .option(
      '--threads <count>',
      'reason on at most this many threads; by default one a core, up to 8',
      wholeNumber(1, 9999),
    )
    .optionsGroup('Options:');
  return withExamples(command, examples);
}
