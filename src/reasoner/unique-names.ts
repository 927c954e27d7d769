import { UnionFind } from '../base/union-find.js';
import type { Statement } from '../owl/axioms.js';
import type { Ontology } from '../owl/ontology.js';
import { constantsOf, forEachPart } from '../owl/parts.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { OWL, RDF } from '../rdf/vocabulary.js';

/** The classes of names that are asserted to be the same. */
export function assertedEqualities({ dataset: { quads, terms }, assertions, axioms }: Ontology): UnionFind {
  const same = new UnionFind(terms.size);
  for (let at = 0; at < assertions.length; at++) {
    const row = assertions[at];
    if (quads.predicate(row) === OWL.sameAs) same.join(quads.subject(row), quads.object(row));
  }
  for (const axiom of axioms) {
    if (axiom.type === 'SameIndividual') for (const name of axiom.individuals) same.join(axiom.individuals[0], name);
  }
  return same;
}

/** The ontology, with different IRIs taken as different things unless they are asserted to be the same. */
export function withUniqueNames(ontology: Ontology): Ontology {
  const { quads, terms } = ontology.dataset;
  const same = assertedEqualities(ontology);
  const isListed = new Uint8Array(terms.size);
  const individuals: TermId[] = [];
  const add = (name: TermId): void => {
    if (terms.kind(name) !== TermKind.Iri || isListed[same.find(name)]) return;
    isListed[same.find(name)] = 1;
    individuals.push(name);
  };
  for (const row of ontology.assertions) {
    add(quads.subject(row));
    if (quads.predicate(row) !== RDF.type) add(quads.object(row));
  }
  for (const axiom of ontology.axioms) {
    constantsOf(axiom).forEach(add);
    forEachPart(axiom, (part) => constantsOf(part).forEach(add));
  }
  const operands = ontology.constructs?.flatMap(({ classes }) => classes) ?? [];
  forEachPart({ type: 'And', operands }, (part) => constantsOf(part).forEach(add));
  const assumption = { type: 'DifferentIndividuals', individuals, rows: [], isAssumed: true } as const;
  return { ...ontology, axioms: [...ontology.axioms, assumption] };
}

/** Whether a statement is the one that `withUniqueNames` added. */
export function isUniqueNames(statement: Statement): boolean {
  return 'isAssumed' in statement;
}
