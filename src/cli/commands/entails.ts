import { type Command, Option } from 'commander';
import { OxowlError } from '../../base/errors.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly conclusion?: string;
  readonly triple?: string;
  readonly typically?: boolean;
}

async function entails(
  run: Run,
  files: readonly string[],
  { conclusion, triple, typically }: Options,
): Promise<string> {
  const question = conclusion === undefined ? triple : { files: [conclusion] };
  if (!question) throw new OxowlError('usage', `give the conclusion with --conclusion FILE or --triple 'S P O'`);
  if (conclusion === '-' && files.includes('-')) {
    throw new OxowlError('usage', 'standard input can hold the conclusion or the premises, not both');
  }
  const result = await run.answer(async () => (await run.open(files)).entails(question, { typically, ...run.call() }));
  if (!('warnings' in result)) return 'gave up';
  run.warnings = result.warnings;
  return 'answered';
}

export function addEntails(program: Command): void {
  reasoningCommand(program, 'entails', 'say whether some statements follow from the input', [
    'oxowl entails schema.owl data.ttl --conclusion expected.ttl',
    `oxowl entails schema.owl --triple ':Cat rdfs:subClassOf [ owl:complementOf :Dog ]'`,
  ])
    .addOption(new Option('--conclusion <file>', 'a file with the statements to test').conflicts('triple'))
    .option('--triple <turtle>', 'the statements to test, in Turtle with the prefixes of the files')
    .option('--typically', 'apply the defaults, and read C rdfs:subClassOf D as "a fresh instance of C is a D"')
    .action((files: string[], options: Options) => Run.to(options, (run) => entails(run, files, options)));
}
