import type { TermId } from '../rdf/term-id.js';

/** The subsumptions between the named classes, or the named properties, of an ontology. */
export interface Hierarchy {
  /**
   * For each name that is not empty: every other name of the signature that subsumes it, equivalent ones
   * included, ascending.
   */
  readonly above: ReadonlyMap<TermId, readonly TermId[]>;
  /** The names that can have no instance. */
  readonly empty: ReadonlySet<TermId>;
  /** The names that are equivalent to `owl:Thing`, or to `owl:topObjectProperty`. */
  readonly universal: ReadonlySet<TermId>;
}

/** A hierarchy in the making: what subsumes each of some names. */
export interface Subsumers {
  readonly above: Map<TermId, TermId[]>;
  readonly empty: Set<TermId>;
}

/** An IRI that is both an object property and a data property stands in both. */
export interface PropertyHierarchies {
  readonly object: Hierarchy;
  readonly data: Hierarchy;
}

/** Everything that is entailed about the individuals, asserted or not. Equal individuals count as one. */
export interface Facts {
  /** One name for each individual, ascending: the one with the lowest id. */
  readonly individuals: Int32Array;
  /** The entry of `individuals` that a name belongs to, if it is an individual's name. */
  representative(name: TermId): TermId | undefined;
  /** All the names of an individual, IRIs and blank nodes, ascending. */
  names(individual: TermId): readonly TermId[];
  /** Its classes in the signature, ascending. Individuals of the same type share the array. */
  types(individual: TermId): readonly TermId[];
  /**
   * Visits its values for the properties of the signature, each pair once, in no particular order. A value is an
   * entry of `individuals`, or a literal as it was written. `onlyNews` lets it leave out what the ontology's rows state.
   */
  forEachLink(individual: TermId, visit: (property: TermId, value: TermId) => void, onlyNews?: boolean): void;
}
