import type * as RDF from '@rdfjs/types';
import { IntList } from '../base/int-list.js';
import type { Pace } from '../base/pace.js';
import { TSV } from '../oxigraph/oxigraph-store.js';
import { linesOf } from '../oxigraph/oxigraph-terms.js';
import type { Request, Slice } from '../oxigraph/slices.js';
import { Spellings } from '../oxigraph/spellings.js';
import { variable } from '../rdf/data-factory.js';
import { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH, TermKind } from '../rdf/term-id.js';
import type { View } from '../statements/view.js';
import { readGraph, readRows } from './read-results.js';
import type { GraphResult, Solution } from './results.js';
import { forOxigraph } from './rewrite/for-oxigraph.js';
import { NEVER } from './rewrite/paths.js';
import { rewrite } from './rewrite/rewrite.js';
import { withCounts } from './slice/counts.js';
import { kindTestOf } from './slice/filters.js';
import { GroupPart } from './slice/parts.js';
import { type Seeds, type SliceInput, Slicing, TooLarge } from './slice/slicing.js';
import { TermSet } from './slice/term-set.js';
import { groupText, selectText, triplesText } from './syntax/print.js';
import {
  bgp,
  columnsOf,
  type Expression,
  filter,
  freshVariables,
  group,
  type Pattern,
  type Select,
  select,
  type Triple,
  table,
} from './syntax/tree.js';

/** Oxigraph loads this many statements in about a hundredth of a second. */
const SMALL_SLICE = 4000;
/** A subquery with a LIMIT up to this is answered first, so that its rows narrow the rest. */
const MOST_ROWS_AHEAD = 10_000;
/** The seeds of a LIMIT are taken in rounds, each so many times as large as the last. */
const FIRST_SEEDS = 32;
const SEED_GROWTH = 6;
const MOST_SEEDS = 200_000;
const VALUES_PER_TEST = 50_000;

const NO_STATEMENTS = new Int32Array(0);
const N_TRIPLES = 'application/n-triples';

export interface EvaluationOptions {
  readonly view: View;
  /** Runs a query on a store that holds its slice. */
  readonly oxigraph: (request: Request) => Promise<string>;
  readonly base: string | undefined;
  readonly pace: Pace;
  readonly small?: number;
}

/** Has Oxigraph answer queries on one view, and hands it only the statements that each can touch. */
export class Evaluation implements SliceInput {
  readonly view: View;
  readonly pace: Pace;
  readonly small: number;
  private readonly fresh = freshVariables('n');

  constructor(private readonly options: EvaluationOptions) {
    ({ view: this.view, pace: this.pace, small: this.small = SMALL_SLICE } = options);
  }

  async select(query: Select, maxRows = Infinity): Promise<Solution[]> {
    return readRows(await this.solve(rewrite(query, this.view), maxRows), columnsOf(query), maxRows, this.pace);
  }

  async construct(template: readonly Triple[], query: Select, maxRows = Infinity): Promise<GraphResult> {
    const { query: sliced, placements } = await this.slice(select(columnsOf(query), [rewrite(query, this.view)]));
    const write = ({ where }: Select): string => `CONSTRUCT { ${triplesText(template)} } ${groupText(where)}`;
    return readGraph(await this.ask(sliced, placements, write, N_TRIPLES), maxRows, this.pace);
  }

  /** The triples about some terms, and about the blank nodes that those lead to. */
  async describe(subjects: readonly RDF.Term[], maxRows = Infinity): Promise<GraphResult> {
    const { view } = this;
    const slicing = new Slicing(this, []);
    const entries = new IntList();
    // A set also visits what is added to it on the way.
    const nodes = new Set(subjects.flatMap((term) => view.terms.find(term) ?? []));
    const asked = Array.from(nodes, (node) => [view.terms.term(node)]);
    for (const node of nodes) {
      view.some(node, undefined, undefined, DEFAULT_GRAPH, (entry) => {
        entries.push(entry);
        if (view.terms.kind(view.term(entry, 2)) === TermKind.Blank) nodes.add(view.term(entry, 2));
        return false;
      });
      await slicing.spend(1);
    }
    slicing.take(entries, false);
    const write = ({ where }: Select): string => `DESCRIBE ?node ${groupText(where)}`;
    return readGraph(
      await this.ask(select([], [table(['node'], asked)]), slicing.taken(), write, N_TRIPLES),
      maxRows,
      this.pace,
    );
  }

  async passing(expression: Expression, name: string, values: TermSet): Promise<TermSet> {
    const { view, pace } = this;
    const { terms } = view;
    const passing = new TermSet(terms.size);
    passing.hasUnknown = values.hasUnknown;
    const kindTest = kindTestOf(expression);
    if (kindTest) {
      for (const term of values.terms) if (kindTest(terms.kind(term))) passing.add(term);
      return passing;
    }
    const link = terms.intern(NEVER);
    const query = select(
      [name],
      [bgp([{ subject: NEVER, predicate: NEVER, object: variable(name) }]), filter(expression)],
    );
    const text = selectText(query);
    for (let start = 0; start < values.size; start += VALUES_PER_TEST) {
      const helpers = new QuadTable();
      for (let at = start; at < Math.min(values.size, start + VALUES_PER_TEST); at++)
        helpers.add(link, link, values.terms[at]);
      const tsv = await this.run({ view, placements: NO_STATEMENTS, helpers }, text, TSV);
      const passed = (await readRows(tsv, [name], Infinity, pace)).map((row) => row.get(name) as RDF.Term);
      for (const spellings of await Spellings.of(terms).matching(passed, pace))
        for (const term of spellings) passing.add(term);
    }
    return passing;
  }

