import { assertionOf, type Statement } from '../../src/owl/axioms.js';
import { ANY_LITERAL, type ClassExpression, complementOf, THING } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { constantsIn, constantsOf, forEachPart } from '../../src/owl/parts.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { RDF } from '../../src/rdf/vocabulary.js';
import type { Rule, SetAside } from './outcome.js';

/** A longer list of different individuals is read only for those that a default names, since each reading has them all. */
const MAX_DIFFERENT = 256;

/** What a statement says of one individual. */
export interface Reading {
  readonly individual: TermId;
  readonly filler: ClassExpression;
  /** What is left of it if it cannot be true even by itself: of a value out of range, that it is no other value. */
  readonly weakenings: readonly ClassExpression[];
}

/** The statements of `whole` that `remainder` lacks. */
export function setAsideFrom(whole: Ontology, remainder: Ontology): SetAside[] {
  if (whole === remainder) return [];
  const { quads } = whole.dataset;
  const isKept = new Uint8Array(quads.size);
  for (const row of remainder.assertions) isKept[row] = 1;
  const kept = new Set(remainder.axioms);
  return [
    ...Array.from(
      whole.assertions.filter((row) => !isKept[row]),
      (row) => ({ statement: assertionOf(quads.subject(row), quads.predicate(row), quads.object(row)), rows: [row] }),
    ),
    ...whole.axioms.filter((axiom) => !kept.has(axiom)).map((axiom) => ({ statement: axiom, rows: axiom.rows })),
  ];
}

/** The individuals and literals in the classes of some rules. */
function constantsOfRules(rules: readonly Rule[]): Set<TermId> {
  const operands = rules.flatMap(({ prerequisite, conclusion, blockers }) => [prerequisite, conclusion, ...blockers]);
  const constants = new Set<TermId>();
  forEachPart({ type: 'And', operands }, (part) => {
    for (const constant of constantsOf(part)) constants.add(constant);
  });
  return constants;
}

/** Gives the way to read statements as class assertions. */
export function readerFor({ dataset: { terms } }: Ontology, rules: readonly Rule[]): (said: Statement) => Reading[] {
  const isLiteral = (term: TermId): boolean => terms.kind(term) === TermKind.Literal;
  const constants = constantsOfRules(rules);
  const assumed = [...constants];
  const otherValues = (property: TermId): ClassExpression[] =>
    [
      ANY_LITERAL,
      ...assumed
        .filter(isLiteral)
        .map((value) => ({ type: 'DataNot', operand: { type: 'DataOneOf', values: [value] } }) as const),
    ].map((filler) => ({ type: 'DataSome', property, filler }));
  const otherLinks = (iri: TermId): ClassExpression[] =>
    [
      THING,
      ...assumed.filter((name) => !isLiteral(name)).map((name) => complementOf({ type: 'OneOf', individuals: [name] })),
    ].map((filler) => ({ type: 'Some', property: { iri, inverse: false }, filler }));
  const reading = (individual: TermId, filler: ClassExpression): Reading => ({ individual, filler, weakenings: [] });
  return (said) => {
    switch (said.type) {
      case 'ClassAssertion':
        return [reading(said.individual, said.filler)];
      case 'SameIndividual':
        return said.individuals
          .slice(1)
          .map((other) => reading(other, { type: 'OneOf', individuals: [said.individuals[0]] }));
      case 'DifferentIndividuals': {
        const { individuals } = said;
        return individuals.flatMap((one, at) =>
          individuals.length <= MAX_DIFFERENT || constants.has(one)
            ? [reading(one, complementOf({ type: 'OneOf', individuals: individuals.toSpliced(at, 1) }))]
            : [],
        );
      }
      case 'PropertyAssertion':
      case 'NegativePropertyAssertion': {
        const { subject: individual, property, object } = said;
        const filler: ClassExpression = isLiteral(object)
          ? { type: 'DataHasValue', property, value: object }
          : { type: 'HasValue', property: { iri: property, inverse: false }, individual: object };
        if (said.type === 'NegativePropertyAssertion') return [reading(individual, complementOf(filler))];
        return [{ individual, filler, weakenings: (isLiteral(object) ? otherValues : otherLinks)(property) }];
      }
      default:
        return [];
    }
  };
}

/** The names that nothing but set-aside statements speak of. */
export function strangersIn(setAside: readonly SetAside[], remainder: Ontology, rules: readonly Rule[]): TermId[] {
  const strangers = new Set(setAside.flatMap(({ statement }) => constantsIn(statement)));
  if (strangers.size === 0) return [];
  const { quads } = remainder.dataset;
  for (const row of remainder.assertions) {
    strangers.delete(quads.subject(row));
    if (quads.predicate(row) !== RDF.type) strangers.delete(quads.object(row));
  }
  for (const name of [...remainder.axioms.flatMap(constantsIn), ...constantsOfRules(rules)]) strangers.delete(name);
  return [...strangers];
}
