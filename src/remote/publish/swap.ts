import { OxowlError } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import type { SparqlClient } from '../client.js';

/** A graph that holds what another is to hold. With a count of 0 it need not exist. */
export interface Version {
  readonly graph: string;
  readonly count: number;
}

export interface Replacement {
  readonly graph: string;
  readonly staged: Version;
  readonly backup: Version;
}

/** The graphs are neither old nor new, so the backups must stay. */
export class TornSwap extends OxowlError {}

type Side = 'staged' | 'backup';

const copy = ({ graph, count }: Version, target: string): string =>
  count > 0 ? `COPY <${graph}> TO <${target}>` : `DROP SILENT GRAPH <${target}>`;

/**
 * Replaces graphs by their staged versions, in one update. That is a COPY, since a MOVE must not be repeated after a
 * lost response: Virtuoso then moves the empty source over the target. The standard only recommends that an update be
 * atomic, and Virtuoso commits the part before an error, so there are backups.
 */
export class Swap {
  constructor(
    private readonly client: SparqlClient,
    private readonly replacements: readonly Replacement[],
  ) {}

  async prepare(pace: Pace): Promise<void> {
    for (const { graph, staged, backup } of this.replacements) {
      if (backup.count > 0) await this.client.update(`COPY <${graph}> TO <${backup.graph}>`, pace);
      for (const version of [backup, staged]) {
        const count = await this.client.size(version.graph, pace);
        if (count !== version.count)
          throw this.client.error(`the store counts ${count} triples in <${version.graph}>, not ${version.count}`);
      }
    }
  }

  /** It takes no pace: once begun, it is finished or undone. */
  async commit(): Promise<void> {
    const pace = new Pace();
    const failure = await this.apply('staged', pace);
    if (!failure) return;
    const canTell = this.replacements.some(({ staged, backup }) => staged.count !== backup.count);
    const isOld = canTell && (await this.holds('backup', pace).catch(() => false));
    if (isOld || !(await this.apply('backup', pace))) throw failure;
    const backups = this.replacements.filter(({ backup }) => backup.count > 0);
    const advice = backups.map(({ graph, backup }) => ` The old <${graph}> is kept as <${backup.graph}>.`).join('');
    throw new TornSwap(
      'io',
      `${failure.message}. The inferred graph may be old, new or incomplete: publish again.${advice}`,
      { cause: failure },
    );
  }

  /** Returns the failure, if there is one. */
  private async apply(side: Side, pace: Pace): Promise<OxowlError | undefined> {
    try {
      await this.client.update(this.replacements.map((each) => copy(each[side], each.graph)).join(' ;\n'), pace);
      return (await this.holds(side, pace))
        ? undefined
        : this.client.error('the store did not copy all the triples into the inferred graph');
    } catch (error) {
      if (error instanceof OxowlError) return error;
      throw error;
    }
  }

  private async holds(side: Side, pace: Pace): Promise<boolean> {
    for (const each of this.replacements)
      if ((await this.client.size(each.graph, pace)) !== each[side].count) return false;
    return true;
  }
}
