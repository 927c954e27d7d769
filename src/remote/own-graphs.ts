import { demand } from '../base/errors.js';
import { INFERRED_GRAPH_IRI, NAMESPACES } from '../rdf/vocabulary.js';
import { isSparqlIri, sparqlString } from './sparql-text.js';

/** What sets the name of a graph that serves an inferred graph apart from every name of the user's. */
const MARK = '.oxowl-';

export function checkGraphName(iri: unknown): asserts iri is string {
  demand(
    typeof iri === 'string' && isSparqlIri(iri),
    `a graph is named by an absolute IRI such as http://example.org/crm, not by ${JSON.stringify(iri)}`,
  );
}

/** The names of the graphs that oxowl fills in an external store. */
export class OwnGraphs {
  constructor(readonly inferred: string = INFERRED_GRAPH_IRI) {
    checkGraphName(inferred);
  }

  /** Where the runs that publish take turns. */
  get lock(): string {
    return `${this.inferred}${MARK}lock`;
  }

  ofContext(name: string): string {
    return `${this.inferred}${MARK}context.${encodeURIComponent(name)}`;
  }

  /** A graph that lasts as long as a run. */
  ofRun(run: string, part: string): string {
    return `${this.inferred}${MARK}run.${run}.${part}`;
  }

  /** Whether it holds what was last published. */
  isPublished(iri: string): boolean {
    return iri === this.inferred || iri.startsWith(this.ofContext(''));
  }

  isOfRun(iri: string): boolean {
    return iri.startsWith(`${this.inferred}${MARK}run.`);
  }

  /** Whether oxowl fills it, for this inferred graph or another. */
  includes(iri: string): boolean {
    return iri === this.inferred || iri.startsWith(NAMESPACES.ox) || iri.includes(MARK);
  }

  /** `includes` as a SPARQL expression. */
  test(variable: string): string {
    const name = `STR(${variable})`;
    const tests = [
      `${name} = ${sparqlString(this.inferred)}`,
      `STRSTARTS(${name}, "${NAMESPACES.ox}")`,
      `CONTAINS(${name}, "${MARK}")`,
    ];
    return `(isIRI(${variable}) && (${tests.join(' || ')}))`;
  }
}
