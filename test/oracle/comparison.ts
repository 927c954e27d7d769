import { writeStatements } from './functional-syntax.js';
import { interview } from './interview.js';
import { type Failure, judge } from './judge.js';
import { shrink } from './shrink.js';
import type { Specimen } from './specimen.js';

export async function compare(specimen: Specimen, seed: string): Promise<Failure | undefined> {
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
  return judge(specimen, answers, gaps.length > 0);
}

export function describeFailure(title: string, { kind, message }: Failure, specimen: Specimen): string {
  return [`${title}, ${kind}: ${message}`, ...writeStatements(specimen).map((line) => `    ${line}`)].join('\n');
}

/** Shrinks the ontology while it fails in the same way, and describes what is left. */
export async function minimalReport(
  title: string,
  specimen: Specimen,
  seed: string,
  failure: Failure,
): Promise<string> {
  let last = failure;
  const smallest = await shrink(specimen, async (candidate) => {
    const found = await compare(candidate, seed);
    if (found?.kind === failure.kind) last = found;
    return found?.kind === failure.kind;
  });
  return describeFailure(title, last, smallest);
}
