import { writeStatements } from './functional-syntax.js';
import { interview } from './interview.js';
import { type Failure, judge } from './judge.js';
import { shrink } from './shrink.js';
import type { Specimen } from './specimen.js';

export async function compare(specimen: Specimen, seed: string, maxSize?: number): Promise<Failure | undefined> {
  let result: Awaited<ReturnType<typeof interview>>;
  try {
    result = await interview(specimen, seed);
  } catch (error) {
    return {
      kind: error.code === 'timeout' ? 'timeout' : 'error',
      message: error.stack.split('\n').slice(0, 8).join('\n'),
    };
  }
  const { answers, gaps } = result;
  // Only a key over unnamed elements may take the reasoner past what it can decide.
  const isExcused = specimen.some((axiom) => axiom.type === 'Key' && !axiom.namedOnly);
  if (gaps.length > 0 && !isExcused) return { kind: 'incomplete', message: gaps[0] };
  return judge(specimen, answers, gaps.length > 0, maxSize);
}

export function describeFailure(title: string, { kind, message }: Failure, specimen: Specimen): string {
  return [`${title}, ${kind}: ${message}`, ...writeStatements(specimen).map((line) => `    ${line}`)].join('\n');
}

/** Large domains take most of the time, so a `missing` failure is first shrunk without them. */
const QUICK_SIZE = 5;

/** Shrinks the ontology while it fails in the same way, and describes what is left. */
export async function minimalReport(
  title: string,
  specimen: Specimen,
  seed: string,
  failure: Failure,
): Promise<string> {
  for (const maxSize of failure.kind === 'missing' ? [QUICK_SIZE, undefined] : [undefined]) {
    const smallest = await shrink(
      specimen,
      async (candidate) => (await compare(candidate, seed, maxSize))?.kind === failure.kind,
    );
    const found = await compare(smallest, seed);
    if (found?.kind === failure.kind) return describeFailure(title, found, smallest);
  }
  return describeFailure(title, failure, specimen);
}

/** Compares the ontologies of some seeds, prints the first few that fail, and returns a line for each that does. */
export async function failuresAmong(
  name: string,
  generate: (seed: string) => Specimen,
  { seeds, maxReports }: { seeds: readonly number[]; maxReports: number },
): Promise<string[]> {
  const failures: string[] = [];
  for (const number of seeds) {
    const seed = `${name} ${number}`;
    const specimen = generate(seed);
    const failure = await compare(specimen, seed);
    if (failure && failures.push(`${number} ${failure.kind}`) <= maxReports)
      process.stderr.write(`${await minimalReport(seed, specimen, seed, failure)}\n\n`);
    // Lets the test runner's messages through.
    await new Promise(setImmediate);
  }
  return failures;
}
