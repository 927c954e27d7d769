import type { Warning } from '../../src/base/warning.js';
import type { Axiom, Statement } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { Row } from '../../src/rdf/quad-table.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Range } from './choice.js';
import type { Default } from './default.js';

/** prerequisite : conclusion ⊓ ¬blocker₁ ⊓ … ⊓ ¬blockerₙ / conclusion. A default is one rule, and each exception another. */
export interface Rule {
  readonly id: number;
  readonly origin: Default;
  /** Whether it is the rule of one of the default's exceptions. */
  readonly isException: boolean;
  /** The default's prerequisite or that exception, as the user wrote it. For a bridge, it is a class of the source. */
  readonly premise: ClassExpression;
  readonly prerequisite: ClassExpression;
  readonly conclusion: ClassExpression;
  readonly blockers: readonly ClassExpression[];
}

export type Reason = 'overrides' | 'specificity' | 'exceptions-first';

export interface Precedence {
  readonly before: Rule;
  readonly after: Rule;
  /** The strongest first. */
  readonly reasons: readonly Reason[];
}

/** A rule, applied to an individual under one of its names. */
export interface Application {
  readonly rule: Rule;
  readonly individual: TermId;
}

/** Interchangeable individuals, to each of which an extension applies the rules of one course. */
export interface TiedCrowd {
  readonly individuals: readonly TermId[];
  readonly courses: readonly (readonly Rule[])[];
  /** For each alternative of the tie, how many of them take each course. */
  readonly counts: readonly (readonly Range[])[];
}

/** Applications on which the admitted extensions differ. Each extension makes those of exactly one alternative. */
export interface Tie {
  readonly alternatives: readonly (readonly Application[])[];
  /** The individuals on whose own ties it depends which alternative is taken. */
  readonly crowds: readonly TiedCrowd[];
}

/** A statement of the input that is not reasoned from, but still blocks the defaults that it would contradict. */
export interface SetAside {
  readonly statement: Statement;
  readonly rows: readonly Row[];
}

export interface Outcome {
  /**
   * The input with one class assertion for each application that every admitted extension makes, and one disjunction
   * for each tie. It entails exactly what holds in every admitted extension.
   */
  readonly ontology: Ontology;
  /** What an axiom that was added to `ontology` stands for. Its rows are those of the defaults. */
  originOf(axiom: Axiom): Application | Tie | undefined;
  readonly rules: readonly Rule[];
  /** The "goes before" relation. */
  readonly order: readonly Precedence[];
  /** The reasons that order nothing, since they lie on a cycle with reasons that are no weaker. */
  readonly dropped: readonly Precedence[];
  readonly ties: readonly Tie[];
  /** The applications that a statement blocked though it was set aside. */
  readonly objections: readonly (Application & { readonly statement: SetAside })[];
  /** Beyond those of a `Reasoner` for `ontology`. */
  readonly warnings: readonly Warning[];
}
