import type { TermId } from '../rdf/term-id.js';
import type { Statement } from './axioms.js';
import type { ClassExpression, DataRange, PropertyExpression } from './expressions.js';
import { atomsOf } from './rules.js';

export type Expression = ClassExpression | DataRange;

/** The class expressions and data ranges directly inside an axiom or an expression. */
export function partsOf(whole: Statement | Expression): readonly Expression[] {
  if ('operands' in whole) return whole.operands;
  if ('classes' in whole) return whole.classes;
  if ('operand' in whole) return [whole.operand];
  if ('filler' in whole) return [whole.filler];
  if (whole.type === 'SubClassOf') return [whole.sub, whole.sup];
  if (whole.type === 'Key') return [whole.onClass];
  if (whole.type === 'Rule') return atomsOf(whole).flatMap((atom) => ('filler' in atom ? [atom.filler] : []));
  return whole.type === 'DatatypeDefinition' ? [whole.range] : [];
}

/** Visits the expressions inside an axiom or an expression, at any depth. */
export function forEachPart(whole: Statement | Expression, visit: (part: Expression) => void): void {
  for (const part of partsOf(whole)) {
    visit(part);
    forEachPart(part, visit);
  }
}

/** The properties that an axiom or an expression names directly. */
export function propertiesOf(whole: Statement | Expression): TermId[] {
  let properties: readonly (PropertyExpression | TermId)[] = [];
  if ('property' in whole) properties = [whole.property];
  else if ('properties' in whole) properties = whole.properties;
  else if (whole.type === 'SubPropertyOf') properties = [...whole.chain, whole.sup];
  else if (whole.type === 'SubDataPropertyOf') properties = [whole.sub, whole.sup];
  else if (whole.type === 'InverseProperties') properties = [whole.first, whole.second];
  else if (whole.type === 'Rule')
    properties = atomsOf(whole).flatMap((atom) => ('property' in atom ? [atom.property] : []));
  return properties.map((property) => (typeof property === 'number' ? property : property.iri));
}

/** The individuals and literals that an axiom or an expression names directly, but for facet values. */
export function constantsOf(whole: Statement | Expression): readonly TermId[] {
  if ('individuals' in whole) return whole.individuals;
  if ('values' in whole) return whole.values;
  if ('individual' in whole) return [whole.individual];
  if ('value' in whole) return [whole.value];
  if (whole.type === 'Rule')
    return atomsOf(whole).flatMap(({ args }) => args.filter((each) => typeof each === 'number'));
  return 'subject' in whole ? [whole.subject, whole.object] : [];
}

/** The classes and properties in a statement. */
export function namesIn(statement: Statement): TermId[] {
  const names = propertiesOf(statement);
  if (statement.type === 'DisjointUnion') names.push(statement.iri);
  forEachPart(statement, (part) => names.push(...(part.type === 'Class' ? [part.iri] : propertiesOf(part))));
  return names;
}

/** The individuals and literals in a statement, at any depth. */
export function constantsIn(statement: Statement): TermId[] {
  const constants = [...constantsOf(statement)];
  forEachPart(statement, (part) => {
    for (const constant of constantsOf(part)) constants.push(constant);
  });
  return constants;
}
