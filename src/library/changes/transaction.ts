import { demand, OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { type Completeness, completenessOf, type Warning } from '../../base/warning.js';
import type { Row } from '../../rdf/quad-table.js';
import { additionsOf } from '../../statements/inferences.js';
import { type Change, LAYERS, type Statements } from '../../statements/statements.js';
import type { ChangeReport } from '../answers.js';
import type { BackingStore } from '../backing-store.js';
import { closuresOf, freshInferences, inferredView } from '../closure.js';
import type { Revision } from '../revision.js';
import { reasoningWarningsOf, warningsOf } from '../warnings.js';
import { follow, forget, isCurrent, NO_ROWS, type RowChange } from './incremental.js';

export interface Edit {
  /** Changes the asserted statements. `reason` gives the revision of what it has done so far. Returns passing warnings. */
  readonly work: (statements: Statements, reason: () => Promise<Revision>) => Promise<readonly Warning[]>;
  /** `later` leaves a change waiting. `always` reasons about what waits, even if nothing else changed. */
  readonly reasoning: 'later' | 'on change' | 'always';
  /** Runs when nothing but the commit itself can still fail. */
  readonly beforeCommit?: (statements: Statements, change: Change) => Promise<void>;
  /** Takes the place of the backing store's own way to write, and runs even if nothing changed. */
  readonly write?: BackingStore['write'];
}

function without(rows: readonly Row[], others: readonly Row[]): readonly Row[] {
  const excluded = new Set(rows.length > 0 ? others : []);
  return excluded.size === 0 ? rows : rows.filter((row) => !excluded.has(row));
}

/** What leads from one change to another, both counted from the same state. */
function between(earlier: RowChange, later: RowChange): RowChange {
  return {
    added: without(later.added, earlier.added).concat(without(earlier.removed, later.removed)),
    removed: without(later.removed, earlier.removed).concat(without(earlier.added, later.added)),
  };
}

/** Makes an edit: all of it is reasoned about, stored and shown, or none of it. Gives the revision that follows. */
export async function transact(
  start: Revision,
  edit: Edit,
  pace: Pace,
): Promise<{ revision: Revision; report: ChangeReport }> {
  const { statements, backing } = start.fixed();
  backing?.checkWritable?.();
  /** The statements as they were when they were last reasoned about, and what had changed by then. */
  let revision = start;
  let reasoned: RowChange | undefined;
  const reason = async (): Promise<Revision> => {
    const all = statements.asserted.changes();
    const step = between(reasoned ?? NO_ROWS, all);
    if (!isCurrent(revision) || step.added.length + step.removed.length > 0) {
      reasoned = all;
      revision = await reasonAbout(revision, step, pace);
    }
    await inferredView(revision, pace);
    return revision;
  };
  try {
    const passing = await edit.work(statements, reason);
    if (!edit.write) await backing?.adopt?.(statements);
    const changes = statements.asserted.changes();
    const isChanged = changes.added.length + changes.removed.length > 0;
    if (edit.reasoning === 'later' && isChanged) {
      statements.notes = { ...statements.notes, waiting: true };
      forget(statements);
      revision = revision.next(false);
    } else if (edit.reasoning === 'always' || (edit.reasoning === 'on change' && (isChanged || reasoned)))
      await reason();

    const counts = await commit(start, edit, pace);
    revision = counts.changed ? revision.next(true) : start;
    const { waiting, readingWarnings } = statements.notes;
    const warnings = [
      ...(waiting && readingWarnings.length > 0 ? revision.readingWarnings : []),
      ...warningsOf(revision),
      ...passing,
    ];
    return { revision, report: { ...counts, ...completenessOf(warnings) } };
  } catch (error) {
    statements.rollBack();
    if (reasoned) forget(statements);
    throw error;
  }
}

async function commit(
  { statements, backing }: Revision,
  { beforeCommit, write }: Edit,
  pace: Pace,
): Promise<Omit<ChangeReport, keyof Completeness>> {
  let change = statements.change();
  const { layers, notes } = change;
  const { asserted, inferred, moved } = layers;
  const gained = statements.additions?.difference();
  const changed =
    Object.keys(notes).length > 0 || LAYERS.some((each) => layers[each].added.size + layers[each].removed.size > 0);
  if (changed && backing?.version !== undefined && !statements.notes.waiting && statements.notes.reasoning) {
    const materialized = new Date().toISOString();
    statements.notes = { ...statements.notes, materialized };
    change = { ...change, notes: { ...notes, materialized } };
  }
  const last = beforeCommit && (() => beforeCommit(statements, change));
  const writer = write ?? (changed ? backing?.write : undefined);
  await (writer ? writer(statements, change, pace, last) : last?.());
  statements.commit();
  return {
    changed,
    inserted: asserted.added.size,
    deleted: asserted.removed.size,
    added: gained?.added.size ?? inferred.added.size + moved.added.size,
    removed: gained?.removed.size ?? inferred.removed.size + moved.removed.size,
  };
}

/** Brings the inferences in line with the asserted statements, which differ by `step` from those of `before`. */
async function reasonAbout(before: Revision, step: RowChange, pace: Pace): Promise<Revision> {
  const { statements, settings, options, backing } = before;
  demand(
    options.plugins || settings.plugins.length === 0,
    `the store was materialized with the plugins ${settings.plugins.join(', ')}; give them, or plugins: [] to do without`,
  );
  const isChanged = step.added.length + step.removed.length > 0;
  const isFollowed = isCurrent(before) && (await follow(before, step, pace));
  const revision = isChanged ? before.next(false) : before;
  if (isFollowed) return revision;

  forget(statements);
  const inferences = await freshInferences(revision, pace).catch((cause: unknown) => {
    const isRefusal =
      cause instanceof OxowlError && ['inconsistent', 'no-extension', 'large-group'].includes(cause.code);
    throw isRefusal && isChanged ? new OxowlError(cause.code, `with this change, ${cause.message}`, { cause }) : cause;
  });
  for (const layer of LAYERS) if (layer !== 'asserted') statements.layers[layer].replaceWith(inferences[layer]);
  statements.additions?.replaceWith(await additionsOf(await closuresOf(revision, pace), pace));
  const sources = new Set(revision.dataset.sources.map(({ name }) => name));
  statements.notes = {
    ...statements.notes,
    readingWarnings: statements.notes.readingWarnings.filter(({ source }) => sources.has(source)),
    waiting: false,
    reasoning: {
      version: backing?.version ?? '',
      settings,
      warnings: completenessOf(reasoningWarningsOf(revision)).warnings,
      setAside: revision.partsSoFar.flatMap(({ remainder }) => remainder?.setAside ?? []),
    },
  };
  return revision.next(true);
}
