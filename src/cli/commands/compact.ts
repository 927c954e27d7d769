import type { Command } from 'commander';
import { counted } from '../../base/wording.js';
import { type CommonOptions, timeoutOption, withExamples } from '../common-options.js';
import { Run } from '../run.js';

async function compact(run: Run): Promise<string> {
  const kb = await run.open([], { writable: true, create: false });
  run.warnings = [];
  await kb.compact(run.call());
  return `the store was rewritten with its ${counted(kb.size, 'statement')}`;
}

export function addCompact(program: Command): void {
  const command = program
    .command('compact')
    .description('rewrite a store directory, so that nothing that was removed can be read in its files')
    .requiredOption('--store <dir>', 'the store directory');
  withExamples(timeoutOption(command), ['oxowl compact --store db']).action((options: CommonOptions) =>
    Run.to(options, compact),
  );
}
