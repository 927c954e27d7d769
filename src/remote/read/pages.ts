import type { Pace } from '../../base/pace.js';
import type { SparqlClient } from '../client.js';
import type { JsonSolution } from '../results.js';

const PAGE_ROWS = 100_000;
const MIN_PAGE_ROWS = 200;

/** What was read is not exactly what the store counts. The message says how so, as a clause. */
export class Mismatch extends Error {}

/** A query whose solutions are all different. */
export interface Selection {
  readonly variables: readonly string[];
  /** Further columns, which may be unbound. */
  readonly columns?: string;
  /** The group, and what may follow it but for the order. */
  readonly where: string;
  readonly isDistinct?: boolean;
  /** How many solutions the store says that it has. */
  readonly count: number;
  readonly pageRows?: number;
}

export interface PageSink {
  /** Forgets the pages so far. */
  restart(): void;
  /**
   * Takes a page. Each but the first starts with the last solution of the one before. Returns how many solutions no
   * earlier page had, with those that only look alike, as "a" and "a"^^xsd:string do, counted apart.
   */
  take(page: readonly JsonSolution[]): number | Promise<number>;
}

/**
 * Ways to make a store keep one order. Most do unasked, and sorting for each page is slow. Virtuoso pages through a
 * sorted subquery only, and the standard promises nothing but for the last way.
 */
const ORDERINGS: readonly ((select: string, order: string) => string)[] = [
  (select) => select,
  (select, order) => `SELECT * { { ${select} ORDER BY ${order} } }`,
  (select, order) => `${select} ORDER BY ${order}`,
];

/** Reads all the solutions of a query from a store that may send fewer than it is asked for, and not say so. */
export class Pager {
  constructor(
    readonly client: SparqlClient,
    readonly pace: Pace,
  ) {}

  /** Throws a `Mismatch` unless the sink got as many different solutions as the store counted. */
  async read(selection: Selection, sink: PageSink): Promise<void> {
    const { variables, columns = '', where, isDistinct, count } = selection;
    const names = variables.map((name) => `?${name}`).join(' ');
    const select = `SELECT ${isDistinct ? 'DISTINCT ' : ''}${names} ${columns} ${where}`;
    let fault: string | undefined;
    for (const ordered of ORDERINGS) {
      sink.restart();
      fault = await this.readInOrder(ordered(select, names), selection, sink);
      if (fault === undefined) return;
      // No order helps against a change.
      if ((await this.client.count(`{ ${select} }`, this.pace)) !== count) break;
    }
    throw new Mismatch(fault);
  }

  /** Returns what went wrong, if anything. */
  private async readInOrder(query: string, selection: Selection, sink: PageSink): Promise<string | undefined> {
    const { variables, count } = selection;
    let { pageRows = PAGE_ROWS } = selection;
    const keyOf = (solution: JsonSolution | undefined): string =>
      JSON.stringify(variables.map((name) => solution?.[name]));
    let last: JsonSolution | undefined;
    let [received, different] = [0, 0];
    while (received < count) {
      // Pages overlap by one solution. Otherwise a deletion before the offset would make one slip between two pages,
      // and an insertion after it would restore the count.
      const offset = Math.max(0, received - 1);
      const page = await this.client.select(
        (failures) => {
          // The page may be more than the store can send.
          if (failures > 1) pageRows = Math.max(MIN_PAGE_ROWS, Math.floor(Math.min(pageRows, count) / 4));
          return `${query} OFFSET ${offset} LIMIT ${pageRows}`;
        },
        variables,
        this.pace,
      );
      if (offset + page.length <= received) break;
      different += await sink.take(page);
      if (last && keyOf(page[0]) !== keyOf(last)) return 'its pages do not fit together';
      [received, last] = [offset + page.length, page.at(-1)];
    }
    return received === count && different === count
      ? undefined
      : `it counts ${count} rows where it sends ${different}`;
  }
}
