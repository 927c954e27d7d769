import type { Characteristic, Key, Statement } from '../../src/owl/axioms.js';
import type { ClassExpression, DataRange, PropertyExpression } from '../../src/owl/expressions.js';
import type { Rule, RuleAtom } from '../../src/owl/rules.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { Circuit } from './circuit.js';
import { type DataValue, dataUniverse, dataValue, inRange } from './data-values.js';
import { type Bit, FALSE, not, type Solver, TRUE } from './solver.js';
import { NAMES, TERMS } from './vocabulary.js';

/** One bit for each element, or for each data value. */
type Extension = readonly Bit[];
/** The successors of each element. */
type Relation = readonly Extension[];

const TOPS = [OWL.Thing, OWL.topObjectProperty, OWL.topDataProperty];
const BOTTOMS = [OWL.Nothing, OWL.bottomObjectProperty, OWL.bottomDataProperty];

function transposed(relation: Relation): Relation {
  return relation.map((_, x) => relation.map((row) => row[x]));
}

function assertionFor(atom: RuleAtom, individuals: TermId[]): Statement {
  const [subject, object] = individuals;
  switch (atom.type) {
    case 'ClassAtom':
      return { type: 'ClassAssertion', individual: subject, filler: atom.filler };
    case 'ObjectPropertyAtom':
      return {
        type: 'ClassAssertion',
        individual: subject,
        filler: { type: 'HasValue', property: atom.property, individual: object },
      };
    case 'DataPropertyAtom':
      return { type: 'PropertyAssertion', subject, property: atom.property, object };
    case 'SameIndividualAtom':
      return { type: 'SameIndividual', individuals };
    case 'DifferentIndividualsAtom':
      return { type: 'DifferentIndividuals', individuals };
    default:
      throw new Error(`the model finder has no ${atom.type}`);
  }
}

/** An unknown interpretation of a given size. Its methods follow the tables of the OWL 2 Direct Semantics. */
export class Interpretation extends Circuit {
  private readonly elements: readonly number[];
  private readonly universe: readonly DataValue[];
  private readonly tables = new Map<TermId, Relation>();
  private readonly denotations = new Map<TermId, Extension>();

  /** `individuals` are all that the ontology mentions. */
  constructor(size: number, individuals: readonly TermId[], solver?: Solver) {
    super(solver);
    this.elements = Array.from({ length: size }, (_, x) => x);
    this.universe = dataUniverse(Math.max(2, size));
    for (const [index, individual] of individuals.entries()) {
      // Elements are interchangeable, so the nth individual may as well be among the first n.
      const denotation = this.elements.map((x) => (x <= index ? this.solver.variable(true) : FALSE));
      this.solver.add(denotation);
      for (const x of this.elements)
        for (let y = 0; y < x; y++) this.solver.add([not(denotation[x]), not(denotation[y])]);
      this.denotations.set(individual, denotation);
    }
  }

