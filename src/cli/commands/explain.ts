import { type Command, Option } from 'commander';
import { counted, printable } from '../../base/wording.js';
import type { Explanations, InputStatement } from '../../index.js';
import { statementLines } from '../../reasoner/explanation/statement-lines.js';
import { type CommonOptions, reasoningCommand, wholeNumber } from '../common-options.js';
import { Exit } from '../exit-codes.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly triple?: string;
  readonly max?: number;
  readonly typically?: boolean;
  readonly labels?: boolean;
  readonly format?: 'text' | 'json';
}

/** It is a success to have something to show. */
const EXITS: Readonly<Record<Explanations['answer'], Exit>> = {
  entailed: Exit.Yes,
  inconsistent: Exit.Yes,
  'not entailed': Exit.No,
  consistent: Exit.No,
  unknown: Exit.Undecided,
};

const WITHOUT_EXPLANATION: Partial<Record<Explanations['answer'], string>> = {
  'not entailed': 'the triple does not follow from the input',
  consistent: 'there is no contradiction to explain; name a triple with --triple',
  unknown: 'nothing was found, but part of the input was left out',
};

function* textLines(
  { answer, explanations, blocked = [] }: Explanations,
  name: (iri: string) => string,
): Generator<string> {
  yield answer;
  if (explanations.length === 0) yield WITHOUT_EXPLANATION[answer] ?? '';
  for (const [at, { statements, context }] of explanations.entries()) {
    if (explanations.length > 1) yield* ['', `explanation ${at + 1} of ${explanations.length}:`];
    if (context !== undefined) yield `in the context ${name(context)}:`;
    if (statements.length === 0) yield '  it is true whatever the input says';
    yield* statementLines(statements, '  ');
  }
  for (const { message, statements } of blocked) yield* [message, ...statementLines(statements, '  ')];
}

function irisIn(statements: readonly InputStatement[]): string[] {
  return statements.flatMap(({ triples, because = [] }) => [
    ...triples.flatMap((line) => line.split('"')[0].match(/(?<=<)[^<>]+(?=>)/g) ?? []),
    ...irisIn(because),
  ]);
}

/** The labels of the names in the statements, in the order in which those first appear. */
function* legendLines(
  { explanations, blocked = [] }: Explanations,
  name: (iri: string) => string,
  labels: ReadonlyMap<string, string>,
): Generator<string> {
  const iris = new Set([...explanations, ...blocked].flatMap(({ statements }) => irisIn(statements)));
  const labelled = [...iris].filter((iri) => labels.has(iri));
  if (labelled.length > 0) yield 'where';
  for (const iri of labelled) yield `  ${name(iri)} is ${labels.get(iri)}`;
}

async function explain(run: Run, files: readonly string[], options: Options): Promise<string> {
  const { triple, max, typically, format, labels } = options;
  const kb = await run.open(files);
  const result = await kb.explain(triple, { max, typically, ...run.call() });
  run.warnings = result.warnings;
  run.exit = EXITS[result.answer];
  const name = (await import('../names.js')).plainNamerFor(kb.prefixes);
  const lines = format === 'json' ? JSON.stringify(result, undefined, 2).split('\n') : [...textLines(result, name)];
  if (labels && format !== 'json') {
    lines.push(...legendLines(result, name, await (await import('../labels.js')).labelsOf(kb)));
  }
  await run.print(lines.map((line) => `${printable(line)}\n`));
  return counted(result.explanations.length, 'explanation');
}

export function addExplain(program: Command): void {
  reasoningCommand(program, 'explain', 'show the statements from which a triple, or a contradiction, follows', [
    `oxowl explain schema.owl data.ttl --triple ':ada owl:sameAs :customer17'`,
    `oxowl explain schema.owl --triple ':CatDog rdfs:subClassOf owl:Nothing' --max 3 --labels`,
    'oxowl explain schema.owl inconsistent-data.ttl',
  ])
    .option('--triple <turtle>', 'the triple, in the prefixes of the files; without it, why the input is inconsistent')
    .option('--max <n>', 'show up to this many different explanations', wholeNumber(1, 999_999_999))
    .option('--typically', 'read C rdfs:subClassOf D as "a fresh instance of C is a D", defaults included')
    .option('--labels', 'in text, list the rdfs:label of each name')
    .addOption(new Option('--format <format>', 'by default text').choices(['text', 'json']))
    .action((files: string[], options: Options) => Run.to(options, (run) => explain(run, files, options)));
}
