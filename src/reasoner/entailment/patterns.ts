import type { Statement } from '../../owl/axioms.js';
import {
  ANY_LITERAL,
  type ClassExpression,
  complementOf,
  intersectionOf,
  NOTHING,
  type PropertyExpression,
  THING,
  unionOf,
} from '../../owl/expressions.js';
import { constantsOf } from '../../owl/parts.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import { hasValue, nominal } from './counterexamples.js';
import type { Extension } from './extension.js';

/** A blank node of a conclusion, or several that it says are the same. */
export interface Variable {
  /** What is said of it without another variable. */
  readonly classes: ClassExpression[];
  readonly links: { readonly property: PropertyExpression; readonly other: Variable }[];
  /** The variables that it differs from, or is not linked to. No class expression can say that. */
  readonly denials: { readonly property?: PropertyExpression; readonly other: Variable }[];
  /** A named individual that it is a value of, or the same as. */
  anchor?: { readonly individual: TermId; readonly property?: PropertyExpression };
}

/** Assertions about blank nodes that hang together, and so must be met by the same choice of individuals. */
export interface Pattern {
  /** Each but the first is linked to an earlier one, or in a denial with one. */
  readonly variables: readonly Variable[];
  readonly statements: readonly Statement[];
}

/** Groups assertions, each of which has a variable, into patterns. */
export function findPatterns(
  extension: Extension,
  statements: readonly Statement[],
  isVariable: (term: TermId) => boolean,
): Pattern[] {
  const graph = new VariableGraph(extension, statements, isVariable);
  const patternOf = new Map<Variable, { variables: Variable[]; statements: Statement[] }>();
  const patterns: Pattern[] = [];
  const all = [...new Set(graph.variables.values())];
  for (const start of [...all.filter(({ anchor }) => anchor), ...all]) {
    if (patternOf.has(start)) continue;
    const pattern = { variables: [start], statements: [] };
    patterns.push(pattern);
    patternOf.set(start, pattern);
    for (const variable of pattern.variables) {
      for (const { other } of [...variable.links, ...variable.denials]) {
        if (!patternOf.has(other)) pattern.variables.push(other);
        patternOf.set(other, pattern);
      }
    }
  }
  for (const statement of statements) {
    const variable = graph.variables.get(constantsOf(statement).find(isVariable) as TermId) as Variable;
    patternOf.get(variable)?.statements.push(statement);
  }
  return patterns;
}

interface TreeNode {
  readonly variable: Variable;
  readonly parts: ClassExpression[];
  /** The parent's parts, and the property that leads here. */
  readonly edge?: { readonly from: ClassExpression[]; readonly property: PropertyExpression };
}

/**
 * Rolls a pattern up into classes, one for each tree of a spanning forest, with the variable at its root. If the
 * pattern holds, each has an instance. The converse is true only if `isWhole`: nothing had to be dropped.
 */
export function rollUp(
  extension: Extension,
  { variables }: Pattern,
): { trees: { root: Variable; expression: ClassExpression }[]; isWhole: boolean } {
  const reached = new Set<Variable>();
  const trees = variables.flatMap((root) => {
    if (reached.has(root)) return [];
    reached.add(root);
    const nodes: TreeNode[] = [{ variable: root, parts: [...root.classes] }];
    for (const { variable, parts } of nodes) {
      for (const { property, other } of variable.links) {
        if (!reached.has(other))
          nodes.push({ variable: other, parts: [...other.classes], edge: { from: parts, property } });
        reached.add(other);
      }
    }
    // A name for each subtree keeps the classes shallow, however long the paths are.
    for (const { parts, edge } of nodes.toReversed()) {
      edge?.from.push({
        type: 'Some',
        property: edge.property,
        filler: parts.length > 0 ? extension.above(intersectionOf(parts)) : THING,
      });
    }
    return [{ root, expression: intersectionOf(nodes[0].parts) }];
  });
  const ends = variables.reduce((sum, { links }) => sum + links.length, 0);
  return {
    trees,
    isWhole: ends === 2 * (variables.length - 1) && variables.every(({ denials }) => denials.length === 0),
  };
}