  satisfies(axiom: Statement): Bit {
    switch (axiom.type) {
      case 'SubClassOf':
        return this.subset(this.instances(axiom.sub), this.instances(axiom.sup));
      case 'EquivalentClasses':
        return this.allEqual(axiom.classes.map((member) => this.instances(member)));
      case 'DisjointClasses':
        return this.allDisjoint(axiom.classes.map((member) => this.instances(member)));
      case 'DisjointUnion':
        return this.and([
          this.equal(
            this.instances({ type: 'Class', iri: axiom.iri }),
            this.instances({ type: 'Or', operands: axiom.classes }),
          ),
          this.allDisjoint(axiom.classes.map((member) => this.instances(member))),
        ]);
      case 'SubPropertyOf': {
        const path = axiom.chain
          .map((property) => this.links(property))
          .reduce((first, second) => first.map((row) => transposed(second).map((column) => this.meets(row, column))));
        return this.subset(path.flat(), this.links(axiom.sup).flat());
      }
      case 'EquivalentProperties':
        return this.allEqual(axiom.properties.map((property) => this.links(property).flat()));
      case 'DisjointProperties':
        return this.allDisjoint(axiom.properties.map((property) => this.links(property).flat()));
      case 'InverseProperties':
        return this.equal(this.links(axiom.first).flat(), transposed(this.links(axiom.second)).flat());
      case 'Domain':
        return this.subset(this.sources(this.links(axiom.property)), this.instances(axiom.filler));
      case 'Range':
        return this.subset(this.sources(transposed(this.links(axiom.property))), this.instances(axiom.filler));
      case 'Characteristic':
        return this.has(axiom.property, axiom.characteristic);
      case 'SubDataPropertyOf':
        return this.subset(this.values(axiom.sub).flat(), this.values(axiom.sup).flat());
      case 'EquivalentDataProperties':
        return this.allEqual(axiom.properties.map((property) => this.values(property).flat()));
      case 'DisjointDataProperties':
        return this.allDisjoint(axiom.properties.map((property) => this.values(property).flat()));
      case 'DataDomain':
        return this.subset(this.sources(this.values(axiom.property)), this.instances(axiom.filler));
      case 'DataRange':
        return this.and(this.values(axiom.property).map((row) => this.subset(row, this.members(axiom.filler))));
      case 'FunctionalDataProperty':
        return this.isFunction(this.values(axiom.property));
      case 'DatatypeDefinition':
        return TRUE;
      case 'Key':
        return this.obeys(axiom);
      case 'Rule':
        return this.follows(axiom);
      case 'ClassAssertion':
        return this.meets(this.denoted(axiom.individual), this.instances(axiom.filler));
      case 'SameIndividual':
        return this.allEqual(axiom.individuals.map((individual) => this.denoted(individual)));
      case 'DifferentIndividuals':
        return this.allDisjoint(axiom.individuals.map((individual) => this.denoted(individual)));
      case 'PropertyAssertion':
      case 'NegativePropertyAssertion': {
        const { subject, property, object } = axiom;
        const filler: ClassExpression =
          TERMS.kind(object) === TermKind.Literal
            ? { type: 'DataHasValue', property, value: object }
            : { type: 'HasValue', property: { iri: property, inverse: false }, individual: object };
        const holds = this.meets(this.denoted(subject), this.instances(filler));
        return axiom.type === 'PropertyAssertion' ? holds : not(holds);
      }
    }
  }

  /** The rule holds for every way to give its variables individuals of the ontology. */
  private follows({ body, head }: Rule): Bit {
    const variables = [...body, ...head].flatMap(({ args }) =>
      args.flatMap((each) => (typeof each === 'object' ? each.variable : [])),
    );
    const bindings = [...new Set(variables)].reduce(
      (ways, variable) =>
        ways.flatMap((way) => [...this.denotations.keys()].map((name) => new Map(way).set(variable, name))),
      [new Map<TermId, TermId>()],
    );
    const known = new Map<RuleAtom, Map<string, Bit>>([...body, ...head].map((atom) => [atom, new Map()]));
    return this.and(
      bindings.map((binding) => {
        const holds = (atom: RuleAtom): Bit => {
          const names = atom.args.map((each) =>
            typeof each === 'object' ? (binding.get(each.variable) as TermId) : each,
          );
          const own = known.get(atom) as Map<string, Bit>;
          if (!own.has(names.join())) own.set(names.join(), this.satisfies(assertionFor(atom, names)));
          return own.get(names.join()) as Bit;
        };
        return this.or([...body.map((atom) => not(holds(atom))), head.length > 0 ? this.and(head.map(holds)) : FALSE]);
      }),
    );
  }

  private has(property: PropertyExpression, characteristic: Characteristic): Bit {
    const links = this.links(property);
    switch (characteristic) {
      case 'Functional':
        return this.isFunction(links);
      case 'InverseFunctional':
        return this.isFunction(transposed(links));
      case 'Transitive':
        return this.satisfies({ type: 'SubPropertyOf', chain: [property, property], sup: property });
      case 'Symmetric':
        return this.subset(links.flat(), transposed(links).flat());
      case 'Asymmetric':
        return not(this.meets(links.flat(), transposed(links).flat()));
      case 'Reflexive':
        return this.and(links.map((row, x) => row[x]));
      case 'Irreflexive':
        return not(this.or(links.map((row, x) => row[x])));
    }
  }

