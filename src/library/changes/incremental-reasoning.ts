import type { Pace } from '../../base/pace.js';
import type { Ontology } from '../../owl/ontology.js';
import { PlainData } from '../../owl/plain-data.js';
import { readNetwork } from '../../owl/read-network.js';
import { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { LiveClosure } from '../../statements/closure/live-closure.js';
import { tableOf } from '../../statements/quad-set.js';
import type { Statements } from '../../statements/statements.js';
import { selectRows } from '../../statements/tables.js';
import type { ReasoningOptions } from '../options.js';
import { readOptionsOf } from '../reasoning.js';

/** Finding out that an input must be reasoned as a whole costs as much as doing so. It is not asked again so soon. */
const CHANGES_BETWEEN_ATTEMPTS = 8;

/** Rows of the asserted layer. */
export interface RowChange {
  readonly added: readonly Row[];
  readonly removed: readonly Row[];
}

/** Reasons about a change by itself, where that gives the same as reasoning afresh. */
export class IncrementalReasoning {
  private known: { readonly ontology: Ontology; readonly data: PlainData; closure?: LiveClosure } | undefined;
  private pause = 0;

  constructor(private readonly options: ReasoningOptions) {}

  /** To be called when the statements change in any other way than through `follow`. */
  forget(): void {
    this.known = undefined;
  }

  /** The statements' inferences are those from before the change. Returns whether they are now those after it. */
  async follow(statements: Statements, change: RowChange, pace: Pace): Promise<boolean> {
    const { options } = this;
    const { asserted, layers, notes } = statements;
    const isSmall = change.added.length + change.removed.length <= 1000 + asserted.size / 10;
    const isSimple =
      !options.plugins?.length &&
      !options.uniqueNames &&
      layers.contexts.size === 0 &&
      !notes.reasoning?.setAside.length;
    let { known } = this;
    this.forget();
    if (!isSmall || !isSimple || this.pause-- > 0) return false;
    known ??= this.readBefore(statements, change);
    const difference = {
      added: tableOf(asserted.table, change.added),
      removed: tableOf(asserted.table, change.removed),
    };
    const roles = known.data.admit(difference.added, difference.removed);
    if (!roles) return false;
    const { ontology, data } = known;
    if (!ontology.defaults?.length) known.closure ??= await LiveClosure.of(ontology, data, options, pace);
    if (!known.closure) this.pause = CHANGES_BETWEEN_ATTEMPTS;
    if (!(await known.closure?.follow(statements, difference, roles, pace))) return false;
    this.known = known;
    return true;
  }

  private readBefore({ terms, asserted }: Statements, change: RowChange): NonNullable<IncrementalReasoning['known']> {
    const flips = new Uint8Array(asserted.table.size);
    for (const row of [...change.added, ...change.removed]) flips[row] = 1;
    const dataset = new Dataset(terms);
    dataset.beginSource('the store');
    dataset.quads.addAll(selectRows(asserted.table, (row) => asserted.isPresent(row) !== (flips[row] === 1)));
    const ontology = readNetwork(dataset, readOptionsOf(this.options)).rest;
    return { ontology, data: new PlainData(ontology) };
  }
}
