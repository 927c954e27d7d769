import { appendTo } from '../../src/base/multimap.js';
import type { Axiom, Statement } from '../../src/owl/axioms.js';
import { type ClassExpression, intersectionOf, unionOf } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { Row } from '../../src/rdf/quad-table.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { HeadCounts } from './head-counts.js';
import type { Application, Outcome, Tie } from './outcome.js';
import { applicationsOf } from './rules.js';

/** An axiom that knows what it stands for. That is no field, since the fields of an axiom are copied into jobs. */
class Concluded {
  readonly type = 'ClassAssertion';
  readonly #origin: Application | Tie;

  constructor(
    readonly individual: TermId,
    readonly filler: ClassExpression,
    readonly rows: readonly Row[],
    origin: Application | Tie,
  ) {
    this.#origin = origin;
  }

  get origin(): Application | Tie {
    return this.#origin;
  }
}

/** The classes that individuals have in one case. */
type Case = readonly (readonly [individual: TermId, filler: ClassExpression])[];

const caseOf = (applications: readonly Application[]): Case =>
  applications.map(({ individual, rule }) => [individual, rule.conclusion]);

const rowsOf = (tie: Tie): Row[] => [...new Set(applicationsOf(tie).flatMap(({ rule }) => rule.origin.rows))];

/**
 * States the extensions as axioms. What holds in each of several theories is what follows from their disjunction,
 * so the reasoner's own reasoning by cases finds what holds in every extension.
 */
export function extendOntology(
  ontology: Ontology,
  applications: readonly Application[],
  ties: readonly Tie[],
): Pick<Outcome, 'ontology' | 'originOf'> {
  const { terms } = ontology.dataset;
  const property = { iri: terms.helper(), inverse: false };
  const shared = new Map<string, { filler: ClassExpression; rows: Row[] }>();
  /** The axioms of a tie with crowds share their rows, which makes them one statement in explanations. */
  const tiesByRows = new Map<readonly Row[], Tie>();

  const conjunction = (claims: Case, carrier: TermId): ClassExpression => {
    const classes = new Map<TermId, ClassExpression[]>();
    for (const [individual, filler] of claims) appendTo(classes, individual, filler);
    // What is said of another individual is said of the carrier, through a property that nothing else uses.
    const operands = [...classes].flatMap(([individual, own]): ClassExpression[] =>
      individual === carrier
        ? own
        : [{ type: 'Some', property, filler: intersectionOf([{ type: 'OneOf', individuals: [individual] }, ...own]) }],
    );
    return intersectionOf(operands);
  };

  const ofTie = (tie: Tie): Axiom => {
    const { alternatives } = tie;
    const { individual } = alternatives.flat()[0];
    const shape = alternatives
      .map((own) => own.map((each) => `${each.rule.id}@${each.individual === individual ? '' : each.individual}`))
      .join(';');
    const statement = shared.get(shape) ?? {
      filler: unionOf(alternatives.map((alternative) => conjunction(caseOf(alternative), individual))),
      rows: rowsOf(tie),
    };
    shared.set(shape, statement);
    return new Concluded(individual, statement.filler, statement.rows, tie);
  };

  const ofTieWithCrowds = (tie: Tie): Axiom[] => {
    const { alternatives, crowds } = tie;
    const [{ individual }] = applicationsOf(tie);
    const heads = crowds.map((crowd) => new HeadCounts(crowd, terms));
    const cases = alternatives.map(
      (alternative, at): Case => [
        ...caseOf(alternative),
        ...crowds.flatMap(({ individuals: [first], counts }, i) =>
          heads[i].within(counts[at]).map((filler) => [first, filler] as const),
        ),
      ],
    );
    const statements: Statement[] = [
      { type: 'ClassAssertion', individual, filler: unionOf(cases.map((each) => conjunction(each, individual))) },
      ...heads.flatMap(({ definitions }) => definitions),
    ];
    const rows = rowsOf(tie);
    tiesByRows.set(rows, tie);
    return statements.map((statement) => ({ ...statement, rows }));
  };

  const certain = applications.map(
    (each) => new Concluded(each.individual, each.rule.conclusion, each.rule.origin.rows, each),
  );
  const tied = ties.flatMap((tie) => (tie.crowds.length > 0 ? ofTieWithCrowds(tie) : ofTie(tie)));
  return {
    ontology: { ...ontology, axioms: ontology.axioms.concat(certain, tied) },
    originOf: (axiom) => (axiom instanceof Concluded ? axiom.origin : tiesByRows.get(axiom.rows)),
  };
}
