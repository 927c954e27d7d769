import type * as RDF from '@rdfjs/types';
import type { Warning } from '../base/warning.js';

/** What every result says about itself. */
export interface Completeness {
  /** False if something had to be left out, so that entailments may be missing. The warnings name it. */
  readonly complete: boolean;
  readonly warnings: readonly Warning[];
}

export interface Consistency extends Completeness {
  /** `unknown`: no contradiction was found, but axioms were left out. */
  readonly answer: 'consistent' | 'inconsistent' | 'unknown';
  /** For people. Its wording may change. */
  readonly reason?: string;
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
}

/** Names that are equivalent to each other, with their direct neighbours. */
export interface TaxonomyNode {
  readonly names: readonly RDF.NamedNode[];
  readonly parents: readonly TaxonomyNode[];
  readonly children: readonly TaxonomyNode[];
}

/** The hierarchy of the named classes, or properties. Names and neighbours are in the order of their IRIs. */
export interface Taxonomy {
  /** `owl:Thing`, or the top property, then its equivalents. Every other node is below it. */
  readonly top: TaxonomyNode;
  /** The names that can have no instance. They are in no node. */
  readonly unsatisfiable: readonly RDF.NamedNode[];
  /** The nodes by the IRI of each of their names. */
  readonly nodes: ReadonlyMap<string, TaxonomyNode>;
}

/** An individual and its most specific classes. */
export interface Realization {
  readonly names: readonly (RDF.NamedNode | RDF.BlankNode)[];
  readonly classes: readonly RDF.NamedNode[];
}

/** A class: a named node, a full IRI, or Turtle in the input's prefixes, such as `[ owl:complementOf :Cat ]`. */
export type ClassDescription = RDF.NamedNode | string;

/** Statements to test: Turtle in the input's prefixes, files, or quads. */
export type Conclusion =
  | string
  | { readonly files: readonly string[] }
  | { readonly quads: Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad> };

export function completenessOf(warnings: readonly Warning[]): Completeness {
  const distinct = [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
  return { complete: !warnings.some(({ incomplete }) => incomplete), warnings: distinct };
}
