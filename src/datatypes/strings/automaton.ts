import type { Operation } from '../family.js';
import { Budget } from './budget.js';
import { ALPHABET } from './characters.js';

/** The target of a character after which nothing is accepted. */
export const DEAD = -1;

/** The code points from `starts[i]` up to the next start lead to `targets[i]`. The first start is 0. */
export interface State {
  readonly accepts: boolean;
  readonly starts: readonly number[];
  readonly targets: readonly number[];
}

const DEAD_STATE: State = { accepts: false, starts: [0], targets: [DEAD] };

/** A deterministic finite automaton over code points. It starts in state 0, and every state can lead to acceptance. */
export class Automaton {
  static readonly NOTHING: Automaton = new Automaton([]);
  static readonly EVERYTHING: Automaton = new Automaton([
    { accepts: true, starts: [0, ...ALPHABET], targets: [DEAD, ...ALPHABET.map((_, i) => (i % 2 ? DEAD : 0))] },
  ]);

  readonly states: readonly State[];
  /** Results by the other operand and the operation. A tableau asks for the same ones again and again. */
  private readonly products = new WeakMap<Automaton, Map<Operation, Automaton>>();

  private constructor(states: readonly State[]) {
    this.states = states;
  }

  /** Drops the states that lead to no acceptance. All must be reachable from the first. */
  static of(states: readonly State[]): Automaton {
    const sources = states.map((): number[] => []);
    for (const [source, { targets }] of states.entries()) {
      for (const target of new Set(targets)) if (target !== DEAD) sources[target].push(source);
    }
    const live = new Set([...states.keys()].filter((state) => states[state].accepts));
    for (const state of live) for (const source of sources[state]) live.add(source);
    if (live.size === 0) return Automaton.NOTHING;
    if (live.size === states.length) return new Automaton(states);
    const kept = [...live].sort((a, b) => a - b);
    const renamed = new Map(kept.map((state, index) => [state, index]));
    return new Automaton(
      kept.map((state) => ({ ...states[state], targets: states[state].targets.map((t) => renamed.get(t) ?? DEAD) })),
    );
  }

  /** The text must consist of characters of the alphabet. */
  accepts(text: string): boolean {
    if (this === Automaton.EVERYTHING || this === Automaton.NOTHING) return this === Automaton.EVERYTHING;
    let state = 0;
    for (let i = 0; i < text.length && state !== DEAD; i++) {
      const point = text.codePointAt(i) as number;
      if (point > 0xffff) i++;
      const { starts, targets } = this.states[state];
      let low = 0;
      for (let high = starts.length - 1; low < high; ) {
        const middle = (low + high + 1) >> 1;
        if (starts[middle] <= point) low = middle;
        else high = middle - 1;
      }
      state = targets[low];
    }
    return state !== DEAD && this.states[state].accepts;
  }

  combine(other: Automaton, operation: Operation): Automaton {
    const { NOTHING, EVERYTHING } = Automaton;
    if (this === other) return operation(true, true) ? this : NOTHING;
    if (other === NOTHING) return operation(true, false) ? this : NOTHING;
    if (this === NOTHING) return operation(false, true) ? other : NOTHING;
    if (other === EVERYTHING && !operation(false, true)) return operation(true, true) ? this : NOTHING;
    if (this === EVERYTHING && !operation(true, false)) return operation(true, true) ? other : NOTHING;
    if ((this === EVERYTHING || other === EVERYTHING) && operation(true, true)) return EVERYTHING;
    const known = this.products.get(other) ?? new Map<Operation, Automaton>();
    const result = known.get(operation) ?? this.product(other, operation);
    this.products.set(other, known.set(operation, result));
    return result;
  }

  private product(other: Automaton, operation: Operation): Automaton {
    const budget = new Budget('combining xsd:pattern facets');
    const pairs: [number, number][] = [];
    const ids = new Map<number, number>();
    const idOf = (mine: number, theirs: number): number => {
      if (mine === DEAD && (theirs === DEAD || !operation(false, true))) return DEAD;
      if (theirs === DEAD && !operation(true, false)) return DEAD;
      const key = (mine + 1) * (other.states.length + 1) + theirs + 1;
      if (!ids.has(key)) ids.set(key, pairs.push([mine, theirs]) - 1);
      return ids.get(key) as number;
    };
    idOf(0, 0);
    const states: State[] = [];
    for (const [mine, theirs] of pairs) {
      const a = mine === DEAD ? DEAD_STATE : this.states[mine];
      const b = theirs === DEAD ? DEAD_STATE : other.states[theirs];
      budget.spend(a.starts.length + b.starts.length);
      budget.checkStates(pairs.length);
      const starts: number[] = [];
      const targets: number[] = [];
      for (let i = 0, j = 0; i < a.starts.length || j < b.starts.length; ) {
        const start = Math.min(a.starts[i] ?? Infinity, b.starts[j] ?? Infinity);
        if (a.starts[i] === start) i++;
        if (b.starts[j] === start) j++;
        const target = idOf(a.targets[i - 1], b.targets[j - 1]);
        if (target === targets.at(-1)) continue;
        starts.push(start);
        targets.push(target);
      }
      states.push({ accepts: operation(a.accepts, b.accepts), starts, targets });
    }
    return Automaton.of(states);
  }
}
