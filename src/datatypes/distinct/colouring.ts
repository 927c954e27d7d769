import { OxowlError } from '../../base/errors.js';
import { type Domains, Matching } from './matching.js';

/** The problem is NP-complete, and the search cannot be interrupted. */
const MAX_STEPS = 50_000_000;

interface Choice {
  readonly variable: number;
  readonly values: number[];
  /** The neighbours that lost the value that is being tried. */
  deprived: number[];
}

/** List colouring by backtracking, with forward checking and a matching for each clique. */
export class Colouring implements Domains {
  private readonly domains: readonly (readonly number[])[];
  private readonly groups: readonly (readonly number[])[];
  private readonly neighbours: readonly Set<number>[];
  private readonly remaining: readonly Set<number>[];
  private readonly chosen: (number | undefined)[] = [];
  private readonly uses = new Map<number, number>();
  private steps = 0;

  constructor(domains: readonly (readonly number[])[], groups: readonly (readonly number[])[]) {
    this.domains = domains;
    this.groups = groups;
    this.remaining = domains.map((domain) => new Set(domain));
    this.neighbours = domains.map(() => new Set());
    for (const group of groups) for (const a of group) for (const b of group) if (a !== b) this.neighbours[a].add(b);
  }

  candidates(variable: number): readonly number[] {
    const value = this.chosen[variable];
    return value === undefined ? this.domains[variable] : [value];
  }

  allows(variable: number, value: number): boolean {
    this.steps++;
    const chosen = this.chosen[variable];
    return chosen === undefined ? this.remaining[variable].has(value) : chosen === value;
  }

  isSolvable(): boolean {
    const cliques = this.cliques();
    const matchings = cliques
      .filter((clique) => clique.length > 2 || cliques.length === 1)
      .map((clique) => new Matching(clique));
    const canGoOn = (): boolean => matchings.every((matching) => matching.complete(this));
    if (!canGoOn()) return false;
    if (cliques.length === 1) return true;

    const kinds = this.valueKinds();
    const choices = [this.nextChoice(kinds) as Choice];
    while (choices.length > 0) {
      if (this.steps > MAX_STEPS) {
        throw new OxowlError(
          'limit',
          `finding different values for ${this.domains.length} data values of one individual takes more than ${MAX_STEPS} steps`,
        );
      }
      const choice = choices[choices.length - 1];
      this.retract(choice);
      const value = choice.values.pop();
      if (value === undefined) choices.pop();
      else if (this.assign(choice, value) && canGoOn()) {
        const next = this.nextChoice(kinds);
        if (!next) return true;
        choices.push(next);
      }
    }
    return false;
  }

  /** Grows the groups into maximal cliques, leaving out those that an earlier clique contains. */
  private cliques(): number[][] {
    const cliques: number[][] = [];
    const containing = this.domains.map((): Set<number>[] => []);
    for (const group of this.groups.toSorted((a, b) => b.length - a.length)) {
      if (containing[group[0]].some((clique) => group.every((variable) => clique.has(variable)))) continue;
      const clique = [...group];
      for (const candidate of this.neighbours[group[0]]) {
        if (clique.every((member) => this.neighbours[candidate].has(member))) clique.push(candidate);
      }
      const members = new Set(clique);
      for (const variable of clique) containing[variable].push(members);
      cliques.push(clique);
    }
    return cliques;
  }

  /** Numbers the values so that those in exactly the same domains get the same number. */
  private valueKinds(): ReadonlyMap<number, number> {
    const kinds = new Map<number, number>();
    let count = 0;
    for (const domain of new Set(this.domains)) {
      const refined = new Map<number | undefined, number>();
      for (const value of domain) {
        const kind = kinds.get(value);
        if (!refined.has(kind)) refined.set(kind, count++);
        kinds.set(value, refined.get(kind) as number);
      }
    }
    return kinds;
  }

  /** The open variable with the fewest values. Unused values of one kind are interchangeable, so one is enough. */
  private nextChoice(kinds: ReadonlyMap<number, number>): Choice | undefined {
    let variable = -1;
    for (const [other, values] of this.remaining.entries()) {
      if (this.chosen[other] === undefined && (variable < 0 || values.size < this.remaining[variable].size))
        variable = other;
    }
    if (variable < 0) return undefined;
    this.steps += this.remaining.length + this.remaining[variable].size;
    const used: number[] = [];
    const unused = new Map<number | undefined, number>();
    for (const value of this.remaining[variable]) {
      if (this.uses.get(value)) used.push(value);
      else unused.set(kinds.get(value), value);
    }
    return { variable, values: [...unused.values(), ...used], deprived: [] };
  }

  /** Whether every neighbour still has a value. */
  private assign(choice: Choice, value: number): boolean {
    this.chosen[choice.variable] = value;
    this.uses.set(value, (this.uses.get(value) ?? 0) + 1);
    this.steps += this.neighbours[choice.variable].size;
    for (const neighbour of this.neighbours[choice.variable]) {
      if (this.chosen[neighbour] !== undefined || !this.remaining[neighbour].delete(value)) continue;
      choice.deprived.push(neighbour);
      if (this.remaining[neighbour].size === 0) return false;
    }
    return true;
  }

  private retract(choice: Choice): void {
    const value = this.chosen[choice.variable];
    if (value === undefined) return;
    this.chosen[choice.variable] = undefined;
    this.uses.set(value, (this.uses.get(value) as number) - 1);
    for (const neighbour of choice.deprived) this.remaining[neighbour].add(value);
    choice.deprived = [];
  }
}
