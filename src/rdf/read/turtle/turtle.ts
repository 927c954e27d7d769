import type { Document, Parser } from '../document.js';
import { Byte } from './bytes.js';
import type { Dialect } from './n3-parser.js';
import { StatementScanner } from './statement-scanner.js';

/** The scanner starts a statement over when it is cut short, so a longer one goes to the library, which streams. */
const MAX_STATEMENT_BYTES = 1 << 23;

/** Ends the last line. The space keeps it apart from a carriage return. */
const LAST_LINE_END = ' \n';

const encoder = new TextEncoder();

/**
 * Reads Turtle, TriG, N-Triples and N-Quads. A byte-level scanner takes the usual statements. From the first one
 * that it does not know, N3.js reads the rest, and so it alone decides what is an error.
 */
export class TurtleParser implements Parser {
  private readonly document: Document;
  private readonly dialect: Dialect;
  private readonly scanner: StatementScanner;
  private library: Parser | undefined;
  /** How many bytes wait at the start of the scanner's buffer. */
  private length = 0;
  private retryLength = 0;

  constructor(document: Document, dialect: Dialect) {
    this.document = document;
    this.dialect = dialect;
    this.scanner = new StatementScanner(document, dialect);
  }

  /** Whether the scanner has met something that it does not know. */
  get hasHandedOver(): boolean {
    return this.library !== undefined;
  }

  async write(text: string): Promise<void> {
    if (this.library) return this.library.write(text);
    this.append(text);
    if (this.length < this.retryLength) return;
    if (!this.scan() || this.length > MAX_STATEMENT_BYTES) await this.handOver();
  }

  async end(): Promise<void> {
    if (!this.library) {
      this.append(LAST_LINE_END);
      this.scan();
      const isComplete = this.length === 0 && !this.scanner.isInBlock;
      if (isComplete) return;
      // The line feed was not the document's, and must not count in the line of an error.
      if (this.length > 0) this.length -= LAST_LINE_END.length;
      else this.scanner.input.line--;
      await this.handOver();
    }
    await this.library?.end();
  }

  private append(text: string): void {
    const { input } = this.scanner;
    const needed = this.length + text.length * 3;
    if (needed > input.bytes.length) {
      const larger = new Uint8Array(Math.max(needed, input.bytes.length * 2));
      larger.set(input.bytes.subarray(0, this.length));
      input.bytes = larger;
      input.view = new DataView(larger.buffer);
    }
    this.length += encoder.encodeInto(text, input.bytes.subarray(this.length)).written;
  }

  /** Scans the whole lines that wait, and keeps what is left. Returns whether the scanner can go on. */
  private scan(): boolean {
    const { input } = this.scanner;
    input.at = 0;
    input.end = input.bytes.subarray(0, this.length).lastIndexOf(Byte.LineFeed) + 1;
    const canGoOn = this.scanner.scan();
    input.bytes.copyWithin(0, input.at, this.length);
    this.length -= input.at;
    this.retryLength = this.length * 2;
    return canGoOn;
  }

  private async handOver(): Promise<void> {
    const { document, scanner } = this;
    const { quads } = document.dataset;
    const { n3Parser } = await import('./n3-parser.js');
    this.library = n3Parser(document, this.dialect, scanner.input.line);
    const { size } = quads;
    await this.library.write(`${scanner.recap()} `);
    quads.truncate(size);
    await this.library.write(scanner.input.text(0, this.length));
  }
}
