import { Automaton, DEAD, type State } from './automaton.js';
import { Budget } from './budget.js';
import type { Characters } from './characters.js';
import { type Pattern, parsePattern } from './pattern.js';

/** A state of a nondeterministic automaton. With characters it reads one of them; without, it moves on freely. */
interface Node {
  readonly characters?: Characters;
  readonly next: number[];
}

const FINAL = 0;

/** Thompson's construction, from the end backwards. Returns the nodes and the first one. */
function nondeterministic(whole: Pattern, budget: Budget): [Node[], number] {
  const nodes: Node[] = [{ characters: [], next: [] }];
  const add = (node: Node): number => {
    budget.checkStates(nodes.length);
    return nodes.push(node) - 1;
  };
  const build = (pattern: Pattern, exit: number): number => {
    budget.spend(1);
    if (pattern.type === 'characters') return add({ characters: pattern.characters, next: [exit] });
    if (pattern.type !== 'repeat') {
      const { type, parts } = pattern;
      if (type === 'sequence' || parts.length === 1) return parts.reduceRight((rest, part) => build(part, rest), exit);
      return add({ next: parts.map((part) => build(part, exit)) });
    }
    let entry = exit;
    if (pattern.max === Infinity) {
      entry = add({ next: [exit] });
      nodes[entry].next.push(build(pattern.part, entry));
    } else {
      for (let n = pattern.max - pattern.min; n > 0; n--) entry = add({ next: [exit, build(pattern.part, entry)] });
    }
    for (let n = 0; n < pattern.min; n++) entry = build(pattern.part, entry);
    return entry;
  };
  return [nodes, build(whole, FINAL)];
}

/** The subset construction. */
function deterministic(nodes: readonly Node[], entry: number, budget: Budget): Automaton {
  const subsets: number[][] = [];
  const ids = new Map<string, number>();
  const idOf = (seeds: readonly number[]): number => {
    const reached = new Set(seeds);
    for (const node of reached) if (!nodes[node].characters) for (const next of nodes[node].next) reached.add(next);
    // Hashing and sorting make a node here cost several steps.
    budget.spend(4 * reached.size);
    const subset = [...reached].filter((node) => nodes[node].characters).sort((a, b) => a - b);
    const key = subset.join();
    if (!ids.has(key)) ids.set(key, subsets.push(subset) - 1);
    return ids.get(key) as number;
  };
  idOf([entry]);
  const states: State[] = [];
  for (const subset of subsets) {
    budget.checkStates(subsets.length);
    const flips = new Map<number, number[]>([[0, []]]);
    for (const node of subset) {
      for (const point of nodes[node].characters ?? []) flips.get(point)?.push(node) ?? flips.set(point, [node]);
    }
    const starts = [...flips.keys()].sort((a, b) => a - b);
    const reading = new Set<number>();
    const targets = starts.map((start) => {
      for (const node of flips.get(start) ?? []) if (!reading.delete(node)) reading.add(node);
      return reading.size === 0 ? DEAD : idOf([...reading].map((node) => nodes[node].next[0]));
    });
    states.push({ accepts: subset[0] === FINAL, starts, targets });
  }
  return Automaton.of(states);
}

/** The automaton of a regular expression of XML Schema, if it is one. */
export function compile(source: string): Automaton | undefined {
  const pattern = parsePattern(source);
  if (!pattern) return undefined;
  const budget = new Budget(
    `the xsd:pattern ${JSON.stringify(source.length > 80 ? `${source.slice(0, 80)}…` : source)}`,
  );
  return deterministic(...nondeterministic(pattern, budget), budget);
}

/** The automaton of a pattern that is known to be valid, built when it is first needed. */
export function builtIn(source: string): () => Automaton {
  let automaton: Automaton | undefined;
  return () => {
    automaton ??= compile(source) as Automaton;
    return automaton;
  };
}
