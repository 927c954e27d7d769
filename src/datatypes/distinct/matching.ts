/** Variables and values are small integers. */
export interface Domains {
  candidates(variable: number): readonly number[];
  allows(variable: number, value: number): boolean;
}

/** Gives variables that must all differ a value each, and mends that as their domains change. */
export class Matching {
  private readonly variables: readonly number[];
  private readonly held = new Map<number, number>();
  private readonly holderOf: (number | undefined)[] = [];

  constructor(variables: readonly number[]) {
    this.variables = variables;
  }

  /** Whether every variable can have a value. */
  complete(domains: Domains): boolean {
    for (const [variable, value] of this.held) {
      if (domains.allows(variable, value)) continue;
      this.held.delete(variable);
      this.holderOf[value] = undefined;
    }
    // Those with the least choice go first, so that few have to be moved later.
    return this.variables
      .filter((variable) => !this.held.has(variable))
      .sort((a, b) => domains.candidates(a).length - domains.candidates(b).length)
      .every((variable) => this.augment(variable, domains));
  }

  /** Searches breadth first for a chain of variables that can each take the next one's value, up to a free value. */
  private augment(start: number, domains: Domains): boolean {
    const wantedBy = new Map<number, number>();
    const queue = [start];
    for (const variable of queue) {
      const candidates = domains.candidates(variable);
      let value = candidates.find((free) => this.holderOf[free] === undefined && domains.allows(variable, free));
      if (value !== undefined) {
        wantedBy.set(value, variable);
        while (value !== undefined) {
          const taker = wantedBy.get(value) as number;
          const released = this.held.get(taker);
          this.held.set(taker, value);
          this.holderOf[value] = taker;
          value = released;
        }
        return true;
      }
      for (const taken of candidates) {
        if (wantedBy.has(taken) || !domains.allows(variable, taken)) continue;
        wantedBy.set(taken, variable);
        queue.push(this.holderOf[taken] as number);
      }
    }
    return false;
  }
}