  /** The solutions of a rewritten query, as TSV. One more than `maxRows` are enough to tell that there are too many. */
  private async solve(written: Select, maxRows: number): Promise<string> {
    const { query, placements, seeds } = await this.slice(written, true);
    const limit = Math.min(query.limit ?? Infinity, Math.floor(maxRows) + 1);
    const limited = { ...query, limit: limit === Infinity ? undefined : limit };
    return seeds ? this.inRounds(limited, seeds) : this.ask(limited, placements);
  }

  private async slice(
    written: Select,
    mayStopEarly = false,
  ): Promise<{ query: Select; placements: Int32Array; seeds?: Seeds }> {
    try {
      return { query: written, placements: await this.placementsOf(written, this.small) };
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
    const query = await this.shortened(written);
    if (mayStopEarly && query.limit !== undefined && !query.order) {
      const slicing = new Slicing(this, query.where);
      const seeds = await (await GroupPart.of(query.where, slicing)).seeds(new Map());
      if (seeds) return { query, placements: NO_STATEMENTS, seeds };
    }
    return { query, placements: await this.placementsOf(query) };
  }

  private async placementsOf({ where }: Select, budget?: number): Promise<Int32Array> {
    const slicing = new Slicing(this, where, budget);
    const part = await GroupPart.of(where, slicing);
    if (await part.narrow(new Map())) await part.collect();
    return slicing.taken();
  }

  /** The same query, with tables in place of what can be counted on the indexes, and of subqueries with few rows. */
  private async shortened(query: Select): Promise<Select> {
    const most = query.limit !== undefined && !query.order ? MOST_ROWS_AHEAD : Infinity;
    const counted = (await withCounts(query, this, this.fresh, most)) ?? query;
    return { ...counted, where: await this.shortenedMembers(counted.where) };
  }

  /** What stands in LATERAL or in EXISTS depends on each solution, and stays. */
  private async shortenedMembers(patterns: readonly Pattern[]): Promise<Pattern[]> {
    const members: Pattern[] = [];
    for (const pattern of patterns) {
      if (pattern.type !== 'query') {
        const isOpen = 'patterns' in pattern && pattern.type !== 'lateral';
        members.push(isOpen ? { ...pattern, patterns: await this.shortenedMembers(pattern.patterns) } : pattern);
      } else if ((pattern.limit ?? Infinity) <= MOST_ROWS_AHEAD) {
        const columns = columnsOf(pattern);
        const rows = await readRows(await this.solve(pattern, Infinity), columns, Infinity, this.pace);
        members.push(
          table(
            columns,
            rows.map((row) => columns.map((name) => row.get(name))),
          ),
        );
      } else members.push(await this.shortened(pattern));
    }
    return members;
  }

  /**
   * A LIMIT without an order takes any solutions. They are found for a few values of one variable, then for more, until
   * there are enough. The rounds do not depend on the limit, so pages by OFFSET fit together.
   */
  private async inRounds(query: Select, seeds: Seeds): Promise<string> {
    const { limit = Infinity, offset = 0, distinct } = query;
    const wanted = offset + limit;
    const lines: string[] = [];
    const seen = new Set<string>();
    let header = '\n';
    for (
      let done = 0, count = Math.min(FIRST_SEEDS, this.small + 1);
      lines.length < wanted;
      count = Math.min(count * SEED_GROWTH, MOST_SEEDS)
    ) {
      const values = (await seeds.first(done + count)).slice(done);
      if (values.length === 0) break;
      done += values.length;
      const where = [
        table(
          [seeds.variable],
          values.map((term) => [this.view.terms.term(term)]),
        ),
        group(query.where),
      ];
      const round = { ...query, where, offset: undefined, limit: distinct ? wanted : wanted - lines.length };
      const tsv = await this.ask(round, await this.placementsOf(round));
      header = tsv.slice(0, tsv.indexOf('\n') + 1);
      for (const line of linesOf(tsv.slice(header.length)))
        if (!distinct || seen.size < seen.add(line).size) lines.push(`${line}\n`);
      await this.pace.breathe();
    }
    return header + lines.slice(offset, wanted).join('');
  }

  private ask(written: Select, placements: Int32Array, write = selectText, format = TSV): Promise<string> {
    const { view } = this;
    const { query, helpers } = forOxigraph(written, view.terms);
    return this.run({ view, placements, helpers }, write(query), format);
  }

  private run(slice: Slice, text: string, format: string): Promise<string> {
    const { oxigraph, base } = this.options;
    return oxigraph({ slice, text, options: { results_format: format, base_iri: base } });
  }
}
