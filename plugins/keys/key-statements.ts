import { appendTo } from '../../src/base/multimap.js';
import type { Key } from '../../src/owl/axioms.js';
import type { QuadTable, Row } from '../../src/rdf/quad-table.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { DataIndex } from '../../src/reasoner/explanation/data-index.js';
import type { Explainer } from '../../src/reasoner/explanation/explainer.js';
import type { PlaceholderTest } from './key-probes.js';

/** A value of a key property, and the row that states it. */
export interface StatedValue {
  readonly row: Row;
  readonly value: TermId;
}

/** Names that are stated to share a value for every property of a key. */
export interface Match {
  readonly names: TermId[];
  /** One for each property, as the first name has it. */
  readonly values: readonly TermId[];
  readonly rows: Row[];
}

/** For each predicate, the positions of the key properties that it gives a value for. */
interface Columns {
  readonly forward: Map<TermId, number[]>;
  readonly backward: Map<TermId, number[]>;
}

const MAX_TUPLES = 4096;

/** The key values that rows state outright, name by name. A realization no longer tells whose they were. */
export class KeyStatements {
  private readonly quads: QuadTable;
  private readonly index: DataIndex;
  private readonly columns = new Map<Key, Columns>();

  constructor(
    { units, index }: Explainer,
    keys: readonly Key[],
    private readonly isPlaceholder: PlaceholderTest,
  ) {
    this.quads = units.ontology.dataset.quads;
    this.index = index;
    for (const key of keys) {
      const columns: Columns = { forward: new Map(), backward: new Map() };
      for (const [at, property] of key.properties.entries()) {
        for (const { iri, inverse } of index.told.below(property))
          appendTo(inverse ? columns.backward : columns.forward, iri, at);
      }
      this.columns.set(key, columns);
    }
  }

  /** A name's values for each of the key's properties, without placeholders. */
  of(name: TermId, key: Key): StatedValue[][] {
    const columns = this.withPlaceholders(name, key);
    return key.placeholders
      ? columns.map((column, at) => column.filter(({ value }) => !this.isPlaceholder(key, at, value)))
      : columns;
  }

  withPlaceholders(name: TermId, key: Key): StatedValue[][] {
    const { quads, index } = this;
    const { forward, backward } = this.columns.get(key) as Columns;
    const values = key.properties.map((): StatedValue[] => []);
    for (const row of index.from(name)) {
      const positions = forward.get(quads.predicate(row));
      if (positions) for (const at of positions) values[at].push({ row, value: quads.object(row) });
    }
    if (backward.size === 0) return values;
    for (const row of index.to(name)) {
      for (const at of backward.get(quads.predicate(row)) ?? []) values[at].push({ row, value: quads.subject(row) });
    }
    return values;
  }

  /** The matches of two names or more. `identify` gives equal values the same number. */
  matches(names: readonly TermId[], key: Key, identify: (value: TermId) => number): Match[] {
    const byTuple = new Map<string, Match>();
    for (const name of names) {
      const columns = this.of(name, key);
      const count = columns.reduce((product, { length }) => product * length, 1);
      for (let number = 0; number < count && count <= MAX_TUPLES; number++) {
        // The number's digits choose one value from each column.
        let rest = number;
        let text = '';
        const stated = columns.map((column) => {
          const chosen = column[rest % column.length];
          rest = Math.floor(rest / column.length);
          text += `${identify(chosen.value)} `;
          return chosen;
        });
        let match = byTuple.get(text);
        if (!match) {
          match = { names: [], values: stated.map(({ value }) => value), rows: [] };
          byTuple.set(text, match);
        }
        if (match.names.at(-1) !== name) match.names.push(name);
        for (const { row } of stated) match.rows.push(row);
      }
    }
    return [...byTuple.values()].filter((match) => match.names.length > 1);
  }

  /** The individuals that may match a name: those that have its rarest value. */
  rivals(name: TermId, key: Key): TermId[] {
    const { quads, index } = this;
    const { forward, backward } = this.columns.get(key) as Columns;
    const columns = this.of(name, key);
    const sizes = columns.map((column) => column.reduce((sum, { value }) => sum + index.degree(value), 0));
    return columns[sizes.indexOf(Math.min(...sizes))].flatMap(({ value }) => [
      ...[...index.to(value)].filter((row) => forward.has(quads.predicate(row))).map((row) => quads.subject(row)),
      ...[...index.from(value)].filter((row) => backward.has(quads.predicate(row))).map((row) => quads.object(row)),
    ]);
  }
}
