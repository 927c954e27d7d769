import type { Statement } from '../../src/owl/axioms.js';
import {
  ANY_LITERAL,
  type ClassExpression,
  complementOf,
  type DataRange,
  intersectionOf,
  inverseOf,
  type PropertyExpression,
  THING,
} from '../../src/owl/expressions.js';
import { propertiesOf } from '../../src/owl/parts.js';
import type { Rule, RuleAtom } from '../../src/owl/rules.js';
import { classOfAtom } from '../../src/owl/rules.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL, RDFS, XSD } from '../../src/rdf/vocabulary.js';

const ROOMY_DATATYPES = [RDFS.Literal, XSD.string, XSD.integer, XSD.nonNegativeInteger, XSD.decimal, XSD.double];

/** Whether a class has an element that is unnamed, in no named class, and without links. */
function holdsOfBareElement(expression: ClassExpression): boolean {
  switch (expression.type) {
    case 'Class':
      return expression.iri === OWL.Thing;
    case 'Not':
      return !holdsOfBareElement(expression.operand);
    case 'And':
      return expression.operands.every(holdsOfBareElement);
    case 'Or':
      return expression.operands.some(holdsOfBareElement);
    default:
      return /All|Max/.test(expression.type) || ('count' in expression && expression.count === 0);
  }
}

/** An axiom seen as a rule, from its form alone. Every field errs towards yes. */
export class Effect {
  /** The classes and properties whose instances can set it off. */
  readonly inputs = new Set<TermId>();
  /** Those that it can give instances. */
  readonly outputs = new Set<TermId>();
  /** The properties whose existing values it looks at or changes. */
  readonly crossed = new Set<TermId>();
  /** How many things it may have to choose between. More than one is not Horn. */
  choices = 0;
  /** Whether it can act on an element that is in no class and has no link. */
  isUnconditional = false;
  /** Whether it can make two elements one. */
  equates = false;
  /** Whether it can reach an individual from afar, by a nominal or the top property. */
  isFarReaching = false;
  /** Whether it can link an element to itself. */
  loops = false;
  /** Whether it asks for a data value: one of `some` range, or a `given` one. */
  readonly values = { some: false, given: false };
  /** Whether it tells data values apart, and whether it leaves few of them. */
  testsValues = false;
  limitsValues = false;
  /** Set for a key: the individuals that it binds. */
  key: 'named' | 'all' | undefined;
  /** Whether it is a SWRL rule, which can join individuals that no link does. */
  joins = false;

  // ⊤ ⊑ E
  static of(...disjuncts: readonly ClassExpression[]): Effect {
    const effect = new Effect();
    effect.choices = effect.visit({ type: 'Or', operands: disjuncts }, true);
    effect.isUnconditional ||= !disjuncts.some(holdsOfBareElement);
    return effect;
  }

  static ofProperties(inputs: readonly TermId[], outputs: readonly TermId[], isCrossing: boolean): Effect {
    const effect = new Effect();
    for (const name of inputs) effect.note(name, false, isCrossing);
    for (const name of outputs) effect.note(name, true, false);
    return effect;
  }

  note(property: TermId, isOutput: boolean, isCrossing: boolean): void {
    (isOutput ? this.outputs : this.inputs).add(property);
    if (isCrossing) this.crossed.add(property);
    if (property === OWL.topObjectProperty) this.isFarReaching = this.isUnconditional = true;
  }

