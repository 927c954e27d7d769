import type * as RDF from '@rdfjs/types';

/** The answer to a SELECT query. A row has no entry for a variable that is unbound in it. */
export interface SelectResult {
  readonly type: 'select';
  readonly variables: string[];
  readonly rows: Map<string, RDF.Term>[];
}

export interface AskResult {
  readonly type: 'ask';
  readonly answer: boolean;
}

/** The answer to a CONSTRUCT or DESCRIBE query. */
export interface GraphResult {
  readonly type: 'graph';
  readonly quads: RDF.Quad[];
}

export type QueryResult = SelectResult | AskResult | GraphResult;

/** The variable of a projection that should be empty, which SPARQL does not allow. */
export const NO_COLUMN = 'oxowl__no_column';
