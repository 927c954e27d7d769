import type { Pace } from '../../src/base/pace.js';
import { listed } from '../../src/base/wording.js';
import type { Statement } from '../../src/owl/axioms.js';
import { type ClassExpression, complementOf } from '../../src/owl/expressions.js';
import { renderExpression } from '../../src/owl/manchester.js';
import { type Ontology, subjectOf, within } from '../../src/owl/ontology.js';
import { plainName, shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { type Explainer, explainerOf } from '../../src/reasoner/explanation/explainer.js';
import type { BlockedDefault } from '../../src/reasoner/explanation/explanation.js';
import { givenStatement } from '../../src/reasoner/explanation/input-statements.js';
import { withReasons } from '../../src/reasoner/explanation/reasons.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import type { Facts } from '../../src/reasoner/results.js';
import { ruleName } from './derivations.js';
import type { Application, Outcome, Rule } from './outcome.js';
import { applicationsOf, justificationOf } from './rules.js';

/** How many statements around an individual are searched, and how many of its neighbours are tried. */
const REACH = 2000;
const MAX_NEIGHBOURS = 8;

/** `brief` is the typical knowledge without the counts of crowds, which would make each of many questions slow. */
type Knowledge = 'strict' | 'brief' | 'typical';

const isA = (individual: TermId, filler: ClassExpression): Statement => ({
  type: 'ClassAssertion',
  individual,
  filler,
});

/** Finds the defaults that would have given a claim, and what kept each from applying. */
export class BlockedDefaults {
  private readonly tried = new Set<string>();
  private readonly explainers: Record<Knowledge, Explainer>;

  constructor(
    private readonly outcome: Outcome,
    private readonly facts: Facts,
    strict: Ontology,
    typical: Ontology,
    private readonly pace: Pace,
  ) {
    const axioms = typical.axioms.filter((axiom) => {
      const origin = outcome.originOf(axiom);
      return !origin || 'rule' in origin || origin.crowds.length === 0;
    });
    const brief = axioms.length < typical.axioms.length ? { ...typical, axioms } : typical;
    this.explainers = { strict: explainerOf(strict), brief: explainerOf(brief), typical: explainerOf(typical) };
  }

  /** `denial` contradicts a claim about `individuals` that does not follow. */
  async behind(denial: readonly Statement[], individuals: readonly TermId[]): Promise<BlockedDefault[]> {
    const blocked: BlockedDefault[] = [];
    for (const individual of this.around(individuals)) {
      for (const rule of this.outcome.rules) {
        const key = `${rule.id} ${this.facts.representative(individual)}`;
        if (this.tried.has(key) || !(await this.wouldGive(denial, { rule, individual }))) continue;
        this.tried.add(key);
        const unmet = [isA(individual, complementOf(rule.prerequisite))];
        const tie = this.tieOf({ rule, individual });
        if (tie) blocked.push(tie);
        else if (await this.find('typical', unmet)) blocked.push(...(await this.obstacleTo({ rule, individual })));
        else if (rule.origin.bridge) blocked.push(...(await this.exemptionsFrom({ rule, individual })));
        // Its prerequisite may be what another default did not give.
        else blocked.push(...(await this.behind(unmet, [individual])));
      }
    }
    return blocked;
  }

  private around(individuals: readonly TermId[]): TermId[] {
    const { facts } = this;
    const { units, index } = this.explainers.strict;
    const own = individuals.filter((name) => facts.representative(name) !== undefined);
    const neighbours = units.individuals(own.flatMap((name) => [...index.about(name)].slice(0, REACH)));
    return [...new Set([...own, ...neighbours])].slice(0, own.length + MAX_NEIGHBOURS);
  }

  private async find(where: Knowledge, denial: readonly Statement[]): Promise<readonly Unit[] | undefined> {
    return (await this.explainers[where].find({ denial, reach: REACH }, this.pace))?.justification;
  }

  /** Whether the conclusion gives the claim by way of statements that it does not contradict. */
  private async wouldGive(denial: readonly Statement[], { rule, individual }: Application): Promise<boolean> {
    const { brief } = this.explainers;
    const conclusion = isA(individual, rule.conclusion);
    const both = [conclusion, ...denial];
    const conflict = await this.find('brief', [conclusion]);
    if (!conflict) return (await this.find('brief', both)) !== undefined;
    const data = conflict.filter((unit) => brief.units.isData(unit));
    for (const rest of [[], ...data.map((_, at) => data.toSpliced(at, 1))]) {
      if (await brief.within(rest, { denial: [conclusion] }, this.pace)) continue;
      if (await brief.within(rest, { denial: both }, this.pace)) return true;
    }
    return false;
  }

  private tieOf(application: Application): BlockedDefault | undefined {
    const { facts, outcome } = this;
    const { dataset } = outcome.ontology;
    const who = facts.representative(application.individual);
    const isIt = ({ rule, individual }: Application): boolean =>
      rule === application.rule && facts.representative(individual) === who;
    const tie = outcome.ties.find(({ alternatives }) => alternatives.some((each) => each.some(isIt)));
    if (!tie) return undefined;
    const rivals = applicationsOf({ ...tie, alternatives: tie.alternatives.filter((each) => !each.some(isIt)) });
    const crowd = tie.crowds.flatMap(({ individuals }) => individuals);
    const names = rivals.map(({ rule, individual }) =>
      facts.representative(individual) === who
        ? ruleName(dataset, rule)
        : `${ruleName(dataset, rule)} for ${shortName(dataset, individual)}`,
    );
    return this.report(
      application,
      'tie',
      crowd.length > 0
        ? `it hangs on the ties of ${listed(crowd, (name) => shortName(dataset, name))}`
        : `it ties with ${listed([...new Set(names)])}`,
      rivals.map(({ rule }) => rule),
      [],
    );
  }

  private async obstacleTo(application: Application): Promise<BlockedDefault[]> {
    const { rule, individual } = application;
    const { outcome } = this;
    const { dataset } = outcome.ontology;
    const show = (expression: ClassExpression): string => renderExpression(dataset, expression);
    const causes: [BlockedDefault['by'], ClassExpression, string][] = [
      ...rule.blockers.map((blocker): (typeof causes)[number] =>
        rule.origin.exceptions.includes(blocker)
          ? ['exception', complementOf(blocker), `its exception ${show(blocker)} holds`]
          : ['unless', complementOf(blocker), `its ox:unless ${show(blocker)} holds`],
      ),
      ['strict', rule.conclusion, 'strict knowledge contradicts its conclusion'],
      ['unless', justificationOf(rule), `with its conclusion, one of ${rule.blockers.map(show).join(', ')} must hold`],
    ];
    for (const where of ['strict', 'typical'] as const) {
      for (const [by, denied, text] of causes) {
        const denial = [isA(individual, denied)];
        const justification = await this.find(where, denial);
        if (!justification) continue;
        const explainer = this.explainers[where];
        const origins = justification
          .flatMap((unit) => explainer.units.axioms(unit))
          .flatMap((axiom) => outcome.originOf(axiom) ?? []);
        const rivals = origins.flatMap(applicationsOf).map((each) => each.rule);
        const statements = await withReasons(explainer, justification, denial, this.pace);
        return by === 'strict' && rivals.length > 0
          ? [this.report(application, 'rival', this.describeRivals(rule, rivals), rivals, statements)]
          : [this.report(application, by, text, rivals, statements)];
      }
    }
    const objection = outcome.objections.find((each) => each.rule === rule && this.isSame(each.individual, individual));
    if (!objection) return [];
    const statements = [givenStatement(dataset, objection.statement.statement, objection.statement.rows)];
    return [this.report(application, 'set-aside', 'a statement that was set aside speaks against it', [], statements)];
  }

  /** Why a default bridge passes by the correspondences that lead to an individual. */
  private async exemptionsFrom(application: Application): Promise<BlockedDefault[]> {
    const { rule, individual } = application;
    const { bridge, exceptions } = rule.origin;
    const blocked: BlockedDefault[] = [];
    for (const { source, from, to, blocker } of bridge && !rule.isException ? bridge.exemptions : []) {
      if (!this.isSame(to, individual)) continue;
      const explainer = explainerOf(source);
      const denial = [isA(from, complementOf(blocker))];
      const found = await explainer.find({ denial }, this.pace);
      const statements = await withReasons(explainer, found?.justification ?? [], denial, this.pace);
      const by = exceptions.includes(blocker) ? 'exception' : 'unless';
      const what = `its ${by === 'unless' ? 'ox:unless' : by} ${renderExpression(source.dataset, blocker)}`;
      const cause = `${what} holds of ${shortName(source.dataset, from)} in ${subjectOf(source)}`;
      blocked.push(this.report(application, by, cause, [], statements));
    }
    return blocked;
  }

  private isSame(first: TermId, second: TermId): boolean {
    return this.facts.representative(first) === this.facts.representative(second);
  }

  private describeRivals(rule: Rule, rivals: readonly Rule[]): string {
    const { ontology, order } = this.outcome;
    const names = [...new Set(rivals)].map((rival) => {
      const reasons = order.find(({ before, after }) => before === rival && after === rule)?.reasons;
      return ruleName(ontology.dataset, rival) + (reasons ? `, which goes before it (${reasons.join(', ')})` : '');
    });
    return `its conclusion contradicts that of ${listed(names)}`;
  }

  private report(
    { rule, individual }: Application,
    by: BlockedDefault['by'],
    cause: string,
    rivals: readonly Rule[],
    statements: BlockedDefault['statements'],
  ): BlockedDefault {
    const { dataset } = this.outcome.ontology;
    const message = `the default ${ruleName(dataset, rule)} is blocked for ${shortName(dataset, individual)}: ${cause}`;
    return {
      default: plainName(dataset, rule.origin.name),
      individual: plainName(dataset, individual),
      by,
      rivals: [...new Set(rivals.map(({ origin }) => plainName(dataset, origin.name)))],
      message: within(this.outcome.ontology, message),
      statements,
    };
  }
}
