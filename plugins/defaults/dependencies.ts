import { appendTo } from '../../src/base/multimap.js';
import type { Statement } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import { propertiesOf } from '../../src/owl/parts.js';
import type { RuleAtom } from '../../src/owl/rules.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import type { Rule } from './outcome.js';

/** A class or property name with a sign. The lowest bit is set for a negated one, and the next for a property. */
type SignedName = number;

/** A formula in negation normal form, without its quantifiers and variables. */
interface Formula {
  readonly name?: SignedName;
  readonly isDisjunction: boolean;
  readonly parts: readonly Formula[];
  readonly parents: Formula[];
}

/**
 * Which signed names can lead to which, after Etherington and Frota. In a clause of an axiom or of a conclusion, the
 * opposite of one literal leads to each other one. A default's prerequisite and blockers lead to its conclusion.
 * Two literals share a clause exactly if they meet at a disjunction, so the clauses are never spelt out.
 */
export class Dependencies {
  private readonly occurrences = new Map<SignedName, Formula[]>();
  private readonly translated = [new Map<ClassExpression, Formula>(), new Map<ClassExpression, Formula>()];
  private readonly throughDefaults = new Map<SignedName, Formula[]>();
  /** The axioms and conclusions, and their parts. Only these have clauses. */
  private readonly asserted = new Set<Formula>();

  constructor(axioms: readonly Statement[], rules: readonly Rule[]) {
    for (const axiom of axioms) for (const formula of this.ofAxiom(axiom)) this.asserted.add(formula);
    for (const { prerequisite, conclusion, blockers } of rules) {
      this.asserted.add(this.of(conclusion));
      for (const name of this.namesIn([prerequisite, ...blockers]))
        appendTo(this.throughDefaults, name, this.of(conclusion));
    }
    for (const formula of this.asserted) for (const part of formula.parts) this.asserted.add(part);
  }

  namesIn(expressions: readonly ClassExpression[]): SignedName[] {
    const formulas = new Set(expressions.map((expression) => this.of(expression)));
    for (const formula of formulas) for (const part of formula.parts) formulas.add(part);
    return [...formulas].flatMap(({ name }) => name ?? []);
  }

  /** The names that an expression's own lead to, those included. */
  reachedFrom(expression: ClassExpression): Set<SignedName> {
    const reached = new Set<SignedName>();
    const concluded = new Set([this.of(expression)]);
    const weakened = new Set<Formula>();
    for (const formula of concluded) {
      for (const part of formula.parts) concluded.add(part);
      const { name } = formula;
      if (name === undefined || reached.has(name)) continue;
      reached.add(name);
      for (const conclusion of this.throughDefaults.get(name) ?? []) concluded.add(conclusion);
      const opposite = name % 2 === 0 ? name + 1 : name - 1;
      for (const stack = [...(this.occurrences.get(opposite) ?? [])]; stack.length > 0; ) {
        const part = stack.pop() as Formula;
        if (weakened.has(part)) continue;
        weakened.add(part);
        for (const parent of part.parents) {
          if (!this.asserted.has(parent)) continue;
          stack.push(parent);
          const own = parent.isDisjunction ? parent.parts.indexOf(part) : -1;
          if (own >= 0) for (const [at, sibling] of parent.parts.entries()) if (at !== own) concluded.add(sibling);
        }
      }
    }
    return reached;
  }

  private name(term: TermId, isProperty: boolean, isNegated: boolean): Formula {
    const name = term * 4 + (isProperty ? 2 : 0) + Number(isNegated);
    const formula = { name, isDisjunction: false, parts: [], parents: [] };
    appendTo(this.occurrences, name, formula);
    return formula;
  }

  private join(isDisjunction: boolean, parts: readonly Formula[]): Formula {
    const formula = { isDisjunction, parts, parents: [] };
    for (const part of parts) part.parents.push(formula);
    return formula;
  }

  private of(expression: ClassExpression, isNegated = false): Formula {
    const known = this.translated[Number(isNegated)];
    const formula = known.get(expression) ?? this.translate(expression, isNegated);
    known.set(expression, formula);
    return formula;
  }

