import type { Completeness } from '../../src/base/warning.js';
import { renderExpression } from '../../src/owl/manchester.js';
import { contextOf } from '../../src/owl/ontology.js';
import { plainName } from '../../src/rdf/short-names.js';
import type { Conclusions } from '../../src/reasoner/extension-points.js';
import { DefaultConclusions } from './conclusions.js';
import { ruleName } from './derivations.js';
import type { Outcome, Precedence, Reason, Rule } from './outcome.js';
import { hasApplications } from './rules.js';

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
  /** Only for a default bridge: its source, whose classes `prerequisite` and `unless` are. */
  readonly fromContext?: string;
  readonly prerequisite: string;
  readonly conclusion: string;
  /** Its `ox:unless` and `ox:exception` classes. */
  readonly unless: readonly string[];
  /** To how many individuals every admitted extension applies it. */
  readonly applied: number;
}

interface OrderedPair {
  readonly before: RuleName;
  readonly after: RuleName;
  readonly reasons: readonly Reason[];
  readonly context: string | null;
}

export interface DefaultsReport extends Completeness {
  readonly rules: readonly DefaultRule[];
  readonly order: readonly OrderedPair[];
  /** The reasons that order nothing, since they lie on a cycle with reasons that are no weaker. */
  readonly dropped: readonly OrderedPair[];
  /** Each admitted extension makes the applications of exactly one alternative of each tie. */
  readonly ties: readonly {
    readonly defaults: readonly string[];
    readonly individuals: readonly string[];
    readonly alternatives: readonly (readonly (RuleName & { readonly individual: string })[])[];
    /** The individuals on whose own ties it depends which alternative is taken, if there are many alike. */
    readonly dependsOn?: readonly string[];
    readonly context: string | null;
  }[];
}

function reportOn(outcome: Outcome): Pick<DefaultsReport, 'rules' | 'order' | 'dropped' | 'ties'> {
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
      ...(rule.origin.bridge && { fromContext: plainName(dataset, rule.origin.bridge.context) }),
      prerequisite: renderExpression(dataset, rule.premise),
      conclusion: renderExpression(dataset, rule.conclusion),
      unless: (rule.isException ? [] : [...rule.origin.unless, ...rule.origin.exceptions]).map((blocker) =>
        renderExpression(dataset, blocker),
      ),
      applied: applied[rule.id],
    }),
  );
  const named = ({ id }: Rule): { default: string; label: string } => ({
    default: rules[id].default,
    label: rules[id].label,
  });
  const pair = ({ before, after, reasons }: Precedence): OrderedPair => ({
    before: named(before),
    after: named(after),
    reasons,
    context,
  });
  const ties = outcome.ties.filter(hasApplications).map((tie) => {
    const ways = new Map(
      tie.alternatives.map((way) => [way.map((each) => `${each.rule.id} ${each.individual}`).join(), way]),
    );
    const alternatives = [...ways.values()].map((applications) =>
      applications.map(({ rule, individual }) => ({ ...named(rule), individual: plainName(dataset, individual) })),
    );
    const distinct = (field: 'default' | 'individual'): string[] =>
      [...new Set(alternatives.flat().map((each) => each[field]))].sort();
    const dependsOn = tie.crowds.flatMap(({ individuals }) => individuals.map((name) => plainName(dataset, name)));
    const [defaults, individuals] = [distinct('default'), distinct('individual')];
    return { defaults, individuals, alternatives, ...(dependsOn.length > 0 && { dependsOn }), context };
  });
  return { rules, order: outcome.order.map(pair), dropped: outcome.dropped.map(pair), ties };
}

/** The report on what the defaults concluded outside the contexts, and in each context. */
export function defaultsReport(all: readonly Conclusions[], completeness: Completeness): DefaultsReport {
  const reports = all.filter((each) => each instanceof DefaultConclusions).map(({ outcome }) => reportOn(outcome));
  return {
    ...completeness,
    rules: reports.flatMap(({ rules }) => rules),
    order: reports.flatMap(({ order }) => order),
    dropped: reports.flatMap(({ dropped }) => dropped),
    ties: reports.flatMap(({ ties }) => ties),
  };
}
