import { OxowlError } from '../../base/errors.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { QuadTable, type Row } from '../../rdf/quad-table.js';
import { shortName } from '../../rdf/short-names.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';

/** A position in `Triples`: a row of the dataset or, past those, a statement that a plugin added. */
export type Triple = number;

/** What is read as OWL: the asserted rows, less those that plugins claimed, plus those that they added. */
export class Triples {
  readonly dataset: Dataset;
  readonly terms: Dictionary;
  /** The number of asserted rows. */
  readonly asserted: number;
  private readonly quads: QuadTable;
  private readonly added = new QuadTable();
  private readonly sources: (readonly Row[])[] = [];
  private readonly claimedRows: Uint8Array;
  private readonly claimedAdded = new Set<Triple>();

  constructor(dataset: Dataset) {
    this.dataset = dataset;
    this.terms = dataset.terms;
    this.quads = dataset.quads;
    this.asserted = dataset.quads.size;
    this.claimedRows = new Uint8Array(this.asserted);
  }

  get size(): number {
    return this.asserted + this.added.size;
  }

  subject(triple: Triple): TermId {
    return triple < this.asserted ? this.quads.subject(triple) : this.added.subject(triple - this.asserted);
  }

  predicate(triple: Triple): TermId {
    return triple < this.asserted ? this.quads.predicate(triple) : this.added.predicate(triple - this.asserted);
  }

  object(triple: Triple): TermId {
    return triple < this.asserted ? this.quads.object(triple) : this.added.object(triple - this.asserted);
  }

  graph(triple: Triple): TermId {
    return triple < this.asserted ? this.quads.graph(triple) : DEFAULT_GRAPH;
  }

  isClaimed(triple: Triple): boolean {
    return triple < this.asserted ? this.claimedRows[triple] === 1 : this.claimedAdded.has(triple);
  }

  claim(triple: Triple): void {
    if (triple < this.asserted) this.claimedRows[triple] = 1;
    else this.claimedAdded.add(triple);
  }

  add(subject: TermId, predicate: TermId, object: TermId, sources: readonly Triple[]): Triple {
    this.sources.push(this.rowsOf(sources));
    return this.asserted + this.added.add(subject, predicate, object);
  }

  /** The asserted rows behind these triples, in order, each once. */
  rowsOf(triples: readonly Triple[]): Row[] {
    if (triples.length === 1 && triples[0] < this.asserted) return [triples[0]];
    const rows = new Set<Row>();
    for (const triple of triples) {
      if (triple < this.asserted) rows.add(triple);
      else for (const row of this.sources[triple - this.asserted]) rows.add(row);
    }
    return [...rows];
  }

  name(term: TermId): string {
    return shortName(this.dataset, term);
  }

  /** The triple in Turtle, for messages. */
  show(triple: Triple): string {
    return [this.subject(triple), this.predicate(triple), this.object(triple)].map((id) => this.name(id)).join(' ');
  }

  fileOf(triple: Triple): string | undefined {
    const [row] = this.rowsOf([triple]);
    return row === undefined ? undefined : this.dataset.sourceOf(row)?.name;
  }

  /** The error for a triple that has no meaning, placed in its file. */
  malformed(message: string, triple: Triple): OxowlError {
    const file = this.fileOf(triple);
    return new OxowlError('malformed', message, file === undefined ? {} : { place: { file } });
  }
}
