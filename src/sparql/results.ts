import type * as RDF from '@rdfjs/types';
import type { Warning } from '../base/warning.js';

interface Caveats {
  /** Present if a name in this query seems misspelt, or a pattern was matched as it stands though more may follow. */
  readonly warnings?: readonly Warning[];
}

/** It has no entry for a variable that is unbound in it. */
export type Solution = Map<string, RDF.Term>;

/** The answer to a SELECT query. */
export interface SelectResult extends Caveats {
  readonly type: 'select';
  readonly variables: string[];
  readonly rows: Solution[];
}

export interface AskResult extends Caveats {
  readonly type: 'ask';
  readonly answer: boolean;
}

/** The answer to a CONSTRUCT or DESCRIBE query. */
export interface GraphResult extends Caveats {
  readonly type: 'graph';
  readonly quads: RDF.Quad[];
}

export type QueryResult = SelectResult | AskResult | GraphResult;
