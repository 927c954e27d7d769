import type { Axiom, Key } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { Dictionary } from '../../src/rdf/dictionary.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import type { Facts } from '../../src/reasoner/results.js';

/** Whether a value identifies nothing at a position in a key. */
export type PlaceholderTest = (key: Key, position: number, value: TermId) => boolean;

/** The names under which a realization reports a key's class and properties. */
interface Probe {
  readonly onClass: TermId;
  readonly properties: readonly TermId[];
}

/** Reads off a realization who is an instance of a key's class, and with which values. */
export class KeyProbes {
  private readonly probes = new Map<Key, Probe>();
  private readonly definitions: Axiom[] = [];
  private counted: readonly TermId[] = [];
  private readonly counts: number[] = [];

  constructor(
    terms: Dictionary,
    keys: readonly Key[],
    private readonly isPlaceholder: PlaceholderTest,
  ) {
    const define = (axiomFor: (helper: TermId) => Axiom): TermId => {
      const helper = terms.helper();
      this.definitions.push(axiomFor(helper));
      return helper;
    };
    for (const key of keys) {
      const sub = key.onClass;
      const onClass =
        sub.type === 'Class' && terms.kind(sub.iri) === TermKind.Iri && sub.iri !== OWL.NamedIndividual
          ? sub.iri
          : define((iri) => ({ type: 'SubClassOf', sub, sup: { type: 'Class', iri }, rows: [] }));
      const properties = key.properties.map((property) =>
        property.inverse
          ? define((iri) => ({ type: 'SubPropertyOf', chain: [property], sup: { iri, inverse: false }, rows: [] }))
          : property.iri,
      );
      this.probes.set(key, { onClass, properties });
    }
  }

  /** The ontology, made to report on the keys and on nothing else. */
  extend(ontology: Ontology): Ontology {
    const probes = [...this.probes.values()];
    const classes = new Set(
      probes.map(({ onClass }) => onClass).filter((name) => name !== OWL.Thing && name !== OWL.Nothing),
    );
    const properties = new Set(probes.flatMap((probe) => probe.properties));
    return {
      ...ontology,
      signature: { ...ontology.signature, classes, objectProperties: properties, dataProperties: properties },
      axioms: [...ontology.axioms, ...this.definitions],
    };
  }

  isInstance(facts: Facts, individual: TermId, key: Key): boolean {
    const { onClass } = this.probes.get(key) as Probe;
    return onClass === OWL.Thing || facts.types(individual).includes(onClass);
  }

  /** An individual's values for each of the key's properties, without placeholders. */
  values(facts: Facts, individual: TermId, key: Key): TermId[][] {
    const { properties } = this.probes.get(key) as Probe;
    const columns = properties.map((): TermId[] => []);
    facts.forEachLink(individual, (property, value) => {
      for (let at = 0; at < properties.length; at++)
        if (properties[at] === property && !this.isPlaceholder(key, at, value)) columns[at].push(value);
    });
    return columns;
  }

  /** Whether `values` would give one for each property. Most records pass, and this allocates nothing for them. */
  hasOneValueEach(facts: Facts, individual: TermId, key: Key): boolean {
    const { properties } = this.probes.get(key) as Probe;
    if (key.placeholders) return this.values(facts, individual, key).every(({ length }) => length === 1);
    this.counted = properties;
    for (let at = 0; at < properties.length; at++) this.counts[at] = 0;
    facts.forEachLink(individual, this.count);
    for (let at = 0; at < properties.length; at++) if (this.counts[at] !== 1) return false;
    return true;
  }

  private readonly count = (property: TermId): void => {
    for (let at = 0; at < this.counted.length; at++) if (this.counted[at] === property) this.counts[at]++;
  };

  /** Whether the individual is an instance with a value for every property. */
  applies(facts: Facts, individual: TermId, key: Key): boolean {
    return (
      this.isInstance(facts, individual, key) && this.values(facts, individual, key).every(({ length }) => length > 0)
    );
  }
}
