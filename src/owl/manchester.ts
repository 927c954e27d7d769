import { localName } from '../base/nearest-name.js';
import type { Dataset } from '../rdf/dataset.js';
import { shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { Statement } from './axioms.js';
import type { ClassExpression, DataRange, FacetRestriction, PropertyExpression } from './expressions.js';
import type { RuleAtom } from './rules.js';
import { isVariable } from './rules.js';

const COMPARISONS = new Map([
  [`${NAMESPACES.xsd}minInclusive`, '>='],
  [`${NAMESPACES.xsd}minExclusive`, '>'],
  [`${NAMESPACES.xsd}maxInclusive`, '<='],
  [`${NAMESPACES.xsd}maxExclusive`, '<'],
]);

const KEYWORDS = {
  And: 'and',
  Or: 'or',
  Some: 'some',
  All: 'only',
  Min: 'min',
  Max: 'max',
  Exact: 'exactly',
  DataAnd: 'and',
  DataOr: 'or',
  DataSome: 'some',
  DataAll: 'only',
  DataMin: 'min',
  DataMax: 'max',
  DataExact: 'exactly',
} as const;

const BUILT_IN = /^<http:\/\/www\.w3\.org\/2003\/11\/swrlb#(\w+)>$/;

const ATOMIC = new Set(['Class', 'OneOf', 'Datatype', 'DatatypeRestriction', 'DataOneOf']);

/** An axiom on one line, in Manchester syntax and the user's prefixes. */
export function renderAxiom(dataset: Dataset, axiom: Statement): string {
  return new Renderer(dataset).axiom(axiom);
}

/** A class expression or a data range on one line, in Manchester syntax and the user's prefixes. */
export function renderExpression(dataset: Dataset, expression: ClassExpression | DataRange): string {
  return new Renderer(dataset).expression(expression);
}

/** A variable of a rule goes by its local name. */
export function renderVariable({ terms }: Dataset, variable: TermId): string {
  return `?${localName(terms.value(variable))}`;
}

export function renderBuiltIn(dataset: Dataset, builtIn: TermId): string {
  return shortName(dataset, builtIn).replace(BUILT_IN, 'swrlb:$1');
}

class Renderer {
  private readonly dataset: Dataset;

  constructor(dataset: Dataset) {
    this.dataset = dataset;
  }

  axiom(axiom: Statement): string {
    const { name, property } = this;
    const classes = (all: readonly ClassExpression[]): string[] => all.map((one) => this.expression(one));
    switch (axiom.type) {
      case 'SubClassOf':
        return `${this.expression(axiom.sub)} SubClassOf: ${this.expression(axiom.sup)}`;
      case 'EquivalentClasses':
        return group(axiom.type, 'EquivalentTo', classes(axiom.classes));
      case 'DisjointClasses':
        return group(axiom.type, 'DisjointWith', classes(axiom.classes));
      case 'DisjointUnion':
        return `${name(axiom.iri)} DisjointUnionOf: ${classes(axiom.classes).join(', ')}`;
      case 'SubPropertyOf':
        return axiom.chain.length === 1
          ? `${property(axiom.chain[0])} SubPropertyOf: ${property(axiom.sup)}`
          : `${property(axiom.sup)} SubPropertyChain: ${axiom.chain.map(property).join(' o ')}`;
      case 'SubDataPropertyOf':
        return `${name(axiom.sub)} SubPropertyOf: ${name(axiom.sup)}`;
      case 'EquivalentProperties':
      case 'EquivalentDataProperties':
        return group('EquivalentProperties', 'EquivalentTo', axiom.properties.map(property));
      case 'DisjointProperties':
      case 'DisjointDataProperties':
        return group('DisjointProperties', 'DisjointWith', axiom.properties.map(property));
      case 'InverseProperties':
        return `${property(axiom.first)} InverseOf: ${property(axiom.second)}`;
      case 'Domain':
      case 'DataDomain':
        return `${property(axiom.property)} Domain: ${this.expression(axiom.filler)}`;
      case 'Range':
      case 'DataRange':
        return `${property(axiom.property)} Range: ${this.expression(axiom.filler)}`;
      case 'Characteristic':
        return `${property(axiom.property)} Characteristics: ${axiom.characteristic}`;
      case 'FunctionalDataProperty':
        return `${name(axiom.property)} Characteristics: Functional`;
      case 'DatatypeDefinition':
        return `${name(axiom.iri)} EquivalentTo: ${this.expression(axiom.range)}`;
      case 'Key': {
        if (axiom.origin === 'InverseFunctional') return `${name(axiom.name)} Characteristics: InverseFunctional`;
        const key = `${this.expression(axiom.onClass)} HasKey: ${axiom.properties.map(property).join(', ')}`;
        // Manchester syntax has no word for an OWL-K key.
        return axiom.origin === 'hasKey' ? key : `${key} (ICAssertion ${name(axiom.name)})`;
      }
      case 'Rule': {
        const [body, head] = [axiom.body, axiom.head].map((atoms) => atoms.map((atom) => this.atom(atom)).join(', '));
        return `Rule: ${body} -> ${head}`.replace(':  ->', ': ->').trimEnd();
      }
      case 'ClassAssertion':
        return `${name(axiom.individual)} Types: ${this.expression(axiom.filler)}`;
      case 'SameIndividual':
        return group(axiom.type, 'SameAs', axiom.individuals.map(name));
      case 'DifferentIndividuals':
        return group(axiom.type, 'DifferentFrom', axiom.individuals.map(name));
      case 'PropertyAssertion':
        return `${name(axiom.subject)} Facts: ${name(axiom.property)} ${name(axiom.object)}`;
      case 'NegativePropertyAssertion':
        return `${name(axiom.subject)} Facts: not ${name(axiom.property)} ${name(axiom.object)}`;
    }
  }

  expression(expression: ClassExpression | DataRange): string {
    const { name, property } = this;
    switch (expression.type) {
      case 'Class':
      case 'Datatype':
        return name(expression.iri);
      case 'DatatypeRestriction':
        return `${name(expression.iri)}[${expression.facets.map((facet) => this.facet(facet)).join(', ')}]`;
      case 'OneOf':
        return `{${expression.individuals.map(name).join(', ')}}`;
      case 'DataOneOf':
        return `{${expression.values.map(name).join(', ')}}`;
      case 'And':
      case 'Or':
      case 'DataAnd':
      case 'DataOr':
        return expression.operands.map((operand) => this.operand(operand)).join(` ${KEYWORDS[expression.type]} `);
      case 'Not':
      case 'DataNot':
        return `not ${this.operand(expression.operand)}`;
      case 'HasValue':
        return `${property(expression.property)} value ${name(expression.individual)}`;
      case 'DataHasValue':
        return `${property(expression.property)} value ${name(expression.value)}`;
      case 'Self':
        return `${property(expression.property)} Self`;
      default: {
        const count = 'count' in expression ? ` ${expression.count}` : '';
        return `${property(expression.property)} ${KEYWORDS[expression.type]}${count} ${this.operand(expression.filler)}`;
      }
    }
  }

  private atom(atom: RuleAtom): string {
    const args = atom.args.map((each) =>
      isVariable(each) ? renderVariable(this.dataset, each.variable) : this.name(each),
    );
    let predicate = atom.type === 'SameIndividualAtom' ? 'SameAs' : 'DifferentFrom';
    if ('filler' in atom) predicate = this.operand(atom.filler);
    else if ('property' in atom) predicate = this.property(atom.property).replace(/^inverse .*/s, '($&)');
    else if ('builtIn' in atom) predicate = renderBuiltIn(this.dataset, atom.builtIn);
    return `${predicate}(${args.join(', ')})`;
  }

  private operand(expression: ClassExpression | DataRange): string {
    return ATOMIC.has(expression.type) ? this.expression(expression) : `(${this.expression(expression)})`;
  }

  private facet({ facet, value }: FacetRestriction): string {
    const iri = this.dataset.terms.value(facet);
    return `${COMPARISONS.get(iri) ?? iri.slice(iri.indexOf('#') + 1)} ${this.name(value)}`;
  }

  private readonly name = (term: TermId): string => shortName(this.dataset, term);

  private readonly property = (property: PropertyExpression | TermId): string => {
    if (typeof property === 'number') return this.name(property);
    return property.inverse ? `inverse ${this.name(property.iri)}` : this.name(property.iri);
  };
}

/** A pair reads best with its keyword between; more need the form that lists them. */
function group(keyword: string, between: string, members: readonly string[]): string {
  return members.length === 2 ? members.join(` ${between}: `) : `${keyword}: ${members.join(', ')}`;
}
