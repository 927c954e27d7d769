import { appendTo, groupBy } from '../../src/base/multimap.js';
import { TOP } from '../../src/reasoner/clauses/clause-set.js';
import { inverse, type Role } from '../../src/reasoner/clauses/roles.js';
import type { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import { type Individual, NO_EDGE, type Target, targetLiteral } from '../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../src/reasoner/saturation/saturation.js';
import type { Premises } from './influence.js';
import type { Likeness } from './likeness.js';

/** Fewer individuals than this are decided one by one. */
export const MIN_TWINS = 4;

/** What is to be compared. */
export interface Comparison {
  /** The facts that can take part in enabling or blocking an application. */
  readonly premises: Premises;
  readonly likeness: Likeness;
  /** Whether the saturation leaves something about an individual open. */
  isOpen(individual: Individual): boolean;
  /** Whether a neighbour must be the very same, and not just of the same type. */
  isNamed(neighbour: Target): boolean;
  /** What else two individuals must agree on. */
  traits(individual: Individual): string;
}

/** Finds individuals that no default can tell apart: they have the same types and links, as far as those matter. */
export class TwinFinder {
  private readonly numbers = new Map<string, number>();
  private readonly types = new Map<ConceptType, number>();

  constructor(
    private readonly saturation: Saturation,
    private readonly comparison: Comparison,
  ) {}

  among(candidates: readonly Individual[]): Individual[][] {
    const groups = groupBy(candidates, (individual) => this.signature(individual));
    return [...groups.values()].filter(({ length }) => length >= MIN_TWINS);
  }

  /** The neighbours of an individual that were compared by their type alone. */
  unnamedNeighbours(individual: Individual): Individual[] {
    return [...this.linksOf(individual).keys()].filter(
      (target) => target >= 0 && target !== individual && !this.isNamed(target),
    );
  }

  /** Whether an individual has one neighbour and no values, so that its type is all there is to it. */
  isLeaf(individual: Individual): boolean {
    return this.linksOf(individual).size === 1;
  }

  /** How many of an individual's twins the at-most restrictions of its neighbours can single out. */
  counted(individual: Individual): number {
    const { clauses } = this.saturation;
    return [...this.linksOf(individual)]
      .filter(([target]) => target >= 0 && this.isNamed(target))
      .flatMap(([, roles]) => [...new Set(roles.flatMap((role) => clauses.onEdge(inverse(role)).atMosts))])
      .reduce((sum, { count, filler }) => sum + (filler === TOP ? 0 : count), 0);
  }

  private isNamed(target: Target): boolean {
    return this.comparison.isNamed(target) || (target >= 0 && this.saturation.typeOf(target).nominals.length > 0);
  }

  private linksOf(individual: Individual): Map<Target, Role[]> {
    const { individuals, program } = this.saturation;
    const links = new Map<Target, Role[]>();
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const [role, target] = [individuals.role(edge), individuals.target(edge)];
      if (this.comparison.premises.role(role))
        appendTo(links, target < 0 ? ~program.literals.canonical(targetLiteral(target)) : target, role);
    }
    return links;
  }

  private signature(individual: Individual): string {
    const { likeness, traits } = this.comparison;
    const links = Array.from(this.linksOf(individual), ([target, roles]) => {
      let end = 'itself';
      if (target !== individual) {
        if (this.isNamed(target)) end = `#${target}`;
        else if (target < 0) end = `"${likeness.describeValue(targetLiteral(target))}`;
        else end = `${this.describe(target)} ${this.isLeaf(target)}`;
      }
      return { text: `${[...new Set(roles)].sort()} ${end}`, isCounted: roles.some((role) => likeness.counts(role)) };
    });
    const texts = (isCounted: boolean): string[] =>
      links.filter((link) => link.isCounted === isCounted).map(({ text }) => text);
    return [this.describe(individual), traits(individual), ...[...new Set(texts(false)), ...texts(true)].sort()].join(
      '|',
    );
  }

  private describe(individual: Individual): string {
    const { saturation, numbers, types } = this;
    const { premises, isOpen } = this.comparison;
    const type = saturation.typeOf(individual);
    if (!types.has(type)) {
      const atoms = [...type.label].filter(premises.atom).sort().join();
      if (!numbers.has(atoms)) numbers.set(atoms, numbers.size);
      types.set(type, numbers.get(atoms) as number);
    }
    const kind = isOpen(individual) ? `open ${type.closure}` : types.get(type);
    return `${kind} ${[...saturation.individuals.groupsOf(individual)]}`;
  }
}
