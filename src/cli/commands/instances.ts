import type { Command } from 'commander';
import { counted } from '../../base/wording.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly of: string;
}

async function instances(run: Run, files: readonly string[], options: Options): Promise<string> {
  const kb = await run.open(files);
  const found = await kb.instancesOf(options.of, run.call());
  const name = (await import('../names.js')).namerFor(kb.prefixes);
  if (kb.contexts.length > 0) run.terminal.note('warning: the contexts are not searched; name one with --context');
  else if (found.length === 0 && /^\s*[^\s'([{]*:[^\s([{]*\s*$/.test(options.of)) {
    const { nodes, unsatisfiable } = await kb.classify(run.call());
    const classes = [...[...nodes.values()].flatMap(({ names }) => names), ...unsatisfiable];
    const spellings = classes.flatMap((each) => [name(each), each.value, `<${each.value}>`]);
    const local = (text: string): string => text.replace(/^.*[#/:]|>?\s*$/gs, '').toLowerCase();
    const namesake = classes.find(({ value }) => local(value) === local(options.of));
    const hint = namesake ? `; it has ${name(namesake)}` : '';
    if (!spellings.includes(options.of.trim()))
      run.terminal.note(`warning: the input has no class called ${options.of}${hint}`);
  }
  await run.print(found.map((individual) => `${name(individual)}\n`));
  return counted(found.length, 'instance');
}

export function addInstances(program: Command): void {
  reasoningCommand(program, 'instances', 'list the instances of a class or a class expression', [
    `oxowl instances schema.owl data.ttl --of '[ owl:onProperty :owns ; owl:someValuesFrom :Cat ]'`,
  ])
    .requiredOption('--of <class>', 'a name, or a class expression in Manchester syntax or Turtle')
    .action((files: string[], options: Options) => Run.to(options, (run) => instances(run, files, options)));
}
