import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Statement } from '../../owl/axioms.js';
import type { Ontology } from '../../owl/ontology.js';
import { constantsIn, namesIn } from '../../owl/parts.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import { Reasoner } from '../reasoner.js';
import { DataIndex } from './data-index.js';
import { minimize } from './minimize.js';
import { Modules } from './modules.js';
import { neighbourhoods } from './neighbourhood.js';
import { Shapes } from './shapes.js';
import { Twins } from './twins.js';
import { type Unit, Units } from './units.js';

/** Asks for a justification: a minimal set of statements that is contradictory, together with `denial`. */
export interface Search {
  /** What is taken for granted: the denial of what is to be explained, or nothing for an inconsistency. */
  readonly denial?: readonly Statement[];
  /** The individuals around which to look first, beside those of the denial. */
  readonly seeds?: readonly TermId[];
  /** Data statements that may not be used. */
  readonly excluded?: ReadonlySet<Unit>;
  readonly excludedSchema?: ReadonlySet<Unit>;
  /** Gives up when this many statements around the seeds do not suffice. */
  readonly reach?: number;
  /** Hears of each smaller set that suffices, so that a search that is stopped leaves something to show. */
  readonly onSmaller?: (units: readonly Unit[]) => void;
}

export interface Found {
  readonly justification: readonly Unit[];
  /** The data in which it was found. */
  readonly neighbourhood: readonly Unit[];
}

const MAX_SHAPE = 256;
const MAX_SHAPES = 20_000;
/** Among fewer statements than this, testing each costs less than looking for twins. */
const MANY = 12;
/** The terms that mean something without any axiom. */
const BUILT_IN = [OWL.sameAs, OWL.differentFrom, OWL.Nothing, OWL.bottomObjectProperty, OWL.bottomDataProperty];

/** Finds justifications by asking the reasoner about subsets of an ontology. */
export class Explainer {
  readonly units: Units;
  readonly index: DataIndex;
  readonly modules: Modules;
  /** What the reasoner left out when it last found all the statements consistent. */
  warnings: readonly Warning[] = [];
  private readonly schemaTerms: TermId[];
  private knownShapes: Shapes | undefined;
  /** Justifications by the shape of the data. A data statement stands as its position there. */
  private readonly byShape = new Map<string, readonly number[] | undefined>();

  constructor(ontology: Ontology) {
    const units = new Units(ontology);
    this.units = units;
    this.index = new DataIndex(units);
    this.modules = new Modules(units);
    this.schemaTerms = units.schema.flatMap((unit) => (units.longList(unit) ? [] : constantsIn(units.statement(unit))));
  }

  get shapes(): Shapes {
    this.knownShapes ??= new Shapes(this.units, this.index);
    return this.knownShapes;
  }

  /** Looks near the seeds, then further and further away, and at last at everything. */
  async find(search: Search, pace: Pace): Promise<Found | undefined> {
    const { units, modules } = this;
    const { quads } = units.ontology.dataset;
    const { denial = [], excluded, reach = Infinity } = search;
    const asked = new Set([...BUILT_IN, ...denial.flatMap(namesIn)]);
    const isWanted = (unit: Unit): boolean => {
      if (excluded?.has(unit)) return false;
      if (unit < 0) return true;
      const name = quads.predicate(unit) === RDF.type ? quads.object(unit) : quads.predicate(unit);
      return modules.uses(name) || asked.has(name);
    };
    const seeds = [...(search.seeds ?? []), ...denial.flatMap(constantsIn)];
    const total = units.ontology.assertions.length + units.dataAxioms.length;
    for (const neighbourhood of neighbourhoods(units, this.index, seeds, this.schemaTerms, isWanted)) {
      const justification = await this.within(neighbourhood, search, pace);
      if (justification) return { justification, neighbourhood };
      if (neighbourhood.length > reach) return undefined;
      if (reach === Infinity && neighbourhood.length > Math.max(MAX_SHAPE, total / 16)) break;
    }
    if (reach < Infinity) return undefined;
    const neighbourhood = [...units.ontology.assertions, ...units.dataAxioms].filter((unit) => !excluded?.has(unit));
    let justification = await this.justify(neighbourhood, search, false, pace);
    if (units.hasLongLists) justification ??= await this.justify(neighbourhood, search, true, pace);
    return justification && { justification, neighbourhood };
  }

