import { IntList } from '../../base/int-list.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { type KeyRule, NAMED } from '../clauses/clause-set.js';
import type { Program } from '../clauses/compile.js';
import type { ConceptType } from './concept-type.js';
import {
  type Individual,
  type Individuals,
  literalTarget,
  NO_EDGE,
  type Target,
  targetLiteral,
} from './individuals.js';
import { countTuples, forEachTuple, KeyIndex } from './key-index.js';

/** An individual with more combinations of values than this is compared with the others instead of being hashed. */
export const MAX_TUPLES = 4096;

/** No edge leads here: it would be the default graph as a literal. */
const NO_VALUE = -1;

/** Keys as hash joins. Values are representatives, and literals in canonical form. */
export class KeyJoin {
  /** Set once facts were taken away. Each entry is then checked before it is believed. */
  mayBeStale = false;
  private readonly program: Program;
  private readonly individuals: Individuals;
  private readonly typeOf: (individual: Individual) => ConceptType;
  private readonly match: (first: Individual, second: Individual) => void;
  /** Scratch space: pairs of a property's position and a value, and a tuple for each key. */
  private readonly found = new IntList();
  private readonly tuples: number[][];
  /** For each key and each role, the positions of the properties that it gives values for. */
  private readonly columns: (readonly number[])[][];
  /** For each key and each property: the literals that are placeholders, and the names that are. */
  private readonly placeholders: ({ literals: ReadonlySet<Target>; names: readonly TermId[] }[] | undefined)[];
  private readonly indexes: KeyIndex[];
  /** For each key, the individuals with too many combinations. */
  private readonly crowded: Set<Individual>[];

  constructor(
    program: Program,
    individuals: Individuals,
    typeOf: (individual: Individual) => ConceptType,
    match: (first: Individual, second: Individual) => void,
  ) {
    this.match = match;
    this.tuples = program.clauses.keys.map(({ properties }) => properties.map(() => NO_VALUE));
    this.program = program;
    this.individuals = individuals;
    this.typeOf = typeOf;
    const { roles, keys } = program.clauses;
    this.columns = keys.map(({ properties }) => {
      const byRole = new Array<readonly number[]>(roles.count).fill([]);
      for (const [column, alternatives] of properties.entries()) {
        for (const role of alternatives.flatMap((sup) => roles.below(sup))) byRole[role] = [...byRole[role], column];
      }
      return byRole;
    });
    const isLiteral = (value: TermId): boolean => program.ontology.dataset.terms.kind(value) === TermKind.Literal;
    this.placeholders = keys.map(({ source }) =>
      source.placeholders?.map((values) => ({
        literals: new Set(values.filter(isLiteral).map((value) => literalTarget(program.literals.canonical(value)))),
        names: values.filter((value) => !isLiteral(value)),
      })),
    );
    this.indexes = program.clauses.keys.map(() => new KeyIndex(individuals.count / keys.length));
    this.crowded = program.clauses.keys.map(() => new Set());
  }

  /** Whether a canonical literal, or a representative, identifies nothing as a value of one of the key's properties. */
  isPlaceholder(key: KeyRule, column: number, value: Target): boolean {
    const placeholders = this.placeholders[key.id]?.[column];
    if (placeholders === undefined) return false;
    if (value < 0) return placeholders.literals.has(value);
    const known = placeholders.names.map((name) => this.individuals.lookup(name));
    return known.some((individual) => individual >= 0 && this.individuals.find(individual) === value);
  }

  /** For each of the key's properties, the individual's different values. */
  valuesOf(individual: Individual, key: KeyRule): Target[][] {
    const values = key.properties.map(() => new Set<Target>());
    this.collect(individual, key);
    const { items, length } = this.found;
    for (let at = 0; at < length; at += 2) values[items[at]].add(items[at + 1]);
    return values.map((column) => [...column]);
  }

