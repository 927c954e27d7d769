import type * as RDF from '@rdfjs/types';
import type { Pace } from '../base/pace.js';
import { DEFAULTS_GRAPH_IRI } from '../rdf/vocabulary.js';
import type { QueryEngine } from '../sparql/query-engine.js';
import { type QueryDataset, QueryText } from '../sparql/query-text.js';
import type { QueryResult } from '../sparql/results.js';
import { type Pattern, QuadMatcher } from '../store/quad-matcher.js';
import { answer } from './answering.js';
import type { Aside } from './call-queue.js';
import { checkGraphIri, demand, type Input, type QueryOptions, type UpdateOptions } from './options.js';
import type { Outlook } from './outlook.js';
import { prefixesOf } from './questions.js';
import type { Viewpoint } from './viewpoint.js';

/** As in the SPARQL protocol, graphs of one kind leave none of the other. */
export function datasetOf({ defaultGraphs = [], namedGraphs = [] }: UpdateOptions): QueryDataset | undefined {
  demand(
    Array.isArray(defaultGraphs) && Array.isArray(namedGraphs),
    'defaultGraphs and namedGraphs must be arrays of IRIs',
  );
  const all = [...defaultGraphs, ...namedGraphs];
  for (const graph of all) checkGraphIri(graph);
  return all.length > 0 ? { default: defaultGraphs, named: namedGraphs } : undefined;
}

/** Answers queries and finds quads. */
export class Querying {
  private matchers = {
    revision: 0,
    all: undefined as QuadMatcher | undefined,
    asserted: undefined as QuadMatcher | undefined,
  };

  constructor(
    private readonly outlook: Outlook,
    private readonly input: Pick<Input, 'base' | 'allowHosts'>,
  ) {}

  /** `release` is called once the answer no longer depends on what happens to the knowledge base. */
  async answer(
    query: string,
    options: QueryOptions,
    graphs: QueryDataset | undefined,
    pace: Pace,
    release?: () => void,
    stepAside?: Aside,
  ): Promise<QueryResult> {
    const { outlook } = this;
    const { name = 'query', infer = true, maxRows, signal, timeout } = options;
    demand(typeof query === 'string', 'the query must be a string');
    demand(maxRows === undefined || maxRows >= 0, 'maxRows must be a number');
    const text = new QueryText(query, name, this.input.base, prefixesOf(outlook.knowledge));
    const engine = (): QueryEngine => (infer ? outlook.engine : outlook.assertedEngine);
    const interruptible = signal !== undefined || timeout !== undefined;
    const evaluate = (each: QueryText, isLast: boolean): Promise<QueryResult> =>
      engine().run(each, { interruptible, dataset: graphs, ...(isLast && { maxRows, release }) }, pace);
    const { plugins } = outlook.knowledge.options;
    const [defaultGraphs, namedGraphs] = [graphs?.default, graphs?.named];
    const viewpoint = (): Viewpoint => outlook.viewpoint;
    const aside = async (work: () => Promise<void>): Promise<boolean> => {
      const { revision } = outlook.knowledge;
      await (stepAside ? stepAside(work) : work());
      return outlook.knowledge.revision !== revision;
    };
    return answer(
      text,
      { evaluate, viewpoint, aside, infer, defaultGraphs, namedGraphs, plugins, allowHosts: this.input.allowHosts },
      pace,
    );
  }

  async match(pattern: Pattern, infer: boolean, pace: Pace): Promise<Iterable<RDF.Quad>> {
    const { outlook } = this;
    const { revision, terms } = outlook.knowledge;
    if (this.matchers.revision !== revision) this.matchers = { revision, all: undefined, asserted: undefined };
    const { matchers } = this;
    if (!infer) {
      matchers.asserted ??= new QuadMatcher(terms, [outlook.assertedQuads()]);
      return matchers.asserted.match(pattern);
    }
    const contents = await outlook.contents(pace);
    const graph = pattern[3];
    if (graph?.termType === 'NamedNode' && graph.value === DEFAULTS_GRAPH_IRI) {
      return new QuadMatcher(terms, [await contents.defaultsGraph(pace)]).match(pattern.slice(0, 3));
    }
    matchers.all ??= new QuadMatcher(terms, [
      ...(await contents.defaultGraph(pace)),
      ...(await contents.namedGraphs(pace)),
    ]);
    return matchers.all.match(pattern);
  }
}