  private translate(expression: ClassExpression, isNegated: boolean): Formula {
    const { type } = expression;
    if (type === 'Not') return this.of(expression.operand, !isNegated);
    if (type === 'OneOf' || (type === 'Class' && (expression.iri === OWL.Thing || expression.iri === OWL.Nothing)))
      return this.join(false, []);
    if (type === 'Class') return this.name(expression.iri, false, isNegated);
    if ('operands' in expression)
      return this.join(
        (type === 'Or') !== isNegated,
        expression.operands.map((operand) => this.of(operand, isNegated)),
      );
    const [property] = propertiesOf(expression);
    const filler =
      'filler' in expression && !type.startsWith('Data') ? (expression.filler as ClassExpression) : undefined;
    const count = 'count' in expression ? expression.count : 1;
    // ≥n R.C says R and C. Its complement says ¬R or ¬C, of each of n neighbours.
    const atLeast = (least: number, isDenied: boolean, isFillerNegated = false): Formula => {
      const parts =
        least === 0
          ? []
          : [this.name(property, true, isDenied), ...(filler ? [this.of(filler, isDenied !== isFillerNegated)] : [])];
      return this.join(isDenied, least > 1 ? [...parts, ...parts] : parts);
    };
    if (type.endsWith('All')) return atLeast(1, !isNegated, true);
    if (type.endsWith('Max')) return atLeast(count + 1, !isNegated);
    if (type.endsWith('Exact'))
      return this.join(isNegated, [atLeast(count, isNegated), atLeast(count + 1, !isNegated)]);
    return atLeast(count, isNegated);
  }

  private ofAxiom(axiom: Statement): Formula[] {
    const either = (...parts: Formula[]): Formula => this.join(true, parts);
    const has = (property: TermId): Formula => this.name(property, true, false);
    const lacks = (property: TermId): Formula => this.name(property, true, true);
    const include = (sub: ClassExpression, sup: ClassExpression): Formula => either(this.of(sub, true), this.of(sup));
    const equate = (classes: readonly ClassExpression[]): Formula[] =>
      classes.slice(1).flatMap((other) => [include(classes[0], other), include(other, classes[0])]);
    const separate = (classes: readonly ClassExpression[]): Formula =>
      this.join(
        true,
        classes.map((member) => this.of(member, true)),
      );
    const properties = propertiesOf(axiom);
    const [first] = properties;
    switch (axiom.type) {
      case 'SubClassOf':
        return [include(axiom.sub, axiom.sup)];
      case 'EquivalentClasses':
        return equate(axiom.classes);
      case 'DisjointClasses':
        return [separate(axiom.classes)];
      case 'DisjointUnion':
        return [
          separate(axiom.classes),
          ...equate([
            { type: 'Class', iri: axiom.iri },
            { type: 'Or', operands: axiom.classes },
          ]),
        ];
      case 'SubPropertyOf':
      case 'SubDataPropertyOf':
        return [either(...properties.slice(0, -1).map(lacks), has(properties[properties.length - 1]))];
      case 'EquivalentProperties':
      case 'EquivalentDataProperties':
      case 'InverseProperties':
        return properties
          .slice(1)
          .flatMap((other) => [either(lacks(first), has(other)), either(lacks(other), has(first))]);
      case 'DisjointProperties':
      case 'DisjointDataProperties':
        return [this.join(true, properties.map(lacks))];
      case 'Domain':
      case 'Range':
      case 'DataDomain':
        return [either(lacks(first), this.of(axiom.filler))];
      case 'Characteristic':
        return ['Symmetric', 'Reflexive', 'Irreflexive'].includes(axiom.characteristic)
          ? []
          : [either(lacks(first), lacks(first))];
      case 'FunctionalDataProperty':
        return [either(lacks(first), lacks(first))];
      case 'Key': {
        const parts = [this.of(axiom.onClass, true), ...properties.map(lacks)];
        return [either(...parts, ...parts)];
      }
      case 'Rule': {
        const of = (atom: RuleAtom, isNegated: boolean): Formula[] => {
          if (atom.type === 'ClassAtom') return [this.of(atom.filler, isNegated)];
          if (!('property' in atom)) return [];
          return [this.name(typeof atom.property === 'number' ? atom.property : atom.property.iri, true, isNegated)];
        };
        const head = this.join(
          false,
          axiom.head.flatMap((atom) => of(atom, false)),
        );
        return [either(...axiom.body.flatMap((atom) => of(atom, true)), head)];
      }
      case 'ClassAssertion':
        return [this.of(axiom.filler)];
      default:
        return [];
    }
  }
}
