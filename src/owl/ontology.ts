import type { Warning } from '../base/warning.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Row } from '../rdf/quad-table.js';
import { plainName, shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';
import type { Axiom, Statement } from './axioms.js';
import type { ClassExpression, DataRange } from './expressions.js';

/** The names that results speak of. Helper names and OWL's own top and bottom entities are not among them. */
export interface Signature {
  readonly classes: ReadonlySet<TermId>;
  readonly objectProperties: ReadonlySet<TermId>;
  readonly dataProperties: ReadonlySet<TermId>;
  /** One that occurs in an axiom is an object property and a data property as well. */
  readonly annotationProperties: ReadonlySet<TermId>;
  /** For a property of both kinds whose cardinalities count the values of one kind only: that kind. */
  readonly counted?: ReadonlyMap<TermId, 'object' | 'data'>;
  /** The datatypes that the ontology defines. */
  readonly datatypes?: ReadonlyMap<TermId, DataRange>;
}

/** Where an axiom comes from that nobody wrote. */
export interface Derivation {
  readonly by: 'default' | 'tie' | 'bridge';
  /** The defaults or bridges, and the context that a bridge starts from, as IRIs or `_:label`. */
  readonly names: readonly string[];
  readonly context?: string;
  /** The axiom and its origin, for people. */
  readonly text: string;
  /** The statements that declare the defaults or bridges. */
  readonly dataset: Dataset;
  readonly rows: readonly Row[];
  /** What it rests on, in `source` or else in the axiom's own ontology. */
  readonly premises: readonly Statement[];
  readonly source?: Ontology;
}

/** What a plugin read, and what is no axiom. A reasoner does not see it: the plugin applies it. */
export interface Construct {
  readonly type: string;
  /** The class expressions in it. */
  readonly classes: readonly ClassExpression[];
}

/** A dataset read as OWL. The few schema triples become axioms; the data rows stay where they are. */
export interface Ontology {
  readonly dataset: Dataset;
  readonly signature: Signature;
  readonly axioms: readonly Axiom[];
  /**
   * The rows that are facts about individuals, ascending. The predicate tells which: `rdf:type` with a named
   * class (`owl:Thing` and `owl:NamedIndividual` only say that there is such an individual), `owl:sameAs`,
   * `owl:differentFrom`, or a property with an individual or a literal as its value.
   */
  readonly assertions: Int32Array;
  /**
   * The rows of annotations that reasoning does not see, ascending: neither their property nor one above it
   * has a domain, a range or any other meaning. They do not make their subjects individuals.
   */
  readonly annotations: Int32Array;
  /** The names whose rows had a say in how the schema was read: each row, whether there is any, or their datatypes. */
  readonly decisive?: {
    readonly byEachRow: ReadonlySet<TermId>;
    readonly byAnyRow: ReadonlySet<TermId>;
    /** For a property, the one datatype whose literals change nothing. */
    readonly byDatatype: ReadonlyMap<TermId, TermId>;
  };
  /** The name of its graph, if it is a context. */
  readonly context?: TermId;
  readonly constructs?: readonly Construct[];
  readonly derivationOf?: (axiom: Axiom) => Derivation | undefined;
  readonly warnings: readonly Warning[];
}

/** What messages call an ontology. */
export function subjectOf({ dataset, context }: Ontology): string {
  return context === undefined ? 'the input' : `the context ${shortName(dataset, context)}`;
}

/** A message about an ontology, which says so if that is a context. */
export function within(ontology: Ontology, message: string): string {
  return ontology.context === undefined ? message : `in ${subjectOf(ontology)}, ${message}`;
}

/** The warnings, saying in which context they arose. */
export function placed(ontology: Ontology, warnings: readonly Warning[]): Warning[] {
  return warnings.map((warning) => ({ ...warning, message: within(ontology, warning.message) }));
}

/** The `context` field of a report, which is absent outside the contexts. */
export function contextOf({ dataset, context }: Ontology): { context?: string } {
  return context === undefined ? {} : { context: plainName(dataset, context) };
}
