import type { Warning } from '../../src/base/warning.js';
import type { ClassExpression, PropertyExpression } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { Row } from '../../src/rdf/quad-table.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { BridgeOrigin, Default } from '../defaults/default.js';

/** A named graph with a domain and a logic of its own. */
export interface LocalOntology {
  readonly name: TermId;
  /** Its dataset holds the graph's statements only, and shares the dictionary of the whole input. */
  readonly ontology: Ontology;
  /** The individuals that correspondences start from, and that the context does not mention. */
  readonly strangers: readonly TermId[];
  /** The ontology's own list of warnings. Following the bridges adds what its sources lack. */
  readonly noted: Warning[];
}

interface Joining<Kind, End> {
  readonly kind: Kind;
  readonly name: TermId;
  /** Positions in the list of contexts. */
  readonly source: number;
  readonly target: number;
  readonly from: End;
  readonly to: End;
  /** The statements that declare it, in the whole input. */
  readonly rows: readonly Row[];
}

// With r the relation from the source's domain to the target's:

/** `into`: r(from) ⊆ to. `onto`: r(from) ⊇ to. An `ox:Identical` is one of each. */
export type ClassBridge = Joining<'into' | 'onto', ClassExpression>;
/** r⁻ ∘ from ∘ r ⊆ to */
export type LinkBridge = Joining<'link', PropertyExpression>;
/** (from, to) ∈ r */
export type Correspondence = Joining<'correspondence', TermId>;
/** An into rule that usually holds. `standIn` is the default that the target has for it. */
export type DefaultBridge = Joining<'default', ClassExpression> & {
  readonly standIn: Default & { readonly bridge: BridgeOrigin };
};
export type Bridge = ClassBridge | LinkBridge | Correspondence;

/** The whole input, read as OWL. */
export interface Network {
  /** The graphs that are no contexts, together. No bridge reaches or leaves them. */
  readonly rest: Ontology;
  readonly contexts: readonly LocalOntology[];
  /** The strict ones. */
  readonly bridges: readonly Bridge[];
  readonly defaultBridges: readonly DefaultBridge[];
}
