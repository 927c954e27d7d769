import type * as RDF from '@rdfjs/types';
import { quad } from '../rdf/data-factory.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { type Position, RowIndex } from '../rdf/row-index.js';
import type { TermId } from '../rdf/term-id.js';

/** A subject, predicate, object and graph. A missing term or a variable matches anything. */
export type Pattern = readonly (RDF.Term | null | undefined)[];

const POSITIONS: readonly Position[] = ['subject', 'predicate', 'object', 'graph'];

/** Finds RDF/JS quads in tables that no longer change. A position is indexed when a pattern first binds it. */
export class QuadMatcher {
  private readonly indexes: Partial<Record<Position, RowIndex>>[];

  constructor(
    private readonly terms: Dictionary,
    private readonly tables: readonly QuadTable[],
  ) {
    this.indexes = tables.map(() => ({}));
  }

  *match(pattern: Pattern = []): Generator<RDF.Quad> {
    const bound: [Position, TermId][] = [];
    for (const [i, term] of pattern.entries()) {
      if (!term || term.termType === 'Variable') continue;
      const id = this.terms.find(term);
      if (id === undefined) return;
      bound.push([POSITIONS[i], id]);
    }
    for (const [i, table] of this.tables.entries()) {
      const groups = bound.map(([position, id]) => this.index(i, position).rowsOf(id));
      const [fewest] = groups.sort((a, b) => a.length - b.length);
      for (let n = 0; n < (fewest?.length ?? table.size); n++) {
        const row = fewest ? fewest[n] : n;
        if (!bound.every(([position, id]) => table[position](row) === id)) continue;
        const [subject, predicate, object, graph] = POSITIONS.map((position) => this.terms.term(table[position](row)));
        yield quad(subject, predicate, object, graph);
      }
    }
  }

  private index(table: number, position: Position): RowIndex {
    this.indexes[table][position] ??= new RowIndex(this.tables[table], position, this.terms.size);
    return this.indexes[table][position];
  }
}
