import { setTimeout as sleep } from 'node:timers/promises';
import type { KnowledgeBase } from '../library/knowledge-base.js';
import type { CallOptions } from '../library/options.js';
import type { Log } from './settings.js';

const POLL_MILLISECONDS = 1000;
const LONGEST_PAUSE_MILLISECONDS = 60_000;

export type Opener = (call: CallOptions) => Promise<KnowledgeBase>;

/** The knowledge base that answers now. It is replaced when its store has a newer state, once that is ready to answer. */
export class ServedKnowledgeBase {
  /** Undefined until the first one is ready. */
  current: KnowledgeBase | undefined;
  /** When the data was last opened or updated. */
  changed = new Date();
  /** Whether a newer state of the store could not be opened. */
  isBehind = false;
  private readonly stop = new AbortController();
  private readonly uses = new Set<Promise<unknown>>();
  private first: Promise<KnowledgeBase> | undefined;

  constructor(
    private readonly open: Opener,
    private readonly log: Log,
  ) {}

  async get(): Promise<KnowledgeBase> {
    if (this.current) return this.current;
    this.first ??= this.prepare();
    const kb = await this.first;
    this.first = undefined;
    if (!this.current) this.takeUp(kb);
    return kb;
  }

  /** Runs work on the current knowledge base, which is not closed under it. `get` must have resolved. */
  use<T>(work: (kb: KnowledgeBase) => Promise<T>): Promise<T> {
    const result = work(this.current as KnowledgeBase);
    this.uses.add(result);
    return result.finally(() => this.uses.delete(result));
  }

  /** Looks for newer states of the store until `close`. */
  async follow(): Promise<void> {
    const { signal } = this.stop;
    for (let pause = POLL_MILLISECONDS; !signal.aborted; ) {
      try {
        await sleep(pause, undefined, { signal });
        const old = await this.get();
        if (await old.isStale()) {
          this.takeUp(await this.prepare());
          this.log('took up a new state of the store');
          await Promise.allSettled(this.uses);
          await old.close();
        }
        this.isBehind = false;
        pause = POLL_MILLISECONDS;
      } catch (error) {
        if (signal.aborted) return;
        if (!this.isBehind)
          this.log(`warning: still serving the earlier state of the store: ${(error as Error).message}`);
        this.isBehind = true;
        pause = Math.min(pause * 2, LONGEST_PAUSE_MILLISECONDS);
      }
    }
  }

  /** Gives up opening. What is open stays so until `close`. */
  interrupt(): void {
    this.stop.abort();
  }

  async close(): Promise<void> {
    this.interrupt();
    await Promise.allSettled([this.first, ...this.uses]);
    await this.current?.close();
  }

  private takeUp(kb: KnowledgeBase): void {
    this.current = kb;
    this.changed = new Date();
  }

  private async prepare(): Promise<KnowledgeBase> {
    const call = { signal: this.stop.signal };
    const kb = await this.open(call);
    try {
      // The first query does the reasoning and starts a worker, and no client should have to wait for that.
      await kb.query('ASK {}', call);
      return kb;
    } catch (error) {
      await kb.close();
      throw error;
    }
  }
}
