import type { Pace } from '../../src/base/pace.js';
import type { Axiom } from '../../src/owl/axioms.js';
import { type ClassExpression, THING } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { Row } from '../../src/rdf/quad-table.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Atom } from '../../src/reasoner/clauses/clause-set.js';
import { type ClassTest, compile } from '../../src/reasoner/clauses/compile.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { Influence } from './influence.js';
import type { Rule, SetAside } from './outcome.js';
import { justificationOf } from './rules.js';
import { readerFor, strangersIn } from './set-aside.js';

/** A rule with the atoms that stand for its parts. */
export interface CompiledRule extends Rule {
  readonly test: ClassTest;
  readonly conclusionAtom: Atom;
  readonly justificationAtom: Atom;
}

/** What a set-aside statement says of one individual. */
interface CompiledReading {
  readonly statement: SetAside;
  readonly individual: Individual;
  readonly atom: Atom;
  readonly weakenings: readonly Atom[];
}

/** A default theory, compiled. Its saturation takes in the conclusions that turn out to be certain. */
export interface Theory {
  /** By id. */
  readonly rules: readonly CompiledRule[];
  readonly saturation: Saturation;
  readonly influence: Influence;
  readonly setAside: readonly CompiledReading[];
  /** The names that are no individuals of the data, such as the helper behind `owl:topObjectProperty`. */
  readonly strangers: ReadonlySet<TermId>;
}

/** Compiles the ontology with a helper class for each part of each rule, and recognizers for the prerequisites alone. */
export async function compileTheory(
  ontology: Ontology,
  rules: readonly Rule[],
  setAside: readonly SetAside[],
  pace: Pace,
): Promise<Theory> {
  const axioms: Axiom[] = [];
  const name = (rows: readonly Row[], expression: ClassExpression, isDefinition = false): TermId => {
    const sub = { type: 'Class', iri: ontology.dataset.terms.helper() } as const;
    axioms.push(
      isDefinition
        ? { type: 'EquivalentClasses', classes: [sub, { type: 'And', operands: [expression] }], rows }
        : { type: 'SubClassOf', sub, sup: expression, rows },
    );
    return sub.iri;
  };
  const parts = rules.map((rule) => [
    name(rule.origin.rows, rule.prerequisite, true),
    name(rule.origin.rows, rule.conclusion),
    name(rule.origin.rows, justificationOf(rule)),
  ]);
  const shared = new Map<string, TermId>();
  const sharedName = (expression: ClassExpression): TermId => {
    const key = JSON.stringify(expression);
    if (!shared.has(key)) shared.set(key, name([], expression));
    return shared.get(key) as TermId;
  };
  const read = readerFor(ontology, rules);
  const readings = setAside.flatMap((statement) =>
    read(statement.statement).map(({ individual, filler, weakenings }) => {
      axioms.push({ type: 'ClassAssertion', individual, filler: THING, rows: [] });
      return { statement, individual, names: [filler, ...weakenings].map(sharedName) };
    }),
  );

  const signature = { ...ontology.signature, classes: new Set(parts.map(([prerequisite]) => prerequisite)) };
  const program = compile({ ...ontology, signature, axioms: ontology.axioms.concat(axioms) });
  const influence = new Influence(program.clauses);
  const saturation = await Saturation.of(program, pace);
  const atomOf = (helper: TermId): Atom => program.classAtoms.get(helper) as Atom;
  return {
    rules: rules.map((rule) => ({
      ...rule,
      test: program.classTests[rule.id],
      conclusionAtom: atomOf(parts[rule.id][1]),
      justificationAtom: atomOf(parts[rule.id][2]),
    })),
    saturation,
    influence,
    setAside: readings.map(({ statement, individual, names: [own, ...weaker] }) => ({
      statement,
      individual: saturation.individuals.lookup(individual),
      atom: atomOf(own),
      weakenings: weaker.map(atomOf),
    })),
    strangers: new Set([
      ...strangersIn(setAside, ontology, rules),
      ...(program.hub === undefined ? [] : [program.hub]),
    ]),
  };
}

/** A name that the data has for an individual, if it is one of the data's. */
export function nameOf({ saturation: { individuals }, strangers }: Theory, individual: Individual): TermId | undefined {
  const term = individuals.term(individual);
  if (!strangers.has(term)) return term;
  return individuals
    .equalsOf(individual)
    .map((equal) => individuals.term(equal))
    .find((other) => !strangers.has(other));
}
