import type { Statement } from '../../owl/axioms.js';
import type { ClassExpression, PropertyExpression } from '../../owl/expressions.js';
import { propertiesOf } from '../../owl/parts.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';

type Names = ReadonlySet<TermId>;

export const NEVER_EMPTY = [OWL.Thing, OWL.NamedIndividual, RDFS.Resource, OWL.topObjectProperty, OWL.topDataProperty];

const lacks = (names: Names, property: PropertyExpression | TermId): boolean =>
  !names.has(typeof property === 'number' ? property : property.iri);

/** Whether a restriction has nothing to count once every class and property outside `names` is empty. */
function countsNothing(expression: Extract<ClassExpression, { property: unknown }>, names: Names): boolean {
  if (lacks(names, expression.property)) return true;
  const { type } = expression;
  return (type === 'Some' || type === 'Min' || type === 'Max' || type === 'Exact') && isEmpty(expression.filler, names);
}

function isEmpty(expression: ClassExpression, names: Names): boolean {
  switch (expression.type) {
    case 'Class':
      return expression.iri === OWL.Nothing || !names.has(expression.iri);
    case 'And':
      return expression.operands.some((operand) => isEmpty(operand, names));
    case 'Or':
      return expression.operands.every((operand) => isEmpty(operand, names));
    case 'Not':
      return isFull(expression.operand, names);
    case 'OneOf':
    case 'All':
    case 'DataAll':
    case 'Max':
    case 'DataMax':
      return false;
    default:
      return !('count' in expression && expression.count === 0) && countsNothing(expression, names);
  }
}

function isFull(expression: ClassExpression, names: Names): boolean {
  switch (expression.type) {
    case 'Class':
      return expression.iri === OWL.Thing;
    case 'And':
      return expression.operands.every((operand) => isFull(operand, names));
    case 'Or':
      return expression.operands.some((operand) => isFull(operand, names));
    case 'Not':
      return isEmpty(expression.operand, names);
    case 'All':
      return lacks(names, expression.property) || isFull(expression.filler, names);
    case 'DataAll':
    case 'Max':
    case 'DataMax':
      return countsNothing(expression, names);
    default:
      return false;
  }
}

/** ⊥-locality: whether the axiom holds once every class and property outside `names` is empty. */
export function isLocal(axiom: Statement, names: Names): boolean {
  const empty = (expression: ClassExpression): boolean => isEmpty(expression, names);
  const absent = (property: PropertyExpression | TermId): boolean => lacks(names, property);
  switch (axiom.type) {
    case 'SubClassOf':
      return empty(axiom.sub) || isFull(axiom.sup, names);
    case 'EquivalentClasses':
      return axiom.classes.every(empty);
    case 'DisjointClasses':
      return axiom.classes.filter((member) => !empty(member)).length < 2;
    case 'DisjointUnion':
      return !names.has(axiom.iri) && axiom.classes.every(empty);
    case 'SubPropertyOf':
      return axiom.chain.some(absent);
    case 'SubDataPropertyOf':
      return absent(axiom.sub);
    case 'DisjointProperties':
    case 'DisjointDataProperties':
      return propertiesOf(axiom).filter((property) => !absent(property)).length < 2;
    case 'Characteristic':
      return axiom.characteristic !== 'Reflexive' && absent(axiom.property);
    case 'Key':
      return empty(axiom.onClass) || axiom.properties.some(absent);
    case 'Rule':
      return axiom.body.some((atom) =>
        'property' in atom ? absent(atom.property) : atom.type === 'ClassAtom' && empty(atom.filler),
      );
    case 'DifferentIndividuals':
      return false;
    default:
      return propertiesOf(axiom).every(absent);
  }
}
