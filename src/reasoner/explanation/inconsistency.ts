import { OxowlError } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import { shortName } from '../../rdf/short-names.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Reasoner } from '../reasoner.js';
import { withBindings } from './bindings.js';
import { type Explainer, explainerOf } from './explainer.js';
import type { Explanation } from './explanation.js';
import { explanationOf } from './input-statements.js';
import { statementLines } from './statement-lines.js';
import type { Unit } from './units.js';

/** The answer is already known, so the search for its reason gets only so long. */
const SEARCH_SECONDS = 10;
const MAX_NAMES = 10;
const MAX_LINES = 200;

/** Why the input is inconsistent. There is no explanation if none was found in time. */
export interface Inconsistency {
  readonly reason: string;
  readonly explanation?: Explanation;
}

/** A time limit of its own, within that of a call. */
class Allowance extends Pace {
  constructor(private readonly outer: Pace) {
    super({ timeout: SEARCH_SECONDS });
  }

  override check(): void {
    this.outer.check();
    super.check();
  }
}

export function inconsistencyOf(explainer: Explainer, statements: readonly Unit[], minimal: boolean): Inconsistency {
  return withReason(explanationOf(explainer.units, statements, minimal));
}

function withReason(explanation: Explanation): Inconsistency {
  const { statements, minimal } = explanation;
  const heading = statements.length === 1 ? 'this statement cannot be true' : 'these statements cannot all be true';
  const caveat = minimal ? '' : ' (not minimal: the search was cut short, and oxowl explain goes on with it)';
  const lines = statementLines(statements, '  ', minimal ? Infinity : MAX_LINES);
  return { reason: [`${heading}${caveat}:`, ...lines].join('\n'), explanation };
}

/** Explains a contradiction at one of the sites. Running out of time gives a worse reason, never an error. */
async function explainInconsistency(
  explainer: Explainer,
  sites: readonly (readonly TermId[])[],
  pace: Pace,
): Promise<Inconsistency> {
  let smallest: readonly Unit[] | undefined;
  const onSmaller = (statements: readonly Unit[]): void => {
    smallest = statements;
  };
  const allowance = new Allowance(pace);
  try {
    const found = await explainer.find({ seeds: sites[0], onSmaller }, allowance);
    if (found) {
      const statements = await withBindings(explainer.units, found.justification, [], allowance);
      return withReason({ ...explanationOf(explainer.units, found.justification), statements });
    }
  } catch (error) {
    if (!(error instanceof OxowlError && (error.code === 'timeout' || error.code === 'limit'))) throw error;
  }
  if (smallest && smallest.length <= 50 * MAX_LINES) return inconsistencyOf(explainer, smallest, false);
  const individuals = [...new Set(sites.flat())];
  const names = individuals.slice(0, MAX_NAMES).map((name) => shortName(explainer.units.ontology.dataset, name));
  const rest = individuals.length > MAX_NAMES ? ` and ${individuals.length - MAX_NAMES} more` : '';
  const what =
    names.length === 0
      ? 'the axioms contradict each other'
      : `what is said about ${names.join(', ')}${rest} is contradictory`;
  return { reason: `${what}; no minimal explanation was found in time, and oxowl explain searches for longer` };
}

const known = new WeakMap<Reasoner, { why: Inconsistency; pace: Pace }>();

/** The reasoner has found its ontology inconsistent. A search that was cut short is made again by a later call. */
export async function whyInconsistent(reasoner: Reasoner, pace: Pace): Promise<Inconsistency> {
  const earlier = known.get(reasoner);
  if (earlier && (earlier.why.explanation?.minimal || earlier.pace === pace)) return earlier.why;
  const why = await explainInconsistency(explainerOf(reasoner.ontology), reasoner.clashes, pace);
  known.set(reasoner, { why, pace });
  return why;
}
