import { parseValue } from '../../src/datatypes/value.js';
import type { Axiom } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { effectsOf } from './effects.js';
import type { Source } from './source.js';

/**
 * The source, with the merges that they made in place of the keys that can make no more in any case: those with a
 * property that tells all individuals apart, and that no axiom gives values. A key ties all its instances together.
 */
export function withoutSpentKeys(source: Source): Ontology {
  const { ontology, facts } = source;
  const keys = ontology.axioms.filter((axiom) => axiom.type === 'Key');
  if (!facts || keys.length === 0) return ontology;
  const inferred = new Set(ontology.axioms.flatMap(effectsOf).flatMap(({ outputs }) => [...outputs]));
  const spent = new Set<Axiom>(
    keys.filter(({ properties }) =>
      properties.some(({ iri }) => !inferred.has(iri) && hasExclusiveValues(source, iri)),
    ),
  );
  if (spent.size === 0) return ontology;
  const merges = Array.from(facts.individuals as Iterable<TermId>, (individual) => facts.names(individual))
    .filter((names) => names.length > 1)
    .map((individuals): Axiom => ({ type: 'SameIndividual', individuals, rows: [] }));
  return { ...ontology, axioms: ontology.axioms.filter((axiom) => !spent.has(axiom)).concat(merges) };
}

/** Whether a property is known to have only literals as values, each for one individual. */
function hasExclusiveValues({ ontology, facts }: Source, property: TermId): boolean {
  const { terms } = ontology.dataset;
  if (!facts || !ontology.signature.dataProperties.has(property)) return false;
  const owners = new Map<string, TermId>();
  let isExclusive = true;
  for (const individual of facts.individuals as Iterable<TermId>) {
    facts.forEachLink(individual, (name, value) => {
      if (name !== property || !isExclusive) return;
      isExclusive = terms.kind(value) === TermKind.Literal;
      if (!isExclusive) return;
      const literal = {
        lexical: terms.value(value),
        datatype: terms.value(terms.datatype(value)),
        language: terms.language(value),
      };
      const { key } = parseValue(literal);
      isExclusive = (owners.get(key) ?? individual) === individual;
      owners.set(key, individual);
    });
    if (!isExclusive) break;
  }
  return isExclusive;
}
