import type { Command } from 'commander';
import { OxowlError } from '../../base/errors.js';
import { counted } from '../../base/wording.js';
import type { KnowledgeBase } from '../../index.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Run } from '../run.js';

/** Testing every class can be far harder than the answer that was asked for. */
const SEARCH_SECONDS = 10;

async function listUnsatisfiable(run: Run, kb: KnowledgeBase): Promise<void> {
  const call = run.call();
  const deadline = performance.now() / 1000 + Math.min(call.timeout ?? SEARCH_SECONDS, SEARCH_SECONDS);
  const { namerFor } = await import('../names.js');
  const name = namerFor(kb.prefixes);
  const lines: string[] = [];
  try {
    for (const context of [undefined, ...kb.contexts]) {
      const [asked, place] = context ? [await kb.inContext(context), ` in the context ${name(context)}`] : [kb, ''];
      const timeout = Math.max(0, deadline - performance.now() / 1000);
      for await (const each of asked.unsatisfiableClasses({ ...call, timeout })) {
        lines.push(`unsatisfiable class: ${name(each)}${place}\n`);
      }
    }
  } catch (error) {
    const why = error instanceof OxowlError && error.code === 'timeout' ? 'time ran out' : run.describe(error);
    lines.unshift(`not every class was tested for satisfiability (${why}); oxowl classify tests them all\n`);
  }
  await run.terminal.write(lines.join(''));
  if (lines.some((line) => line.startsWith('unsatisfiable'))) {
    run.terminal.note(`to see why: oxowl explain FILES --triple 'CLASS rdfs:subClassOf owl:Nothing'`);
  }
}

async function check(run: Run, files: readonly string[]): Promise<string> {
  const result = await run.answer(async () => {
    const kb = await run.open(files);
    return { ...(await kb.check(run.call())), kb };
  });
  if (!('kb' in result)) return 'gave up';
  const { answer, kb } = result;
  if (answer !== 'inconsistent') await listUnsatisfiable(run, kb);
  return `checked ${counted(kb.size, 'statement')}`;
}

export function addCheck(program: Command): void {
  reasoningCommand(program, 'check', 'say whether the input is consistent, and list unsatisfiable classes', [
    'oxowl check schema.owl data.ttl --timeout 60',
  ])
    // An incomplete input gives "unknown" here, with or without --strict.
    .action((files: string[], options: CommonOptions) =>
      Run.to({ ...options, strict: false }, (run) => check(run, files)),
    );
}
