import { Pace } from '../../base/pace.js';
import { pause } from '../../base/waiting.js';
import type { SparqlClient } from '../client.js';
import { PATIENCE } from '../endpoint.js';
import { RDF_VALUE, sparqlString } from '../sparql-text.js';

/** A holder that misses this many beats is taken for dead. */
const MISSED_BEATS = 10;

/**
 * Lets one run at a time publish to a graph. SPARQL has no locks, so a run puts a claim into a graph, and holds the
 * lock if it then finds itself alone there. It counts up in its claim while it lives. No clocks are compared.
 */
export class Lock {
  private readonly claim: string;
  private readonly released = new AbortController();
  private beating: Promise<void> | undefined;

  constructor(
    private readonly client: SparqlClient,
    private readonly graph: string,
    run: string,
  ) {
    this.claim = `${graph}.${run}`;
  }

  /** Waits for as long as another run shows signs of life. */
  async acquire(pace: Pace): Promise<void> {
    const { client, graph, claim } = this;
    for (let missed = 0, before = ''; ; ) {
      const claims = await this.claims(pace);
      const state = String(claims);
      [missed, before] = [state === before ? missed + 1 : 0, state];
      if (claims.length > 0 && missed >= MISSED_BEATS) await this.evict(claims, pace);
      if (claims.length === 0 || missed >= MISSED_BEATS) {
        await client.update(`INSERT DATA { GRAPH <${graph}> { <${claim}> ${RDF_VALUE} "0" } }`, pace);
        const rivals = await this.claims(pace);
        if (rivals.length === 0)
          throw client.error(
            'an update was accepted, but queries do not see it. Are the addresses for queries and updates those of one store?',
          );
        if (rivals.every(([rival]) => rival === claim)) break;
      }
      // This is an update also where there is no claim: a store that holds up the other's beats holds up the count too.
      await this.withdraw(pace);
      pace.report('waiting for another run that publishes to this graph', 0);
      await pause(PATIENCE.beatMilliseconds * (0.75 + Math.random() / 2), pace);
    }
    this.beating = this.beat();
  }

  /** Throws if another run took this one for dead. */
  async check(pace: Pace): Promise<void> {
    if (!(await this.claims(pace)).some(([claim]) => claim === this.claim)) {
      throw this.client.error('another run has taken over publishing to this graph', 'locked');
    }
  }

  async release(pace: Pace): Promise<void> {
    this.released.abort();
    await this.beating;
    await this.withdraw(pace);
  }

  /** Takes back the claim, if there is one. */
  withdraw(pace: Pace): Promise<void> {
    return this.client.update(`DELETE WHERE { GRAPH <${this.graph}> { <${this.claim}> ${RDF_VALUE} ?beat } }`, pace);
  }

  private async claims(pace: Pace): Promise<string[][]> {
    const rows = await this.client.select(
      `SELECT ?run ?beat { GRAPH <${this.graph}> { ?run ${RDF_VALUE} ?beat } }`,
      ['run', 'beat'],
      pace,
    );
    return rows.map(({ run, beat }) => [String(run?.value), String(beat?.value)]).sort();
  }

  /** Only these claims go, not that of a run that was quicker to take over. */
  private evict(claims: readonly string[][], pace: Pace): Promise<void> {
    const quad = `GRAPH <${this.graph}> { ?run ${RDF_VALUE} ?beat }`;
    const names = claims.map(([claim]) => sparqlString(claim)).join(', ');
    return this.client.update(`DELETE { ${quad} } WHERE { ${quad} FILTER (STR(?run) IN (${names})) }`, pace);
  }

  private async beat(): Promise<void> {
    const { client, released } = this;
    const pace = new Pace({ signal: released.signal });
    const quad = (beat: string): string => `GRAPH <${this.graph}> { <${this.claim}> ${RDF_VALUE} ${beat} }`;
    for (let beat = 1; !released.signal.aborted; beat++) {
      try {
        await pause(PATIENCE.beatMilliseconds, pace);
        // A claim that is gone stays gone.
        await client.update(
          `DELETE { ${quad('?beat')} } INSERT { ${quad(`"${beat}"`)} } WHERE { ${quad('?beat')} }`,
          pace,
        );
      } catch {
        // The run itself finds out if the store is gone, and `check` if the lock is.
      }
    }
  }
}
