import type { Pace } from '../../base/pace.js';
import type { Ontology } from '../../owl/ontology.js';
import { PlainData } from '../../owl/plain-data.js';
import { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { LiveClosure } from '../../statements/closure/live-closure.js';
import { tableOf } from '../../statements/quad-set.js';
import type { Statements } from '../../statements/statements.js';
import { selectRows } from '../../statements/tables.js';
import { firstAnswer } from '../built-in-plugins.js';
import type { ReasoningOptions } from '../options.js';
import { readReasonings } from '../reasoning.js';
import type { Revision } from '../revision.js';

/** Finding out that an input must be reasoned as a whole costs as much as doing so. It is not asked again so soon. */
const CHANGES_BETWEEN_ATTEMPTS = 8;

/** Rows of the asserted layer. */
export interface RowChange {
  readonly added: readonly Row[];
  readonly removed: readonly Row[];
}

export const NO_ROWS: RowChange = { added: [], removed: [] };

interface Live {
  readonly ontology: Ontology;
  readonly data: PlainData;
  closure?: LiveClosure;
}

/** What is kept for statements from one change to the next, and for how many changes nothing is to be tried. */
const live = new WeakMap<Statements, Live>();
const pauses = new WeakMap<Statements, number>();

/** Whether a revision has the inferences that this version would give. */
export function isCurrent({ stored, backing }: Revision): boolean {
  return stored?.version === (backing?.version ?? '');
}

/** To be called when the statements change in any other way than through `follow`. */
export function forget(statements: Statements): void {
  live.delete(statements);
}

/**
 * Reasons about a change by itself, where that gives the same as reasoning afresh. The statements' inferences are those
 * from before the change. Returns whether they are now those after it.
 */
export async function follow({ statements, options }: Revision, change: RowChange, pace: Pace): Promise<boolean> {
  const { asserted, layers, notes } = statements;
  const isSmall = change.added.length + change.removed.length <= 1000 + asserted.size / 10;
  const isSimple =
    !options.plugins?.length && !options.uniqueNames && layers.contexts.size === 0 && !notes.reasoning?.setAside.length;
  let known = live.get(statements);
  forget(statements);
  if (!isSmall || !isSimple) return false;
  const pause = pauses.get(statements) ?? 0;
  pauses.set(statements, pause - 1);
  if (pause > 0) return false;
  known ??= readBefore(statements, change, options);
  const difference = { added: tableOf(asserted.table, change.added), removed: tableOf(asserted.table, change.removed) };
  const { ontology, data } = known;
  const kinds = data.admit(difference.added, difference.removed);
  if (!kinds) return false;
  const review = firstAnswer(({ groupReview }) => groupReview);
  const largeGroup = Math.min(review?.large ?? Infinity, (options.maxGroup ?? Infinity) + 1);
  if (!ontology.constructs?.length)
    known.closure ??= await LiveClosure.of(ontology, data, { ...options, largeGroup, isVoid: review?.isVoid }, pace);
  if (!known.closure) pauses.set(statements, CHANGES_BETWEEN_ATTEMPTS);
  if (!(await known.closure?.follow(statements, difference, kinds, pace))) return false;
  live.set(statements, known);
  return true;
}

/** Does ahead of time what the first change would have to do. */
export async function warmUp(revision: Revision, pace: Pace): Promise<void> {
  const { layers, additions } = revision.statements;
  if (!isCurrent(revision) || !(await follow(revision, NO_ROWS, pace))) return;
  for (const set of [...Object.values(layers), additions]) set?.makeIndexes();
}

function readBefore({ terms, asserted }: Statements, change: RowChange, options: ReasoningOptions): Live {
  const flips = new Uint8Array(asserted.table.size);
  for (const row of [...change.added, ...change.removed]) flips[row] = 1;
  const dataset = new Dataset(terms);
  dataset.beginSource('the store');
  dataset.quads.addAll(selectRows(asserted.table, (row) => asserted.isPresent(row) !== (flips[row] === 1)));
  const { input: ontology } = readReasonings(dataset, [], options).all[0];
  return { ontology, data: new PlainData(ontology) };
}
