import type { Warning } from '../../src/base/warning.js';
import type { Axiom } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Default } from './default.js';

/** prerequisite : conclusion ⊓ ¬blocker₁ ⊓ … ⊓ ¬blockerₙ / conclusion. A default is one rule, and each exception another. */
export interface Rule {
  readonly id: number;
  readonly origin: Default;
  /** Whether it is the rule of one of the default's exceptions, which is then the prerequisite. */
  readonly isException: boolean;
  readonly prerequisite: ClassExpression;
  readonly conclusion: ClassExpression;
  readonly blockers: readonly ClassExpression[];
}

export interface Precedence {
  readonly before: Rule;
  readonly after: Rule;
  readonly reasons: readonly ('overrides' | 'specificity' | 'exceptions-first')[];
}

/** A rule, applied to an individual under one of its names. */
export interface Application {
  readonly rule: Rule;
  readonly individual: TermId;
}

/** Applications on which the admitted extensions differ. Each extension makes those of exactly one alternative. */
export interface Tie {
  readonly alternatives: readonly (readonly Application[])[];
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
  /** The "goes before" relation, without the pairs on a common cycle. */
  readonly order: readonly Precedence[];
  readonly ties: readonly Tie[];
  /** Beyond those of a `Reasoner` for `ontology`. */
  readonly warnings: readonly Warning[];
}
