import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Statement } from '../../owl/axioms.js';
import { type ClassExpression, NOTHING, THING } from '../../owl/expressions.js';
import { renderAxiom } from '../../owl/manchester.js';
import type { Ontology } from '../../owl/ontology.js';
import { Reasoner } from '../reasoner.js';
import { Claims } from './claims.js';
import { counterexamples } from './counterexamples.js';
import { Extension } from './extension.js';
import { isWeakening, keyCounterexample } from './key-counterexample.js';
import { isPlainFact, KnownFacts } from './known-facts.js';
import { hasMatch } from './match.js';
import { findPatterns, type Pattern, rollUp, withLiteralVariables } from './patterns.js';

export interface Verdict {
  readonly answer: 'entailed' | 'not entailed' | 'unknown';
  /** Which statement does not follow, or why that is not known. */
  readonly reason?: string;
  /** What the reasoner left out, beyond the warnings of the two ontologies. */
  readonly warnings: Warning[];
}

/** A part of the conclusion that is decided on its own. */
interface Goal {
  readonly statements: readonly Statement[];
  /** The classes that can have no instance if it follows. */
  readonly unsatisfiable: readonly ClassExpression[];
  /** The classes that have an instance in every model if it follows. */
  readonly inhabited?: readonly ClassExpression[];
  /** If those are not enough to prove it: why, and a pattern whose match would be. */
  readonly gap?: { readonly reason: string; readonly pattern?: Pattern };
}

const STATEMENTS_SHOWN = 3;
const MANY_FACTS = 500;

/**
 * Whether the conclusion holds in every model of the premise, with its blank nodes read as "something". The two
 * share a dictionary. The answer is `unknown` wherever something that was left out could change it.
 */
export function entails(premise: Ontology, conclusion: Ontology, pace: Pace): Promise<Verdict> {
  return new Proof(premise, conclusion, pace).run();
}

class Proof {
  private readonly premise: Ontology;
  private readonly conclusion: Ontology;
  private readonly pace: Pace;
  private readonly claims: Claims;
  private readonly extension: Extension;
  private readonly warnings = new Map<string, Warning>();

  constructor(premise: Ontology, conclusion: Ontology, pace: Pace) {
    this.premise = premise;
    this.conclusion = conclusion;
    this.pace = pace;
    this.claims = new Claims(premise, conclusion);
    this.extension = new Extension(premise, this.claims.definitions);
  }

  async run(): Promise<Verdict> {
    const { pace, extension } = this;
    pace.check();
    const unread = this.conclusion.warnings.find(({ incomplete }) => incomplete);
    let doubt = unread && `part of the conclusion was left out: ${unread.message}`;
    const goals = this.goals(await this.withoutKnownFacts(this.claims.statements));
    if (goals.length === 0 && !doubt) return this.answer('entailed');

    const names = goals.map((goal) => goal.unsatisfiable.map((expression) => extension.below(expression).iri));
    const reasoner = extension.reasoner();
    if (!(await this.ask(reasoner, reasoner.isConsistent(pace)))) {
      return this.answer('entailed', 'the premise is inconsistent, so everything follows from it');
    }
    for (const [i, goal] of goals.entries()) {
      pace.report('proving', i, goals.length);
      let holds = true;
      for (const name of names[i]) {
        if (pace.due(16)) await pace.breathe();
        holds &&= !(await this.ask(reasoner, reasoner.isSatisfiable(name, pace)));
      }
      for (const expression of goal.inhabited ?? []) holds &&= await this.isInhabited(expression);
      if (holds) {
        const { gap } = goal;
        if (!gap || (gap.pattern && (await hasMatch(extension, gap.pattern, pace)))) continue;
        doubt ??= `${this.show(goal)} could not be decided: ${gap.reason}`;
      } else if (goal.statements.some((statement) => this.claims.isOverstated(statement))) {
        doubt ??= `${this.show(goal)} could not be decided: it has a blank node as a class, as a property or inside an expression`;
      } else {
        const missing = [...this.premise.warnings, ...this.warnings.values()].find(({ incomplete }) => incomplete);
        if (!missing) return this.answer('not entailed', `${this.show(goal)} does not follow`);
        return this.answer(
          'unknown',
          `${this.show(goal)} was not proved, but something was left out: ${missing.message}`,
        );
      }
    }
    return this.answer(doubt ? 'unknown' : 'entailed', doubt);
  }

