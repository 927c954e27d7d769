import type { Axiom, Statement } from '../../src/owl/axioms.js';
import { ANY_LITERAL, type ClassExpression, THING, unionOf } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { propertiesOf } from '../../src/owl/parts.js';
import type { RuleAtom } from '../../src/owl/rules.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';

const isBottom = (name: TermId): boolean =>
  name === OWL.Nothing || name === OWL.bottomObjectProperty || name === OWL.bottomDataProperty;

/** A superclass that denies nothing. */
function weaken(expression: ClassExpression): ClassExpression {
  if (propertiesOf(expression).some(isBottom)) return THING;
  switch (expression.type) {
    case 'Class':
      return isBottom(expression.iri) ? THING : expression;
    case 'And':
    case 'Or':
      return { ...expression, operands: expression.operands.map(weaken) };
    case 'Some':
    case 'All':
      return { ...expression, filler: weaken(expression.filler) };
    case 'Min':
    case 'Max':
    case 'Exact': {
      const { type, count, property, filler } = expression;
      const operands: ClassExpression[] = [THING];
      if (count > 0 && type !== 'Max') operands.push({ type: 'Some', property, filler: weaken(filler) });
      if (count > 0 && type !== 'Min') operands.push({ type: 'Max', count, property, filler });
      return { type: 'And', operands };
    }
    case 'DataSome':
    case 'DataMin':
    case 'DataExact':
      if ('count' in expression && expression.count === 0) return THING;
      return { type: 'DataSome', property: expression.property, filler: ANY_LITERAL };
    case 'OneOf':
      return expression.individuals.length > 0 ? expression : THING;
    case 'Not':
    case 'DataAll':
    case 'DataMax':
      return THING;
    default:
      return expression;
  }
}

function weakenAxiom(axiom: Statement): Statement[] {
  if (propertiesOf(axiom).some(isBottom)) return [];
  const include = (sub: ClassExpression, sup: ClassExpression): Statement => ({
    type: 'SubClassOf',
    sub,
    sup: weaken(sup),
  });
  switch (axiom.type) {
    case 'SubClassOf':
      return [include(axiom.sub, axiom.sup)];
    case 'EquivalentClasses':
      return axiom.classes
        .slice(1)
        .flatMap((each) => [include(axiom.classes[0], each), include(each, axiom.classes[0])]);
    case 'DisjointUnion': {
      const [whole, union]: ClassExpression[] = [{ type: 'Class', iri: axiom.iri }, unionOf(axiom.classes)];
      return [include(union, whole), include(whole, union)];
    }
    case 'Domain':
    case 'Range':
    case 'DataDomain':
    case 'ClassAssertion':
      return [{ ...axiom, filler: weaken(axiom.filler) }];
    case 'Rule': {
      const head = axiom.head.flatMap((atom): RuleAtom[] => {
        if (atom.type === 'ClassAtom') return [{ ...atom, filler: weaken(atom.filler) }];
        return 'property' in atom || atom.type === 'SameIndividualAtom' ? [atom] : [];
      });
      return head.length > 0 ? [{ ...axiom, head }] : [];
    }
    case 'Characteristic':
      return axiom.characteristic === 'Asymmetric' || axiom.characteristic === 'Irreflexive' ? [] : [axiom];
    case 'DisjointClasses':
    case 'DisjointProperties':
    case 'DisjointDataProperties':
    case 'DataRange':
    case 'FunctionalDataProperty':
    case 'DifferentIndividuals':
    case 'NegativePropertyAssertion':
      return [];
    default:
      return [axiom];
  }
}

/**
 * The ontology without whatever denies something. It follows from the original, and it has a model: one individual
 * that is in every class and has every value. So it shows what contradictory records would lead to.
 */
export function relaxed(ontology: Ontology): Ontology {
  const { quads } = ontology.dataset;
  return {
    ...ontology,
    axioms: ontology.axioms.flatMap((axiom) =>
      weakenAxiom(axiom).map((statement): Axiom => ({ ...statement, rows: axiom.rows })),
    ),
    assertions: ontology.assertions.filter((row) => {
      const predicate = quads.predicate(row);
      return predicate !== OWL.differentFrom && !isBottom(predicate) && !isBottom(quads.object(row));
    }),
  };
}
