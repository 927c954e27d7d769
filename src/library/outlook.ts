import type * as RDF from '@rdfjs/types';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { QuadTable } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';
import { QueryEngine } from '../sparql/query-engine.js';
import type { Contents } from '../store/contents.js';
import { HeldContents } from '../store/held-contents.js';
import { Holdings } from '../store/holdings.js';
import { distinct } from '../store/statements.js';
import { completenessOf, type InputStatement, type Materialization } from './answers.js';
import type { Knowledge } from './knowledge.js';
import { take } from './loading.js';
import { demand, type MaterializeOptions } from './options.js';
import type { Viewpoint } from './viewpoint.js';

/** Knowledge as a whole or as one context sees it, through all its changes. It reasons only where it must. */
export class Outlook {
  readonly engine: QueryEngine;
  readonly assertedEngine: QueryEngine;
  private focused: { readonly whole: Viewpoint; readonly viewpoint: Viewpoint; own?: HeldContents } | undefined;

  constructor(
    readonly knowledge: Knowledge,
    readonly context?: RDF.Term,
  ) {
    this.engine = context ? new QueryEngine((pace) => this.contents(pace)) : knowledge.engine;
    this.assertedEngine = context ? new QueryEngine(async () => this.asserted) : knowledge.assertedEngine;
  }

  get viewpoint(): Viewpoint {
    const whole = this.knowledge.viewpoint;
    if (!this.context) return whole;
    if (this.focused?.whole !== whole)
      this.focused = { whole, viewpoint: whole.focusOn(whole.dataset.terms.intern(this.context)) };
    return this.focused.viewpoint;
  }

  get size(): number {
    return this.context ? this.viewpoint.dataset.quads.size : this.knowledge.size;
  }

  get warnings(): readonly Warning[] {
    return (this.context ? this.viewpoint : this.knowledge).warnings;
  }

  get setAside(): readonly InputStatement[] {
    return (this.context ? this.viewpoint : this.knowledge).setAside;
  }

  get contexts(): TermId[] {
    return this.context ? [] : this.knowledge.contexts;
  }

  contents(pace: Pace): Promise<Contents> {
    return this.context ? this.viewpoint.graphs(pace) : this.knowledge.contents(pace);
  }

  /** Each asserted statement once, in its graph and as it was written. */
  assertedQuads(): QuadTable {
    return this.asserted.asserted();
  }

  /** What to write: the asserted statements if all are wanted, and last the inferred ones. */
  async output({ all, onlyDefaults }: MaterializeOptions, as: 'quads' | 'triples', pace: Pace): Promise<QuadTable[]> {
    demand(!(all && onlyDefaults), 'all and onlyDefaults exclude each other');
    const contents = await this.contents(pace);
    const mixesContexts = as === 'triples' && this.contexts.length > 0;
    if (!(contents instanceof HeldContents) || onlyDefaults || mixesContexts || (contents.isRenamed && !all)) {
      return (await this.viewpoint.graphs(pace)).output(all ? 'all' : onlyDefaults ? 'defaults' : 'inferred', as, pace);
    }
    return [...(all ? [await distinct(contents.asserted(), as, contents.terms.size, pace)] : []), contents.inferred()];
  }

  /** `tables` are those of `output`. */
  report(tables: readonly QuadTable[], more: readonly Warning[] = []): Materialization {
    const counts = { asserted: this.size, inferred: tables[tables.length - 1].size };
    const setAside = this.knowledge.settings.keepGoing && { setAside: this.setAside };
    return { ...counts, ...setAside, ...completenessOf([...this.warnings, ...more]) };
  }

  private get asserted(): HeldContents {
    if (!this.context) return this.knowledge.held.asserted;
    const { dataset } = this.viewpoint;
    const focused = this.focused as NonNullable<Outlook['focused']>;
    if (!focused.own) {
      const holdings = new Holdings(dataset.terms);
      take(holdings, { dataset, warnings: [] });
      focused.own = new HeldContents(holdings);
    }
    return focused.own;
  }
}
