import type { Role, Roles } from './roles.js';

/** A step along any edge whose role is `role` or below it. */
export interface Transition {
  readonly role: Role;
  readonly target: number;
}

/** Accepts the paths that imply a role. State 0 is the start, and never accepts. */
export interface Automaton {
  readonly transitions: readonly (readonly Transition[])[];
  readonly accepting: readonly boolean[];
}

/** An automaton under construction, with empty moves. It starts in state 0 and accepts in state 1. */
export class AutomatonDraft {
  private readonly steps: Transition[][] = [[], []];
  private readonly jumps: number[][] = [[], []];

  get size(): number {
    return this.steps.length;
  }

  state(): number {
    this.jumps.push([]);
    return this.steps.push([]) - 1;
  }

  step(from: number, role: Role, target: number): void {
    this.steps[from].push({ role, target });
  }

  jump(from: number, to: number): void {
    this.jumps[from].push(to);
  }

  /** Puts a copy of `inner` between two states. */
  embed(from: number, inner: Automaton, to: number): void {
    const copies = inner.transitions.map(() => this.state());
    this.jump(from, copies[0]);
    inner.transitions.forEach((transitions, state) => {
      for (const { role, target } of transitions) this.step(copies[state], role, copies[target]);
      if (inner.accepting[state]) this.jump(copies[state], to);
    });
  }

  /** The smaller of the reduced automaton and the minimal deterministic one. Every state costs an atom per filler. */
  finish(roles: Roles): Automaton {
    const reduced = mergeEquivalentStates(this.withoutJumps(), roles);
    // No automaton has fewer than two states.
    const deterministic =
      reduced.accepting.length > 2 ? determinize(reduced, roles, 8 * reduced.accepting.length + 64) : undefined;
    const minimal = deterministic && mergeEquivalentStates(deterministic, roles);
    return minimal && minimal.accepting.length <= reduced.accepting.length ? minimal : reduced;
  }

  private withoutJumps(): Automaton {
    const numbers = new Map([[0, 0]]);
    const transitions: Transition[][] = [];
    const accepting: boolean[] = [];
    for (const state of numbers.keys()) {
      const closure = new Set([state]);
      for (const member of closure) for (const next of this.jumps[member]) closure.add(next);
      accepting.push(closure.has(1));
      const steps = [...closure].flatMap((member) => this.steps[member]);
      for (const { target } of steps) if (!numbers.has(target)) numbers.set(target, numbers.size);
      transitions.push(steps.map(({ role, target }) => ({ role, target: numbers.get(target) as number })));
    }
    return { transitions, accepting };
  }
}

/** Drops each transition that another one to the same state covers, and sorts the rest. */
function essential(transitions: readonly Transition[], roles: Roles): Transition[] {
  const covers = (wide: Transition, narrow: Transition): boolean =>
    wide.target === narrow.target && roles.isSub(narrow.role, wide.role);
  let kept: Transition[] = [];
  for (const transition of transitions.toSorted((a, b) => a.role - b.role || a.target - b.target)) {
    if (kept.some((other) => covers(other, transition))) continue;
    kept = kept.filter((other) => !covers(transition, other));
    kept.push(transition);
  }
  return kept;
}

/** The quotient under bisimulation, which for a deterministic automaton is the minimal one. */
function mergeEquivalentStates(automaton: Automaton, roles: Roles): Automaton {
  let blocks: number[] = automaton.accepting.map(Number);
  for (let count = 0; ; ) {
    const numbers = new Map<string, number>();
    const transitions: Transition[][] = [];
    const accepting: boolean[] = [];
    const previous = blocks;
    blocks = automaton.transitions.map((own, state) => {
      const moves = essential(
        own.map(({ role, target }) => ({ role, target: previous[target] })),
        roles,
      );
      const signature = `${previous[state]}:${moves.map(({ role, target }) => `${role}>${target}`)}`;
      if (!numbers.has(signature)) {
        numbers.set(signature, numbers.size);
        transitions.push(moves);
        accepting.push(automaton.accepting[state]);
      }
      return numbers.get(signature) as number;
    });
    // Blocks are numbered by their first state, so a round that splits none repeats the last one's numbers.
    if (numbers.size === count) return { transitions, accepting };
    count = numbers.size;
  }
}

/** The subset construction over the roles that edges can have. Gives up past `limit` states. */
function determinize(automaton: Automaton, roles: Roles, limit: number): Automaton | undefined {
  const letters = new Set(automaton.transitions.flat().map(({ role }) => role));
  const alphabet = new Set([...letters].flatMap((letter) => roles.below(letter)));
  // Roles that the same letters cover behave alike, and the highest of them stand for the rest.
  const coverOf = new Map(
    [...alphabet].map((role) => [role, [...letters].filter((letter) => roles.isSub(role, letter)).length]),
  );
  for (const role of alphabet)
    if (roles.directlyAbove(role).some((sup) => coverOf.get(sup) === coverOf.get(role) && !roles.isSub(sup, role)))
      alphabet.delete(role);
  const subsets = [[0]];
  const numbers = new Map([['0', 0]]);
  const transitions: Transition[][] = [];
  for (const subset of subsets) {
    if (subsets.length > limit) return undefined;
    const moves = subset.flatMap((state) => automaton.transitions[state]);
    const own: Transition[] = [];
    for (const role of alphabet) {
      const targets = moves.filter((move) => roles.isSub(role, move.role)).map((move) => move.target);
      if (targets.length === 0) continue;
      const next = [...new Set(targets)].sort((a, b) => a - b);
      const key = next.join();
      if (!numbers.has(key)) numbers.set(key, subsets.push(next) - 1);
      own.push({ role, target: numbers.get(key) as number });
    }
    transitions.push(own);
  }
  return { transitions, accepting: subsets.map((subset) => subset.some((state) => automaton.accepting[state])) };
}
