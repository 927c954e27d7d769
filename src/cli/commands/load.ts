import type { Command } from 'commander';
import { demand } from '../../base/errors.js';
import { counted } from '../../base/wording.js';
import { type CommonOptions, percentage, readingOptions, withExamples } from '../common-options.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly store: string;
  readonly graph?: string;
  readonly replace?: boolean;
  readonly maxShrink?: number;
}

async function load(run: Run, files: readonly string[], { graph, replace, maxShrink }: Options): Promise<string> {
  demand(maxShrink === undefined || replace, '--max-shrink has a meaning only with --replace');
  // A misspelt name should not leave an empty store behind.
  await (await import('../../rdf/read/file-list.js')).listFiles(files);
  const kb = await run.open([], { writable: true });
  run.warnings = [];
  const { inserted, deleted, warnings } = await kb.load(
    { files, graph, replace, maxShrink },
    { defer: true, ...run.call() },
  );
  run.warnings = warnings;
  const removed = replace ? ` and ${counted(deleted, 'statement')} removed` : '';
  return `${counted(inserted, 'statement')} added${removed}, making ${counted(kb.size, 'statement')},`;
}

export function addLoad(program: Command): void {
  const command = program
    .command('load')
    .description('add files to a store directory, which is made if it is missing')
    .argument('<files...>', 'ontologies and data: files, directories, or - for standard input')
    .requiredOption('--store <dir>', 'the store directory')
    .option('--graph <iri>', 'put the statements that name no graph into this one')
    .option('--replace', 'first empty each graph that is loaded into')
    .option(
      '--max-shrink <percent>',
      'with --replace, fail with exit code 1 if a graph would shrink by more',
      percentage,
    );
  withExamples(readingOptions(command), [
    'oxowl load schema.owl data.ttl --store db',
    'oxowl load crm.ttl --store db --graph http://example.org/crm --replace --max-shrink 20',
  ]).action((files: string[], options: Options) => Run.to(options, (run) => load(run, files, options)));
}
