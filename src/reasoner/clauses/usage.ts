import type { Statement } from '../../owl/axioms.js';
import type { ClassExpression, PropertyExpression } from '../../owl/expressions.js';
import type { TermId } from '../../rdf/term-id.js';

/** The names that a statement or an expression uses. */
export interface Usage {
  readonly classes: TermId[];
  readonly objectProperties: TermId[];
  readonly dataProperties: TermId[];
  /** The object properties in places where OWL 2 DL allows only simple ones. */
  readonly simpleProperties: TermId[];
}

const NEED_SIMPLE_PROPERTY = new Set(['Functional', 'InverseFunctional', 'Asymmetric', 'Irreflexive']);

export function usageOfExpressions(roots: readonly ClassExpression[]): Usage {
  const usage: Usage = { classes: [], objectProperties: [], dataProperties: [], simpleProperties: [] };
  const expressions = new Set(roots);
  for (const expression of expressions) {
    switch (expression.type) {
      case 'Class':
        usage.classes.push(expression.iri);
        break;
      case 'And':
      case 'Or':
        for (const operand of expression.operands) expressions.add(operand);
        break;
      case 'Not':
        expressions.add(expression.operand);
        break;
      case 'OneOf':
        break;
      case 'Some':
      case 'All':
      case 'Min':
      case 'Max':
      case 'Exact':
      case 'Self':
      case 'HasValue': {
        usage.objectProperties.push(expression.property.iri);
        if ('filler' in expression) expressions.add(expression.filler);
        // ≥1 and ≤0 are only other spellings of ∃ and ∀.
        const counts = 'count' in expression && expression.count > (expression.type === 'Min' ? 1 : 0);
        if (counts || expression.type === 'Self') usage.simpleProperties.push(expression.property.iri);
        break;
      }
      default:
        usage.dataProperties.push(expression.property);
    }
  }
  return usage;
}

/** Assertions between individuals are not covered: only their values tell what kind of property they use. */
export function usageOf(statement: Statement): Usage {
  const usage = usageOfExpressions(expressionsOf(statement));
  const needsSimple =
    statement.type === 'DisjointProperties' ||
    (statement.type === 'Characteristic' && NEED_SIMPLE_PROPERTY.has(statement.characteristic));
  for (const { iri } of objectPropertiesOf(statement)) {
    usage.objectProperties.push(iri);
    if (needsSimple) usage.simpleProperties.push(iri);
  }
  for (const iri of dataPropertiesOf(statement)) usage.dataProperties.push(iri);
  return usage;
}

function expressionsOf(statement: Statement): readonly ClassExpression[] {
  switch (statement.type) {
    case 'SubClassOf':
      return [statement.sub, statement.sup];
    case 'EquivalentClasses':
    case 'DisjointClasses':
      return statement.classes;
    case 'DisjointUnion':
      return [{ type: 'Class', iri: statement.iri }, ...statement.classes];
    case 'Domain':
    case 'Range':
    case 'DataDomain':
    case 'ClassAssertion':
      return [statement.filler];
    case 'Key':
      return [statement.onClass];
    default:
      return [];
  }
}

function objectPropertiesOf(statement: Statement): readonly PropertyExpression[] {
  switch (statement.type) {
    case 'SubPropertyOf':
      return [...statement.chain, statement.sup];
    case 'EquivalentProperties':
    case 'DisjointProperties':
    case 'Key':
      return statement.properties;
    case 'InverseProperties':
      return [statement.first, statement.second];
    case 'Domain':
    case 'Range':
    case 'Characteristic':
      return [statement.property];
    default:
      return [];
  }
}

function dataPropertiesOf(statement: Statement): readonly TermId[] {
  switch (statement.type) {
    case 'SubDataPropertyOf':
      return [statement.sub, statement.sup];
    case 'EquivalentDataProperties':
    case 'DisjointDataProperties':
      return statement.properties;
    case 'DataDomain':
    case 'DataRange':
    case 'FunctionalDataProperty':
      return [statement.property];
    case 'Key':
      return statement.properties.filter(({ inverse }) => !inverse).map(({ iri }) => iri);
    default:
      return [];
  }
}
