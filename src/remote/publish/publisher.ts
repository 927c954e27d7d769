import { OxowlError } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import { isSameStore } from '../address.js';
import { SparqlClient, StoreFailure } from '../client.js';
import type { Endpoint } from '../endpoint.js';
import { OwnGraphs } from '../own-graphs.js';
import { census, EVERY_QUAD, isWritable } from '../read/census.js';
import { Mismatch, Pager } from '../read/pages.js';
import type { Origin } from '../read/read-endpoint.js';
import { contentsOf, namingOf, stagingWarnings } from './contents.js';
import { Lock } from './lock.js';
import { Staging } from './staging.js';
import { type Replacement, Swap, TornSwap, type Version } from './swap.js';

/** How long a run that has failed may take to tidy up, and how long if the store is out of reach. */
const TIDY_SECONDS = 30;
const HOPELESS_TIDY_SECONDS = 2;
const CENSUSES = 3;

export interface Publication {
  readonly terms: Dictionary;
  /** The triples of each graph, without repeats. Published graphs that are not among them are dropped. */
  readonly graphs: ReadonlyMap<string, QuadTable>;
  /** Whether the asserted statements are among the triples. */
  readonly isWhole: boolean;
  /** Sees what the store will lack, before anything is replaced. It may throw. */
  approve(warnings: readonly Warning[]): void;
}

/** One run that replaces the inferred graphs of an external store, wholly or not at all. */
export class Publisher {
  readonly own: OwnGraphs;
  private readonly client: SparqlClient;
  private readonly lock: Lock;
  private readonly run = Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('');
  /** The graphs to drop at the end. */
  private readonly litter: string[] = [];

  constructor(
    endpoint: Endpoint,
    private readonly origin?: Origin,
  ) {
    this.client = new SparqlClient(endpoint);
    this.own = new OwnGraphs(endpoint.inferredGraph);
    this.lock = new Lock(this.client, this.own.lock, this.run);
  }

  /** Refuses before the long work what would fail, or lose data, after it. It changes nothing. */
  async check(isWhole: boolean, pace: Pace): Promise<void> {
    const { client, origin, own } = this;
    if (origin?.graphs.includes(own.inferred)) {
      throw client.error(
        `the graph <${own.inferred}> was read as input, and would be replaced. Name it as the inferred graph for reading too`,
        'usage',
      );
    }
    if (isWhole && this.home?.defaultGraph) {
      throw client.error(
        'statements of its default graph cannot be published with the inferences: the next run would take them for inferred',
        'usage',
      );
    }
    await client.exists(`GRAPH <${own.lock}> { ?s ?p ?o }`, pace);
    await this.lock.withdraw(pace);
  }

  /** Returns the warnings. */
  async publish(publication: Publication, pace: Pace): Promise<Warning[]> {
    let warnings: Warning[];
    try {
      warnings = await this.replace(publication, pace);
    } catch (error) {
      if (error instanceof TornSwap) this.litter.length = 0;
      const isGone = error instanceof StoreFailure && (error.details.status ?? Infinity) > 500;
      // What stays is dropped by the next run.
      await this.tidy(new Pace({ timeout: isGone ? HOPELESS_TIDY_SECONDS : TIDY_SECONDS })).catch(() => {});
      if (error instanceof TornSwap || !(error instanceof OxowlError) || error.code !== 'io') throw error;
      throw new OxowlError('io', `${error.message}. The inferred graph is as it was`, { cause: error });
    }
    return this.tidy(new Pace()).then(
      () => warnings,
      ({ message }: Error) => [
        ...warnings,
        { code: 'staging-left', message: `the staging graphs stay until the next run: ${message}`, incomplete: false },
      ],
    );
  }

  /** The origin, if it is the store that is published to. */
  private get home(): Origin | undefined {
    return this.origin && isSameStore(this.origin.url, this.client.url) ? this.origin : undefined;
  }

  private async replace({ terms, graphs, isWhole, approve }: Publication, pace: Pace): Promise<Warning[]> {
    const { client, own, lock, home } = this;
    pace.report('publishing', 0);
    const naming = namingOf(terms, home);
    // This comes before the lock, whose beats it would hold up.
    const contents = await contentsOf(graphs, naming, home, own, pace);
    await lock.acquire(pace);

    const size = [...graphs.values()].reduce((sum, triples) => sum + triples.size, 0);
    const report = (sent: number): void => pace.report('publishing', sent, size);
    const staging = new Staging(client, naming, this.scratchGraph('sent'), pace, report);
    const versions = new Map<string, Version>();
    const warnings: Warning[] = [];
    for (const [at, content] of contents.entries()) {
      const graph = this.scratchGraph(`new${at}`);
      const staged = await staging.fill(graph, content).catch(async (error: unknown) => {
        // A run that takes over drops the staging graphs of the one before.
        if (error instanceof OxowlError && error.code === 'io' && !(error instanceof StoreFailure))
          await lock.check(pace);
        throw error;
      });
      versions.set(content.graph, { graph, count: staged.count });
      warnings.push(...stagingWarnings(content, staged, terms, isWhole));
    }
    approve(warnings);

    pace.report('replacing the inferred graph', 0);
    const present = await this.presentGraphs(pace);
    const names = new Set([...versions.keys(), ...[...present.keys()].filter((iri) => own.isPublished(iri))]);
    const replacements = [...names].map(
      (graph, at): Replacement => ({
        graph,
        staged: versions.get(graph) ?? { graph: own.ofRun(this.run, 'none'), count: 0 },
        backup: { graph: this.scratchGraph(`old${at}`), count: present.get(graph) ?? 0 },
      }),
    );
    const swap = new Swap(client, replacements);
    await swap.prepare(pace);
    await lock.check(pace);
    await swap.commit();
    // Only now can the backup of a run that died in its swap be spared.
    this.litter.push(...[...present.keys()].filter((iri) => own.isOfRun(iri)));
    return warnings;
  }

  private async presentGraphs(pace: Pace): Promise<Map<string, number>> {
    for (let tries = 1; ; tries++) {
      try {
        const graphs = await census(new Pager(this.client, pace), EVERY_QUAD, 'g');
        return new Map(graphs.filter(isWritable).map(({ iri, count }) => [iri, count]));
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        if (tries === CENSUSES) throw this.client.error(`the store's graphs could not be listed: ${error.message}`);
      }
    }
  }

  private scratchGraph(part: string): string {
    const graph = this.own.ofRun(this.run, part);
    this.litter.push(graph);
    return graph;
  }

  private async tidy(pace: Pace): Promise<void> {
    try {
      for (const graph of new Set(this.litter)) await this.client.update(`DROP SILENT GRAPH <${graph}>`, pace);
    } finally {
      await this.lock.release(pace);
    }
  }
}
