import { availableParallelism } from 'node:os';
import { demand, OxowlError, timeoutMessage } from '../base/errors.js';
import type { Warning } from '../base/warning.js';
import { printable } from '../base/wording.js';
import type { CallOptions, KnowledgeBase, OpenOptions } from '../index.js';
import type { CommonOptions } from './common-options.js';
import { EXIT_OF_ANSWER, EXIT_OF_ERROR, Exit } from './exit-codes.js';
import { checkHeap } from './heap-guard.js';
import { expectShortRun } from './short-run.js';
import { ClosedPipe, Terminal } from './terminal.js';

/** Each thread holds its own copy of its part. */
const MAX_DEFAULT_THREADS = 8;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** One run of a command: its clock, its input, and how it ends. */
export class Run {
  readonly terminal = new Terminal();
  /** The exit code, unless something fails. */
  exit: Exit = Exit.Yes;
  /** The warnings to show, where they are not just those of the knowledge base. */
  warnings: readonly Warning[] | undefined;
  private kb: KnowledgeBase | undefined;
  /** The whole knowledge base, if it holds a store's lock. */
  writer: KnowledgeBase | undefined;

  constructor(private readonly options: CommonOptions) {}

  /** Runs a command's work, which returns its summary, and ends the process. */
  static async to(options: CommonOptions, work: (run: Run) => Promise<string>): Promise<void> {
    const run = new Run(options);
    try {
      const summary = await work(run);
      const warnings = run.showWarnings();
      const gaps = warnings.some(({ incomplete }) => incomplete) ? '; incomplete, see the warnings' : '';
      run.terminal.note(`${summary} in ${(performance.now() / 1000).toFixed(2)} s${gaps}`);
    } catch (error) {
      if (!(error instanceof ClosedPipe)) run.fail(error);
    }
    await run.writer?.close();
    // A stalled read or a busy worker must not hold up the end.
    process.stderr.write('', () => process.exit(run.exit));
  }

  /** The options for a call to the library, with the time that is left. The clock started with the process. */
  call(): CallOptions {
    const { timeout } = this.options;
    return {
      timeout: timeout === undefined ? undefined : Math.max(0, timeout - performance.now() / 1000),
      onProgress: (progress) => {
        checkHeap();
        this.terminal.progress(progress);
      },
    };
  }

  /** Opens the files, or else the store. Of a store's own reasoning options, only those that are given are replaced. */
  async open(files: readonly string[], more: OpenOptions = {}): Promise<KnowledgeBase> {
    const {
      store,
      base,
      strict,
      sameAs,
      tautologies,
      keys,
      defaults,
      rules,
      uniqueNames,
      keepGoing,
      allowHost,
      threads,
    } = this.options;
    if ((files.length > 0 || more.endpoint !== undefined) === (store !== undefined)) {
      const fault =
        files.length > 0
          ? 'give files or --store, not both; oxowl load adds files to a store'
          : 'give files, or --store DIR';
      throw new OxowlError('usage', fault);
    }
    const { maxGroup, lastComplete } = this.options;
    demand(!lastComplete || store !== undefined, '--last-complete has a meaning only with --store DIR');
    demand(!lastComplete || !more.writable, '--last-complete only reads the store, and cannot go with updates');
    expectShortRun(files);
    const { KnowledgeBase } = await import('../library/knowledge-base.js');
    this.kb = await KnowledgeBase.open({
      ...(store === undefined ? { files } : { directory: store }),
      ...{ base, strict, sameAs, tautologies, uniqueNames, keepGoing, maxGroup, lastComplete, allowHosts: allowHost },
      threads: threads ?? Math.min(availableParallelism(), MAX_DEFAULT_THREADS),
      keys: keys ? undefined : keys,
      defaults: defaults ? undefined : defaults,
      rules: rules ? undefined : rules,
      ...this.call(),
      ...more,
    });
    if (more.writable) this.writer = this.kb;
    if (this.options.context !== undefined) this.kb = await this.kb.inContext(this.options.context);
    return this.kb;
  }

  /** Writes to standard output, within the time limit. */
  print(pieces: Iterable<string>): Promise<void> {
    return this.terminal.writeAll(pieces, () => {
      if (this.call().timeout === 0) throw new OxowlError('timeout', 'out of time');
    });
  }

  /** Prints an answer as the first line and its reason as the next. A limit makes the answer `unknown`. */
  async answer<Result extends { answer: keyof typeof EXIT_OF_ANSWER; reason?: string }>(
    ask: () => Promise<Result>,
  ): Promise<Result | { answer: 'unknown' }> {
    const result = await ask().catch((error: unknown) => {
      if (error instanceof OxowlError && EXIT_OF_ERROR[error.code] !== Exit.Undecided) throw error;
      return { answer: 'unknown', reason: this.describe(error) } as const;
    });
    this.exit = EXIT_OF_ANSWER[result.answer];
    const lines = [result.answer, ...(result.reason?.split('\n') ?? [])];
    await this.terminal.write(lines.map((line) => `${printable(line)}\n`).join(''));
    return result;
  }

  /**
   * Runs work that must tidy up before a signal ends the process. At other times no handler is set, so that Ctrl-C
   * works at once whatever the thread is doing.
   */
  async deferringSignals<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const stop = (signal: NodeJS.Signals): void => controller.abort(signal);
    for (const signal of STOP_SIGNALS) process.once(signal, stop);
    try {
      return await work(controller.signal);
    } finally {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      this.terminal.clearProgress();
      if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
    }
  }

  private showWarnings(): readonly Warning[] {
    const warnings = this.warnings ?? this.kb?.warnings ?? [];
    this.terminal.warn(warnings);
    return warnings;
  }

  private fail(error: unknown): void {
    this.showWarnings();
    this.terminal.note(`error: ${this.describe(error)}`);
    // Exit code 1 would read as "no".
    this.exit = error instanceof OxowlError ? EXIT_OF_ERROR[error.code] : Exit.Undecided;
  }

  /** What went wrong, for the user. */
  describe(error: unknown): string {
    if (error instanceof OxowlError) {
      return error.code === 'timeout' ? timeoutMessage(this.options.timeout, error.stall) : error.message;
    }
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    if (/allocation failed|invalid (typed )?array|maximum size/i.test(message)) return `out of memory: ${message}`;
    if (process.env.OXOWL_DEBUG) return stack ?? message;
    return `a fault in oxowl: ${message} (set OXOWL_DEBUG=1 to see where)`;
  }
}
