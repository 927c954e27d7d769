import { appendTo } from '../../src/base/multimap.js';
import type { Axiom } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Application, Outcome, Tie } from './outcome.js';

type Added = Axiom & { readonly origin: Application | Tie };

/**
 * States the extensions as axioms. What holds in each of several theories is what follows from their disjunction,
 * so the reasoner's own reasoning by cases finds what holds in every extension.
 */
export function extendOntology(
  ontology: Ontology,
  applications: readonly Application[],
  ties: readonly Tie[],
): Pick<Outcome, 'ontology' | 'originOf'> {
  const property = { iri: ontology.dataset.terms.helper(), inverse: false };
  const shared = new Map<string, { filler: ClassExpression; rows: number[] }>();

  const conjunction = (alternative: readonly Application[], carrier: TermId): ClassExpression => {
    const conclusions = new Map<TermId, ClassExpression[]>();
    for (const { individual, rule } of alternative) appendTo(conclusions, individual, rule.conclusion);
    // What is said of another individual is said of the carrier, through a property that nothing else uses.
    const operands = [...conclusions].flatMap(([individual, own]): ClassExpression[] =>
      individual === carrier
        ? own
        : [
            {
              type: 'Some',
              property,
              filler: { type: 'And', operands: [{ type: 'OneOf', individuals: [individual] }, ...own] },
            },
          ],
    );
    return { type: 'And', operands };
  };

  const ofTie = (tie: Tie): Added => {
    const { alternatives } = tie;
    const { individual } = alternatives.flat()[0];
    const shape = alternatives
      .map((own) => own.map((each) => `${each.rule.id}@${each.individual === individual ? '' : each.individual}`))
      .join(';');
    const statement = shared.get(shape) ?? {
      filler: { type: 'Or', operands: alternatives.map((alternative) => conjunction(alternative, individual)) },
      rows: [...new Set(alternatives.flat().flatMap(({ rule }) => rule.origin.rows))],
    };
    shared.set(shape, statement);
    return { type: 'ClassAssertion', individual, filler: statement.filler, rows: statement.rows, origin: tie };
  };

  const certain = applications.map(
    (origin): Added => ({
      type: 'ClassAssertion',
      individual: origin.individual,
      filler: origin.rule.conclusion,
      rows: origin.rule.origin.rows,
      origin,
    }),
  );
  return {
    ontology: { ...ontology, axioms: ontology.axioms.concat(certain, ties.map(ofTie)) },
    originOf: (axiom) =>
      (axiom.type === 'ClassAssertion' ? (axiom as Partial<Added>).origin : undefined) as Application | Tie | undefined,
  };
}
