import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Axiom } from '../owl/axioms.js';
import type { Ontology } from '../owl/ontology.js';
import { rulesOf } from './rule-engine.js';
import type { Saturation } from './saturation/saturation.js';

/** Ends an attempt that relied on models in which a rule may not hold. */
class Ungrounded extends Error {
  constructor(readonly matches: readonly Axiom[]) {
    super('the rules have matches that are not yet axioms');
  }
}

/** For work that asks a tableau by itself: it starts over, with more axioms, whenever `requireGrounded` objects. */
export async function withGroundedRules<Result>(
  ontology: Ontology,
  attempt: (grounded: Ontology) => Promise<Result>,
): Promise<Result> {
  for (let grounded = ontology; ; ) {
    try {
      return await attempt(grounded);
    } catch (error) {
      if (!(error instanceof Ungrounded)) throw error;
      grounded = { ...grounded, axioms: grounded.axioms.concat(error.matches) };
    }
  }
}

/** Call it before anything is concluded from the models that were found on top of a saturation. */
export async function requireGrounded(saturation: Saturation, pace: Pace): Promise<void> {
  const matches = await rulesOf(saturation)?.ground(pace);
  if (matches?.length) throw new Ungrounded(matches);
}

/** The warnings of the rules whose cases were too many. */
export function undecidedRules(saturation: Saturation): Warning[] {
  return rulesOf(saturation)?.warnings.filter(({ incomplete }) => incomplete) ?? [];
}
