import { OxowlError } from '../../src/base/errors.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Axiom } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { classify } from '../../src/reasoner/classification.js';
import type { Atom } from '../../src/reasoner/clauses/clause-set.js';
import { compile, type Program } from '../../src/reasoner/clauses/compile.js';
import { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import { Surveyor } from '../../src/reasoner/gap/survey.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import type { Default } from './default.js';
import { extendOntology } from './extension.js';
import type { Group } from './groups.js';
import { Influence } from './influence.js';
import { orderOf, precedenceGraph } from './order.js';
import type { Application, Outcome, Rule } from './outcome.js';
import { justificationOf, rulesOf } from './rules.js';
import { MAX_PARTIAL_EXTENSIONS } from './search.js';
import { type Alternatives, StageSolver } from './stage-solver.js';
import { type CompiledRule, stagesOf } from './stages.js';
import { individualOf, ruleOf, type Step } from './step.js';

const MAX_NAMES = 5;

/** Works out the admitted extensions of a consistent ontology with defaults. */
export async function applyDefaults(ontology: Ontology, defaults: readonly Default[], pace: Pace): Promise<Outcome> {
  const rules = rulesOf(defaults);
  const { program, compiled } = compileRules(ontology, rules);
  const influence = new Influence(program.clauses);
  const saturation = await Saturation.of(program, pace);
  const order = orderOf(ontology.axioms, rules, await specificity(saturation, compiled, pace));
  const goesBefore = precedenceGraph(rules, order);
  const names = new Names(saturation, rules);
  const warnings: Warning[] = [];
  const certain: Step[] = [];
  let ties: Alternatives[] = [];

  for (const stage of stagesOf(compiled, goesBefore, influence)) {
    const setting = {
      rules: compiled,
      stage,
      goesBefore,
      prerequisites: new ClassTests(stage.rules.map(({ test }) => test)),
    };
    const solver = new StageSolver(setting, saturation, influence, (members) => {
      const ways = `more than ${MAX_PARTIAL_EXTENSIONS.toLocaleString('en')} ways to apply ${names.ofRules(stage.rules)}`;
      throw new OxowlError(
        'limit',
        `there are ${ways} to ${names.ofIndividuals(members)}, which affect each other. Settle their ties with ox:overrides or ox:unless`,
      );
    });
    const isInput = (tie: Alternatives): boolean =>
      tie.some((steps) => steps.some((step) => stage.inputs.has(ruleOf(step, rules).id)));
    const groups = await solver.solve(ties.filter(isInput), pace);
    ties = ties.filter((tie) => !isInput(tie));
    for (const group of groups) {
      if (group.extensions.length === 0) throw noExtension(group, names);
      const common = commonSteps(group);
      for (const step of common) {
        certain.push(step);
        saturation.addAtom(individualOf(step, rules), ruleOf(step, compiled).conclusionAtom);
      }
      if (group.extensions.length > 1)
        ties.push(group.extensions.map((steps) => steps.filter((step) => !common.includes(step))));
    }
    if (groups.length > 1 && solver.hasOrderGap && groups.some(({ extensions }) => extensions.length > 1)) {
      const message = `the order of ${names.ofRules(stage.rules)} is not transitive, and was not used to break ties between individuals that do not affect each other. State the missing ox:overrides`;
      warnings.push({ code: 'order-gap', message, incomplete: true });
    }
  }

  const application = (step: Step): Application => names.ofStep(step);
  const namedTies = ties.map((tie) => ({ alternatives: tie.map((steps) => steps.map(application)) }));
  // The same gaps show in the strict reasoning, unless they lie in a default's own classes.
  const strictGaps = new Set(
    program.warnings.length > 0 ? compile(ontology).warnings.map(({ message }) => message) : [],
  );
  warnings.push(...program.warnings.filter(({ message }) => !strictGaps.has(message)));
  return { ...extendOntology(ontology, certain.map(application), namedTies), rules, order, ties: namedTies, warnings };
}

/** Compiles the ontology with a helper class for each part of each rule, and recognizers for the prerequisites alone. */
function compileRules(ontology: Ontology, rules: readonly Rule[]): { program: Program; compiled: CompiledRule[] } {
  const axioms: Axiom[] = [];
  const name = (rule: Rule, expression: ClassExpression, isDefinition: boolean): TermId => {
    const iri = ontology.dataset.terms.helper();
    const [sub, { rows }] = [{ type: 'Class', iri } as const, rule.origin];
    axioms.push(
      isDefinition
        ? { type: 'EquivalentClasses', classes: [sub, { type: 'And', operands: [expression] }], rows }
        : { type: 'SubClassOf', sub, sup: expression, rows },
    );
    return iri;
  };
  const parts = rules.map((rule) => [
    name(rule, rule.prerequisite, true),
    name(rule, rule.conclusion, false),
    name(rule, justificationOf(rule), false),
  ]);
  const signature = { ...ontology.signature, classes: new Set(parts.map(([prerequisite]) => prerequisite)) };
  const program = compile({ ...ontology, signature, axioms: [...ontology.axioms, ...axioms] });
  const atomOf = (helper: TermId): Atom => program.classAtoms.get(helper) as Atom;
  const compiled = rules.map((rule) => ({
    ...rule,
    test: program.classTests[rule.id],
    conclusionAtom: atomOf(parts[rule.id][1]),
    justificationAtom: atomOf(parts[rule.id][2]),
  }));
  return { program, compiled };
}

async function specificity(
  saturation: Saturation,
  rules: readonly CompiledRule[],
  pace: Pace,
): Promise<(first: Rule, second: Rule) => boolean> {
  const { above } = await classify(new Surveyor(saturation), new ClassTests(saturation.program.classTests), pace);
  const isWithin = (first: Rule, second: Rule): boolean =>
    first === second || (above.get(rules[first.id].test.name)?.includes(rules[second.id].test.name) ?? true);
  return (first, second) => isWithin(first, second) && !isWithin(second, first);
}

function commonSteps({ extensions: [first, ...others] }: Group): readonly Step[] {
  return others.reduce((common, steps) => common.filter((step) => steps.includes(step)), first);
}

function noExtension({ undermined }: Group, names: Names): OxowlError {
  const applications = [...undermined].map((step) => names.ofStep(step));
  const rules = names.ofRules(
    applications.map(({ rule }) => rule),
    Infinity,
  );
  const individuals = names.ofTerms(applications.map(({ individual }) => individual));
  return new OxowlError(
    'no-extension',
    `the defaults have no extension: for ${individuals}, whatever is applied of ${rules} leads to something that blocks it. Break this cycle`,
  );
}

/** Turns the numbers of the search back into the user's names. */
class Names {
  private readonly saturation: Saturation;
  private readonly rules: readonly Rule[];

  constructor(saturation: Saturation, rules: readonly Rule[]) {
    this.saturation = saturation;
    this.rules = rules;
  }

  ofStep(step: Step): Application {
    return {
      rule: ruleOf(step, this.rules),
      individual: this.termOf(individualOf(step, this.rules)),
    };
  }

  ofRules(rules: readonly Rule[], limit = MAX_NAMES): string {
    return this.ofTerms(
      rules.map(({ origin }) => origin.name),
      limit,
    );
  }

  ofIndividuals(individuals: readonly Individual[]): string {
    return this.ofTerms(individuals.map((individual) => this.termOf(individual)));
  }

  ofTerms(terms: readonly TermId[], limit = MAX_NAMES): string {
    const unique = [...new Set(terms)];
    const shown = unique.slice(0, limit).map((term) => shortName(this.saturation.program.ontology.dataset, term));
    return (
      shown.join(', ') + (unique.length > limit ? ` and ${(unique.length - limit).toLocaleString('en')} more` : '')
    );
  }

  private termOf(individual: Individual): TermId {
    const { individuals, program } = this.saturation;
    const term = individuals.term(individual);
    return term === program.hub ? individuals.term(individuals.equalsOf(individual)[1]) : term;
  }
}