  /** Many plain facts are cheaper to look up in one realization than to prove one by one. */
  private async withoutKnownFacts(statements: readonly Statement[]): Promise<readonly Statement[]> {
    const facts = new Set(
      statements.filter((statement) => isPlainFact(statement) && !this.claims.hasVariable(statement)),
    );
    if (facts.size < MANY_FACTS) return statements;
    const reasoner = new Reasoner(this.premise);
    if (!(await reasoner.isConsistent(this.pace))) return statements;
    const known = new KnownFacts(await reasoner.realize(this.pace));
    return statements.filter((statement) => !facts.has(statement) || !known.has(statement));
  }

  private goals(claimed: readonly Statement[]): Goal[] {
    const { claims, extension } = this;
    const statements = withLiteralVariables(extension, claimed, claims.isVariable);
    const open = statements.filter((statement) => claims.hasVariable(statement));
    return [
      ...statements
        .filter((statement) => !claims.hasVariable(statement))
        .flatMap((statement) => this.goalOf(statement)),
      ...findPatterns(extension, open, claims.isVariable).map((pattern) => this.goalOfPattern(pattern)),
    ];
  }

  private goalOf(statement: Statement): Goal[] {
    const statements = [statement];
    if (statement.type === 'Rule') return [{ statements, unsatisfiable: [], gap: { reason: 'it is a rule' } }];
    if (statement.type !== 'Key') return [{ statements, unsatisfiable: counterexamples(this.extension, statement) }];
    if (isWeakening(statement, this.premise.axioms)) return [];
    const { counterexample, isExhaustive } = keyCounterexample(this.extension, statement, this.claims.definitions);
    const gap = isExhaustive ? undefined : { reason: 'there are too many literals to try each as a shared value' };
    return [{ statements, unsatisfiable: [counterexample], gap }];
  }

  private goalOfPattern(pattern: Pattern): Goal {
    const { trees, isWhole } = rollUp(this.extension, pattern);
    const unsatisfiable: ClassExpression[] = [];
    const inhabited: ClassExpression[] = [];
    for (const { root, expression } of trees) {
      if (root.anchor) {
        const { individual, property } = root.anchor;
        const filler: ClassExpression = property ? { type: 'Some', property, filler: expression } : expression;
        unsatisfiable.push(...counterexamples(this.extension, { type: 'ClassAssertion', individual, filler }));
      } else if (expression !== THING) inhabited.push(expression);
    }
    const reason = 'its blank nodes do not form a tree, and no individuals of the data are known to fit them';
    return { statements: pattern.statements, unsatisfiable, inhabited, gap: isWhole ? undefined : { reason, pattern } };
  }

  /** Denying that a class has instances constrains every model, so it takes a reasoner of its own. */
  private async isInhabited(expression: ClassExpression): Promise<boolean> {
    const denial = this.extension.copy();
    denial.add({ type: 'SubClassOf', sub: expression, sup: NOTHING });
    const reasoner = denial.reasoner();
    return !(await this.ask(reasoner, reasoner.isConsistent(this.pace)));
  }

  private async ask(reasoner: Reasoner, question: Promise<boolean>): Promise<boolean> {
    const answer = await question;
    for (const warning of reasoner.warnings) this.warnings.set(warning.message, warning);
    return answer;
  }

  private show({ statements }: Goal): string {
    const { dataset } = this.conclusion.dataset.prefixes.size > 0 ? this.conclusion : this.premise;
    const shown = statements.slice(0, STATEMENTS_SHOWN).map((statement) => renderAxiom(dataset, statement));
    const rest = statements.length - shown.length;
    return shown.join(' with ') + (rest > 0 ? ` and ${rest} more` : '');
  }

  private answer(answer: Verdict['answer'], reason?: string): Verdict {
    return { answer, ...(reason && { reason }), warnings: [...this.warnings.values()] };
  }
}

/** The verdict on several conclusions together. */
export function weakest(verdicts: readonly Verdict[]): Verdict {
  const find = (wanted: Verdict['answer']): Verdict | undefined => verdicts.find(({ answer }) => answer === wanted);
  return {
    ...(find('not entailed') ?? find('unknown') ?? verdicts[0]),
    warnings: verdicts.flatMap(({ warnings }) => warnings),
  };
}
