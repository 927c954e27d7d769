import type { Statement } from '../../owl/axioms.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Facts } from '../results.js';

/** Whether a statement gives an individual a named class or a value. */
export function isPlainFact(statement: Statement): boolean {
  return (
    statement.type === 'PropertyAssertion' || (statement.type === 'ClassAssertion' && statement.filler.type === 'Class')
  );
}

/** Looks plain facts up in a realization. One that is not found may still follow, as with a literal written otherwise. */
export class KnownFacts {
  private readonly facts: Facts;
  private readonly links = new Map<TermId, Set<string>>();

  constructor(facts: Facts) {
    this.facts = facts;
  }

  has(statement: Statement): boolean {
    const { facts } = this;
    if (statement.type === 'ClassAssertion' && statement.filler.type === 'Class') {
      const individual = facts.representative(statement.individual);
      return individual !== undefined && facts.types(individual).includes(statement.filler.iri);
    }
    if (statement.type !== 'PropertyAssertion') return false;
    const subject = facts.representative(statement.subject);
    const value = facts.representative(statement.object) ?? statement.object;
    return subject !== undefined && this.linksOf(subject).has(`${statement.property} ${value}`);
  }

  private linksOf(individual: TermId): ReadonlySet<string> {
    const known = this.links.get(individual);
    if (known) return known;
    const links = new Set<string>();
    this.facts.forEachLink(individual, (property, value) => links.add(`${property} ${value}`));
    this.links.set(individual, links);
    return links;
  }
}
