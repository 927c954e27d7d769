import { OxowlError } from '../base/errors.js';
import { completenessOf, type Warning } from '../base/warning.js';
import { placed, subjectOf } from '../owl/ontology.js';
import type { InputStatement } from '../reasoner/explanation/explanation.js';
import type { Reasoning } from './reasoning.js';
import type { Revision } from './revision.js';

// All that a revision has to say about how far its results can be trusted is gathered here.

/** The warnings of opening a store that are about reasoning alone. */
const ABOUT_REASONING = ['not-materialized', 'other-options'];

/** The warnings that hold without reasoning too. */
export function inputWarningsOf({ backing, readingWarnings }: Revision): Warning[] {
  return [...(backing?.warnings?.filter(({ code }) => !ABOUT_REASONING.includes(code)) ?? []), ...readingWarnings];
}

/** What was left out of a part before its reasoner saw it. */
export function premiseWarningsOf({ input, remainder }: Reasoning): Warning[] {
  return [...input.warnings, ...placed(input, remainder?.warnings ?? [])];
}

function partWarningsOf(part: Reasoning): readonly Warning[] {
  const { input, whole, remainder, withDefaults, closed } = part;
  if (!whole) return input.warnings;
  const ofDefaults = withDefaults
    ? [...(closed ? withDefaults.reasoner.warnings : []), ...withDefaults.conclusions.warnings]
    : [];
  const found = [...part.reasoner.warnings, ...ofDefaults, ...(remainder?.warnings ?? []), ...(closed?.warnings ?? [])];
  return [...input.warnings, ...placed(input, found)];
}

export function brokenContextWarning({ input }: Reasoning, reason?: string): Warning {
  const message = `${subjectOf(input)} is inconsistent, so its outgoing bridges are ignored${reason ? `: ${reason}` : ''}`;
  return { code: 'inconsistent-context', message, incomplete: true };
}

/** For each context that `keepGoing` went past. */
export function brokenContextWarningsOf({ partsSoFar: [main, ...others] }: Revision): Warning[] {
  return [...others, ...(main?.sources ?? [])].flatMap((part) =>
    part.contradiction ? [brokenContextWarning(part, part.contradiction)] : [],
  );
}

/** What reading the input as OWL, and reasoning about it, have noticed so far. */
export function reasoningWarningsOf(revision: Revision): Warning[] {
  return [...revision.partsSoFar.flatMap(partWarningsOf), ...brokenContextWarningsOf(revision)];
}

/** Everything that was noticed so far, in this run or in the one whose inferences are stored. */
export function warningsOf(revision: Revision): Warning[] {
  return [
    ...(revision.backing?.warnings ?? []),
    ...(revision.stored?.warnings ?? []),
    ...reasoningWarningsOf(revision),
  ];
}

export function setAsideIn({ stored, partsSoFar }: Revision): readonly InputStatement[] {
  return stored?.setAside ?? partsSoFar.flatMap(({ remainder }) => remainder?.setAside ?? []);
}

/** Under `strict`, throws if something had to be left out. By default, all warnings count. */
export function checkStrictness(revision: Revision, warnings?: readonly Warning[]): void {
  if (!revision.options.strict) return;
  const gaps = completenessOf(warnings ?? warningsOf(revision)).warnings.filter(({ incomplete }) => incomplete);
  if (gaps.length === 0) return;
  const rest = gaps.length > 1 ? ` (and ${gaps.length - 1} more)` : '';
  throw new OxowlError('incomplete', `a complete result was asked for, but: ${gaps[0].message}${rest}`);
}
