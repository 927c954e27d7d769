import type { Characteristic, Refutable } from '../../owl/axioms.js';
import {
  ANY_LITERAL,
  type ClassExpression,
  complementOf,
  type DataRange,
  inverseOf,
  type PropertyExpression,
  THING,
  unionOf,
} from '../../owl/expressions.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import type { Extension } from './extension.js';

const and = (...operands: ClassExpression[]): ClassExpression => ({ type: 'And', operands });
const some = (property: PropertyExpression, filler: ClassExpression): ClassExpression => ({
  type: 'Some',
  property,
  filler,
});
const none = (property: PropertyExpression, filler: ClassExpression): ClassExpression =>
  complementOf(some(property, filler));
const someValue = (property: TermId, filler: DataRange): ClassExpression => ({ type: 'DataSome', property, filler });
const except = (sub: ClassExpression, sup: ClassExpression): ClassExpression => and(sub, complementOf(sup));
export const nominal = (individual: TermId): ClassExpression => ({ type: 'OneOf', individuals: [individual] });

/**
 * Classes whose instances would refute a statement, so that it is entailed exactly if none is satisfiable
 * (Horrocks and Patel-Schneider, "Reducing OWL entailment to description logic satisfiability"). None of them counts
 * values or uses `Self`, which only simple properties allow.
 */
export function counterexamples(extension: Extension, statement: Refutable): ClassExpression[] {
  switch (statement.type) {
    case 'SubClassOf':
      return [except(statement.sub, statement.sup)];
    case 'EquivalentClasses':
      return ring(statement.classes).map(([sub, sup]) => except(sub, sup));
    case 'DisjointClasses':
      return overlaps(statement.classes);
    case 'DisjointUnion': {
      const [whole, union]: ClassExpression[] = [{ type: 'Class', iri: statement.iri }, unionOf(statement.classes)];
      return [except(whole, union), except(union, whole), ...overlaps(statement.classes)];
    }
    case 'SubPropertyOf':
      return [pathOutside(extension, statement.chain, statement.sup)];
    case 'EquivalentProperties':
      return ring(statement.properties).map(([sub, sup]) => pathOutside(extension, [sub], sup));
    case 'InverseProperties':
      return ring([statement.first, inverseOf(statement.second)]).map(([sub, sup]) =>
        pathOutside(extension, [sub], sup),
      );
    case 'DisjointProperties': {
      const shared = nominal(extension.freshIndividual());
      return overlaps(statement.properties.map((property) => some(property, shared)));
    }
    case 'Domain':
      return [except(some(statement.property, THING), statement.filler)];
    case 'Range':
      return [some(statement.property, complementOf(statement.filler))];
    case 'Characteristic':
      return [exception(extension, statement.characteristic, statement.property)];
    case 'SubDataPropertyOf':
      return valueOutside(extension, statement.sub, statement.sup);
    case 'EquivalentDataProperties':
      return ring(statement.properties).flatMap(([sub, sup]) => valueOutside(extension, sub, sup));
    case 'DisjointDataProperties':
      return statement.properties.flatMap((first, i, all) =>
        all.slice(i + 1).map((second) => someValue(freshSubproperty(extension, [first, second]), ANY_LITERAL)),
      );
    case 'DataDomain':
      return [except(someValue(statement.property, ANY_LITERAL), statement.filler)];
    case 'DataRange':
      return [someValue(statement.property, { type: 'DataNot', operand: statement.filler })];
    case 'FunctionalDataProperty':
      return [{ type: 'DataMin', count: 2, property: statement.property, filler: ANY_LITERAL }];
    case 'DatatypeDefinition':
      return ring([definitionOf(extension, statement.iri), statement.range]).map(([inside, operand]) =>
        someValue(extension.terms.helper(), { type: 'DataAnd', operands: [inside, { type: 'DataNot', operand }] }),
      );
    case 'ClassAssertion':
      return [except(nominal(statement.individual), statement.filler)];
    case 'SameIndividual':
      return statement.individuals.slice(1).map((other) => except(nominal(statement.individuals[0]), nominal(other)));
    case 'DifferentIndividuals':
      return overlaps(statement.individuals.map(nominal));
    case 'PropertyAssertion':
      return [except(nominal(statement.subject), hasValue(extension, statement.property, statement.object))];
    case 'NegativePropertyAssertion':
      return [and(nominal(statement.subject), hasValue(extension, statement.property, statement.object))];
  }
}

/** The class of what has this individual or literal as a value. */
export function hasValue({ terms }: Extension, iri: TermId, value: TermId): ClassExpression {
  if (terms.kind(value) === TermKind.Literal) return { type: 'DataHasValue', property: iri, value };
  return { type: 'HasValue', property: { iri, inverse: false }, individual: value };
}

/** Each item with the next, and the last with the first. */
function ring<Item>(items: readonly Item[]): [Item, Item][] {
  return items.map((item, i) => [item, items[(i + 1) % items.length]]);
}

/** Classes that cover every overlap of two, by halving: n - 1 of them instead of one for each pair. */
function overlaps(classes: readonly ClassExpression[]): ClassExpression[] {
  if (classes.length < 2) return [];
  const [left, right] = [classes.slice(0, classes.length >> 1), classes.slice(classes.length >> 1)];
  return [and(unionOf(left), unionOf(right)), ...overlaps(left), ...overlaps(right)];
}

// R₁ ∘ … ∘ Rₙ ⋢ S  ⟺  ∃R₁…∃Rₙ.B ⊓ ¬∃S.B is satisfiable, for a fresh B
function pathOutside(
  extension: Extension,
  chain: readonly PropertyExpression[],
  sup: PropertyExpression,
): ClassExpression {
  const end = extension.freshClass();
  const path = chain.reduceRight((rest, link) => extension.below(some(link, rest)), end);
  return and(path, none(sup, end));
}

function exception(
  extension: Extension,
  characteristic: Characteristic,
  property: PropertyExpression,
): ClassExpression {
  switch (characteristic) {
    case 'Functional': {
      const marked = extension.freshClass();
      return and(some(property, marked), some(property, complementOf(marked)));
    }
    case 'InverseFunctional':
      return exception(extension, 'Functional', inverseOf(property));
    case 'Transitive':
      return pathOutside(extension, [property, property], property);
    case 'Symmetric':
      return pathOutside(extension, [property], inverseOf(property));
    case 'Reflexive':
      return pathOutside(extension, [], property);
    case 'Asymmetric': {
      const start = nominal(extension.freshIndividual());
      return and(start, some(property, some(property, start)));
    }
    case 'Irreflexive': {
      const start = nominal(extension.freshIndividual());
      return and(start, some(property, start));
    }
  }
}

// P ⋢ Q  ⟺  ∃R.Literal is satisfiable, for a fresh R ⊑ P that is disjoint with Q
function valueOutside(extension: Extension, sub: TermId, sup: TermId): ClassExpression[] {
  if (sup === OWL.topDataProperty) return [];
  const part = freshSubproperty(extension, [sub]);
  extension.add({ type: 'DisjointDataProperties', properties: [part, sup] });
  return [someValue(part, ANY_LITERAL)];
}

function freshSubproperty(extension: Extension, above: readonly TermId[]): TermId {
  const sub = extension.terms.helper();
  for (const sup of above) extension.add({ type: 'SubDataPropertyOf', sub, sup });
  return sub;
}

function definitionOf({ ontology }: Extension, iri: TermId): DataRange {
  for (const axiom of ontology.axioms) if (axiom.type === 'DatatypeDefinition' && axiom.iri === iri) return axiom.range;
  return { type: 'Datatype', iri };
}
