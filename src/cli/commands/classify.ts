import { type Command, Option } from 'commander';
import { OxowlError } from '../../base/errors.js';
import { counted } from '../../base/wording.js';
import type { KnowledgeBase, Realization, Taxonomy, TaxonomyNode } from '../../index.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import type { Namer } from '../names.js';
import { Run } from '../run.js';
import { treeLines } from '../tree.js';

interface Options extends CommonOptions {
  readonly properties?: boolean;
  readonly instances?: boolean;
  readonly labels?: boolean;
}

const sizeOf = ({ nodes, unsatisfiable }: Taxonomy): number => nodes.size - 1 + unsatisfiable.length;

function directInstances(
  { nodes, top }: Taxonomy,
  individuals: readonly Realization[],
  name: Namer,
): Map<TaxonomyNode, string[]> {
  const instances = new Map<TaxonomyNode, string[]>();
  for (const { names, classes } of individuals) {
    for (const node of new Set(classes.map(({ value }) => nodes.get(value) ?? top))) {
      const members = instances.get(node) ?? [];
      members.push(names.map(name).join(' = '));
      instances.set(node, members);
    }
  }
  for (const members of instances.values()) members.sort();
  return instances;
}

async function classify(run: Run, files: readonly string[], options: Options): Promise<string> {
  const kb = await run.open(files);
  const short = (await import('../names.js')).namerFor(kb.prefixes);
  const labels = options.labels ? await (await import('../labels.js')).labelsOf(kb) : undefined;
  const name: Namer = (term) => (labels?.has(term.value) ? `${short(term)} ${labels.get(term.value)}` : short(term));
  const summary = await printTrees(run, kb, name, options);
  if (kb.contexts.length === 0) return summary;
  for (const context of kb.contexts) {
    await run.print([`\nin the context ${name(context)}:\n`]);
    await printTrees(run, await kb.inContext(context), name, options).catch((error: unknown) => {
      // It got this far with --keep-going only, and a warning says why.
      if (!(error instanceof OxowlError && error.code === 'inconsistent')) throw error;
      return run.print(['inconsistent\n']);
    });
  }
  return `classified ${counted(kb.contexts.length, 'context')}`;
}

async function printTrees(run: Run, kb: KnowledgeBase, name: Namer, options: Options): Promise<string> {
  if (options.properties) {
    const { object, data } = await kb.classifyProperties(run.call());
    await run.print(treeLines(object, 'owl:bottomObjectProperty', name));
    await run.print(treeLines(data, 'owl:bottomDataProperty', name));
    return `${counted(sizeOf(object), 'object property', 'object properties')} and ${counted(sizeOf(data), 'data property', 'data properties')}`;
  }
  const classes = await kb.classify(run.call());
  const individuals = options.instances ? await kb.realize(run.call()) : [];
  await run.print(treeLines(classes, 'owl:Nothing', name, directInstances(classes, individuals, name)));
  const { length } = classes.unsatisfiable;
  return counted(sizeOf(classes), 'class', 'classes') + (length > 0 ? `, ${length} unsatisfiable,` : '');
}

export function addClassify(program: Command): void {
  reasoningCommand(program, 'classify', 'show the class hierarchy as a tree', [
    'oxowl classify pizza.owl',
    'oxowl classify schema.owl data.ttl --instances',
  ])
    .addOption(new Option('--properties', 'show the property hierarchies instead').conflicts('instances'))
    .option('--instances', 'list each individual under its most specific classes')
    .option('--labels', 'show each name with its rdfs:label')
    .action((files: string[], options: Options) => Run.to(options, (run) => classify(run, files, options)));
}
