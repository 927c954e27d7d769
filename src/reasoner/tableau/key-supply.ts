import type { ValueSet } from '../../datatypes/value-set.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { type KeyRule, TOP } from '../clauses/clause-set.js';
import type { Role } from '../clauses/roles.js';
import type { ConceptType } from '../saturation/concept-type.js';
import { type Individual, NO_EDGE, targetLiteral } from '../saturation/individuals.js';
import { FEW_VALUES, type Link, type Outline } from '../saturation/outline.js';
import type { Saturation } from '../saturation/saturation.js';
import { Demand } from './demand.js';
import type { Model } from './model.js';

/** The most values that the models so far took, by one way of counting. */
interface Tally {
  readonly sharesWitnesses: boolean;
  readonly byIndividual: Map<Individual, number>;
  unnamed: number;
}

/**
 * Both engines give a key value that a large range leaves open a new value, without saying which. That is right as
 * long as the range does not run out. This checks it for one key, by counting the values that the models take.
 */
export class KeySupply {
  readonly key: KeyRule;
  private readonly saturation: Saturation;
  private readonly placeholders: readonly TermId[];
  private readonly ranges = new Set<ValueSet>();
  /** The outlines below which no value comes from a finite range. */
  private readonly harmless = new WeakSet<Outline>();
  /** The solutions for types, which may serve any individual that has the type's atoms. */
  private readonly solutions: [ConceptType, Outline][] = [];
  private readonly tallies = [false, true].map(
    (sharesWitnesses): Tally => ({ sharesWitnesses, byIndividual: new Map(), unnamed: 0 }),
  );
  /** The values that models picked from small ranges. */
  private readonly picked = new Set<TermId>();
  private verdict: { readonly at: string; readonly isShort: boolean } | undefined;

  private constructor(saturation: Saturation, key: KeyRule) {
    this.saturation = saturation;
    this.key = key;
    const { terms } = saturation.program.ontology.dataset;
    this.placeholders = key.source.placeholders?.flat().filter((term) => terms.kind(term) === TermKind.Literal) ?? [];
  }

  /** One for each key, unless no data value is ever only known to exist. */
  static forKeys(saturation: Saturation): KeySupply[] {
    const { keys, atoms, roles } = saturation.clauses;
    const hasUnknowns = keys.length > 0 && atoms.some(({ atLeast }) => atLeast && roles.isData(atLeast.role));
    return hasUnknowns ? keys.map((key) => new KeySupply(saturation, key)) : [];
  }

  /** Counts the values of a model. With a `type`, its root stands for the individuals of that type. */
  audit(model: Model, type: ConceptType | undefined): void {
    const { graph } = model.state;
    const roots: number[] = [];
    let isBounded = false;
    for (let node = 0; node < graph.nodeCount; node++) {
      if (!graph.isAlive(node)) continue;
      if (graph.isRoot(node)) roots.push(node);
      else if (!graph.isData(node)) isBounded ||= this.takesValues(model.outlineInPlaceOf(node));
      else if (!model.data.rolesOf(node).some((role) => this.isKeyed(role))) continue;
      else if (graph.constant(node) !== 0) this.picked.add(graph.constant(node));
      else isBounded ||= model.data.valuesOf(node).count(Infinity) < Infinity;
    }
    if (!isBounded) return;
    this.verdict = undefined;
    const outlines = roots.map((root) => model.outlineOf(root));
    if (type && roots[0] === 0) this.solutions.push([type, outlines[0]]);
    for (const tally of this.tallies) {
      const demand = this.demandOf(outlines, tally.sharesWitnesses);
      let unnamed = demand.shared;
      for (const [at, root] of roots.entries()) {
        const [individual, own] = [graph.individual(root), demand.of(outlines[at].links)];
        if (individual < 0) unnamed += own;
        else tally.byIndividual.set(individual, Math.max(own, tally.byIndividual.get(individual) ?? 0));
      }
      tally.unnamed = Math.max(tally.unnamed, unnamed);
    }
  }

  /** Whether an answer so far rests on a model that takes more values than a range may have left. */
  mayRunOut(): boolean {
    const { revision, conceptTypes } = this.saturation;
    const at = `${revision} ${conceptTypes.size} ${this.picked.size}`;
    if (this.verdict?.at !== at) this.verdict = { at, isShort: this.isShort() };
    return this.verdict.isShort;
  }

  takesValues(outline: Outline | undefined): boolean {
    return outline !== undefined && !this.harmless.has(outline) && this.demandOf([outline], false).ranges.size > 0;
  }

