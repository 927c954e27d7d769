import { appendTo } from '../../base/multimap.js';
import { type Axiom, isAssertion } from '../../owl/axioms.js';
import { namesIn } from '../../owl/parts.js';
import type { TermId } from '../../rdf/term-id.js';
import { isLocal, NEVER_EMPTY } from './locality.js';

/** The axioms that say all that the schema says about some classes and properties, and about what subsumes them. */
export interface Module {
  /** In the schema's order. */
  readonly axioms: readonly Axiom[];
  readonly names: ReadonlySet<TermId>;
}

/** Extracts ⊥-locality modules. Any model of one is a model of the schema once all other names are empty. */
export class SchemaModules {
  readonly axioms: readonly Axiom[];
  private readonly names: readonly (readonly TermId[])[];
  private readonly byName = new Map<TermId, number[]>();
  /** The positions of the axioms that are in every module. */
  private readonly global: readonly number[];

  constructor(axioms: readonly Axiom[]) {
    this.axioms = axioms.filter((axiom) => !isAssertion(axiom));
    this.names = this.axioms.map((axiom) => [...new Set(namesIn(axiom))]);
    for (const [position, names] of this.names.entries())
      for (const name of names) appendTo(this.byName, name, position);
    const always = new Set(NEVER_EMPTY);
    this.global = [...this.axioms.keys()].filter((position) => !isLocal(this.axioms[position], always));
  }

  of(seeds: Iterable<TermId>): Module {
    const names = new Set([...NEVER_EMPTY, ...seeds]);
    const taken = new Set<number>();
    const take = (position: number): void => {
      taken.add(position);
      for (const name of this.names[position]) names.add(name);
    };
    this.global.forEach(take);
    // A set also visits what is added to it on the way.
    for (const name of names) {
      for (const position of this.byName.get(name) ?? [])
        if (!taken.has(position) && !isLocal(this.axioms[position], names)) take(position);
    }
    return { axioms: Array.from(Int32Array.from(taken).sort(), (position) => this.axioms[position]), names };
  }
}
