import type { Refutable, Statement } from '../../owl/axioms.js';
import { complementOf, unionOf } from '../../owl/expressions.js';
import type { Ontology } from '../../owl/ontology.js';
import { counterexamples } from '../entailment/counterexamples.js';
import { Extension } from '../entailment/extension.js';

/** An extension that only keeps what it is given. */
class Denial extends Extension {
  readonly statements: Statement[] = [];

  override add(statement: Statement): void {
    this.statements.push(statement);
  }
}

/** Statements that contradict an ontology exactly if it entails all the claims. */
export function denialOf(ontology: Ontology, claims: readonly Refutable[]): Statement[] {
  const [claim] = claims;
  // These stay within reach of the saturation.
  if (claims.length === 1) {
    if (claim.type === 'ClassAssertion') return [{ ...claim, filler: complementOf(claim.filler) }];
    if (claim.type === 'PropertyAssertion') return [{ ...claim, type: 'NegativePropertyAssertion' }];
    if (claim.type === 'SameIndividual' && claim.individuals.length === 2) {
      return [{ ...claim, type: 'DifferentIndividuals' }];
    }
  }
  const denial = new Denial(ontology);
  const filler = unionOf(claims.flatMap((each) => counterexamples(denial, each)));
  const individual = denial.freshIndividual();
  return [...denial.statements, { type: 'ClassAssertion', individual, filler }];
}
