import { appendTo } from '../../src/base/multimap.js';
import type { Axiom } from '../../src/owl/axioms.js';
import {
  type ClassExpression,
  complementOf,
  intersectionOf,
  type PropertyExpression,
  unionOf,
} from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Range } from './choice.js';
import type { Application, Outcome, Tie, TiedCrowd } from './outcome.js';
import { applicationsOf } from './rules.js';

type Added = Axiom & { readonly origin: Application | Tie };

/**
 * States the extensions as axioms. What holds in each of several theories is what follows from their disjunction,
 * so the reasoner's own reasoning by cases finds what holds in every extension.
 */
export function extendOntology(
  ontology: Ontology,
  applications: readonly Application[],
  ties: readonly Tie[],
): Pick<Outcome, 'ontology' | 'originOf'> {
  // What is said of another individual is said of a carrier, through a property that nothing else uses.
  const freshProperty = (): PropertyExpression => ({ iri: ontology.dataset.terms.helper(), inverse: false });
  const property = freshProperty();
  const shared = new Map<string, { filler: ClassExpression; rows: number[] }>();

  const conjuncts = (alternative: readonly Application[], carrier: TermId): ClassExpression[] => {
    const conclusions = new Map<TermId, ClassExpression[]>();
    for (const { individual, rule } of alternative) appendTo(conclusions, individual, rule.conclusion);
    return [...conclusions].flatMap(([individual, own]): ClassExpression[] =>
      individual === carrier
        ? own
        : [{ type: 'Some', property, filler: intersectionOf([{ type: 'OneOf', individuals: [individual] }, ...own]) }],
    );
  };

  const disjunction = ({ alternatives, crowds }: Tie, carrier: TermId): ClassExpression => {
    const members = crowds.map(freshProperty);
    const cases = alternatives.map((alternative, at) =>
      intersectionOf([
        ...conjuncts(alternative, carrier),
        ...crowds.flatMap((crowd, i) => countsOf(crowd, crowd.counts[at], members[i], property)),
      ]),
    );
    const links = crowds.flatMap(({ individuals }, i) =>
      individuals.map((individual): ClassExpression => ({ type: 'HasValue', property: members[i], individual })),
    );
    return intersectionOf([unionOf(cases), ...links]);
  };

  const ofTie = (tie: Tie, number: number): Added => {
    const { alternatives, crowds } = tie;
    const made = applicationsOf(tie);
    const { individual } = made[0];
    const shape =
      crowds.length > 0
        ? String(number)
        : alternatives
            .map((own) => own.map((each) => `${each.rule.id}@${each.individual === individual ? '' : each.individual}`))
            .join(';');
    const statement = shared.get(shape) ?? {
      filler: disjunction(tie, individual),
      rows: [...new Set(made.flatMap(({ rule }) => rule.origin.rows))],
    };
    shared.set(shape, statement);
    return { type: 'ClassAssertion', individual, filler: statement.filler, rows: statement.rows, origin: tie };
  };

  const certain = applications.map(
    (origin): Added => ({
      type: 'ClassAssertion',
      individual: origin.individual,
      filler: origin.rule.conclusion,
      rows: origin.rule.origin.rows,
      origin,
    }),
  );
  return {
    ontology: { ...ontology, axioms: ontology.axioms.concat(certain, ties.map(ofTie)) },
    originOf: (axiom) =>
      (axiom.type === 'ClassAssertion' ? (axiom as Partial<Added>).origin : undefined) as Application | Tie | undefined,
  };
}

/** How many of a crowd have each course's conclusions. The carrier has a `member` link to each of them. */
function countsOf(
  { individuals, areDistinct, courses }: TiedCrowd,
  ranges: readonly Range[],
  member: PropertyExpression,
  pointer: PropertyExpression,
): ClassExpression[] {
  const classes = courses.map((rules) => intersectionOf(rules.map(({ conclusion }) => conclusion)));
  const anyOf = (test: (most: number) => boolean): ClassExpression =>
    unionOf(classes.filter((_, at) => test(ranges[at][1])));
  const limits = ranges.map(([, most]) => most).filter((most) => most < Infinity);
  const few = limits.reduce((sum, most) => sum + most, 0);
  const counts: ClassExpression[] = [];
  if (limits.includes(0)) counts.push({ type: 'All', property: member, filler: anyOf((most) => most > 0) });
  if (few > 0)
    counts.push({
      type: 'Max',
      count: few,
      property: member,
      filler: complementOf(anyOf((most) => most === Infinity)),
    });
  for (const [at, [least]] of ranges.entries()) {
    const filler = intersectionOf([{ type: 'OneOf', individuals }, classes[at]]);
    if (least > 0) counts.push({ type: 'Min', count: areDistinct ? least : 1, property: pointer, filler });
  }
  return counts;
}
