import { type Command, Option } from 'commander';
import { appendTo } from '../../base/multimap.js';
import { counted, listed, printable } from '../../base/wording.js';
import type { DefaultsReport } from '../../index.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly format?: 'text' | 'json';
  readonly all?: boolean;
}

const TIES_PER_GROUP = 10;

type Namer = (name: string) => string;

function* contextLines(report: DefaultsReport, context: string | null, name: Namer, all: boolean): Generator<string> {
  const own = <Item extends { context: string | null }>(items: readonly Item[]): Item[] =>
    items.filter((item) => item.context === context);
  yield context === null ? 'defaults:' : `defaults in the context ${name(context)}:`;
  for (const { label, fromContext, prerequisite, conclusion, unless, applied } of own(report.rules)) {
    const but = unless.length > 0 ? `, unless ${unless.join(' or ')}` : '';
    const who = fromContext ? `a counterpart of ${prerequisite} in ${name(fromContext)}` : prerequisite;
    yield `  ${label}: ${who} is usually ${conclusion}${but}; applied to ${counted(applied, 'individual')}`;
  }
  yield own(report.order).length > 0 ? 'order:' : 'order: none goes before another';
  for (const { before, after, reasons } of own(report.order))
    yield `  ${before.label} goes before ${after.label} (${reasons.join(', ')})`;
  if (own(report.dropped).length > 0) yield 'dropped from the order, since each lies on a cycle:';
  for (const { before, after, reasons } of own(report.dropped))
    yield `  ${before.label} before ${after.label} (${reasons.join(', ')})`;
  const groups = new Map<string, DefaultsReport['ties'][number][]>();
  for (const tie of own(report.ties)) {
    appendTo(groups, [...new Set(tie.alternatives.flat().map(({ label }) => label))].sort().join(', '), tie);
  }
  if (groups.size === 0) yield 'ties: none';
  for (const [rivals, ties] of groups) {
    yield `${counted(ties.length, 'tie')} of ${rivals}:`;
    const shown = all ? ties : ties.slice(0, TIES_PER_GROUP);
    for (const { alternatives, dependsOn } of shown) {
      const ways = alternatives.map(
        (way) => way.map(({ label, individual }) => `${label} for ${name(individual)}`).join(' and ') || 'nothing',
      );
      yield `  either ${ways.join(', or ')}${dependsOn ? `, as the ties of ${listed(dependsOn, name)} go` : ''}`;
    }
    if (shown.length < ties.length)
      yield `  … and ${counted(ties.length - shown.length, 'more', 'more')}; --all shows them`;
  }
}

async function defaults(run: Run, files: readonly string[], { format, all = false }: Options): Promise<string> {
  const kb = await run.open(files);
  const report = await kb.defaults(run.call());
  const name = (await import('../names.js')).plainNamerFor(kb.prefixes);
  const contexts = [...new Set(report.rules.map(({ context }) => context))];
  const lines =
    format === 'json'
      ? JSON.stringify(report, undefined, 2).split('\n')
      : contexts.flatMap((context, at) => [...(at > 0 ? [''] : []), ...contextLines(report, context, name, all)]);
  await run.print((lines.length > 0 ? lines : ['no defaults']).map((line) => `${printable(line)}\n`));
  const { length } = report.rules.filter(({ isException }) => !isException);
  return `${counted(length, 'default')} and ${counted(report.ties.length, 'tie')}`;
}

export function addDefaults(program: Command): void {
  reasoningCommand(program, 'defaults', 'show the defaults, which go before which, and their ties', [
    'oxowl defaults rules.ttl data.ttl',
    'oxowl defaults rules.ttl data.ttl --format json > ties.json',
  ])
    .addOption(new Option('--format <format>', 'by default text').choices(['text', 'json']))
    .option('--all', 'in text, cut no list short')
    .action((files: string[], options: Options) => Run.to(options, (run) => defaults(run, files, options)));
}
