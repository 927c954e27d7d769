import { OxowlError } from '../../base/errors.js';
import { type IntegerRange, VAST } from '../sets/interval.js';
import { type Automaton, DEAD } from './automaton.js';
import { Budget } from './budget.js';

const MAX_SAMPLE_LENGTH = 1_000_000n;

/** The length of a value that is about to be written out, if that is feasible. */
export function sampleLength(length: bigint): number {
  if (length <= MAX_SAMPLE_LENGTH) return Number(length);
  throw new OxowlError('limit', `a length facet calls for values longer than ${MAX_SAMPLE_LENGTH} to be listed`);
}

/** For some states, a positive number of words. Sums are exact up to 2^53, and end at Infinity. */
type Vector = ReadonlyMap<number, number>;

interface Graph {
  /** How many characters lead from each state to each other. One more state collects the accepted words. */
  readonly matrix: readonly Vector[];
  readonly isCyclic: boolean;
}

const graphs = new WeakMap<Automaton, Graph>();

function graphOf(automaton: Automaton): Graph {
  const known = graphs.get(automaton);
  if (known) return known;
  const collector = automaton.states.length;
  const entering = new Int32Array(collector + 1);
  const matrix = automaton.states.map(({ accepts, starts, targets }) => {
    const row = new Map<number, number>(accepts ? [[collector, 1]] : []);
    for (const [i, target] of targets.entries()) {
      if (target !== DEAD) row.set(target, (row.get(target) ?? 0) + starts[i + 1] - starts[i]);
    }
    for (const target of row.keys()) entering[target]++;
    return row;
  });
  const sorted = entering[0] === 0 ? [0] : [];
  for (const state of sorted) {
    for (const target of matrix[state].keys())
      if (target !== collector && --entering[target] === 0) sorted.push(target);
  }
  const graph = { matrix: [...matrix, new Map([[collector, 1]])], isCyclic: sorted.length < collector };
  graphs.set(automaton, graph);
  return graph;
}

function times(vector: Vector, matrix: readonly Vector[], budget: Budget): Vector {
  const product = new Map<number, number>();
  budget.spend(1);
  for (const [state, words] of vector) {
    budget.spend(matrix[state].size);
    for (const [target, ways] of matrix[state]) product.set(target, (product.get(target) ?? 0) + words * ways);
  }
  return product;
}

/** The vector after `steps` more characters, or as soon as it `isEnough`. Long distances go by repeated squaring. */
function advance(start: Vector, steps: bigint, { matrix }: Graph, isEnough: (vector: Vector) => boolean): Vector {
  const budget = new Budget('counting the strings of an xsd:pattern within length bounds');
  let vector = start;
  let left = steps;
  for (let walk = 2 * matrix.length + 16; left > 0n && walk > 0 && !isEnough(vector); walk--, left--) {
    vector = times(vector, matrix, budget);
  }
  const bits = left.toString(2);
  let power = matrix;
  for (let bit = bits.length - 1; bit >= 0 && !isEnough(vector); bit--) {
    if (bits[bit] === '1') vector = times(vector, power, budget);
    if (bit > 0) power = power.map((row, _, rows) => times(row, rows, budget));
  }
  return vector;
}

/** As `Region.count`, for the accepted words with a length in the range. */
export function countWords(automaton: Automaton, { first = 0n, last }: IntegerRange, limit: number): number {
  const collector = automaton.states.length;
  if (collector === 0 || (last !== undefined && last < first)) return 0;
  const graph = graphOf(automaton);
  if (last === undefined && graph.isCyclic) return Infinity;
  const isOver = (vector: Vector): boolean => vector.size === Number(vector.has(collector));
  const shortest = new Map(advance(new Map([[0, 1]]), first, graph, isOver));
  shortest.delete(collector);
  const total = (vector: Vector): number => vector.get(collector) ?? 0;
  const steps = last === undefined ? BigInt(collector) : last - first + 1n;
  const isEnough = (vector: Vector): boolean => isOver(vector) || total(vector) >= Math.min(limit, VAST);
  return Math.min(total(advance(shortest, steps, graph, isEnough)), VAST);
}

/** The words that pass through `layers[i]` after i characters, in the order of their code points. */
function* wordsThrough({ states }: Automaton, layers: readonly ReadonlySet<number>[]): Iterable<string> {
  const length = layers.length - 1;
  const path = [0];
  const points = [-1];
  const prefixes = [''];
  for (let depth = 0; depth >= 0; ) {
    if (depth === length) {
      yield prefixes[depth--];
      continue;
    }
    const { starts, targets } = states[path[depth]];
    const least = points[depth] + 1;
    const edge = targets.findIndex((target, i) => starts[i + 1] > least && layers[depth + 1].has(target));
    if (edge < 0) {
      depth--;
      continue;
    }
    points[depth] = Math.max(least, starts[edge]);
    prefixes[depth + 1] = prefixes[depth] + String.fromCodePoint(points[depth]);
    path[++depth] = targets[edge];
    points[depth] = -1;
  }
}

/** The accepted words with a length in the range, shortest first. */
export function* eachWord(automaton: Automaton, { first = 0n, last }: IntegerRange): Iterable<string> {
  if (countWords(automaton, { first, last }, 1) === 0) return;
  sampleLength(first);
  const { states } = automaton;
  const { matrix } = graphOf(automaton);
  const budget = new Budget('listing the strings of an xsd:pattern');
  const reached: number[][] = [[0]];
  for (let length = 0; reached[length].length > 0 && (last === undefined || length <= last); length++) {
    const accepting = reached[length].filter((state) => states[state].accepts);
    if (length >= first && accepting.length > 0) {
      // Keep only the states from which a word of exactly this length can be finished.
      const layers = [new Set(accepting)];
      for (let depth = length - 1; depth >= 0; depth--) {
        const later = layers[layers.length - 1];
        layers.push(
          new Set(reached[depth].filter((state) => [...matrix[state].keys()].some((next) => later.has(next)))),
        );
      }
      yield* wordsThrough(automaton, layers.reverse());
    }
    const next = new Set(reached[length].flatMap((state) => [...matrix[state].keys()]));
    next.delete(states.length);
    budget.spend(next.size);
    reached.push([...next]);
  }
}
