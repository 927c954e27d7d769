/** Stable identifiers for what went wrong. Codes are only ever added. */
export type ErrorCode =
  /** An option or argument makes no sense. */
  | 'usage'
  /** A file could not be opened, read or written. */
  | 'io'
  /** A document or query does not parse. */
  | 'syntax'
  /** The RDF parses, but a declaration in it has no meaning, such as a key without properties. */
  | 'malformed'
  /** The input contradicts itself. */
  | 'inconsistent'
  /** The defaults have no admitted extension. */
  | 'no-extension'
  /** More names were merged into one than `maxGroup` allows. */
  | 'large-group'
  /** A replacement would lose more of a graph than `maxShrink` allows. */
  | 'shrinkage'
  /** Axioms were left out, and the caller asked for a complete answer. */
  | 'incomplete'
  /** A stated limit on size was reached. */
  | 'limit'
  /** Another process is writing to the store directory. */
  | 'locked'
  /** The directory holds no store, a damaged one, or one in a newer format. */
  | 'bad-store'
  | 'timeout'
  | 'aborted';

/** Where in the input a fault lies. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

/** Where the reasoner stood when its time ran out. */
export interface Stall {
  /** The class, property or individual at hand, such as `the class :Cat`. */
  readonly subject: string | undefined;
  /** The axioms that it had spent most on, dearest first, in Manchester syntax. */
  readonly axioms: readonly string[];
}

/** The one error that oxowl throws on purpose. Its message starts with `file:line` where there is one. */
export class OxowlError extends Error {
  override readonly name: string = 'OxowlError';
  readonly code: ErrorCode;
  readonly place: Place | undefined;
  /** For a `timeout` that struck during a search. */
  readonly stall: Stall | undefined;

  constructor(code: ErrorCode, message: string, options: { place?: Place; stall?: Stall; cause?: unknown } = {}) {
    const { place } = options;
    const prefix = place ? `${place.file}${place.line === undefined ? '' : `:${place.line}`}: ` : '';
    super(prefix + message, 'cause' in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.place = place;
    this.stall = options.stall;
  }
}

/** What to say of a time limit that was hit. */
export function timeoutMessage(seconds: number | undefined, stall?: Stall): string {
  const lines = [`no answer within the time limit of ${seconds} s`];
  if (stall?.subject) lines.push(`the search stood at ${stall.subject}`);
  if (stall?.axioms.length) lines.push('it spent most on:', ...stall.axioms.map((axiom) => `  ${axiom}`));
  return lines.join('\n');
}

/** Throws a `usage` error unless the condition holds. JavaScript callers have no compiler to tell them. */
export function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw new OxowlError('usage', message);
}
