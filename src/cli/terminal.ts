import { OxowlError } from '../base/errors.js';
import type { Progress } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import { printable } from '../base/wording.js';

const PROGRESS_DELAY_MILLISECONDS = 500;
const PROGRESS_INTERVAL_MILLISECONDS = 100;
const WARNINGS_PER_KIND = 5;
/** What was left out is named at greater length: a result cannot be judged without it. */
const GAPS_PER_KIND = 20;
const CHARACTERS_PER_WRITE = 1 << 16;

/** Thrown when the reader of standard output has gone, as `head` does. */
export class ClosedPipe extends Error {}

/** Results go to standard output, and everything else to standard error. */
export class Terminal {
  private nextProgress = performance.now() + PROGRESS_DELAY_MILLISECONDS;
  private showsProgress = false;
  private readonly waits = new Set<string>();

  write(chunk: string | Uint8Array): Promise<void> {
    this.clearProgress();
    // Output and progress would garble each other on one screen.
    if (process.stdout.isTTY) this.nextProgress = performance.now() + PROGRESS_DELAY_MILLISECONDS;
    return new Promise((resolve, reject) => {
      process.stdout.write(chunk, (cause?: NodeJS.ErrnoException | null) => {
        if (!cause) resolve();
        else if (cause.code === 'EPIPE' || cause.code === 'ERR_STREAM_DESTROYED') reject(new ClosedPipe());
        else reject(new OxowlError('io', `cannot write to standard output: ${cause.message}`, { cause }));
      });
    });
  }

  /** Writes many small pieces in few calls. `between` is called after each call, and may throw. */
  async writeAll(pieces: Iterable<string>, between: () => void): Promise<void> {
    let text = '';
    for (const piece of pieces) {
      text += piece;
      if (text.length < CHARACTERS_PER_WRITE) continue;
      await this.write(text);
      text = '';
      between();
    }
    if (text) await this.write(text);
  }

  /** Tells the user something, on standard error. */
  note(text: string): void {
    this.clearProgress();
    process.stderr.write(`${text.split('\n').map(printable).join('\n')}\n`);
  }

  /** Shows the first few warnings of each kind, and counts the others. */
  warn(warnings: readonly Warning[]): void {
    for (const code of new Set(warnings.map((warning) => warning.code))) {
      const group = warnings.filter((warning) => warning.code === code);
      const limit = group[0].incomplete ? GAPS_PER_KIND : WARNINGS_PER_KIND;
      for (const { message } of group.slice(0, limit)) this.note(`warning: ${message}`);
      if (group.length > limit) this.note(`warning: and ${group.length - limit} more of this kind (${code})`);
    }
  }

  progress({ stage, done, total, subject }: Progress): void {
    // A wait for someone else may never end, so a log must show it too.
    if (stage.startsWith('waiting for ')) {
      if (!this.waits.has(stage)) this.note(stage);
      this.waits.add(stage);
      return;
    }
    if (!process.stderr.isTTY || performance.now() < this.nextProgress) return;
    this.nextProgress = performance.now() + PROGRESS_INTERVAL_MILLISECONDS;
    const amount = total ? ` ${Math.floor((100 * done) / total)}%` : done ? ` ${done.toLocaleString('en')}` : '';
    const left = total && subject ? `, ${(total - done).toLocaleString('en')} left` : '';
    const line = printable(`${stage}…${amount}${left}${subject ? `, at ${subject}` : ''}`).slice(
      0,
      (process.stderr.columns || 80) - 1,
    );
    process.stderr.write(`\r\x1b[K${line}`);
    this.showsProgress = true;
  }

  clearProgress(): void {
    if (this.showsProgress) process.stderr.write('\r\x1b[K');
    this.showsProgress = false;
  }
}
