import type { Pace } from '../../base/pace.js';
import type { SparqlClient } from '../client.js';
import { HAS_BLANK, RDF_VALUE } from '../sparql-text.js';
import { Batches } from './batches.js';
import type { Naming, Sorted } from './sorting.js';
import { connectedGroups, groundLines, type Placements } from './templates.js';

/** Virtuoso's parser gives up between 2,000 and 5,000 triples, and on a template sooner. */
const TRIPLES_PER_UPDATE = 1000;
const TEMPLATE_TRIPLES_PER_UPDATE = 250;
const OPERATIONS_PER_UPDATE = 100;

/** What is to become of one graph. */
export interface Content extends Sorted, Placements {
  readonly graph: string;
}

export interface Staged {
  /** How many triples the store counts. */
  readonly count: number;
  /** Whether the blank nodes were found as they had been read. If not, the triples about them are not there. */
  readonly isPlaced: boolean;
  /** How many triples the store took for others. */
  readonly merged: number;
}

const inGraph = (graph: string, lines: readonly string[]): string => `GRAPH <${graph}> {\n${lines.join('\n')}\n}`;

/** Fills graphs that nobody looks at, and has the store count each kind of triple as it goes in. */
export class Staging {
  private readonly batches: Batches;

  /** `counterGraph` is for counters of what has arrived. */
  constructor(
    private readonly client: SparqlClient,
    private readonly naming: Naming,
    private readonly counterGraph: string,
    private readonly pace: Pace,
    report: (sent: number) => void,
  ) {
    this.batches = new Batches(client, pace, report);
  }

  async fill(graph: string, content: Content): Promise<Staged> {
    const { client, naming, batches, pace } = this;
    const { plain, respelt, fresh, freshRespelt, size: located } = content;
    const data = {
      lines: TRIPLES_PER_UPDATE,
      update: (lines: readonly string[]) => `INSERT DATA { ${inGraph(graph, lines)} }`,
    };
    let count = 0;
    const expectMore = async (least: number, most: number): Promise<void> => {
      if (most === 0) return;
      const found = await client.size(graph, pace);
      if (found < count + least || found > count + most) {
        throw client.error(`the store counts ${found} triples where ${count + most} were sent`);
      }
      count = found;
    };

    await batches.send(groundLines(plain, naming), data);
    await expectMore(plain.size, plain.size);

    const operations = content.placements.map(({ template, patterns }) => [
      `INSERT { ${inGraph(graph, template)} } WHERE { ${patterns.join('\n')} }`,
    ]);
    await batches.send(operations, { lines: OPERATIONS_PER_UPDATE, update: (lines) => lines.join(' ;\n') });
    const isPlaced = located === 0 || (await client.size(graph, pace)) === count + located;
    if (isPlaced) count += located;
    else
      await client.update(
        `DELETE { ${inGraph(graph, ['?s ?p ?o'])} } WHERE { ${inGraph(graph, ['?s ?p ?o'])} FILTER (${HAS_BLANK}) }`,
        pace,
      );

    const sent = count + fresh.size + respelt.size;
    if (fresh.size > 0) await this.sendOnce(graph, connectedGroups(fresh, naming));
    await expectMore(fresh.size - freshRespelt, fresh.size);
    await batches.send(groundLines(respelt, naming), data);
    await expectMore(0, respelt.size);
    return { count, isPlaced, merged: sent - count };
  }

  /**
   * An update that makes blank nodes would make them again if it were repeated. So each moves a counter on, and needs
   * the old value.
   */
  private async sendOnce(graph: string, groups: Iterable<readonly string[]>): Promise<void> {
    const counter = (value: number): string => inGraph(this.counterGraph, [`<${graph}> ${RDF_VALUE} "${value}"`]);
    await this.client.update(`INSERT DATA { ${counter(0)} }`, this.pace);
    const first = this.batches.sent;
    await this.batches.send(groups, {
      lines: TEMPLATE_TRIPLES_PER_UPDATE,
      update: (lines) => {
        const sent = this.batches.sent - first;
        return `DELETE { ${counter(sent)} } INSERT { ${inGraph(graph, lines)} ${counter(sent + lines.length)} } WHERE { ${counter(sent)} }`;
      },
    });
  }
}
