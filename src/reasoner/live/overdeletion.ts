import type { Pace } from '../../base/pace.js';
import type { Atom } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import type { Assured } from '../rule-engine.js';
import { rulesOf } from '../rule-engine.js';
import type { ConceptType } from '../saturation/concept-type.js';
import { type Individual, NO_EDGE, targetLiteral } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import type { StatedFacts } from './stated-facts.js';

/**
 * The first half of "delete and rederive": finds the individuals that may owe something to deleted facts. It stops
 * at each whose own assertions give it all that it could lose, so the cascade seldom passes a well-connected one.
 */
export class Overdeletion {
  private readonly saturation: Saturation;
  private readonly stated: StatedFacts;
  private readonly pace: Pace;
  private readonly bases = new Map<Individual, ConceptType>();

  /** `stated` has been updated, and the saturation not yet. */
  constructor(saturation: Saturation, stated: StatedFacts, pace: Pace) {
    this.saturation = saturation;
    this.stated = stated;
    this.pace = pace;
  }

  /** The representatives that must be built anew, starting from those that lost a fact. */
  async from(starts: readonly Individual[]): Promise<Set<Individual>> {
    const { individuals, clauses } = this.saturation;
    const doomed = new Set(starts.map((individual) => individuals.find(individual)));
    for (const individual of doomed) {
      const type = this.saturation.typeOf(individual);
      const base = await this.baseOf(individual);
      const kept = this.statedEdges(individual);
      // A witness that was identified with a neighbour gave it its whole label.
      const hasIdentified =
        type.links.some((link) => link.limits.length > 0 || !link.fresh) ||
        type.links.length < countAtLeasts(this.saturation, type);
      for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
        const [role, neighbour] = [individuals.role(edge), individuals.target(edge)];
        if (neighbour < 0 || doomed.has(neighbour)) continue;
        const isMerged = individuals.hasEquals(neighbour);
        const isKept = !isMerged && kept.has(neighbour * clauses.roles.count + role);
        const sent = type.transfer(clauses, role);
        const lost = isKept
          ? sent.filter((atom) => !base.transfer(clauses, role).includes(atom))
          : [...sent, ...clauses.onEdge(role).range];
        const mayHaveGiven =
          hasIdentified &&
          (!isKept || clauses.isConstrained(role) || this.saturation.typeOf(neighbour).nominals.length > 0);
        if (
          isMerged
            ? lost.length > 0 || mayHaveGiven || this.canMerge(role)
            : await this.needs(neighbour, lost, mayHaveGiven)
        )
          doomed.add(neighbour);
      }
      if (this.saturation.rules) await this.followRules(individual, kept, doomed);
      if (this.pace.due(16 + individuals.degree(individual))) await this.pace.breathe();
    }
    return doomed;
  }

  /** What follows from an individual's own assertions, whatever its neighbours are. */
  async baseOf(individual: Individual): Promise<ConceptType> {
    const { saturation } = this;
    let base = this.bases.get(individual);
    if (!base) {
      const atoms = new Set<Atom>(saturation.conceptTypes.sets.atoms(saturation.atomsOfName(individual)));
      const roles = new Set<Role>();
      for (const fact of this.stated.of(individual)) {
        if (fact.kind === 'member') atoms.add(fact.atom);
        if (fact.kind !== 'edge') continue;
        roles.add(fact.role);
        if (fact.target < 0)
          for (const atom of saturation.data.recognizedBy(fact.role, targetLiteral(fact.target))) atoms.add(atom);
      }
      for (const role of roles) for (const atom of saturation.clauses.onEdge(inverse(role)).range) atoms.add(atom);
      base = await saturation.conceptTypes.saturate([...atoms], this.pace);
      this.bases.set(individual, base);
    }
    return base;
  }

  /** Dooms those of whom a rule concluded something from what the individual may lose. One end of a link is enough. */
  private async followRules(individual: Individual, kept: ReadonlySet<number>, doomed: Set<Individual>): Promise<void> {
    const { individuals, clauses } = this.saturation;
    const base =
      this.stated.exists(individual) && !individuals.hasEquals(individual) ? await this.baseOf(individual) : undefined;
    const assured: Assured = {
      has: (atom) => base?.has(atom) === true,
      hasEdge: (role, target) =>
        kept.has(target * clauses.roles.count + role) && (target < 0 || !individuals.hasEquals(target)),
    };
    const members: [Individual, Atom][] = [];
    rulesOf(this.saturation)?.forEachConclusion(
      individual,
      assured,
      (subject, atom, object) => {
        if (doomed.has(subject) || doomed.has(object)) return;
        if (atom !== undefined) members.push([subject, atom]);
        else doomed.add(individuals.degree(subject) <= individuals.degree(object) ? subject : object);
      },
      this.pace,
    );
    for (const [subject, atom] of members) if (await this.needs(subject, [atom], false)) doomed.add(subject);
  }

  /** The individual's asserted edges, each as one number. Of merged individuals, none is sure to stay. */
  private statedEdges(individual: Individual): Set<number> {
    const { individuals, clauses } = this.saturation;
    const facts = individuals.hasEquals(individual) ? [] : this.stated.of(individual);
    return new Set(
      facts.flatMap((fact) => (fact.kind === 'edge' ? [fact.target * clauses.roles.count + fact.role] : [])),
    );
  }

  private canMerge(role: Role): boolean {
    return this.saturation.clauses.isConstrained(role) || this.saturation.clauses.isConstrained(inverse(role));
  }

  /** Whether the individual depends on others for one of the atoms, or with `orAny` for any at all. */
  private async needs(individual: Individual, atoms: readonly Atom[], orAny: boolean): Promise<boolean> {
    if (atoms.length === 0 && !orAny) return false;
    const [base, type] = [await this.baseOf(individual), this.saturation.typeOf(individual)];
    return !(orAny ? [...type.label] : atoms).every((atom) => base.has(atom));
  }
}

function countAtLeasts({ clauses }: Saturation, type: ConceptType): number {
  return type.label.filter((atom) => clauses.atoms[atom].atLeast).length;
}
