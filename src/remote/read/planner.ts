import type { OwnGraphs } from '../own-graphs.js';
import { HAS_BLANK, sparqlString } from '../sparql-text.js';
import { isSystemGraph } from '../virtuoso.js';
import { census, EVERY_QUAD, isWritable, type Tally, total } from './census.js';
import type { Pager } from './pages.js';

/** A larger graph is read one predicate at a time, since a store must skip all that comes before a page. */
const PORTION_ROWS = 50_000;
const GRAPHS_PER_QUERY = 200;

/**
 * Statements that one query reads. Its pattern binds `?s`, `?o`, and `?p` and `?g` unless they are given or the graph
 * is unnamed.
 */
export interface Portion {
  readonly pattern: string;
  readonly count: number;
  readonly graph?: string;
  readonly predicate?: string;
  /** Whether it has statements of the default graph, which a union of graphs may repeat. */
  readonly hasDefault?: boolean;
  /** The one portion with blank nodes. Labels may hold for one response only, and graphs may share a node. */
  readonly hasBlanks?: boolean;
}

/** What there is to read. */
export interface ReadingPlan {
  /** They share no statement. */
  readonly portions: readonly Portion[];
  readonly graphs: readonly string[];
  /** Absent if nothing is read from the default graph. */
  readonly defaultGraph?: DefaultGraph;
}

/** Which named graphs the store's default graph shows besides its own statements. */
export type DefaultGraph = 'apart' | 'with own graphs' | 'union';

/** A pattern for a triple that is in the default graph by its own right. */
export function inDefaultGraph(triple: string, kind: DefaultGraph, own: OwnGraphs): string {
  if (kind === 'apart') return `${triple} .`;
  return `${triple} FILTER NOT EXISTS { GRAPH ?named { ${triple} } ${kind === 'union' ? '' : `FILTER ${own.test('?named')}`} }`;
}

const among = (graphs: readonly Pick<Tally, 'iri'>[]): string =>
  `VALUES ?g { ${graphs.map(({ iri }) => `<${iri}>`).join(' ')} } ${EVERY_QUAD}`;

/** Finds the graphs to read, and cuts them into counted portions. */
export class Planner {
  constructor(
    private readonly pager: Pager,
    private readonly own: OwnGraphs,
    private readonly isVirtuoso: boolean,
    /** The graphs that the user chose. */
    private readonly chosen: readonly string[] | undefined,
  ) {}

  async plan(): Promise<ReadingPlan> {
    const { chosen, pager } = this;
    const named = chosen?.filter((iri) => iri !== 'default').map((iri) => ({ iri }));
    const scope = named && named.length === chosen?.length ? among(named) : EVERY_QUAD;
    const all = await census(pager, scope, 'g');
    const graphs = all.filter((graph) => this.isWanted(graph));
    const blanks = graphs.length > 0 ? await census(pager, `${scope} FILTER (${HAS_BLANK} || isBlank(?g))`, 'g') : [];
    const blankCounts = new Map(blanks.map(({ iri, count }) => [iri, count]));
    const ground = graphs.map(({ iri, count }) => ({ iri, count: count - (blankCounts.get(iri) ?? 0) }));
    const withBlanks = blanks.filter((graph) => this.isWanted(graph));
    const portions = await this.groundPortions(ground, withBlanks.length > 0);
    const blankParts: Portion[] = withBlanks.length > 0 ? [this.blankPart(withBlanks, blanks)] : [];

    const defaultGraph = await this.defaultGraph(all);
    const unnamed = defaultGraph && (await this.defaultParts(defaultGraph));
    if (unnamed?.ground.count) portions.push(...(await this.byPredicate(unnamed.ground)));
    if (unnamed?.blank.count) blankParts.push(unnamed.blank);
    const hasDefault = unnamed !== undefined && total([unnamed.ground, unnamed.blank]) > 0;
    if (blankParts.length > 0) {
      const pattern = blankParts.map((part) => `{ ${part.pattern} }`).join(' UNION ');
      portions.push({ pattern, count: total(blankParts), hasDefault: blankParts.at(-1)?.hasDefault, hasBlanks: true });
    }

    const names = graphs.flatMap(({ iri }) => iri ?? []);
    const missing = chosen?.find((iri) => (iri === 'default' ? !hasDefault : !names.includes(iri)));
    if (missing !== undefined) {
      const graph = missing === 'default' ? 'outside its named graphs' : `in the graph <${missing}>`;
      throw pager.client.error(`the store has no statements ${graph}`, 'usage');
    }
    return { portions, graphs: names, defaultGraph: hasDefault ? defaultGraph : undefined };
  }

