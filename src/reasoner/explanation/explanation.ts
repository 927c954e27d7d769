import type { Warning } from '../../base/warning.js';

// Explanations as users get them.

/** One statement of the input: a fact, or an axiom however many triples it takes. */
export interface InputStatement {
  /** In Manchester syntax and the input's prefixes. */
  readonly text: string;
  /** As lines of N-Triples. */
  readonly triples: readonly string[];
  /** The document that it came from. It is null for the assumption of unique names. */
  readonly file: string | null;
  /** Set if defaults or bridges gave it. `triples` then declare those, and `context` is where the bridges start. */
  readonly origin?: {
    readonly by: 'default' | 'tie' | 'bridge';
    readonly names: readonly string[];
    readonly context?: string;
  };
  /** From `explain`, for a rule: each use of it, as what its variables stand for. */
  readonly bindings?: readonly Readonly<Record<string, string>>[];
  /** From `explain`, with an `origin`: why the prerequisite holds, or the reason in the other context. */
  readonly because?: readonly InputStatement[];
}

/** Statements from which something follows. */
export interface Explanation {
  readonly statements: readonly InputStatement[];
  /** How the input declares the names in them, as lines of N-Triples. */
  readonly declarations: readonly string[];
  /** Whether every statement is needed. Only a search that was cut short leaves some that are not. */
  readonly minimal: boolean;
  /** The context in which it holds. */
  readonly context?: string;
}

/** A default that would have given a triple. Names are IRIs, or `_:label` for a blank node. */
export interface BlockedDefault {
  readonly default: string;
  readonly individual: string;
  readonly by: 'unless' | 'exception' | 'strict' | 'rival' | 'tie' | 'set-aside';
  /** The other defaults that take part. */
  readonly rivals: readonly string[];
  /** For people. Its wording may change. */
  readonly message: string;
  /** The statements that block it. A tie has none. */
  readonly statements: readonly InputStatement[];
}

/** What the search for explanations gave in one ontology. */
export interface Attempt {
  readonly explanations: readonly Explanation[];
  readonly blocked?: readonly BlockedDefault[];
  readonly warnings: readonly Warning[];
}
