import type { UnionFind } from '../../src/base/union-find.js';
import type { Key } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { type Explainer, explainerOf } from '../../src/reasoner/explanation/explainer.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import { assertedEqualities } from '../../src/reasoner/unique-names.js';
import { KeyProbes, type PlaceholderTest } from './key-probes.js';
import { KeyStatements } from './key-statements.js';
import { NameSets } from './name-sets.js';

/** The keys of an ontology, with what it takes to look into them. */
export class KeyAudit {
  readonly explainer: Explainer;
  readonly all: readonly Key[];
  readonly probes: KeyProbes;
  readonly stated: KeyStatements;
  private readonly units: Map<Key, Unit>;
  private equalities: UnionFind | undefined;

  constructor(explainer: Explainer) {
    const { units } = explainer;
    this.explainer = explainer;
    this.units = new Map(
      units.schema.filter((unit) => units.isKey(unit)).map((unit) => [units.statement(unit) as Key, unit]),
    );
    this.all = [...this.units.keys()];
    const { index } = explainer;
    const placeholders = new Map(
      this.all.map((key) => [
        key,
        key.placeholders?.map((values) => new Set(values.map((value) => index.valueOf(value)))),
      ]),
    );
    const isPlaceholder: PlaceholderTest = (key, position, value) =>
      key.placeholders !== undefined && placeholders.get(key)?.[position].has(index.valueOf(value)) === true;
    this.probes = new KeyProbes(units.ontology.dataset.terms, this.all, isPlaceholder);
    this.stated = new KeyStatements(explainer, this.all, isPlaceholder);
  }

  unitOf(key: Key): Unit {
    return this.units.get(key) as Unit;
  }

  among(statements: readonly Unit[]): Key[] {
    return this.all.filter((key) => statements.includes(this.unitOf(key)));
  }

  isNamed(name: TermId): boolean {
    return this.explainer.units.ontology.dataset.terms.kind(name) === TermKind.Iri;
  }

  /** The same number for all names that are asserted to be the same. */
  assertedClass(name: TermId): number {
    this.equalities ??= assertedEqualities(this.explainer.units.ontology);
    return this.equalities.find(name);
  }

  /** The names in sets, at first as they are asserted to be the same. */
  assertedSets(names: readonly TermId[]): NameSets {
    const sets = new NameSets(names);
    const first = new Map<number, TermId>();
    for (const name of names) {
      const other = first.get(this.assertedClass(name));
      if (other === undefined) first.set(this.assertedClass(name), name);
      else sets.join([other, name]);
    }
    return sets;
  }
}

const audits = new WeakMap<Ontology, KeyAudit>();

export function auditOf(ontology: Ontology): KeyAudit {
  const audit = audits.get(ontology) ?? new KeyAudit(explainerOf(ontology));
  audits.set(ontology, audit);
  return audit;
}
