import type { Statement } from '../../owl/axioms.js';
import type { ClassExpression, PropertyExpression } from '../../owl/expressions.js';
import { atomsOf } from '../../owl/rules.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';

const NEED_SIMPLE_PROPERTY = new Set(['Functional', 'InverseFunctional', 'Asymmetric', 'Irreflexive']);
/** Below this depth, expressions that a statement has several times are looked at once. */
const SHALLOW = 3;

/** Collects the names that statements use. */
export class Usage {
  readonly classes = new Set<TermId>();
  readonly objectProperties = new Set<TermId>();
  readonly dataProperties = new Set<TermId>();
  /** The object properties that the last statement has in places where OWL 2 DL allows only simple ones. */
  simpleProperties: TermId[] | undefined;
  /** Whether the last statement has `owl:topDataProperty` other than above another property. */
  hasTopDataProperty = false;
  private seen: Set<ClassExpression> | undefined;

  /** Assertions between individuals are not covered: only their values tell what kind of property they use. */
  add(statement: Statement): void {
    this.simpleProperties = this.seen = undefined;
    this.hasTopDataProperty = false;
    switch (statement.type) {
      case 'SubClassOf':
        this.addExpression(statement.sub);
        this.addExpression(statement.sup);
        break;
      case 'DisjointUnion':
      case 'EquivalentClasses':
      case 'DisjointClasses':
        if (statement.type === 'DisjointUnion') this.classes.add(statement.iri);
        for (const member of statement.classes) this.addExpression(member);
        break;
      case 'Domain':
      case 'Range':
        this.addExpression(statement.filler);
        this.addObjectProperty(statement.property);
        break;
      case 'ClassAssertion':
        this.addExpression(statement.filler);
        break;
      case 'Key':
        this.addExpression(statement.onClass);
        for (const property of statement.properties) {
          this.addObjectProperty(property);
          if (!property.inverse) this.dataProperties.add(property.iri);
        }
        break;
      case 'Rule':
        for (const atom of atomsOf(statement)) {
          if (atom.type === 'ClassAtom') this.addExpression(atom.filler);
          else if (atom.type === 'ObjectPropertyAtom') this.addObjectProperty(atom.property);
          else if (atom.type === 'DataPropertyAtom') this.addDataProperty(atom.property);
        }
        break;
      case 'SubPropertyOf':
        for (const property of statement.chain) this.addObjectProperty(property);
        if (statement.sup.iri !== OWL.topObjectProperty) this.addObjectProperty(statement.sup);
        break;
      case 'EquivalentProperties':
      case 'DisjointProperties':
        for (const property of statement.properties)
          this.addObjectProperty(property, statement.type === 'DisjointProperties');
        break;
      case 'InverseProperties':
        this.addObjectProperty(statement.first);
        this.addObjectProperty(statement.second);
        break;
      case 'Characteristic':
        this.addObjectProperty(statement.property, NEED_SIMPLE_PROPERTY.has(statement.characteristic));
        break;
      case 'SubDataPropertyOf':
        this.addDataProperty(statement.sub);
        if (statement.sup !== OWL.topDataProperty) this.addDataProperty(statement.sup);
        break;
      case 'EquivalentDataProperties':
      case 'DisjointDataProperties':
        for (const property of statement.properties) this.addDataProperty(property);
        break;
      case 'DataDomain':
      case 'DataRange':
      case 'FunctionalDataProperty':
        if (statement.type === 'DataDomain') this.addExpression(statement.filler);
        this.addDataProperty(statement.property);
        break;
      default:
        break;
    }
  }

  private addExpression(expression: ClassExpression, depth = 0): void {
    if (depth >= SHALLOW && expression.type !== 'Class') {
      this.seen ??= new Set();
      if (this.seen.size === this.seen.add(expression).size) return;
    }
    switch (expression.type) {
      case 'Class':
        this.classes.add(expression.iri);
        break;
      case 'And':
      case 'Or':
        for (const operand of expression.operands) this.addExpression(operand, depth + 1);
        break;
      case 'Not':
        this.addExpression(expression.operand, depth + 1);
        break;
      case 'OneOf':
        break;
      case 'Some':
      case 'All':
        this.addObjectProperty(expression.property);
        this.addExpression(expression.filler, depth + 1);
        break;
      case 'Min':
      case 'Max':
      case 'Exact':
        // ≥1 and ≤0 are only other spellings of ∃ and ∀.
        this.addObjectProperty(expression.property, expression.count > (expression.type === 'Min' ? 1 : 0));
        this.addExpression(expression.filler, depth + 1);
        break;
      case 'Self':
      case 'HasValue':
        this.addObjectProperty(expression.property, expression.type === 'Self');
        break;
      default:
        this.addDataProperty(expression.property);
    }
  }

  private addObjectProperty({ iri }: PropertyExpression, mustBeSimple = false): void {
    this.objectProperties.add(iri);
    if (!mustBeSimple) return;
    this.simpleProperties ??= [];
    this.simpleProperties.push(iri);
  }

  private addDataProperty(iri: TermId): void {
    this.dataProperties.add(iri);
    this.hasTopDataProperty ||= iri === OWL.topDataProperty;
  }
}
