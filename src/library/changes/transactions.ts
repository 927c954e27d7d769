import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Row } from '../../rdf/quad-table.js';
import { additionsOf } from '../../statements/inferences.js';
import { type Change, LAYERS, type Statements } from '../../statements/statements.js';
import { type ChangeReport, completenessOf } from '../answers.js';
import { demand } from '../options.js';
import { Revision } from '../state/revision.js';
import type { Home, State } from '../state/state.js';
import { IncrementalReasoning, type RowChange } from './incremental-reasoning.js';

export interface Edit {
  /** Changes the asserted statements. `reason` gives the revision of what it has done so far. Returns passing warnings. */
  readonly work?: (statements: Statements, reason: () => Promise<Revision>) => Promise<readonly Warning[]>;
  /** `later` leaves a change waiting. `always` reasons about what waits, even if nothing else changed. */
  readonly reasoning: 'later' | 'on change' | 'always';
  /** Runs when nothing but the commit itself can still fail. */
  readonly beforeCommit?: (statements: Statements, change: Change) => Promise<void>;
  /** Takes the place of the home's own way to write, and runs even if nothing changed. */
  readonly write?: Home['write'];
}

const NO_ROWS: RowChange = { added: [], removed: [] };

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

/** Changes the state in transactions: all of one is reasoned about, stored and shown, or none of it. */
export class Transactions {
  private readonly incremental: IncrementalReasoning;
  /** How far in this transaction the inferences have followed the asserted statements. */
  private reasoned = NO_ROWS;
  /** The statements as they were then. */
  private revision: Revision;
  private hasReasoned = false;

  constructor(private readonly state: State) {
    this.revision = state.revision;
    this.incremental = new IncrementalReasoning(state.revision.options);
  }

  async run({ work, reasoning, beforeCommit, write }: Edit, pace: Pace): Promise<ChangeReport> {
    const { state, incremental } = this;
    const { home } = state;
    home?.checkWritable?.();
    this.compact();
    this.revision = state.revision.fixed();
    const { statements } = this.revision;
    try {
      const passing = await work?.(statements, () => this.reason(pace));
      if (!write) await home?.adopt?.(statements);
      const { added, removed } = statements.asserted.changes();
      const isChanged = added.length + removed.length > 0;
      if (reasoning === 'later' && isChanged) this.leaveWaiting();
      else if (reasoning === 'always' || (reasoning === 'on change' && (isChanged || this.hasReasoned)))
        await this.reason(pace);

      const change = statements.change();
      const { layers, notes } = change;
      const gained = statements.additions?.difference();
      const isEmpty =
        Object.keys(notes).length === 0 &&
        LAYERS.every((each) => layers[each].added.size + layers[each].removed.size === 0);
      const last = beforeCommit && (() => beforeCommit(statements, change));
      const writer = write ?? (isEmpty ? undefined : home?.write);
      await (writer ? writer(statements, change, pace, last) : last?.());
      statements.commit();
      if (!isEmpty) state.revision = this.revision.next(true);
      const { revision } = state;
      return {
        changed: !isEmpty,
        inserted: added.length,
        deleted: removed.length,
        added: gained?.added.size ?? layers.inferred.added.size + layers.moved.added.size,
        removed: gained?.removed.size ?? layers.inferred.removed.size + layers.moved.removed.size,
        ...completenessOf([
          ...(statements.notes.waiting && statements.notes.readingWarnings.length > 0 ? revision.readingWarnings : []),
          ...(home?.warnings ?? []),
          ...revision.warnings,
          ...(passing ?? []),
        ]),
      };
    } catch (error) {
      statements.rollBack();
      if (this.hasReasoned) incremental.forget();
      throw error;
    } finally {
      [this.reasoned, this.revision, this.hasReasoned] = [NO_ROWS, state.revision, false];
    }
  }

  /** Does ahead of time what the first change would have to do. */
  async warmUp(pace: Pace): Promise<void> {
    const { statements } = this.revision;
    if (!this.isCurrent || !(await this.incremental.follow(statements, NO_ROWS, pace))) return;
    for (const set of [...Object.values(statements.layers), statements.additions]) set?.makeIndexes();
  }

  /** Whether the inferences are those that this version would give, but for what this transaction has done since. */
  private get isCurrent(): boolean {
    return this.revision.stored?.version === (this.state.home?.version ?? '');
  }

  /** Gives up the memory of what was deleted, once that is much. */
  private compact(): void {
    const { statements, options } = this.state.revision;
    if (!statements.isWasteful()) return;
    this.state.revision = Revision.of(statements.compacted(), options);
    this.incremental.forget();
  }

  private leaveWaiting(): void {
    const { statements } = this.revision;
    statements.notes = { ...statements.notes, waiting: true };
    this.hasReasoned = true;
    this.incremental.forget();
    this.revision = this.revision.next(false);
  }

  /** Brings the inferences in line with the asserted statements. */
  private async reason(pace: Pace): Promise<Revision> {
    const { incremental, isCurrent } = this;
    const { statements, settings, options } = this.revision;
    const all = statements.asserted.changes();
    const step = between(this.reasoned, all);
    const isChanged = step.added.length + step.removed.length > 0;
    if (!isCurrent || isChanged) {
      demand(
        options.plugins || settings.plugins.length === 0,
        `the store was materialized with the plugins ${settings.plugins.join(', ')}; give them, or plugins: [] to do without`,
      );
      this.hasReasoned = true;
      this.reasoned = all;
      const isFollowed = isCurrent && (await incremental.follow(statements, step, pace));
      if (isChanged) this.revision = this.revision.next(false);
      if (!isFollowed) await this.reasonAfresh(isChanged, pace);
    }
    await this.revision.inferredView(pace);
    return this.revision;
  }

  private async reasonAfresh(isChanged: boolean, pace: Pace): Promise<void> {
    const { revision } = this;
    const { statements, viewpoint, settings } = revision;
    this.incremental.forget();
    const inferences = await revision.inferences(pace).catch((cause: unknown) => {
      const isRefusal = cause instanceof OxowlError && (cause.code === 'inconsistent' || cause.code === 'no-extension');
      throw isRefusal && isChanged
        ? new OxowlError(cause.code, `with this change, ${cause.message}`, { cause })
        : cause;
    });
    for (const layer of LAYERS) if (layer !== 'asserted') statements.layers[layer].replaceWith(inferences[layer]);
    statements.additions?.replaceWith(await additionsOf(await viewpoint.reasoned(pace), pace));
    const sources = new Set(viewpoint.dataset.sources.map(({ name }) => name));
    statements.notes = {
      ...statements.notes,
      readingWarnings: statements.notes.readingWarnings.filter(({ source }) => sources.has(source)),
      waiting: false,
      reasoning: {
        version: this.state.home?.version ?? '',
        settings,
        warnings: completenessOf(viewpoint.warnings).warnings,
        setAside: viewpoint.setAside,
      },
    };
    this.revision = revision.next(true);
  }
}