  /** K(x), K(y), R₁(x, v₁), R₁(y, v₁), …, Rₙ(x, vₙ), Rₙ(y, vₙ) ⟹ x ≈ y: enters x, and reports each y. */
  enter(individual: Individual, key: KeyRule): void {
    const tuple = this.tuples[key.id];
    for (let column = 0; column < tuple.length; column++) tuple[column] = NO_VALUE;
    this.collect(individual, key);
    const { items, length } = this.found;
    let isSingle = true;
    for (let at = 0; at < length; at += 2) {
      isSingle &&= tuple[items[at]] === NO_VALUE || tuple[items[at]] === items[at + 1];
      tuple[items[at]] = items[at + 1];
    }
    for (let column = 0; column < tuple.length; column++) if (tuple[column] === NO_VALUE) return;
    if (isSingle) {
      this.claim(individual, key, tuple);
      return;
    }
    const values = this.valuesOf(individual, key);
    if (countTuples(values) > MAX_TUPLES) this.crowded[key.id].add(individual);
    else forEachTuple(values, (each) => this.claim(individual, key, each));
  }

  /** The instances of the key's class that share a value with these lists for every property. */
  holders(key: KeyRule, values: readonly (readonly Target[])[]): Individual[] {
    const { individuals } = this;
    const found = new Set<Individual>();
    const isHashable = countTuples(values) <= MAX_TUPLES;
    if (isHashable)
      forEachTuple(values, (tuple) => found.add(this.indexes[key.id].holder(tuple, -1, this.stalenessOf(key, tuple))));
    found.delete(-1);
    const wanted = values.map((column) => new Set(column));
    const compare = (other: Individual): void => {
      if (individuals.find(other) !== other || !this.typeOf(other).has(key.guard)) return;
      if (this.valuesOf(other, key).every((column, at) => column.some((value) => wanted[at].has(value))))
        found.add(other);
    };
    if (isHashable) for (const other of this.crowded[key.id]) compare(individuals.find(other));
    else for (let other = 0; other < individuals.count; other++) compare(other);
    return [...found].map((other) => individuals.find(other));
  }

  /** Finds the matches of the individuals that `enter` could not hash. Call it at the fixpoint of the rest. */
  joinCrowded(): void {
    for (const key of this.program.clauses.keys) {
      for (const member of this.crowded[key.id]) {
        if (!this.typeOf(this.individuals.find(member)).has(key.guard)) continue;
        for (const other of this.holders(key, this.valuesOf(this.individuals.find(member), key)))
          this.match(member, other);
      }
    }
  }

  private claim(individual: Individual, key: KeyRule, tuple: readonly number[]): void {
    const other = this.indexes[key.id].holder(tuple, individual, this.stalenessOf(key, tuple));
    if (other >= 0) this.match(individual, other);
  }

  private stalenessOf(key: KeyRule, tuple: readonly number[]): ((holder: Individual) => boolean) | undefined {
    if (!this.mayBeStale) return undefined;
    return (holder) => {
      const current = this.individuals.find(holder);
      return (
        !this.typeOf(current).has(key.guard) ||
        !this.valuesOf(current, key).every((column, at) => column.includes(tuple[at]))
      );
    };
  }

  private collect(individual: Individual, key: KeyRule): void {
    const { individuals, found } = this;
    const { literals } = this.program;
    const columnsByRole = this.columns[key.id];
    found.length = 0;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const columns = columnsByRole[individuals.role(edge)];
      if (columns.length === 0) continue;
      let value = individuals.target(edge);
      if (value < 0) value = literalTarget(literals.canonical(targetLiteral(value)));
      else if (key.source.namedOnly && !this.typeOf(value).has(NAMED)) continue;
      for (let at = 0; at < columns.length; at++) {
        if (this.isPlaceholder(key, columns[at], value)) continue;
        found.push(columns[at]);
        found.push(value);
      }
    }
  }
}
