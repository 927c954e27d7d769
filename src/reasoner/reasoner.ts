import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Statement } from '../owl/axioms.js';
import type { Ontology } from '../owl/ontology.js';
import { shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';
import { OWL } from '../rdf/vocabulary.js';
import { classify } from './classification.js';
import { type KeyRule, TOP } from './clauses/clause-set.js';
import { compile, isDivisible, type Program } from './clauses/compile.js';
import { Handover } from './decomposition/handover.js';
import type { JobRunner } from './decomposition/job.js';
import { SaturatedFacts } from './facts.js';
import { ClassTests } from './gap/class-tests.js';
import { Surveyor } from './gap/survey.js';
import { classifyProperties, type SatisfiabilityCheck } from './property-classification.js';
import { closeGap } from './realization.js';
import type { Facts, Hierarchy, PropertyHierarchies } from './results.js';
import type { RuleEngine } from './rule-engine.js';
import { rulesOf } from './rule-engine.js';
import { Saturation } from './saturation/saturation.js';

const MANY_HARD = 200;

/**
 * Answers questions about one ontology, and remembers the answers. All but `isConsistent` reject with the code
 * `inconsistent` if the ontology is. A call that was stopped may be made again. Calls must not overlap.
 */
export class Reasoner {
  /**
   * After `isConsistent` said no: for each contradiction that was met, the individuals at which it showed, with
   * all their names.
   */
  clashes: readonly (readonly TermId[])[] = [];
  /** Set it where `realize` is going to be called, so that jobs find the facts along with a model. */
  expectsFacts = false;
  readonly ontology: Ontology;
  /** The ontology with the matches of its rules that rest on a choice, as far as they were met. */
  private grounded: Ontology;
  /** What was left out in earlier rounds of grounding, on which remembered answers may rest. */
  private earlierGaps: readonly Warning[] = [];
  private compiled: Program | Error | undefined;
  private surveyor: Surveyor | undefined;
  private tests: ClassTests | undefined;
  private consistent: boolean | undefined;
  private classes: Hierarchy | undefined;
  private properties: PropertyHierarchies | undefined;
  private facts: Facts | undefined;
  private readonly runner: JobRunner | undefined;
  private handover: Handover | undefined;

  /** With a `runner`, the tableau's work can be split into jobs. The answers are the same. */
  constructor(ontology: Ontology, runner?: JobRunner) {
    this.ontology = this.grounded = ontology;
    this.runner = runner;
  }

  /** The axioms that had to be left out, beyond `ontology.warnings`. Read it after the call that it is about. */
  get warnings(): readonly Warning[] {
    const program = this.compile();
    // Every call that reasons rejects with it.
    if (program instanceof Error) return [];
    const { keys, chains } = program.clauses;
    const warn = ({ source }: KeyRule, fault: string): Warning => ({
      code: 'undecided-key',
      message: `the key ${shortName(this.ontology.dataset, source.name)} ${fault}`,
      incomplete: true,
    });
    const chained = keys.filter(
      (key) =>
        !key.properties.flat().every((role) => chains.isSimple(role)) &&
        (!key.source.namedOnly || this.surveyor?.hasMetHardIndividuals),
    );
    const current = [
      ...program.warnings,
      ...(this.rules?.warnings ?? []),
      ...chained.map((key) =>
        warn(key, 'uses a transitive or chained property, and was applied only along known links'),
      ),
      ...[...(this.surveyor?.tableau.abandonedKeys ?? [])].map((key) =>
        warn(key, 'was not applied to unnamed individuals, of which it would have to compare ever more'),
      ),
      ...((this.consistent && this.surveyor?.tableau.scarceKeys) || []).map((key) =>
        warn(key, 'may have more instances than values to tell them apart, and was applied as if it had enough'),
      ),
    ];
    return [...current, ...this.earlierGaps.filter((gap) => !current.some(({ message }) => message === gap.message))];
  }

  /** The ontology as clauses. It throws if a limit is met, and so does every call that reasons. */
  get program(): Program {
    const program = this.compile();
    if (program instanceof Error) throw program;
    return program;
  }

  async isConsistent(pace: Pace): Promise<boolean> {
    if (this.consistent !== undefined) return this.consistent;
    const { individuals } = (await this.prepare(pace)).saturation;
    // A model is never empty, so without individuals something else has to exist.
    const isConsistent =
      (await this.untilGrounded(() => this.dataHasModel(pace), pace)) &&
      (individuals.count > 0 || (await this.hasInstance(OWL.Thing, pace)));
    if (!isConsistent) this.clashes = await this.clashSites(false, pace);
    this.consistent = isConsistent;
    return isConsistent;
  }

  /**
   * Like `clashes`, but goes on past the first contradiction that takes reasoning by cases. Those are only looked for
   * once the saturation meets none, and one contradiction can hide another, so ask again after removing their causes.
   */
  async findClashes(pace: Pace): Promise<readonly (readonly TermId[])[]> {
    if (await this.isConsistent(pace)) return [];
    const sites = await this.clashSites(true, pace);
    return sites.length > 0 ? sites : this.clashes;
  }

  /** Whether a named class, which may be a helper name, can have an instance. */
  async isSatisfiable(name: TermId, pace: Pace): Promise<boolean> {
    await this.requireModel(pace);
    return this.untilGrounded(() => this.hasInstance(name, pace), pace);
  }

  async classify(pace: Pace): Promise<Hierarchy> {
    this.classes ??= await this.untilGrounded(
      async () => classify(await this.requireModel(pace), this.classTests(), pace, this.handover),
      pace,
    );
    return this.classes;
  }

  async classifyProperties(pace: Pace): Promise<PropertyHierarchies> {
    this.properties ??= await this.untilGrounded(
      async () => classifyProperties(await this.requireModel(pace), satisfiabilityIn(this.grounded, pace), pace),
      pace,
    );
    return this.properties;
  }

  async realize(pace: Pace): Promise<Facts> {
    this.expectsFacts = true;
    await this.requireModel(pace);
    this.facts ??= await this.untilGrounded(() => this.findFacts(pace), pace);
    return this.facts;
  }

  private async findFacts(pace: Pace): Promise<Facts> {
    const surveyor = await this.prepare(pace);
    const tests = this.classTests();
    const solveHere = async (own: Pace): Promise<Facts> => {
      await closeGap(surveyor, tests, own);
      return new SaturatedFacts(surveyor.saturation, tests);
    };
    return (
      ((await this.byTwins(tests, pace)) as Facts | undefined) ??
      (await this.handover?.run('data', solveHere, (dispatch) => dispatch.facts(tests, pace), pace)) ??
      (await solveHere(pace))
    );
  }

  /** Does some work until the models that it finds keep to the rules. That there is no model is final. */
  private async untilGrounded<Result>(work: () => Promise<Result>, pace: Pace): Promise<Result> {
    for (;;) {
      const result = await work();
      const matches = result === false ? undefined : await this.rules?.ground(pace);
      if (!matches?.length) return result;
      this.grounded = { ...this.grounded, axioms: [...this.grounded.axioms, ...matches] };
      this.earlierGaps = this.warnings.filter(({ incomplete }) => incomplete);
      this.compiled = this.surveyor = this.tests = undefined;
    }
  }

  private get rules(): RuleEngine | undefined {
    return this.surveyor && rulesOf(this.surveyor.saturation);
  }

  private compile(): Program | Error {
    try {
      this.compiled ??= compile(this.grounded);
    } catch (error) {
      this.compiled = error as Error;
    }
    return this.compiled;
  }

  private async dataHasModel(pace: Pace): Promise<boolean> {
    const solveHere = async (own: Pace): Promise<boolean> =>
      (await (await this.prepare(own)).survey(undefined, own)) !== undefined;
    if (await this.byTwins(undefined, pace)) return true;
    if (!this.handover) return solveHere(pace);
    const tests = this.expectsFacts ? this.classTests() : undefined;
    const answer = await this.handover.run<boolean | Facts>(
      'data',
      solveHere,
      (dispatch) => dispatch.consistency(tests, pace),
      pace,
      // Finding the facts takes another search for a model, and tests that take at least as long.
      tests ? 3 : 1,
    );
    if (typeof answer === 'object') this.facts = answer;
    if (answer !== undefined) return answer !== false;
    // Starting afresh meets the same contradiction as a run without jobs.
    this.surveyor = undefined;
    return solveHere(pace);
  }

  /** Where many individuals need the tableau, records that look alike may need only one test. */
  private async byTwins(tests: ClassTests | undefined, pace: Pace): Promise<Facts | true | undefined> {
    const surveyor = await this.prepare(pace);
    const { saturation } = surveyor;
    if (saturation.individuals.count < MANY_HARD || !isDivisible(saturation.program)) return undefined;
    if (surveyor.isSaturationComplete && !tests?.hasComplements) return undefined;
    if ((await surveyor.triage(tests, pace)).hard.length < MANY_HARD) return undefined;
    const { solveByTwins } = await import('./decomposition/twins.js');
    return solveByTwins(saturation, tests, pace);
  }

  private async clashSites(all: boolean, pace: Pace): Promise<TermId[][]> {
    const surveyor = this.surveyor as Surveyor;
    const { individuals, program } = surveyor.saturation;
    const sites = await surveyor.clashSites(all, pace);
    return sites.map((site) =>
      site.map((individual) => individuals.term(individual)).filter((name) => name !== program.hub),
    );
  }

  private classTests(): ClassTests {
    this.tests ??= new ClassTests(this.program.classTests);
    return this.tests;
  }

  /** The engines, with the saturation at rest. */
  private async prepare(pace: Pace): Promise<Surveyor> {
    pace.check();
    if (!this.surveyor) {
      pace.report('reasoning', 0);
      const start = performance.now();
      const { program } = this;
      const saturation = await Saturation.of(program, pace);
      this.surveyor = new Surveyor(saturation);
      if (this.runner && isDivisible(program))
        this.handover = new Handover(saturation, this.runner, performance.now() - start);
    }
    await this.surveyor.saturation.run(pace);
    return this.surveyor;
  }

  private async requireModel(pace: Pace): Promise<Surveyor> {
    if (!(await this.isConsistent(pace))) throw new OxowlError('inconsistent', 'the input contradicts itself');
    return this.prepare(pace);
  }

  private async hasInstance(name: TermId, pace: Pace): Promise<boolean> {
    const surveyor = await this.prepare(pace);
    const { conceptTypes, program } = surveyor.saturation;
    const topic = { kind: 'class', name } as const;
    const root = await conceptTypes.saturate([program.classAtoms.get(name) ?? TOP], pace, topic);
    return surveyor.isSettled(root) || (!root.clash && (await surveyor.solve({ root, topic }, pace)) !== undefined);
  }
}

/** Answers by a reasoner of its own for the ontology with the statements added. */
export function satisfiabilityIn(ontology: Ontology, pace: Pace): SatisfiabilityCheck {
  return async (statements, expressions) => {
    if (expressions.length === 0) return [];
    const names = expressions.map(() => ontology.dataset.terms.helper());
    const bounds = expressions.map(
      (sup, at): Statement => ({ type: 'SubClassOf', sub: { type: 'Class', iri: names[at] }, sup }),
    );
    const added = [...statements, ...bounds].map((statement) => ({ ...statement, rows: [] }));
    const extended = new Reasoner({ ...ontology, axioms: [...ontology.axioms, ...added] });
    const answers: boolean[] = [];
    for (const name of names) answers.push(await extended.isSatisfiable(name, pace));
    return answers;
  };
}
