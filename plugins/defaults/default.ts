import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Construct, Ontology } from '../../src/owl/ontology.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import type { Row } from '../../src/rdf/quad-table.js';
import type { TermId } from '../../src/rdf/term-id.js';

/** An instance of the prerequisite is an instance of the conclusion, unless that is contradictory or it is exempt. */
export interface Default extends Construct {
  readonly type: 'Default';
  /** An IRI or a blank node. */
  readonly name: TermId;
  readonly prerequisite: ClassExpression;
  readonly conclusion: ClassExpression;
  readonly unless: readonly ClassExpression[];
  /** Each blocks the default as `unless` does, and has a default of its own: its instances lack the conclusion. */
  readonly exceptions: readonly ClassExpression[];
  /** The names of the defaults that it goes before. */
  readonly overrides: readonly TermId[];
  /** The statements of its ontology that declare it. */
  readonly rows: readonly Row[];
  /** Set for a default bridge. All its classes but the conclusion are then classes of the source. */
  readonly bridge?: BridgeOrigin;
}

/** What the target of a default bridge knows of the source. The last two are empty until the bridges were followed. */
export interface BridgeOrigin {
  readonly context: TermId;
  /** The whole input, and the statements in it that declare the bridge. */
  readonly dataset: Dataset;
  readonly rows: readonly Row[];
  /** Helper classes of the target, with the individuals that the default applies to, and then each of its exceptions. */
  readonly counterparts: readonly ClassExpression[];
  /** For its prerequisite and each exception, those of other bridges from the source that strictly subsume it. */
  readonly wider: ReadonlyMap<ClassExpression, readonly ClassExpression[]>;
  readonly exemptions: readonly Exemption[];
}

/** A correspondence that a default bridge passes by, since its start is in an `unless` or `exception` class. */
export interface Exemption {
  readonly source: Ontology;
  readonly from: TermId;
  readonly to: TermId;
  readonly blocker: ClassExpression;
}

export function defaultsOf({ constructs = [] }: Ontology): Default[] {
  return constructs.filter((construct): construct is Default => construct.type === 'Default');
}
