import type { ClassExpression, DataRange, PropertyExpression } from '../../src/owl/expressions.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL, RDFS, XSD } from '../../src/rdf/vocabulary.js';
import type { Profile } from './profiles.js';
import type { Random } from './random.js';
import { NAMES } from './vocabulary.js';

/** Where an expression stands in an inclusion. A definition stands on both sides. */
export type Side = 'left' | 'right' | 'both';

const HORN_BOTH = ['And', 'Some', 'HasValue', 'Self', 'OneOf', 'DataHasValue', 'DataSome'];
const HORN = { both: HORN_BOTH, left: [...HORN_BOTH, 'Or'], right: [...HORN_BOTH, 'All', 'Not', 'Max', 'Min'] };

export const named = (iri: TermId): ClassExpression => ({ type: 'Class', iri });

/** Random expressions over a few names: the fewer, the more the axioms have to do with each other. */
export class ExpressionSource {
  readonly classes: TermId[];
  readonly properties: TermId[];
  readonly dataProperties: TermId[];
  readonly individuals: TermId[];
  private readonly literals: TermId[];
  private readonly random: Random;
  private readonly profile: Profile;
  private readonly made: ClassExpression[] = [];

  constructor(random: Random, profile: Profile) {
    this.random = random;
    this.profile = profile;
    const some = (names: TermId[], most: number) => names.slice(0, random.between(Math.ceil(most * 0.5), most));
    this.classes = some(NAMES.classes, profile.size.classes);
    this.properties = some(NAMES.objectProperties, profile.size.properties);
    this.dataProperties = NAMES.dataProperties.slice(0, random.pick([1, 2, 2, 3]));
    this.individuals = some(NAMES.individuals, profile.size.individuals);
    this.literals = [
      ...random.shuffled(NAMES.integers).slice(1),
      ...random.shuffled(NAMES.otherLiterals).slice(0, random.between(0, 3)),
    ];
  }

  literal(): TermId {
    return this.random.pick(this.literals);
  }

  property(): PropertyExpression {
    const { random, profile } = this;
    if (random.chance(profile.extremes ?? 0)) {
      return { iri: random.chance(0.7) ? OWL.topObjectProperty : OWL.bottomObjectProperty, inverse: false };
    }
    return { iri: random.pick(this.properties), inverse: random.chance(profile.inverses) };
  }

  dataProperty(): TermId {
    return this.random.chance((this.profile.extremes ?? 0) / 2)
      ? OWL.bottomDataProperty
      : this.random.pick(this.dataProperties);
  }

  name(classes = this.classes): ClassExpression {
    const { random } = this;
    return named(
      random.chance(0.06) || classes.length === 0
        ? random.pick([OWL.Thing, OWL.Thing, OWL.Nothing])
        : random.pick(classes),
    );
  }

  /** Two or three things. */
  several<T>(make: () => T): T[] {
    return Array.from({ length: this.random.chance(0.75) ? 2 : 3 }, make);
  }

  /** A name, or with some chance a complex expression. */
  any(depth: number, side: Side, classes = this.classes): ClassExpression {
    return depth > 0 && this.random.chance(0.45) ? this.complex(depth, side, classes) : this.name(classes);
  }

  complex(depth: number, side: Side, classes = this.classes): ClassExpression {
    const { random, profile } = this;
    // An expression that stands in several axioms links them.
    if (!profile.horn && classes === this.classes && this.made.length > 0 && random.chance(0.12))
      return random.pick(this.made);
    const expression = this.construct(depth, side, classes);
    if (depth <= 2) this.made.push(expression);
    return expression;
  }

  range(depth = 2): DataRange {
    const { random } = this;
    const nested = depth > 0 ? 1 : 0;
    const type = random.weighted({
      Datatype: 3,
      DatatypeRestriction: 4,
      DataOneOf: 3,
      DataNot: 1.5 * nested,
      DataAnd: nested,
      DataOr: nested,
    });
    switch (type) {
      case 'Datatype':
        return { type, iri: random.pick([...NAMES.datatypes, XSD.boolean, RDFS.Literal]) };
      case 'DatatypeRestriction': {
        const lower = { facet: random.pick(NAMES.lowerBounds), value: random.pick(NAMES.integers.slice(0, 2)) };
        const upper = { facet: random.pick(NAMES.upperBounds), value: random.pick(NAMES.integers.slice(1)) };
        const iri = random.chance(0.8) ? XSD.integer : XSD.nonNegativeInteger;
        return { type, iri, facets: random.pick([[lower], [upper], [lower, upper], [lower, upper]]) };
      }
      case 'DataOneOf':
        return { type, values: Array.from({ length: random.between(1, 3) }, () => this.literal()) };
      case 'DataNot':
        return { type, operand: this.range(depth - 1) };
      default:
        return { type, operands: this.several(() => this.range(depth - 1)) };
    }
  }

  private construct(depth: number, side: Side, classes: TermId[]): ClassExpression {
    const { random, profile } = this;
    let type = random.weighted(profile.constructors);
    while (profile.horn && !HORN[side].includes(type)) type = random.weighted(profile.constructors);
    const part = (partSide = side) => this.any(depth - 1, partSide, classes);
    const opposite = side === 'both' ? side : side === 'left' ? 'right' : 'left';
    const count = random.pick(
      type.endsWith('Min') ? [0, 1, 2, 2, 2, 2, 2, 2, 3] : profile.horn ? [1] : [0, 1, 1, 1, 1, 2, 2],
    );
    switch (type) {
      case 'Class':
        return this.name(classes);
      case 'And':
      case 'Or':
        return { type, operands: this.several(() => part()) };
      case 'Not':
        return { type, operand: part(opposite) };
      case 'OneOf':
        return {
          type,
          individuals: random.shuffled(this.individuals).slice(0, profile.horn ? 1 : random.pick([1, 1, 2, 2, 3])),
        };
      case 'Some':
      case 'All':
        return { type, property: this.property(), filler: random.chance(0.07) ? named(OWL.Thing) : part() };
      case 'HasValue':
        return { type, property: this.property(), individual: random.pick(this.individuals) };
      case 'Self':
        return { type, property: this.property() };
      case 'Min':
      case 'Max':
      case 'Exact': {
        const filler = random.chance(0.4) ? named(OWL.Thing) : part(type === 'Max' ? opposite : side);
        return { type, count, property: this.property(), filler };
      }
      case 'DataSome':
      case 'DataAll':
        return { type, property: this.dataProperty(), filler: this.range() };
      case 'DataHasValue':
        return { type, property: this.dataProperty(), value: this.literal() };
      default: {
        const filler: DataRange = random.chance(0.4) ? { type: 'Datatype', iri: RDFS.Literal } : this.range();
        return { type, count, property: this.dataProperty(), filler };
      }
    }
  }
}
