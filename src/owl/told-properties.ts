import { appendTo } from '../base/multimap.js';
import type { TermId } from '../rdf/term-id.js';
import type { Statement } from './axioms.js';
import { inverseOf, type PropertyExpression } from './expressions.js';

const numberOf = ({ iri, inverse }: PropertyExpression): number => iri * 2 + Number(inverse);
const expressionOf = (property: PropertyExpression | TermId): PropertyExpression =>
  typeof property === 'number' ? { iri: property, inverse: false } : property;

/** The property hierarchy as far as inclusions, equivalences, inverses and symmetry spell it out. */
export class ToldProperties {
  private readonly children = new Map<number, number[]>();

  constructor(axioms: readonly Statement[]) {
    for (const axiom of axioms) {
      if (axiom.type === 'SubPropertyOf' && axiom.chain.length === 1) this.include(axiom.chain[0], axiom.sup);
      else if (axiom.type === 'SubDataPropertyOf') this.include(expressionOf(axiom.sub), expressionOf(axiom.sup));
      else if (axiom.type === 'InverseProperties') this.equate([axiom.first, inverseOf(axiom.second)]);
      else if (axiom.type === 'EquivalentProperties' || axiom.type === 'EquivalentDataProperties') {
        this.equate(axiom.properties.map(expressionOf));
      } else if (axiom.type === 'Characteristic' && axiom.characteristic === 'Symmetric') {
        this.include(inverseOf(axiom.property), axiom.property);
      }
    }
  }

  /** A property and those that imply it. */
  below(property: PropertyExpression): PropertyExpression[] {
    const found = new Set([numberOf(property)]);
    for (const each of found) for (const child of this.children.get(each) ?? []) found.add(child);
    return [...found].map((each) => ({ iri: (each >> 1) as TermId, inverse: each % 2 === 1 }));
  }

  private equate(properties: readonly PropertyExpression[]): void {
    for (const [at, property] of properties.entries()) this.include(property, properties[(at + 1) % properties.length]);
  }

  private include(sub: PropertyExpression, sup: PropertyExpression): void {
    appendTo(this.children, numberOf(sup), numberOf(sub));
    appendTo(this.children, numberOf(inverseOf(sup)), numberOf(inverseOf(sub)));
  }
}
