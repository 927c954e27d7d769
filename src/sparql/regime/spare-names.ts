import type { Statement } from '../../owl/axioms.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { TermId } from '../../rdf/term-id.js';
import { Extension, type NamedClass } from '../../reasoner/entailment/extension.js';

const pools = new WeakMap<Dictionary, { readonly iris: TermId[]; readonly blanks: TermId[] }>();

/** Names that the input does not have. Each piece of work gets the same ones, since a dictionary never shrinks. */
export class SpareNames {
  private readonly pool;
  private iris = 0;
  private blanks = 0;

  constructor(private readonly terms: Dictionary) {
    this.pool = pools.get(terms) ?? { iris: [], blanks: [] };
    pools.set(terms, this.pool);
  }

  iri(): TermId {
    this.pool.iris[this.iris] ??= this.terms.helper();
    return this.pool.iris[this.iris++];
  }

  blank(): TermId {
    this.pool.blanks[this.blanks] ??= this.terms.blank(`${this.terms.blankScope()}n0`);
    return this.pool.blanks[this.blanks++];
  }
}

/** An extension that leaves nothing behind in the dictionary but spare names. */
export class SparingExtension extends Extension {
  readonly statements: Statement[] = [];
  readonly names = new SpareNames(this.terms);

  override add(statement: Statement): void {
    this.statements.push(statement);
  }

  override freshClass(): NamedClass {
    return { type: 'Class', iri: this.names.iri() };
  }

  override freshIndividual(): TermId {
    return this.suppose(this.names.blank());
  }
}