  private isShort(): boolean {
    const { saturation } = this;
    const { conceptTypes, individuals, program } = saturation;
    const classes = [...program.classAtoms.values()]
      .flatMap((atom) => conceptTypes.find(conceptTypes.sets.of([TOP, atom])) ?? [])
      .filter(({ done, settled }) => done && settled);
    const members = individuals.representatives();
    const types = new Set(members.map((individual) => saturation.typeOf(individual)));
    const tops = [...classes, ...types, ...this.solutions.map(([, outline]) => outline)];
    if (this.demandOf(tops, false).ranges.size + this.ranges.size === 0) return false;
    const outlinesOf = new Map([...types].map((type) => [type, [type, ...this.solutionsFor(type)]]));
    const needed = this.tallies.map(({ sharesWitnesses, byIndividual, unnamed }) => {
      const demand = this.demandOf(tops, sharesWitnesses);
      let total = demand.shared + classes.reduce((most, { links }) => Math.max(most, demand.of(links)), unnamed);
      for (const individual of members) {
        const outlines = outlinesOf.get(saturation.typeOf(individual)) as Outline[];
        const own = outlines.map(({ links }) => demand.of(links.filter((link) => !this.isStated(individual, link))));
        total += Math.max(byIndividual.get(individual) ?? 0, ...own);
      }
      return total;
    });
    return [...this.ranges].some((range) => !this.hasLeft(range, Math.min(...needed), members));
  }

  private isKeyed(role: Role): boolean {
    return this.saturation.clauses.onEdge(role).keys.includes(this.key);
  }

  private demandOf(tops: Iterable<Outline>, sharesWitnesses: boolean): Demand {
    const demand = new Demand(
      this.saturation.clauses,
      tops,
      (owner, link) => this.rangeOf(owner, link),
      sharesWitnesses,
      (outline) => this.harmless.has(outline),
    );
    for (const range of demand.ranges) this.ranges.add(range);
    if (demand.ranges.size === 0) for (const outline of demand.outlines) this.harmless.add(outline);
    return demand;
  }

  private rangeOf(owner: Outline, { fresh, roles, target, count }: Link): ValueSet | undefined {
    const range = (fresh && (target as Partial<ConceptType>).unremarkable) || target.values;
    if (!range || !owner.has(this.key.guard) || !roles.some((role) => this.isKeyed(role))) return undefined;
    if (range.count(FEW_VALUES + 1) <= FEW_VALUES) return undefined;
    const { literals } = this.saturation.program;
    const canShare =
      count === 1 &&
      this.key.properties.length === 1 &&
      owner.links.every((other) => other.target === target || !other.roles.some((role) => this.isKeyed(role))) &&
      this.placeholders.some((literal) => range.has(literals.value(literal)));
    return canShare || range.count(Infinity) === Infinity ? undefined : range;
  }

  private solutionsFor(type: ConceptType): Outline[] {
    return this.solutions.filter(([own]) => own.label.every((atom) => type.has(atom))).map(([, outline]) => outline);
  }

  /** Whether the data gives the individual the value that the link is there for. */
  private isStated(individual: Individual, { target, serves }: Link): boolean {
    const { clauses, data } = this.saturation;
    return (
      target.values !== undefined &&
      serves.every(
        ({ count, role, filler }) =>
          count === 1 &&
          this.valuesAt(individual).some(
            ([own, literal]) => clauses.roles.isSub(own, role) && data.qualifies(own, literal, filler),
          ),
      )
    );
  }

  /** One value must be spare, or the last to choose would have no choice, and its value would follow. */
  private hasLeft(range: ValueSet, needed: number, members: readonly Individual[]): boolean {
    const { literals } = this.saturation.program;
    const stated = members.flatMap((individual) => this.valuesAt(individual));
    if (range.count(Infinity) > needed + stated.length + this.picked.size) return true;
    const taken = new Set([...this.picked, ...stated.map(([, literal]) => literals.canonical(literal))]);
    return range.count(Infinity) > needed + [...taken].filter((literal) => range.has(literals.value(literal))).length;
  }

  private valuesAt(individual: Individual): [Role, TermId][] {
    const { individuals } = this.saturation;
    const values: [Role, TermId][] = [];
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const [role, target] = [individuals.role(edge), individuals.target(edge)];
      if (target < 0 && this.isKeyed(role)) values.push([role, targetLiteral(target)]);
    }
    return values;
  }
}