/** A blank node that is nothing but the value of a data property stands for some literal. */
export function withLiteralVariables(
  { ontology }: Extension,
  statements: readonly Statement[],
  isVariable: (term: TermId) => boolean,
): Statement[] {
  const uses = new Map<TermId, number>();
  for (const term of statements.flatMap(constantsOf)) uses.set(term, (uses.get(term) ?? 0) + 1);
  return statements.map((statement) => {
    if (statement.type !== 'PropertyAssertion') return statement;
    const { subject, property, object } = statement;
    if (!isVariable(object) || uses.get(object) !== 1 || !ontology.signature.dataProperties.has(property))
      return statement;
    const filler = unionOf([
      { type: 'DataSome', property, filler: ANY_LITERAL },
      { type: 'Some', property: { iri: property, inverse: false }, filler: THING },
    ]);
    return { type: 'ClassAssertion', individual: subject, filler };
  });
}

class VariableGraph {
  readonly variables = new Map<TermId, Variable>();
  private readonly extension: Extension;
  private readonly known = new Set<string>();
  private readonly leaders = new Map<TermId, TermId>();

  constructor(extension: Extension, statements: readonly Statement[], isVariable: (term: TermId) => boolean) {
    this.extension = extension;
    for (const statement of statements) {
      if (statement.type !== 'SameIndividual') continue;
      const [leader, ...others] = new Set(statement.individuals.filter(isVariable).map((term) => this.leader(term)));
      for (const other of others) this.leaders.set(other, leader);
    }
    for (const term of statements.flatMap(constantsOf).filter(isVariable)) {
      const leader = this.leader(term);
      const variable = this.variables.get(leader) ?? { classes: [], links: [], denials: [] };
      this.variables.set(leader, variable).set(term, variable);
    }
    for (const statement of statements) this.add(statement);
  }

  private leader(term: TermId): TermId {
    let leader = term;
    for (let next = this.leaders.get(leader); next !== undefined; next = this.leaders.get(leader)) leader = next;
    return leader;
  }

  private add(statement: Statement): void {
    const { variables } = this;
    switch (statement.type) {
      case 'ClassAssertion': {
        const { individual, filler } = statement;
        if (filler.type !== 'Class' || filler.iri !== OWL.Thing) variables.get(individual)?.classes.push(filler);
        break;
      }
      case 'SameIndividual': {
        const variable = statement.individuals.map((term) => variables.get(term)).find(Boolean) as Variable;
        for (const individual of statement.individuals.filter((term) => !variables.has(term))) {
          variable.classes.push(nominal(individual));
          variable.anchor = { individual };
        }
        break;
      }
      case 'DifferentIndividuals':
        this.addDifferent(statement.individuals);
        break;
      case 'PropertyAssertion':
      case 'NegativePropertyAssertion':
        this.addLink(statement.subject, statement.property, statement.object, statement.type === 'PropertyAssertion');
        break;
    }
  }

  private addDifferent(individuals: readonly TermId[]): void {
    const named = individuals.filter((term) => !this.variables.has(term));
    const variables = individuals.flatMap((term) => this.variables.get(term) ?? []);
    for (const [i, variable] of variables.entries()) {
      if (named.length > 0) variable.classes.push(complementOf({ type: 'OneOf', individuals: named }));
      for (const [j, other] of variables.entries()) {
        if (other !== variable) variable.denials.push({ other });
        else if (i !== j) variable.classes.push(NOTHING);
      }
    }
  }

  private addLink(subject: TermId, iri: TermId, object: TermId, holds: boolean): void {
    const text = `${this.leader(subject)} ${iri} ${this.leader(object)} ${holds}`;
    if (this.known.has(text)) return;
    this.known.add(text);
    const [from, to] = [this.variables.get(subject), this.variables.get(object)];
    const [forth, back] = [false, true].map((inverse) => ({ iri, inverse }));
    const signed = (expression: ClassExpression): ClassExpression => (holds ? expression : complementOf(expression));
    if (from && from === to) {
      from.classes.push(signed({ type: 'Self', property: forth }));
    } else if (from && to) {
      (holds ? from.links : from.denials).push({ property: forth, other: to });
      (holds ? to.links : to.denials).push({ property: back, other: from });
    } else if (from) {
      from.classes.push(signed(hasValue(this.extension, iri, object)));
    } else if (to) {
      to.classes.push(signed({ type: 'HasValue', property: back, individual: subject }));
      if (holds) to.anchor ??= { individual: subject, property: forth };
    }
  }
}
