import type { TermId } from '../rdf/term-id.js';
import type { Key } from './axioms.js';
import type { Triple } from './mapping/triples.js';
import type { BridgeDeclaration } from './plugin.js';

/** A key that a plugin declared, before its class and properties are read. */
export interface DeclaredKey {
  readonly name: TermId;
  readonly origin: Key['origin'];
  readonly onClass: TermId;
  readonly properties: readonly TermId[];
  readonly sources: readonly Triple[];
}

/** A default that a plugin declared, before its classes are read. */
export interface DeclaredDefault {
  readonly name: TermId;
  readonly prerequisite: TermId | undefined;
  readonly conclusion: TermId;
  readonly unless: readonly TermId[];
  readonly exceptions: readonly TermId[];
  readonly overrides: readonly TermId[];
  readonly sources: readonly Triple[];
}

/** A bridge that a plugin declared, before the contexts tell what it joins. */
export interface DeclaredBridge {
  readonly name: TermId;
  readonly kind: BridgeDeclaration['kind'];
  readonly fromContext: TermId;
  readonly from: TermId;
  readonly toContext: TermId;
  readonly to: TermId;
  readonly byDefault?: Pick<DeclaredDefault, 'unless' | 'exceptions' | 'overrides'>;
  readonly sources: readonly Triple[];
}
