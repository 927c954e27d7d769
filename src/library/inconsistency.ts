import type { Dataset } from '../rdf/dataset.js';
import { shortName } from '../rdf/short-names.js';
import type { Reasoner } from '../reasoner/reasoner.js';

const MAX_NAMES = 10;

/** Why the input is inconsistent, for people. */
export function describeInconsistency(dataset: Dataset, reasoner: Reasoner): string {
  const individuals = [...new Set(reasoner.clashes.flat())];
  if (individuals.length === 0) return 'the axioms contradict each other';
  const names = individuals.slice(0, MAX_NAMES).map((individual) => shortName(dataset, individual));
  const rest = individuals.length > MAX_NAMES ? ` and ${individuals.length - MAX_NAMES} more` : '';
  return `what is said about ${names.join(', ')}${rest} is contradictory`;
}