  /** A justification among some data and the schema. It uses a key only if none can do without. */
  async within(data: readonly Unit[], search: Search, pace: Pace): Promise<readonly Unit[] | undefined> {
    const { denial = [], excludedSchema } = search;
    const marked = denial.length === 1 && denial[0].type === 'DifferentIndividuals' ? denial[0].individuals : [];
    if (data.length > MAX_SHAPE || excludedSchema?.size || (denial.length > 0 && marked.length === 0)) {
      return this.justify(data, search, false, pace);
    }
    if (pace.due(data.length)) await pace.breathe();
    const { text } = this.shapes.of(data, marked);
    if (!this.byShape.has(text)) {
      const found = await this.justify(data, search, false, pace);
      if (this.byShape.size === MAX_SHAPES) this.byShape.clear();
      this.byShape.set(
        text,
        found?.map((unit) => (this.units.isData(unit) ? data.indexOf(unit) : unit)),
      );
    }
    return this.byShape.get(text)?.map((entry) => (entry < 0 ? entry : data[entry]));
  }

  /** Up to `max` different justifications, by Reiter's hitting-set tree. `first` is one that is already known. */
  async findSeveral(search: Search, max: number, pace: Pace, first?: readonly Unit[]): Promise<(readonly Unit[])[]> {
    const found = first ? [first] : [];
    const paths: Unit[][] = [[]];
    const seen = new Set<string>();
    const deadEnds: Unit[][] = [];
    for (const path of paths) {
      if (found.length >= max) break;
      if (pace.due(16 + deadEnds.length)) await pace.breathe();
      const excluded = new Set(this.index.withCopies(path));
      if (deadEnds.some((deadEnd) => deadEnd.every((unit) => excluded.has(unit)))) continue;
      let justification = found.find((known) => !known.some((unit) => excluded.has(unit)));
      if (!justification) {
        const excludedSchema = new Set(path.filter((unit) => !this.units.isData(unit)));
        justification = (await this.find({ ...search, excluded, excludedSchema }, pace))?.justification;
        if (justification) found.push(justification);
        else deadEnds.push(path);
      }
      for (const unit of justification ?? []) {
        const longer = [...path, unit].sort((a, b) => a - b);
        if (seen.size < seen.add(longer.join()).size) paths.push(longer);
      }
    }
    return found;
  }

  async isContradictory(
    subset: readonly Unit[],
    added: readonly Statement[],
    pace: Pace,
    exact = false,
  ): Promise<boolean> {
    if (pace.due(64 + subset.length)) await pace.breathe();
    const reasoner = new Reasoner(this.units.subset(subset, added, exact));
    if (!(await reasoner.isConsistent(pace))) return true;
    this.warnings = reasoner.warnings;
    return false;
  }

  private async justify(
    data: readonly Unit[],
    search: Search,
    exact: boolean,
    pace: Pace,
  ): Promise<Unit[] | undefined> {
    const { units, modules } = this;
    const { denial = [], excludedSchema, onSmaller } = search;
    const prune = (subset: readonly Unit[]): Unit[] => {
      const schema = new Set(subset.filter((unit) => !units.isData(unit)));
      const facts = subset.filter((unit) => !schema.has(unit));
      const module = new Set(modules.of(facts, denial, (unit) => schema.has(unit)));
      return modules.withoutDeadEnds(
        subset.filter((unit) => module.has(unit) || !schema.has(unit)),
        denial,
      );
    };
    const test = async (subset: readonly Unit[]): Promise<boolean> => {
      const suffices = await this.isContradictory(subset, denial, pace, exact);
      if (suffices) onSmaller?.(subset);
      return suffices;
    };
    // With the data last, it is cut down first, and takes most of the schema with it.
    const module = modules.of(data, denial, (unit) => !excludedSchema?.has(unit));
    let sufficient = modules.withoutDeadEnds([...module, ...data], denial);
    if (!(await test(sufficient))) return undefined;
    for (const isAvoided of [(unit: Unit) => units.isKey(unit), (unit: Unit) => unit === units.uniqueNames]) {
      if (!sufficient.some(isAvoided)) continue;
      const without = prune(sufficient.filter((unit) => !isAvoided(unit)));
      if (await test(without)) sufficient = without;
    }
    const twinsOf = (unit: Unit, subset: readonly Unit[]): Unit[] =>
      unit < 0 || subset.length < MANY ? [] : new Twins(units, this.index, this.shapes, subset, denial).of(unit);
    return minimize(sufficient, prune, test, pace, twinsOf);
  }
}

const explainers = new WeakMap<Ontology, Explainer>();

/** All services that trace results back to the statements of one ontology share its indexes. */
export function explainerOf(ontology: Ontology): Explainer {
  const explainer = explainers.get(ontology) ?? new Explainer(ontology);
  explainers.set(ontology, explainer);
  return explainer;
}
