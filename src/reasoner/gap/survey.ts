import type { Pace } from '../../base/pace.js';
import type { Atom } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Individual } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import { NO_NODE } from '../tableau/graph.js';
import type { Model } from '../tableau/model.js';
import { type Question, Tableau } from '../tableau/tableau.js';
import type { ClassTests } from './class-tests.js';
import { Components } from './components.js';
import { Grounding } from './grounding.js';
import { isFeltAlong } from './landmarks.js';
import { type Triage, triage } from './triage.js';

/** A model of all the data: the saturation, solutions for look-alikes, and one tableau run for the hard individuals. */
export interface Survey extends Triage {
  /** The tableau's part. It can only be read until the next run. */
  readonly model: Model;
  readonly components: Components;
  readonly grounding: Grounding;
  /** The saturation's revision that it belongs to. */
  readonly revision: number;
}

/** Asks the tableau questions in the light of the data, without solving all of the data for each. */
export class Surveyor {
  readonly saturation: Saturation;
  readonly tableau: Tableau;
  /** Whether some individual ever needed the tableau. */
  hasMetHardIndividuals = false;
  /** The individuals that some run changed in a way that look-alikes pointing at them would feel. */
  private readonly restless = new Set<Individual>();
  private readonly allowsAnchors: boolean;
  private hard: Individual[] = [];
  private latest: Survey | undefined;
  private sorted: { triage: Triage; tests: ClassTests | undefined; revision: number } | undefined;

  /** With `isRelevant`, the models are right about those atoms only, and look-alikes never point at individuals. */
  constructor(saturation: Saturation, isRelevant?: Uint8Array) {
    this.allowsAnchors = !isRelevant;
    this.saturation = saturation;
    this.tableau = new Tableau(saturation, { isRelevant });
  }

  /** Sorts the individuals as the next survey does, which then need not. */
  async triage(tests: ClassTests | undefined, pace: Pace): Promise<Triage> {
    const { saturation, tableau, sorted } = this;
    if (sorted && sorted.tests === tests && sorted.revision === saturation.revision) return sorted.triage;
    const isSteady = (anchor: Individual): boolean => this.allowsAnchors && !this.restless.has(anchor);
    const found = await triage(saturation, tableau, tests, isSteady, pace);
    this.sorted = { triage: found, tests, revision: saturation.revision };
    return found;
  }

  /** Finds a model of the data, if there is one. With `tests`, it reaches every individual whose classes are open. */
  async survey(tests: ClassTests | undefined, pace: Pace): Promise<Survey | undefined> {
    const { saturation, tableau } = this;
    for (;;) {
      const sorted = await this.triage(tests, pace);
      this.sorted = undefined;
      if (saturation.clashes.length > 0) return undefined;
      this.hasMetHardIndividuals ||= sorted.hard.length > 0;
      this.hard = sorted.hard;
      tableau.start({}, sorted.hard);
      const model = await tableau.solve(pace, 'looking for a model');
      if (!model) return undefined;
      if (this.disturbsAnchors(model, sorted)) continue;
      model.saveTemplates();
      const components = new Components(model, sorted.hard);
      const grounding = new Grounding(model, (type) => tableau.takesKeyValues(type));
      this.latest = { ...sorted, model, components, grounding, revision: saturation.revision };
      return this.latest;
    }
  }

  /** After a survey found no model: the individuals at each contradiction that it met. With `all`, it looks for more. */
  async clashSites(all: boolean, pace: Pace): Promise<Individual[][]> {
    const { tableau, hard } = this;
    const { individuals, clashes } = this.saturation;
    const withEquals = (site: readonly Individual[]): Individual[] =>
      [...new Set(site)].flatMap((member) => individuals.equalsOf(member));
    const broken = new Set(clashes.map((individual) => individuals.find(individual)));
    if (broken.size > 0) return [...broken].map((individual) => withEquals([individual]));
    const sites: Individual[][] = [];
    if (all) tableau.start({}, hard);
    while (!all || !(await tableau.solve(pace))) {
      sites.push(withEquals([...tableau.clashSite, ...hard.slice(tableau.furthestVisit - 1, tableau.furthestVisit)]));
      if (!all) break;
      tableau.start({}, hard, tableau.furthestVisit);
    }
    return sites;
  }

  /** Whether the last survey still holds, and found the saturation to be a model by itself. */
  get isSaturationComplete(): boolean {
    const { latest } = this;
    return latest !== undefined && !this.isOutdated(latest) && latest.hard.length + latest.lookAlikes.size === 0;
  }

  /** Whether a run has shown that the survey's look-alikes cannot all be taken for granted. */
  isOutdated(survey: Survey): boolean {
    return survey !== this.latest || survey.revision !== this.saturation.revision;
  }

  /** Whether a concept type is known to unravel into a model as it stands, so that its label is complete. */
  isSettled(type: ConceptType): boolean {
    const { latest } = this;
    if (type.settled) return true;
    // An observer must be shown the individuals that an answer rests on.
    if (!latest || this.isOutdated(latest) || !this.allowsAnchors || this.tableau.observer) return false;
    const { clauses } = this.saturation;
    if (type.loose || !clauses.hasNominals) return false;
    // A path through the type's element could join two nominals.
    return clauses.chainedRolesInRules().length === 0 && latest.grounding.isGrounded(type);
  }

  /** A model that answers the question and extends to all the data, or nothing if there is none. The data must have a model. */
  async solve(question: Question, pace: Pace): Promise<Model | undefined> {
    const { tableau } = this;
    const asked = new Set(question.wishes?.map(({ subject }) => subject));
    tableau.start(question);
    for (;;) {
      const model = await tableau.solve(pace);
      if (!model) return undefined;
      const survey = this.latest;
      if (model.touchesData() && (!survey || this.isOutdated(survey) || this.disturbsAnchors(model, survey))) {
        await this.survey(undefined, pace);
        tableau.start(question);
        continue;
      }
      const missing = survey?.components.missingFrom(model, asked) ?? [];
      if (missing.length === 0) {
        model.saveTemplates();
        return model;
      }
      for (const individual of missing) tableau.visit(individual);
    }
  }

  private disturbsAnchors(model: Model, { anchors }: Triage): boolean {
    const { graph, clauses } = model.state;
    const before = this.restless.size;
    for (const [individual, roles] of anchors) {
      const node = model.nodeOf(individual);
      if (node === NO_NODE) continue;
      const back = [...roles].map(inverse);
      const isFelt = (atom: Atom): boolean => isFeltAlong(clauses, atom, back);
      if (!graph.isAlive(node) || model.gainedAtoms(node).some(isFelt)) this.restless.add(individual);
    }
    if (this.restless.size === before) return false;
    this.latest = this.sorted = undefined;
    return true;
  }
}
