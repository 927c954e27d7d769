import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Ontology } from '../owl/ontology.js';
import type { MappingPlugin, OntologyReader } from '../owl/read-ontology.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { TermId } from '../rdf/term-id.js';
import type { JobRunner } from './decomposition/job.js';
import type { Verdict } from './entailment/entails.js';
import type { Attempt, InputStatement } from './explanation/explanation.js';
import type { Reasoner } from './reasoner.js';
import type { Facts } from './results.js';

/**
 * What the core asks of the built-in plugins, beyond the public `Plugin`. Each member is optional. One that needs much
 * code loads it when it is first called.
 */
export interface BuiltInPlugin extends MappingPlugin {
  /** Reads the input as several ontologies, if it has contexts. `assume` adds what is taken for granted in each. */
  split?(input: OntologyReader, assume: (ontology: Ontology) => Ontology): Contexts | undefined;
  /** Its way to apply the constructs of an ontology, if there are any and the options leave them on. */
  defeasible?(ontology: Ontology, options: PluginOptions): Defeasible | undefined;
  /** Sets data aside until the rest is consistent. The reasoner has found the whole inconsistent. */
  setAside?(whole: Reasoner, pace: Pace): Promise<Remainder>;
  readonly groupReview?: GroupReview;
  /** Fails before the input is read if the options cannot work. */
  prepare?(options: PluginOptions, pace: Pace): Promise<void>;
  /** Where the options have the tableau's work done, if not all on this thread. */
  runner?(options: PluginOptions): JobRunner | undefined;
}

/** The user's options that are for plugins. */
interface PluginOptions {
  readonly defaults?: boolean;
  readonly threads?: number;
  readonly redis?: string;
}

/** An input whose named graphs are reasoned about one by one. */
export interface Contexts {
  /** The graphs that are no contexts, together. */
  readonly rest: Ontology;
  /** Each context as it was read. */
  readonly ontologies: readonly Ontology[];
  /** For the name of each: a reasoner with what bridges bring, and the other contexts that this depends on. */
  bridge(pace: Pace): Promise<ReadonlyMap<TermId, { reasoner: Reasoner; sources: readonly TermId[] }>>;
  /** The statements of a conclusion, by the context that they are asked of. */
  route(conclusion: Dataset): Map<TermId | undefined, Dataset>;
}

/** Knowledge that can be overruled, and so is applied on top of the strict. */
export interface Defeasible {
  /** The strict knowledge must be consistent. */
  conclude(grounds: Grounds, pace: Pace): Promise<Conclusions>;
  /** Whether a question typically follows. */
  entails(grounds: Grounds, question: Ontology, pace: Pace): Promise<Verdict>;
  /** For a question that does not follow strictly. Nothing if it is of a kind that only can. */
  explain(
    grounds: Grounds,
    question: Ontology,
    options: { readonly max: number; readonly typically?: boolean },
    pace: Pace,
  ): Promise<Attempt | undefined>;
}

/** What is known about the ontology that it is applied to. */
export interface Grounds {
  /** For the strict knowledge. */
  readonly reasoner: Reasoner;
  /** For the same with the statements that were set aside. */
  readonly whole: Reasoner | undefined;
  readonly options: { readonly keepGoing?: boolean };
  /** What `conclude` gave, and a reasoner for that. */
  concluded(pace: Pace): Promise<{ readonly conclusions: Conclusions; readonly reasoner: Reasoner }>;
}

export interface Conclusions {
  /** The strict ontology with more axioms. Only its facts count: the hierarchies are those of the strict one. */
  readonly ontology: Ontology;
  /** Beyond those of a reasoner for it. */
  readonly warnings: readonly Warning[];
  /** The error that `keepGoing` went past, by concluding nothing. */
  readonly failure?: Error;
}

/** What is left to reason from once contradictory data is set aside. */
export interface Remainder {
  readonly reasoner: Reasoner;
  readonly setAside: readonly InputStatement[];
  readonly warnings: readonly Warning[];
}

/** Looks at the individuals that have many names. */
interface GroupReview {
  /** Fewer names than this are of no interest. */
  readonly least: number;
  /** A change to an individual with this many names, or with a void value, needs a new look at all of them. */
  readonly large: number;
  isVoid(terms: Dictionary, value: TermId): boolean;
  /** `groups` are the names of each merged individual of `facts`. */
  warn(ontology: Ontology, facts: Facts, groups: readonly (readonly TermId[])[]): Promise<Warning[]>;
  /** The error for an individual with more than `most` names. */
  refusal(ontology: Ontology, facts: Facts, names: readonly TermId[], most: number): Promise<Error>;
}
