import type * as RDF from '@rdfjs/types';
import type { PaceOptions } from '../base/pace.js';
import type { Completeness } from '../base/warning.js';
import type { BlockedDefault, Explanation, InputStatement } from '../reasoner/explanation/explanation.js';

export interface Consistency extends Completeness {
  /** `inconsistent` includes defaults without an extension. `unknown`: no contradiction was found, but axioms were left out. */
  readonly answer: 'consistent' | 'inconsistent' | 'unknown';
  /** For people. Its wording may change. */
  readonly reason?: string;
  /** Why it is `inconsistent`, unless the search for that ran out of time. */
  readonly explanation?: Explanation;
  /** The context that is `inconsistent`, or the first of them. */
  readonly context?: string;
}

export interface Explanations extends Completeness {
  /** `consistent` and `inconsistent` answer a call without a triple. */
  readonly answer: 'entailed' | 'not entailed' | 'inconsistent' | 'consistent' | 'unknown';
  /** At least one if the answer is `entailed` or `inconsistent`, and otherwise none. */
  readonly explanations: readonly Explanation[];
  /** For a triple that does not follow: the defaults that would have given it, if there are any. */
  readonly blocked?: readonly BlockedDefault[];
}

export interface Entailment extends Completeness {
  /** `unknown`: no proof was found, but axioms were left out. */
  readonly answer: 'entailed' | 'not entailed' | 'unknown';
  /** For people. Its wording may change. */
  readonly reason?: string;
}

export interface Materialization extends Completeness {
  /** How many statements were read. */
  readonly asserted: number;
  /** How many triples were inferred and not asserted. */
  readonly inferred: number;
  /** With `keepGoing`, the statements that were not reasoned from. */
  readonly setAside?: readonly InputStatement[];
}

/** What a change did, all in all. */
export interface ChangeReport extends Completeness {
  /** False if there was nothing to do. */
  readonly changed: boolean;
  /** How many asserted statements came, and how many went. */
  readonly inserted: number;
  readonly deleted: number;
  /** How many inferred triples came, and how many went. */
  readonly added: number;
  readonly removed: number;
}

/** How far a store directory is behind its data. */
export interface StoreStatus {
  /** Whether data was loaded that is not materialized yet. */
  readonly dataWaits: boolean;
  /** When the inferences that this knowledge base has were stored, if that is known. */
  readonly materialized: Date | null;
}

/** An individual and its most specific classes. */
export interface Realization {
  readonly names: readonly (RDF.NamedNode | RDF.BlankNode)[];
  readonly classes: readonly RDF.NamedNode[];
}

/** Statements to test: Turtle in the input's prefixes, files, or quads. */
export type Conclusion =
  | string
  | { readonly files: readonly string[] }
  | { readonly quads: Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad> };

/** Some of the input's statements. */
export interface Excerpt {
  readonly statements: number;
  /** Writes them to a file, in the syntax that its extension names. */
  write(path: string, options?: PaceOptions): Promise<void>;
}

/** A part of the schema or of the data, with all the axioms that it needs. */
export interface Part extends Excerpt {
  readonly axioms: number;
  /** What it answers for: classes and properties, or individuals. IRIs, or `_:label` for a blank node. */
  readonly names: readonly string[];
  /** The names of that kind that stand in it and in another part too. */
  readonly shared: readonly string[];
}

export interface Decomposition extends Completeness {
  readonly schema: readonly Part[];
  readonly data: readonly Part[];
  /** How many groups of individuals cannot affect each other. A part of the data holds one or more. */
  readonly groups: number;
  /** What no part needs, such as the ontology's header. */
  readonly rest: Excerpt;
}
