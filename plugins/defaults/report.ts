import type { Completeness } from '../../src/base/warning.js';
import { renderExpression } from '../../src/owl/manchester.js';
import { contextOf } from '../../src/owl/ontology.js';
import { plainName } from '../../src/rdf/short-names.js';
import type { Conclusions } from '../../src/reasoner/extension-points.js';
import { DefaultConclusions } from './conclusions.js';
import { ruleName } from './derivations.js';
import type { Outcome, Rule } from './outcome.js';

/** A default, or the one that an exception of it adds. */
interface RuleName {
  /** An IRI, or `_:label` for a blank node. */
  readonly default: string;
  /** For people. It tells a default from its exceptions. */
  readonly label: string;
}

/** Classes are in Manchester syntax and the input's prefixes. */
export interface DefaultRule extends RuleName {
  readonly isException: boolean;
  readonly context: string | null;
  readonly prerequisite: string;
  readonly conclusion: string;
  /** Its `ox:unless` and `ox:exception` classes. */
  readonly unless: readonly string[];
  /** To how many individuals every admitted extension applies it. */
  readonly applied: number;
}

export interface DefaultsReport extends Completeness {
  readonly rules: readonly DefaultRule[];
  readonly order: readonly {
    readonly before: RuleName;
    readonly after: RuleName;
    readonly reasons: readonly ('overrides' | 'specificity' | 'exceptions-first')[];
    readonly context: string | null;
  }[];
  /** Each admitted extension makes the applications of exactly one alternative of each tie. */
  readonly ties: readonly {
    readonly defaults: readonly string[];
    readonly individuals: readonly string[];
    readonly alternatives: readonly (readonly (RuleName & { readonly individual: string })[])[];
    readonly context: string | null;
  }[];
}

function reportOn(outcome: Outcome): Pick<DefaultsReport, 'rules' | 'order' | 'ties'> {
  const { context = null } = contextOf(outcome.ontology);
  const { dataset, axioms } = outcome.ontology;
  const applied = outcome.rules.map(() => 0);
  for (const axiom of axioms) {
    const origin = outcome.originOf(axiom);
    if (origin && 'rule' in origin) applied[origin.rule.id]++;
  }
  const rules = outcome.rules.map(
    (rule): DefaultRule => ({
      label: ruleName(dataset, rule),
      default: plainName(dataset, rule.origin.name),
      isException: rule.isException,
      context,
      prerequisite: renderExpression(dataset, rule.prerequisite),
      conclusion: renderExpression(dataset, rule.conclusion),
      unless: rule.blockers.map((blocker) => renderExpression(dataset, blocker)),
      applied: applied[rule.id],
    }),
  );
  const named = ({ id }: Rule): { default: string; label: string } => ({
    default: rules[id].default,
    label: rules[id].label,
  });
  const order = outcome.order.map(({ before, after, reasons }) => ({
    before: named(before),
    after: named(after),
    reasons,
    context,
  }));
  const ties = outcome.ties.map((tie) => {
    const alternatives = tie.alternatives.map((applications) =>
      applications.map(({ rule, individual }) => ({ ...named(rule), individual: plainName(dataset, individual) })),
    );
    const distinct = (field: 'default' | 'individual'): string[] =>
      [...new Set(alternatives.flat().map((each) => each[field]))].sort();
    return { defaults: distinct('default'), individuals: distinct('individual'), alternatives, context };
  });
  return { rules, order, ties };
}

/** The report on what the defaults concluded outside the contexts, and in each context. */
export function defaultsReport(all: readonly Conclusions[], completeness: Completeness): DefaultsReport {
  const reports = all.filter((each) => each instanceof DefaultConclusions).map(({ outcome }) => reportOn(outcome));
  return {
    ...completeness,
    rules: reports.flatMap(({ rules }) => rules),
    order: reports.flatMap(({ order }) => order),
    ties: reports.flatMap(({ ties }) => ties),
  };
}
