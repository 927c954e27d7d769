import { Dictionary } from './dictionary.js';
import { QuadTable, type Row } from './quad-table.js';

/** A document that was read. Its statements are the rows from `firstRow` up to the next source's. */
export interface Source {
  /** The path as the user gave it, or a description such as "standard input". */
  readonly name: string;
  readonly firstRow: Row;
}

/** The asserted statements, with the documents that they came from. */
export class Dataset {
  readonly terms: Dictionary;
  readonly quads: QuadTable;
  readonly sources: Source[] = [];
  /** The prefixes that the documents declared, without the colon. The first declaration of a prefix wins. */
  readonly prefixes = new Map<string, string>();

  constructor(terms: Dictionary = new Dictionary(), quads = new QuadTable()) {
    this.terms = terms;
    this.quads = quads;
  }

  /** Marks the rows that are added from now on as coming from the named document. */
  beginSource(name: string): void {
    this.sources.push({ name, firstRow: this.quads.size });
  }

  sourceOf(row: Row): Source | undefined {
    const { sources } = this;
    let low = 0;
    let high = sources.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sources[middle].firstRow <= row) low = middle + 1;
      else high = middle;
    }
    return sources[low - 1];
  }
}

/** The name of the source that has no path. */
export const STANDARD_INPUT_SOURCE = 'standard input';