  private isWanted({ iri }: Tally): boolean {
    if (this.chosen) return iri !== undefined && iri !== 'default' && this.chosen.includes(iri);
    return iri === undefined || !(this.own.includes(iri) || (this.isVirtuoso && isSystemGraph(iri)));
  }

  /** Small graphs share a portion. */
  private async groundPortions(graphs: readonly Tally[], hasBlanks: boolean): Promise<Portion[]> {
    const filter = hasBlanks ? ` FILTER (!(${HAS_BLANK}))` : '';
    const portions: Portion[] = [];
    const bundles: Tally[][] = [];
    for (const graph of graphs) {
      const { iri, count } = graph;
      if (iri === undefined || count <= 0) continue;
      if (!isWritable(graph))
        portions.push({ pattern: `${EVERY_QUAD} FILTER (STR(?g) = ${sparqlString(iri)})${filter}`, count });
      else if (count > PORTION_ROWS)
        portions.push(
          ...(await this.byPredicate({ pattern: `GRAPH <${iri}> { ?s ?p ?o }${filter}`, count, graph: iri })),
        );
      else {
        const bundle = bundles.at(-1);
        if (bundle && bundle.length < GRAPHS_PER_QUERY && total(bundle) + count <= PORTION_ROWS) bundle.push(graph);
        else bundles.push([graph]);
      }
    }
    return [...portions, ...bundles.map((bundle) => ({ pattern: among(bundle) + filter, count: total(bundle) }))];
  }

  private async byPredicate(portion: Portion): Promise<Portion[]> {
    if (portion.count <= PORTION_ROWS) return [portion];
    const quads = portion.hasDefault ? `{ SELECT DISTINCT ?s ?p ?o { ${portion.pattern} } }` : portion.pattern;
    const predicates = await census(this.pager, quads, 'p');
    if (total(predicates) !== portion.count || !predicates.every(isWritable)) return [portion];
    // No IRI has a space, so this finds nothing but the triple pattern.
    const withPredicate = (iri?: string): string => portion.pattern.replaceAll('?s ?p ?o', () => `?s <${iri}> ?o`);
    return predicates.map(({ iri, count }) => ({ ...portion, pattern: withPredicate(iri), count, predicate: iri }));
  }

  private blankPart(wanted: readonly Tally[], all: readonly Tally[]): Portion {
    const others = all.filter((graph) => graph.iri !== undefined && !this.isWanted(graph));
    const names = others.map(({ iri }) => sparqlString(iri as string)).join(', ');
    const test = wanted.some(({ iri }) => iri === undefined) ? 'isBlank(?g) ||' : 'isIRI(?g) &&';
    const canList = wanted.every(isWritable) && (this.chosen || wanted.length <= GRAPHS_PER_QUERY);
    const scope = canList ? among(wanted) : `${EVERY_QUAD} FILTER (${test} STR(?g) NOT IN (${names || '""'}))`;
    return { pattern: `${scope} FILTER (${HAS_BLANK} || isBlank(?g))`, count: total(wanted) };
  }

  /**
   * No query tells whether the default graph is a union. It counts as one if it has all triples of the named graphs.
   */
  private async defaultGraph(graphs: readonly Tally[]): Promise<DefaultGraph | undefined> {
    if (this.isVirtuoso || this.chosen?.includes('default') === false) return undefined;
    const shows = async (scope: string): Promise<boolean> =>
      !(await this.pager.client.exists(`${scope} FILTER NOT EXISTS { ?s ?p ?o }`, this.pager.pace));
    if (graphs.length > 0 && (await shows(EVERY_QUAD))) return 'union';
    // As in oxowl's own server, whose default graph has the inferences but not the contexts.
    const own = graphs.filter((graph) => isWritable(graph) && this.own.includes(graph.iri));
    return own.length > 0 && (await shows(among(own))) ? 'with own graphs' : 'apart';
  }

  private async defaultParts(kind: DefaultGraph): Promise<{ ground: Portion; blank: Portion }> {
    const part = async (filter: string): Promise<Portion> => {
      const pattern = `${inDefaultGraph('?s ?p ?o', kind, this.own)} FILTER (${filter})`;
      const count = await this.pager.client.count(`{ SELECT DISTINCT ?s ?p ?o { ${pattern} } }`, this.pager.pace);
      return { pattern, count, hasDefault: true };
    };
    return { ground: await part(`!(${HAS_BLANK})`), blank: await part(HAS_BLANK) };
  }
}
