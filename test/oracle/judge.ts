import { writeStatement } from './functional-syntax.js';
import type { Answer } from './interview.js';
import { countermodelSizes, MAX_SIZE } from './model-finder.js';
import type { Specimen } from './specimen.js';

/** Only `missing` leaves a doubt: the countermodel may be infinite, or larger than those that are tried. */
export interface Failure {
  readonly kind: 'unsound' | 'missing' | 'incomplete' | 'timeout' | 'error';
  readonly message: string;
}

/** The worst way in which the answers differ from what finite models show. */
export function judge(
  specimen: Specimen,
  answers: readonly Answer[],
  mayMiss = false,
  maxSize = MAX_SIZE,
): Failure | undefined {
  const checked = answers.filter(({ follows }) => follows || !mayMiss);
  const denied = new Set(checked.filter(({ follows }) => !follows).map(({ claim }) => claim));
  const sizes = countermodelSizes(
    specimen,
    checked.map(({ claim }) => claim),
    (claim) => denied.has(claim),
    maxSize,
  );
  const unsound = checked.find(({ claim, follows }) => follows && sizes.has(claim));
  if (unsound) {
    const { service, claim } = unsound;
    return {
      kind: 'unsound',
      message: `${service} claims ${writeStatement(claim)}, which has a countermodel of size ${sizes.get(claim)}`,
    };
  }
  const missing = checked.find(({ claim, follows }) => !follows && !sizes.has(claim));
  return (
    missing && {
      kind: 'missing',
      message: `${missing.service} lacks ${writeStatement(missing.claim)}, which has no countermodel up to size ${maxSize}`,
    }
  );
}