  /** Takes in a class that is made true, or with `holds` false one that is tested. Returns the number of choices. */
  private visit(expression: ClassExpression, holds: boolean): number {
    switch (expression.type) {
      case 'Class':
        if (expression.iri === OWL.Thing || expression.iri === OWL.Nothing) return 0;
        (holds ? this.outputs : this.inputs).add(expression.iri);
        return Number(holds);
      case 'Not':
        return this.visit(expression.operand, !holds);
      case 'And':
      case 'Or': {
        const counts = expression.operands.map((operand) => this.visit(operand, holds));
        const isChoice = (expression.type === 'Or') === holds;
        return counts.reduce((a, b) => (isChoice ? a + b : Math.max(a, b)), 0);
      }
      case 'OneOf':
        this.isFarReaching ||= holds;
        this.equates ||= holds;
        return holds ? expression.individuals.length : 0;
      case 'HasValue':
      case 'Self':
        this.note(expression.property.iri, holds, !holds);
        this.isFarReaching ||= holds && expression.type === 'HasValue';
        this.loops ||= holds && expression.type === 'Self';
        return Number(holds);
      case 'Some':
        return this.atLeast(1, expression.property, expression.filler, holds);
      case 'All':
        return this.atLeast(1, expression.property, complementOf(expression.filler), !holds);
      case 'Min':
        return this.atLeast(expression.count, expression.property, expression.filler, holds);
      case 'Max':
        return this.atLeast(expression.count + 1, expression.property, expression.filler, !holds);
      case 'DataHasValue':
        this.note(expression.property, holds, !holds);
        this.values.given ||= holds;
        this.testsValues ||= !holds;
        return Number(holds);
      case 'DataSome':
        return this.valuesIn(1, expression.property, expression.filler, holds);
      case 'DataAll':
        return this.valuesIn(1, expression.property, { type: 'DataNot', operand: expression.filler }, !holds);
      case 'DataMin':
        return this.valuesIn(expression.count, expression.property, expression.filler, holds);
      case 'DataMax':
        return this.valuesIn(expression.count + 1, expression.property, expression.filler, !holds);
      case 'Exact':
        return this.visit(
          {
            type: 'And',
            operands: [
              { ...expression, type: 'Min' },
              { ...expression, type: 'Max' },
            ],
          },
          holds,
        );
      case 'DataExact': {
        const operands = [
          { ...expression, type: 'DataMin' },
          { ...expression, type: 'DataMax' },
        ] as const;
        return this.visit({ type: 'And', operands }, holds);
      }
    }
  }

  private atLeast(count: number, { iri }: PropertyExpression, filler: ClassExpression, holds: boolean): number {
    if (count === 0) return 0;
    const inner = this.visit(filler, holds);
    const isUnqualified = filler.type === 'Class' && filler.iri === OWL.Thing;
    this.note(iri, holds, !holds && (count > 1 || !isUnqualified));
    if (holds) return Math.max(1, inner);
    this.equates ||= count > 1;
    return (count > 2 ? 2 : count - 1) + (count > 1 ? 2 * inner : inner);
  }

  private valuesIn(count: number, property: TermId, range: DataRange, holds: boolean): number {
    if (count === 0) return 0;
    const isAny = range.type === 'Datatype' && range.iri === RDFS.Literal;
    const core = range.type === 'DataNot' && !holds ? range.operand : range;
    this.note(property, holds, !holds && (count > 1 || !isAny));
    this.values.some ||= holds;
    this.testsValues ||= !holds && (count > 1 || !isAny);
    this.limitsValues ||= core.type !== 'Datatype' || !ROOMY_DATATYPES.includes(core.iri) || (!holds && count > 2);
    return Number(holds);
  }
}

const SOMEONE: ClassExpression = { type: 'OneOf', individuals: [] };
const include = (sub: ClassExpression, sup: ClassExpression): Effect => Effect.of(complementOf(sub), sup);
const disjointness = (classes: readonly ClassExpression[]): Effect =>
  Effect.of(complementOf({ type: 'And', operands: classes }));
const some = (property: PropertyExpression): ClassExpression => ({ type: 'Some', property, filler: THING });

