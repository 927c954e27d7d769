#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addCheck } from './commands/check.js';
import { addClassify } from './commands/classify.js';
import { addCompact } from './commands/compact.js';
import { addDecompose } from './commands/decompose.js';
import { addDefaults } from './commands/defaults.js';
import { addEntails } from './commands/entails.js';
import { addExplain } from './commands/explain.js';
import { addInstances } from './commands/instances.js';
import { addLoad } from './commands/load.js';
import { addMaterialize } from './commands/materialize.js';
import { addQuery } from './commands/query.js';
import { addServe } from './commands/serve.js';
import { addValidate } from './commands/validate.js';
import { addWorker } from './commands/worker.js';
import { Exit } from './exit-codes.js';

const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };

// A closed pipe is no fault, in the help either. Whoever writes a result hears of other failures by callback.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const program = new Command('oxowl')
  .description('OWL 2 DL reasoning, identity by keys, defaults and contexts, with SPARQL by Oxigraph.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage and an example.')
  .exitOverride()
  .addHelpText(
    'after',
    `
Example:
  oxowl query schema.owl data.ttl -q 'SELECT ?who { ?who a :Customer }'

Exit codes:
  0  done, or yes                               2  bad usage or unreadable input
  1  inconsistent, not entailed, or not valid   3  undecided: a limit was hit`,
  );
for (const add of [
  addQuery,
  addMaterialize,
  addValidate,
  addCheck,
  addEntails,
  addExplain,
  addClassify,
  addInstances,
  addDefaults,
  addDecompose,
  addLoad,
  addCompact,
  addServe,
  addWorker,
])
  add(program);

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? Exit.Yes : Exit.BadInput;
});
