import type { Pace } from '../base/pace.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { QuadTable } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';

export interface CanonicalNames {
  canonical(name: TermId): TermId;
}

/** What queries see. The tables do not change once they are handed out. */
export interface Contents {
  readonly terms: Dictionary;
  /** Whether statements stand under canonical names anywhere. */
  readonly isRenamed: boolean;
  /** The canonical names that a graph uses. Without a graph, those of the default graph. */
  renamedIn(graph?: TermId): CanonicalNames | undefined;
  defaultGraph(pace: Pace): Promise<QuadTable[]>;
  namedGraphs(pace: Pace): Promise<QuadTable[]>;
  defaultsGraph(pace: Pace): Promise<QuadTable>;
  /** For contents that change: the quads about a subject, those of the default graph included. Some may repeat. */
  about?(subject: TermId): QuadTable;
}
