import type { Pace } from '../../base/pace.js';
import type { Axiom } from '../../owl/axioms.js';
import type { Signature } from '../../owl/ontology.js';
import type { TermId } from '../../rdf/term-id.js';
import type { PackedTerms } from './packed-terms.js';

/** What a job is to find: whether there is a model, the facts about some individuals, or what subsumes some classes. */
export type Task = 'consistency' | 'facts' | 'subsumers';

/** A part of an ontology and a question about it. It needs nothing else, and survives a structured clone. */
export interface Job {
  readonly task: Task;
  /** The individuals or classes that it is about. */
  readonly subjects: readonly TermId[];
  /** What the job's own term ids stand for. */
  readonly terms: PackedTerms;
  /** For messages. */
  readonly prefixes?: readonly (readonly [string, string])[];
  readonly signature: Signature;
  readonly axioms: readonly Axiom[];
  /** The subject, predicate and object of each fact. */
  readonly assertions: Int32Array;
  /** The literals by which the whole ontology spells the values in its axioms. */
  readonly spellings: readonly TermId[];
}

export interface JobResult {
  /** False if the part has no model, or if the tableau had to give up a key. */
  readonly isSolved: boolean;
  /** What follows about the subjects, as a subject, a predicate and an object each. */
  readonly triples: Int32Array;
  /** The terms that reasoning added to the job's. */
  readonly terms: PackedTerms;
}

/** Somewhere to solve jobs side by side. */
export interface JobRunner {
  /** How many jobs it can work on at once, or a guess. */
  readonly lanes: number;
  /** Whether it is to get all work for the tableau, and not only what proves slow. */
  readonly isEager: boolean;
  /** Gives the results in the order of the jobs. Rejects if a job does, or if the pace stops it. */
  run(jobs: readonly Job[], pace: Pace): Promise<JobResult[]>;
}