  private obeys(key: Key): Bit {
    const iris = [...this.denotations.keys()].filter((individual) => TERMS.kind(individual) === TermKind.Iri);
    const bound = key.namedOnly ? this.instances({ type: 'OneOf', individuals: iris }) : this.elements.map(() => TRUE);
    const instances = this.intersection(this.instances(key.onClass), bound);
    const relations = key.properties.map((property) =>
      NAMES.dataProperties.includes(property.iri)
        ? this.values(property.iri)
        : this.links(property).map((row) => this.intersection(row, bound)),
    );
    return this.everyPair(this.elements, (x, y) =>
      not(this.and([instances[x], instances[y], ...relations.map((relation) => this.meets(relation[x], relation[y]))])),
    );
  }

  instances(expression: ClassExpression): Extension {
    switch (expression.type) {
      case 'Class':
        return this.table(expression.iri, 1).flat();
      case 'And':
      case 'Or': {
        const operands = expression.operands.map((operand) => this.instances(operand));
        return this.elements.map((x) =>
          this[expression.type === 'And' ? 'and' : 'or'](operands.map((operand) => operand[x])),
        );
      }
      case 'Not':
        return this.instances(expression.operand).map(not);
      case 'OneOf':
        return this.elements.map((x) =>
          this.or(expression.individuals.map((individual) => this.denoted(individual)[x])),
        );
      case 'HasValue':
        return this.restricted('Some', this.links(expression.property), this.denoted(expression.individual));
      case 'Self':
        return this.links(expression.property).map((row, x) => row[x]);
      case 'Some':
      case 'All':
      case 'Min':
      case 'Max':
      case 'Exact': {
        const count = 'count' in expression ? expression.count : 0;
        return this.restricted(
          expression.type,
          this.links(expression.property),
          this.instances(expression.filler),
          count,
        );
      }
      case 'DataHasValue':
        return this.values(expression.property).map((row) => row[this.universe.indexOf(dataValue(expression.value))]);
      default: {
        const count = 'count' in expression ? expression.count : 0;
        return this.restricted(
          expression.type.slice('Data'.length),
          this.values(expression.property),
          this.members(expression.filler),
          count,
        );
      }
    }
  }

  private restricted(quantifier: string, relation: Relation, filler: Extension, count = 0): Extension {
    return relation.map((row) => {
      if (quantifier === 'Some') return this.meets(row, filler);
      if (quantifier === 'All') return this.subset(row, filler);
      const successors = this.intersection(row, filler);
      return this.and([
        quantifier === 'Max' ? TRUE : this.atLeast(count, successors),
        quantifier === 'Min' ? TRUE : not(this.atLeast(count + 1, successors)),
      ]);
    });
  }

  private members(range: DataRange): Extension {
    return this.universe.map((value) => (inRange(value, range) ? TRUE : FALSE));
  }

  denoted(individual: TermId): Extension {
    return this.denotations.get(individual) as Extension;
  }

  links({ iri, inverse }: PropertyExpression): Relation {
    const relation = this.table(iri, this.elements.length);
    return inverse ? transposed(relation) : relation;
  }

  private values(property: TermId): Relation {
    return this.table(property, this.universe.length);
  }

  private table(name: TermId, width: number): Relation {
    const cell = () => (TOPS.includes(name) ? TRUE : BOTTOMS.includes(name) ? FALSE : this.solver.variable(true));
    const table = this.tables.get(name) ?? this.elements.map(() => Array.from({ length: width }, cell));
    this.tables.set(name, table);
    return table;
  }

  private sources(relation: Relation): Extension {
    return relation.map((row) => this.or(row));
  }

  private isFunction(relation: Relation): Bit {
    return this.and(relation.map((row) => not(this.atLeast(2, row))));
  }

  private allEqual(sets: readonly Extension[]): Bit {
    return this.everyPair(sets, (a, b) => this.equal(a, b));
  }

  private allDisjoint(sets: readonly Extension[]): Bit {
    return this.everyPair(sets, (a, b) => not(this.meets(a, b)));
  }

  private everyPair<T>(items: readonly T[], holds: (a: T, b: T) => Bit): Bit {
    return this.and(items.flatMap((a, i) => items.slice(i + 1).map((b) => holds(a, b))));
  }
}
