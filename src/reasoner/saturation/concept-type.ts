import type { Value } from '../../datatypes/value.js';
import type { Atom, Clause } from '../clauses/clause-set.js';
import { type AtomSet, EMPTY_SET } from './atom-sets.js';
import { NO_ITEMS, Outline } from './outline.js';

/** What Horn reasoning shows of any element that has a given core of atoms. It is the type of an individual, too. */
export class ConceptType extends Outline {
  /** The label's number. */
  closure: AtomSet = EMPTY_SET;
  /** No element has the core. */
  clash = false;
  /** The disjunctions that apply and that the label does not satisfy. */
  undecided: readonly Clause[] = NO_ITEMS;
  /** The label's nominal atoms. */
  nominals: readonly Atom[] = NO_ITEMS;
  /** Whether the element itself calls for a choice: a disjunction is undecided, or an at-most counts too many. */
  loose = false;
  /** Whether other elements could notice that choice, however it is made. */
  entangling = false;
  /** Whether the outline, with choices that nothing else notices, unravels into a model that touches no individual. */
  viable = false;
  /** For a data value, those that it can be without coming to lie in a tested range that the label lacks. */
  unremarkable: Outline['values'] = undefined;
  /** For a data value, the one that an enumeration of one names. */
  value: Value | undefined = undefined;

  /** Whether the fields above are final. */
  done = false;
  visited = false;
  queued = false;
  /** Whether the links depend on their targets' labels, through at-most restrictions. */
  sensitive = false;
  /** Whether a link's target has yet to be told what the label says of it. */
  provisional = false;
  /** The concept types that looked at this one while it was not done. */
  readers: ConceptType[] = [];

  /** Whether it is viable without any choice of its own, so that the label is complete. */
  get settled(): boolean {
    return this.viable && !this.loose;
  }
}
