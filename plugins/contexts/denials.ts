import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Atom } from '../../src/reasoner/clauses/clause-set.js';
import { type ClassTest, compile } from '../../src/reasoner/clauses/compile.js';
import { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import { openSimpleLinks } from '../../src/reasoner/gap/open-links.js';
import { type Survey, Surveyor } from '../../src/reasoner/gap/survey.js';
import { requireGrounded, undecidedRules } from '../../src/reasoner/regrounding.js';
import type { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { Kind } from '../../src/reasoner/tableau/graph.js';
import { type Model, ROOT, type Subject } from '../../src/reasoner/tableau/model.js';
import type { Claim } from '../../src/reasoner/tableau/tableau.js';
import type { Refuter } from './conflicts.js';

/** That an individual is in the class `name` or, with a `value`, is linked to that by the property `name`. */
export interface OpenFact {
  readonly individual: TermId;
  readonly name: TermId;
  readonly value?: TermId;
}

/** Asks whether a consistent ontology has a model in which several facts are all false. */
export class Denials {
  private readonly tests: ReadonlyMap<TermId, ClassTest>;
  private readonly markers = new Map<string, [start: Atom, reached: Atom]>();
  /** An atom that means nothing. A run solves an individual that gains an atom, but not one that is only denied one. */
  private readonly wakeUp: Atom;
  private readonly lookAlikes: ReadonlySet<Individual>;
  private readonly hard: ReadonlySet<Individual>;

  private constructor(
    private readonly surveyor: Surveyor,
    survey: Survey,
    private readonly pace: Pace,
  ) {
    const { program, individuals } = surveyor.saturation;
    this.tests = new Map(program.classTests.map((test) => [test.name, test]));
    this.wakeUp = program.clauses.fresh();
    this.lookAlikes = new Set(survey.lookAlikes.keys());
    this.hard = new Set([...survey.hard, ...survey.model.activeIndividuals()].map((each) => individuals.find(each)));
  }

  static async of(ontology: Ontology, pace: Pace): Promise<Denials> {
    const program = compile(ontology);
    const surveyor = new Surveyor(await Saturation.of(program, pace));
    return new Denials(surveyor, (await surveyor.survey(new ClassTests(program.classTests), pace)) as Survey, pace);
  }

  /** Ends the attempt if a model that was found may break a SWRL rule. Tells of the rules that have too many cases. */
  async confirm(): Promise<Warning[]> {
    await requireGrounded(this.surveyor.saturation, this.pace);
    return undecidedRules(this.surveyor.saturation);
  }

  /** Whether anything about an individual takes reasoning by cases. */
  isOpen(name: TermId): boolean {
    return this.hard.has(this.find(name)) || this.lookAlikes.has(this.find(name));
  }

  /** Whether an individual's type does not tell all that there is to choose about it. */
  isHard(name: TermId): boolean {
    return this.hard.has(this.find(name));
  }

  typeOf(name: TermId): ConceptType {
    return this.surveyor.saturation.typeOf(this.find(name));
  }

  typeOfClass(name: TermId): Promise<ConceptType> {
    const { conceptTypes, program } = this.surveyor.saturation;
    return conceptTypes.saturate([program.classAtoms.get(name) as Atom], this.pace);
  }

  async canDeny(facts: readonly OpenFact[]): Promise<boolean> {
    return (await this.deny(facts)) !== undefined;
  }

  /** Tests the denials of some of the facts. */
  refuter(facts: readonly OpenFact[]): Refuter {
    return async (items) => ((await this.canDeny(items.map((at) => facts[at]))) ? undefined : items);
  }

  /**
   * The same for some element of a type, whatever individual the facts name. Their links are loops. A class is denied
   * only once a model has it, since most of them lie in other parts of the hierarchy.
   */
  refuterFor(root: ConceptType, facts: readonly OpenFact[]): Refuter {
    const signs = facts.map(({ name, value }) => (value === undefined ? this.tests.get(name)?.necessary : undefined));
    return async (items) => {
      const denied = new Set(items.filter((at) => signs[at] === undefined));
      for (;;) {
        const model = await this.deny(
          Array.from(denied, (at) => facts[at]),
          root,
        );
        if (!model) return items.filter((at) => denied.has(at));
        const { size } = denied;
        for (const at of items) if (!denied.has(at) && model.has(ROOT, signs[at] as Atom)) denied.add(at);
        if (denied.size === size) return undefined;
      }
    };
  }

  /** Whether it finds a model that denies the facts, and neither merges individuals nor gives them new links. */
  async canDenyWithLinks(
    facts: readonly OpenFact[],
    everyone: Iterable<TermId>,
    properties: readonly TermId[],
  ): Promise<boolean> {
    const { saturation } = this.surveyor;
    const { roles, chains } = saturation.clauses;
    const wanted = new Set(properties.map((name) => roles.ofObjectProperty(name)));
    if (![...wanted].every((role) => chains.isSimple(role))) return false;
    const model = await this.deny(
      facts,
      undefined,
      [...everyone].filter((name) => this.isOpen(name)),
    );
    if (!model || openSimpleLinks(saturation, model, wanted).length > 0) return false;
    return model.activeIndividuals().every((individual) => model.state.graph.isAlive(model.nodeOf(individual)));
  }

  private async deny(
    facts: readonly OpenFact[],
    root?: ConceptType,
    others: readonly TermId[] = [],
  ): Promise<Model | undefined> {
    if (this.pace.due(32 + facts.length)) await this.pace.breathe();
    const subjectOf = (name: TermId): Subject => (root ? ROOT : this.find(name));
    const givens = facts.flatMap(({ individual, name, value }): Claim[] => {
      const subject = subjectOf(individual);
      if (value === undefined) {
        const { sufficient, complement } = this.tests.get(name) as ClassTest;
        if (complement !== undefined) return [{ subject, atom: complement, kind: Kind.Positive }];
        return [{ subject, atom: sufficient, kind: Kind.Negative }];
      }
      const [start, reached] = this.marker(subject, name);
      return [
        { subject, atom: start, kind: Kind.Positive },
        { subject: subjectOf(value), atom: reached, kind: Kind.Negative },
      ];
    });
    const subjects = root
      ? []
      : [...facts.flatMap(({ individual, value }) => [individual, value ?? individual]), ...others];
    for (const name of new Set(subjects))
      givens.push({ subject: this.find(name), atom: this.wakeUp, kind: Kind.Positive });
    return this.surveyor.solve({ root, givens }, this.pace);
  }

  // ¬R(a, b) is a : ∀R.M with b : ¬M, for a fresh M.
  private marker(subject: Subject, property: TermId): [start: Atom, reached: Atom] {
    const { clauses } = this.surveyor.saturation;
    let marker = this.markers.get(`${subject} ${property}`);
    if (!marker) {
      marker = [clauses.fresh(), clauses.fresh()];
      clauses.addUniversal(marker[0], clauses.roles.ofObjectProperty(property), marker[1]);
      this.markers.set(`${subject} ${property}`, marker);
    }
    return marker;
  }

  private find(name: TermId): Individual {
    const { individuals } = this.surveyor.saturation;
    return individuals.find(individuals.lookup(name));
  }
}
