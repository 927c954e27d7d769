import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Construct, Ontology } from '../../src/owl/ontology.js';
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
  /** The statements that declare it. */
  readonly rows: readonly Row[];
}

export function defaultsOf({ constructs = [] }: Ontology): Default[] {
  return constructs.filter((construct): construct is Default => construct.type === 'Default');
}