export function effectsOf(statement: Statement): Effect[] {
  const properties = propertiesOf(statement);
  switch (statement.type) {
    case 'SubClassOf':
      return [include(statement.sub, statement.sup)];
    case 'EquivalentClasses':
      return statement.classes.map((sub, at, all) => include(sub, all[(at + 1) % all.length]));
    case 'DisjointClasses':
      return [disjointness(statement.classes)];
    case 'DisjointUnion': {
      const [whole, union]: ClassExpression[] = [
        { type: 'Class', iri: statement.iri },
        { type: 'Or', operands: statement.classes },
      ];
      return [include(whole, union), include(union, whole), disjointness(statement.classes)];
    }
    case 'SubPropertyOf': {
      if (statement.sup.iri === OWL.topObjectProperty) return [];
      const isChain = statement.chain.length > 1;
      return [
        Object.assign(Effect.ofProperties(properties.slice(0, -1), [statement.sup.iri], isChain), { loops: isChain }),
      ];
    }
    case 'SubDataPropertyOf':
      return [Effect.ofProperties([statement.sub], [statement.sup], false)];
    case 'EquivalentProperties':
    case 'EquivalentDataProperties':
    case 'InverseProperties':
      return [Effect.ofProperties(properties, properties, false)];
    case 'DisjointProperties':
    case 'DisjointDataProperties':
      return [Effect.ofProperties(properties, [], true)];
    case 'Domain':
      return [include(some(statement.property), statement.filler)];
    case 'Range':
      return [include(some(inverseOf(statement.property)), statement.filler)];
    case 'DataDomain':
      return [include({ type: 'DataSome', property: statement.property, filler: ANY_LITERAL }, statement.filler)];
    case 'DataRange':
      return [Effect.of({ type: 'DataAll', property: statement.property, filler: statement.filler })];
    case 'FunctionalDataProperty':
      return [Effect.ofProperties(properties, [], true)];
    case 'Characteristic':
      return characteristic(statement);
    case 'Key': {
      const effect = Effect.of(complementOf(statement.onClass));
      for (const name of properties) effect.note(name, false, true);
      effect.choices++;
      return [Object.assign(effect, { equates: true, key: statement.namedOnly ? 'named' : 'all' } as const)];
    }
    case 'Rule':
      return [ofRule(statement)];
    case 'ClassAssertion':
      return statement.filler.type === 'Class' ? [] : [Effect.of(complementOf(SOMEONE), statement.filler)];
    case 'NegativePropertyAssertion':
      return [Effect.ofProperties(properties, [], true)];
    default:
      return [];
  }
}

function characteristic({ characteristic, property }: Statement & { type: 'Characteristic' }): Effect[] {
  const { iri } = property;
  switch (characteristic) {
    case 'Functional':
    case 'InverseFunctional':
      return [Effect.of({ type: 'Max', count: 1, property, filler: THING })];
    case 'Transitive':
      return [Object.assign(Effect.ofProperties([iri], [iri], true), { loops: true })];
    case 'Reflexive':
      return [Effect.of({ type: 'Self', property })];
    case 'Symmetric':
      return [];
    default:
      return [Effect.ofProperties([iri], [], true)];
  }
}

function ofRule(rule: Rule): Effect {
  const classesIn = (atoms: readonly RuleAtom[]): ClassExpression[] =>
    atoms.flatMap((atom) => classOfAtom(rule, atom) ?? []);
  const has = (atoms: readonly RuleAtom[], type: RuleAtom['type']): boolean => atoms.some((atom) => atom.type === type);
  const { body, head } = rule;
  const premises = Effect.of(...classesIn(body).map(complementOf));
  const effect = Effect.of(...classesIn(body).map(complementOf), intersectionOf(classesIn(head)));
  for (const name of propertiesOf({ ...rule, head: [] })) effect.note(name, false, true);
  for (const name of propertiesOf({ ...rule, body: [] })) effect.note(name, true, false);
  // Two individuals that the body needs to differ may be the same instead.
  const mayBeSame = has(body, 'DifferentIndividualsAtom');
  effect.choices = Math.max(effect.choices, premises.choices + 1) + Number(mayBeSame);
  effect.equates ||= mayBeSame || has(head, 'SameIndividualAtom');
  effect.loops ||= has(head, 'ObjectPropertyAtom');
  effect.values.given ||= has(head, 'DataPropertyAtom');
  effect.joins = true;
  return effect;
}
