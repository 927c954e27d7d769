import type { Pace } from '../../base/pace.js';
import { MAX_FORM_BYTES, type SparqlClient, StoreFailure } from '../client.js';

/** In a form, with room for what stands around the lines. */
const CHARACTERS_PER_BATCH = MAX_FORM_BYTES * 0.9;

/** How pieces of text become one update. */
export interface Batching {
  /** How many lines one update should have. */
  readonly lines: number;
  update(lines: readonly string[]): string;
}

/** Sends groups of lines in updates of moderate size. A group is never split. */
export class Batches {
  /** How many lines the store has taken. */
  sent = 0;
  /** Falls when the store says that a request is too large. */
  private characters = CHARACTERS_PER_BATCH;

  constructor(
    private readonly client: SparqlClient,
    private readonly pace: Pace,
    private readonly report: (sent: number) => void,
  ) {}

  async send(groups: Iterable<readonly string[]>, batching: Batching): Promise<void> {
    let batch: (readonly string[])[] = [];
    let [lines, characters] = [0, 0];
    for (const group of groups) {
      const length = group.reduce((sum, line) => sum + encodeURIComponent(`${line}\n`).length, 0);
      if (batch.length > 0 && (lines + group.length > batching.lines || characters + length > this.characters)) {
        await this.sendBatch(batch, characters, batching);
        [batch, lines, characters] = [[], 0, 0];
      }
      batch.push(group);
      lines += group.length;
      characters += length;
    }
    if (batch.length > 0) await this.sendBatch(batch, characters, batching);
  }

  private async sendBatch(
    batch: readonly (readonly string[])[],
    characters: number,
    batching: Batching,
  ): Promise<void> {
    const lines = batch.flat();
    try {
      await this.client.update(batching.update(lines), this.pace);
      this.sent += lines.length;
      this.report(this.sent);
    } catch (error) {
      if (!(error instanceof StoreFailure && error.details.status === 413 && batch.length > 1)) throw error;
      this.characters = characters / 2;
      await this.send(batch, batching);
    }
  }
}
