import type { Warning } from '../../src/base/warning.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Facts } from '../../src/reasoner/results.js';
import type { KeyAudit } from './key-audit.js';

/** `owl:hasKey` passes over records without an IRI, so that a report would hide their duplicates. */
export function warnOfUnboundBlanks(keys: KeyAudit, facts: Facts): Warning[] {
  const classesOf = (namedOnly: boolean): TermId[] =>
    keys.all.flatMap((key) => (key.namedOnly === namedOnly && key.onClass.type === 'Class' ? [key.onClass.iri] : []));
  const counts = new Map(classesOf(true).map((iri) => [iri, 0]));
  for (const iri of classesOf(false)) counts.delete(iri);
  if (counts.size === 0) return [];
  for (const individual of facts.individuals as Iterable<TermId>) {
    if (keys.isNamed(individual) || facts.names(individual).some((name) => keys.isNamed(name))) continue;
    for (const type of facts.types(individual)) {
      const count = counts.get(type);
      if (count !== undefined) counts.set(type, count + 1);
    }
  }
  const { dataset } = keys.explainer.units.ontology;
  return [...counts]
    .filter(([, count]) => count > 0)
    .map(([iri, count]) => ({
      code: 'unbound-blank-nodes',
      message: `the owl:hasKey of ${shortName(dataset, iri)} passes over ${count} ${count === 1 ? 'instance' : 'instances'} without an IRI; an owl:ICAssertion binds blank nodes too`,
      incomplete: false,
    }));
}
