import { isKnownDatatype } from '../../datatypes/value.js';
import { ValueSet } from '../../datatypes/value-set.js';
import type { ClassExpression, DataRange, PropertyExpression } from '../../owl/expressions.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import { type Concept, type Concepts, type DataBounds, isNegated, NOTHING, not, THING } from './concepts.js';
import type { Literals } from './literals.js';
import { inverse, type Role, type Roles } from './roles.js';

export function roleOf(roles: Roles, property: PropertyExpression): Role {
  const role = roles.ofObjectProperty(property.iri);
  return property.inverse ? inverse(role) : role;
}

export function restrictionKey({ iri, facets }: Extract<DataRange, { type: 'DatatypeRestriction' }>): string {
  return `${iri}:${facets.map(({ facet, value }) => `${facet}=${value}`)}`;
}

/** Turns class expressions and data ranges into concepts. */
export class Translation {
  /** Every individual that an expression names. */
  readonly individuals = new Set<TermId>();
  /** The restrictions of a datatype by a facet, or a bound, that it does not have. */
  readonly unsupportedRestrictions = new Set<string>();
  private readonly names = new Map<TermId, Concept>([
    [OWL.Thing, THING],
    [OWL.Nothing, NOTHING],
  ]);
  private readonly translated = new Map<ClassExpression, Concept>();
  private readonly ranges = new Map<DataRange, Concept>();
  private readonly terms: Dictionary;
  private readonly roles: Roles;
  private readonly concepts: Concepts;
  private readonly literals: Literals;

  constructor(terms: Dictionary, roles: Roles, concepts: Concepts, literals: Literals) {
    this.terms = terms;
    this.roles = roles;
    this.concepts = concepts;
    this.literals = literals;
  }

  /** From now on the name stands for the expression. It must not have been translated before. */
  define(name: TermId, expression: ClassExpression): void {
    const concept = this.ofClass(expression);
    this.concepts.markDefinition(concept);
    this.names.set(name, concept);
  }

  ofName(name: TermId): Concept {
    return this.names.get(name) ?? this.concepts.name(name);
  }

  ofIndividual(individual: TermId): Concept {
    this.individuals.add(individual);
    return this.concepts.nominal(individual);
  }

  ofClass(expression: ClassExpression): Concept {
    if (expression.type === 'Class') return this.ofName(expression.iri);
    const concept = this.translated.get(expression) ?? this.translate(expression);
    this.translated.set(expression, concept);
    return concept;
  }

  ofRange(range: DataRange): Concept {
    const concept = this.ranges.get(range) ?? this.translateRange(range);
    this.ranges.set(range, concept);
    return concept;
  }

  private translate(expression: Exclude<ClassExpression, { type: 'Class' }>): Concept {
    const { concepts, roles } = this;
    switch (expression.type) {
      case 'And':
        return concepts.and(expression.operands.map((operand) => this.ofClass(operand)));
      case 'Or':
        return concepts.or(expression.operands.map((operand) => this.ofClass(operand)));
      case 'Not':
        return not(this.ofClass(expression.operand));
      case 'OneOf':
        return concepts.or(expression.individuals.map((individual) => this.ofIndividual(individual)));
      case 'HasValue':
        return concepts.some(roleOf(roles, expression.property), this.ofIndividual(expression.individual));
      case 'Self':
        return concepts.self(roles.ofObjectProperty(expression.property.iri));
      case 'DataHasValue': {
        const filler = this.ofRange({ type: 'DataOneOf', values: [expression.value] });
        return concepts.some(roles.ofDataProperty(expression.property), filler);
      }
      case 'Some':
      case 'All':
      case 'Min':
      case 'Max':
      case 'Exact':
        return this.quantify(expression, roleOf(roles, expression.property), this.ofClass(expression.filler));
      default:
        return this.quantify(expression, roles.ofDataProperty(expression.property), this.ofRange(expression.filler));
    }
  }

  private quantify({ type, count = 1 }: { type: string; count?: number }, role: Role, filler: Concept): Concept {
    const { concepts } = this;
    if (type.endsWith('Some')) return concepts.some(role, filler);
    if (type.endsWith('All')) return concepts.all(role, filler);
    const atLeast = type.endsWith('Max') ? THING : concepts.atLeast(count, role, filler);
    const atMost = type.endsWith('Max') || type.endsWith('Exact') ? concepts.atMost(count, role, filler) : THING;
    return concepts.and([atLeast, atMost]);
  }

  private translateRange(range: DataRange): Concept {
    const { concepts, terms, literals } = this;
    switch (range.type) {
      case 'DataNot':
        return not(this.ofRange(range.operand));
      case 'DataAnd':
        return this.intersect(range.operands.map((operand) => this.ofRange(operand)));
      case 'DataOr':
        return not(this.intersect(range.operands.map((operand) => not(this.ofRange(operand)))));
      case 'DataOneOf': {
        const members = range.values.map((literal) => literals.valueInAxiom(literal));
        return concepts.data(JSON.stringify(members.map(({ key }) => key)), () => {
          const lower = ValueSet.ofValues(members);
          return { lower, upper: members.some(({ opaque }) => opaque) ? ValueSet.ALL : lower, members };
        });
      }
      case 'Datatype':
        if (range.iri === RDFS.Literal) return THING;
        return concepts.data(`${range.iri}`, () => {
          const iri = terms.value(range.iri);
          const lower = ValueSet.ofDatatype(iri);
          return isKnownDatatype(iri) ? { lower, upper: lower } : unknown(range.iri, lower, ValueSet.ALL);
        });
      case 'DatatypeRestriction':
        return concepts.data(restrictionKey(range), () => {
          const iri = terms.value(range.iri);
          if (!isKnownDatatype(iri)) return unknown(range.iri, ValueSet.EMPTY, ValueSet.ALL);
          const facets = range.facets.map(({ facet, value }) => ({
            facet: terms.value(facet),
            value: literals.value(value),
          }));
          const values = ValueSet.ofRestriction(iri, facets);
          if (values) return { lower: values, upper: values };
          this.unsupportedRestrictions.add(restrictionKey(range));
          return { lower: ValueSet.EMPTY, upper: ValueSet.ofDatatype(iri) };
        });
    }
  }

  private intersect(operands: readonly Concept[]): Concept {
    return this.concepts.data(`&${operands}`, () =>
      operands
        .map((operand) => this.boundsOf(operand))
        .reduce(
          (first, second) => ({
            lower: first.lower.intersect(second.lower),
            upper: first.upper.intersect(second.upper),
            unknownDatatype: first.unknownDatatype ?? second.unknownDatatype,
          }),
          { lower: ValueSet.ALL, upper: ValueSet.ALL },
        ),
    );
  }

  private boundsOf(range: Concept): DataBounds {
    const form = this.concepts.form(range);
    const bounds = form.kind === 'data' ? form.bounds : { lower: ValueSet.ALL, upper: ValueSet.ALL };
    if (!isNegated(range)) return bounds;
    return { ...bounds, lower: bounds.upper.complement(), upper: bounds.lower.complement() };
  }
}

function unknown(unknownDatatype: TermId, lower: ValueSet, upper: ValueSet): DataBounds {
  return { lower, upper, unknownDatatype };
}
