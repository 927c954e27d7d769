import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { subjectOf } from '../owl/ontology.js';
import type { Reasoning } from './reasoning.js';
import type { Revision } from './revision.js';
import { checkStrictness, reasoningWarningsOf } from './warnings.js';

/** What the default graph shows. Rejects if another context that matters is inconsistent, unless it is to keep going. */
export async function mainPart(revision: Revision, pace: Pace): Promise<Reasoning> {
  const [main, ...others] = await revision.influences(pace);
  for (const context of others) {
    if (context.contradiction || (await context.whole?.isConsistent(pace))) continue;
    const { reason } = await context.whyInconsistent(pace);
    if (!revision.options.keepGoing)
      throw new OxowlError('inconsistent', `${subjectOf(context.input)} is inconsistent: ${reason}`);
    context.contradiction = reason;
  }
  return main;
}

/** Runs work that has no meaning for inconsistent input, and that `strict` forbids for incomplete input. */
export async function whenConsistent<T>(
  revision: Revision,
  pace: Pace,
  work: (main: Reasoning) => Promise<T>,
): Promise<T> {
  const main = await mainPart(revision, pace);
  await main.strict(pace);
  checkStrictness(revision, reasoningWarningsOf(revision));
  const result = await work(main);
  checkStrictness(revision, reasoningWarningsOf(revision));
  return result;
}

/** False for a context that `mainPart` went past, and that stays inconsistent whatever data is set aside. */
export async function isUsable(part: Reasoning, pace: Pace): Promise<boolean> {
  try {
    if (part.contradiction) await part.settle(pace);
    return true;
  } catch (error) {
    if (error instanceof OxowlError && error.code === 'inconsistent') return false;
    throw error;
  }
}

/** The parts and the contexts behind them whose input is inconsistent, whatever could be set aside. */
export async function inconsistentParts(revision: Revision, pace: Pace): Promise<Reasoning[]> {
  const broken: Reasoning[] = [];
  for (const part of await revision.influences(pace)) if (!(await part.whole?.isConsistent(pace))) broken.push(part);
  return broken;
}
