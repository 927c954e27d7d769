import type { ResultTerm } from '../results.js';
import { isSparqlIri } from '../sparql-text.js';
import type { Pager } from './pages.js';

/** How many solutions a pattern has with one value of a variable. */
export interface Tally {
  /** The IRI, or nothing for a blank node. */
  readonly iri: string | undefined;
  readonly count: number;
}

export const EVERY_QUAD = 'GRAPH ?g { ?s ?p ?o }';

/** Whether a query can name its value. */
export const isWritable = (tally: Tally): tally is Tally & { iri: string } =>
  tally.iri !== undefined && isSparqlIri(tally.iri);

export const total = (tallies: readonly { readonly count: number }[]): number =>
  tallies.reduce((sum, { count }) => sum + count, 0);

/** Counts a pattern's solutions for each value of a variable, sorted by IRI. All blank nodes are one value. */
export async function census(pager: Pager, pattern: string, variable: string): Promise<Tally[]> {
  const [columns, where] = ['(COUNT(*) AS ?size)', `{ ${pattern} } GROUP BY ?${variable}`];
  const count = await pager.client.count(`{ SELECT ?${variable} ${columns} ${where} }`, pager.pace);
  const named = new Map<string, number>();
  const blank = new Map<string, number>();
  await pager.read(
    { variables: [variable], columns, where, count },
    {
      restart() {
        named.clear();
        blank.clear();
      },
      take(page) {
        const before = named.size + blank.size;
        for (const solution of page) {
          const { type, value } = solution[variable] as ResultTerm;
          const size = Number(solution.size?.value);
          if (!Number.isInteger(size)) throw pager.client.error('it gives no number when it is asked to count');
          (type === 'uri' ? named : blank).set(String(value), size);
        }
        return named.size + blank.size - before;
      },
    },
  );
  const tallies: Tally[] = [...named.keys()].sort().map((iri) => ({ iri, count: named.get(iri) as number }));
  if (blank.size > 0) tallies.push({ iri: undefined, count: total([...blank.values()].map((count) => ({ count }))) });
  return tallies;
}
