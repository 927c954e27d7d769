import type { Pace } from '../../base/pace.js';
import { intersectionOf, type PropertyExpression } from '../../owl/expressions.js';
import type { Ontology } from '../../owl/ontology.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import type { Facts } from '../results.js';
import type { Extension } from './extension.js';
import type { Pattern, Variable } from './patterns.js';

/**
 * Whether individuals of the data are known to fit a pattern. Yes proves it. No proves nothing, since individuals
 * that are only known to exist may fit, or other ones in each model.
 */
export async function hasMatch(extension: Extension, { variables }: Pattern, pace: Pace): Promise<boolean> {
  const classes = variables.map((variable) =>
    variable.classes.length > 0 ? extension.above(intersectionOf(variable.classes)) : undefined,
  );
  const facts = await extension.reasoner(classes.filter((name) => name !== undefined)).realize(pace);
  const relations = new Relations(extension.ontology, facts, variables);
  const chosen = new Map<Variable, TermId>();

  const candidatesFor = (variable: Variable): Iterator<number> => {
    for (const { property, other } of variable.links) {
      const value = chosen.get(other);
      if (value !== undefined) return relations.valuesOf(value, property.iri, !property.inverse).values();
    }
    return facts.individuals.values();
  };
  const fits = (position: number, individual: TermId): boolean => {
    const { links, denials } = variables[position];
    const name = classes[position];
    return (
      (!name || facts.types(individual).includes(name.iri)) &&
      links.every(({ property, other }) => {
        const value = chosen.get(other);
        return value === undefined || relations.valuesOf(individual, property.iri, property.inverse).has(value);
      }) &&
      denials.every(({ property, other }) => {
        const value = chosen.get(other);
        return value === undefined || relations.isDenied(individual, property, value);
      })
    );
  };

  const stack = [candidatesFor(variables[0])];
  while (stack.length > 0) {
    if (pace.due()) await pace.breathe();
    const position = stack.length - 1;
    chosen.delete(variables[position]);
    const next = stack[position].next();
    if (next.done) stack.pop();
    else if (fits(position, next.value as TermId)) {
      if (stack.length === variables.length) return true;
      chosen.set(variables[position], next.value as TermId);
      stack.push(candidatesFor(variables[position + 1]));
    }
  }
  return false;
}

const NO_VALUES: ReadonlySet<TermId> = new Set();

/** The entailed links of a pattern's properties, both ways, and the differences and negations that were stated. */
class Relations {
  private readonly values = new Map<string, Set<TermId>>();
  /** For each individual, the numbers of the statements that keep it apart from their other individuals. */
  private readonly apart = new Map<TermId | undefined, Set<number>>();
  private readonly negated = new Set<string>();

  constructor({ dataset, axioms, assertions }: Ontology, facts: Facts, variables: readonly Variable[]) {
    const properties = new Set(variables.flatMap(({ links }) => links.map(({ property }) => property.iri)));
    for (const individual of facts.individuals as Iterable<TermId>) {
      facts.forEachLink(individual, (property, value) => {
        if (!properties.has(property) || dataset.terms.kind(value) === TermKind.Literal) return;
        addTo(this.values, `${individual} ${property} false`, value);
        addTo(this.values, `${value} ${property} true`, individual);
      });
    }
    let groups = 0;
    const keepApart = (names: readonly TermId[]): void => {
      groups++;
      for (const name of names) addTo(this.apart, facts.representative(name), groups);
    };
    const { quads } = dataset;
    for (const row of assertions) {
      if (quads.predicate(row) === OWL.differentFrom) keepApart([quads.subject(row), quads.object(row)]);
    }
    for (const axiom of axioms) {
      if (axiom.type === 'DifferentIndividuals') keepApart(axiom.individuals);
      if (axiom.type !== 'NegativePropertyAssertion') continue;
      this.negated.add(
        `${facts.representative(axiom.subject)} ${axiom.property} ${facts.representative(axiom.object)}`,
      );
    }
  }

  valuesOf(individual: TermId, property: TermId, inverse: boolean): ReadonlySet<TermId> {
    return this.values.get(`${individual} ${property} ${inverse}`) ?? NO_VALUES;
  }

  /** Whether two individuals are stated not to be linked by a property or, without one, to be different. */
  isDenied(first: TermId, property: PropertyExpression | undefined, second: TermId): boolean {
    if (property) {
      return this.negated.has(
        (property.inverse ? [second, property.iri, first] : [first, property.iri, second]).join(' '),
      );
    }
    return first !== second && [...(this.apart.get(first) ?? [])].some((group) => this.apart.get(second)?.has(group));
  }
}

function addTo<Key, Member>(sets: Map<Key, Set<Member>>, key: Key, member: Member): void {
  sets.set(key, (sets.get(key) ?? new Set<Member>()).add(member));
}
