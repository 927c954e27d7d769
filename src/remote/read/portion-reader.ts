import type { Dictionary } from '../../rdf/dictionary.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import { QuadSet } from '../../statements/quad-set.js';
import { internResult, type JsonSolution, type ResultTerm } from '../results.js';
import { EXACT_COLUMNS, exactObject, isRounded, NODE_ID } from '../virtuoso.js';
import { Mismatch, type Pager, type PageSink } from './pages.js';
import type { Portion } from './planner.js';

/** The statements with blank nodes come in one response if they can. */
const BLANK_PAGE_ROWS = 1_000_000;

/** Thrown to read a portion again, with all the digits. */
class Rounded extends Error {}

/** Turns the pages of one portion into rows. */
export class PortionReader implements PageSink {
  private rows = new QuadSet();
  private isExact = false;
  /** The least label in the first solution of each page. */
  private firstLabels: string[] = [];

  /** `prefix` goes before the labels of blank nodes. `report` hears how many rows there are. */
  constructor(
    private readonly pager: Pager,
    private readonly portion: Portion,
    private readonly terms: Dictionary,
    private readonly prefix: string,
    private readonly isVirtuoso: boolean,
    private readonly report: (rows: number) => void,
  ) {}

  async read(): Promise<QuadTable> {
    const { pattern, count, graph, predicate, hasDefault, hasBlanks } = this.portion;
    const mayHaveGraph = graph === undefined && (hasBlanks || !hasDefault);
    try {
      await this.pager.read(
        {
          variables: ['s', ...(predicate ? [] : ['p']), 'o', ...(mayHaveGraph && !hasDefault ? ['g'] : [])],
          columns: this.isExact ? EXACT_COLUMNS : mayHaveGraph && hasDefault ? '?g' : '',
          where: `{ ${pattern} }`,
          isDistinct: hasDefault,
          count,
          pageRows: hasBlanks ? BLANK_PAGE_ROWS : undefined,
        },
        this,
      );
    } catch (error) {
      if (error instanceof Rounded) return this.read();
      if (!(error instanceof Mismatch && this.hasDoubtfulLabels)) throw error;
      throw new Mismatch(this.labelFault);
    }
    // Labels that are counted anew in each response can fit together by chance, but then every page starts alike.
    if (this.hasDoubtfulLabels && new Set(this.firstLabels).size === 1) throw new Mismatch(this.labelFault);
    return this.rows.table;
  }

  restart(): void {
    [this.rows, this.firstLabels] = [new QuadSet(), []];
  }

  async take(page: readonly JsonSolution[]): Promise<number> {
    const { portion, terms, rows, pager } = this;
    if (this.isVirtuoso && !this.isExact && page.some(({ o }) => isRounded(o))) {
      this.isExact = true;
      throw new Rounded();
    }
    const labels = ['s', 'o', 'g'].flatMap((name) => (page[0][name]?.type === 'bnode' ? page[0][name].value : []));
    const overlap = this.firstLabels.length > 0 ? 1 : 0;
    this.firstLabels.push(labels.sort()[0]);
    // Elsewhere, a blank node can only be inside a triple term, and nothing vouches for its label.
    const prefix = portion.hasBlanks ? this.prefix : `${terms.blankScope()}_`;
    const intern = (term: ResultTerm | undefined): TermId => internResult(terms, term as ResultTerm, prefix);
    const predicate = portion.predicate === undefined ? undefined : terms.iri(portion.predicate);
    const graph = portion.graph === undefined ? DEFAULT_GRAPH : terms.iri(portion.graph);
    // The twin of the last row may be on this page.
    const firstNew = rows.size - overlap;
    let count = 0;
    for (const solution of page.slice(overlap)) {
      const { s, p, g } = solution;
      const row = rows.add(intern(s), predicate ?? intern(p), intern(exactObject(solution)), g ? intern(g) : graph);
      if (row >= firstNew) count++;
      if (pager.pace.due(16)) await pager.pace.breathe();
    }
    this.report(rows.size);
    return count;
  }

  private get hasDoubtfulLabels(): boolean {
    return Boolean(this.portion.hasBlanks) && this.firstLabels.length > 1 && !this.firstLabels[0]?.startsWith(NODE_ID);
  }

  private get labelFault(): string {
    return (
      `its ${this.portion.count} statements with blank nodes do not come in one response, and the labels of one response ` +
      'do not hold in the next. Raise its limit on results, or give those graphs as files'
    );
  }
}
