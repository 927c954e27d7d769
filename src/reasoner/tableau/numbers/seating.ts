import type { Share } from '../../arithmetic/problem.js';
import { Kind } from '../graph.js';
import type { State } from '../state.js';
import type { Batch } from './batches.js';
import type { Crowd } from './crowd.js';
import type { Differences } from './differences.js';
import { isOpen, type Step } from './plan.js';
import { type Neighbour, patternOf, servedBy, shows, Traits } from './traits.js';

/** The merges, edges and atoms that give the members of the batches the sorts of a solution. None if none is open. */
export function stepsTowards(
  state: State,
  differences: Differences,
  shares: readonly Share[],
  { node, atLeasts }: Crowd,
  batches: readonly Batch[],
): Step[] {
  const steps: Step[] = [];
  const waiting = batches.map(({ members }) => members.toReversed());
  const firstSeats = new Map<Neighbour[], Neighbour>();
  for (const { sort, count } of shares) {
    const wanted = [...new Set(servedBy(sort, atLeasts).flatMap(patternOf))];
    const queues = waiting.filter((_, at) => sort.has(Traits.ofBatch(at)));
    for (let made = 0; made < count; made++) {
      const seated = takeOneOfEach(differences, queues);
      if (seated.size === 0) break;
      const members = [...seated.values()];
      const [first, ...others] = members;
      for (const queue of seated.keys()) if (!firstSeats.has(queue)) firstSeats.set(queue, first);
      for (const other of others) steps.push([other.node, first.node, Kind.Equal]);
      for (const trait of wanted.filter((each) => !members.some((member) => shows(state, member, [each])))) {
        const operand = Traits.operand(trait);
        steps.push(Traits.isRole(trait) ? [node, operand, first.node] : [first.node, operand, Kind.Positive]);
      }
    }
  }
  // A batch whose members need not differ may have fewer seats than members.
  for (const [queue, host] of firstSeats)
    for (const rest of queue)
      if (!differences.between(rest.node, host.node)) steps.push([rest.node, host.node, Kind.Equal]);
  return steps.some((step) => isOpen(state, step)) ? steps : anyMerge(differences, shares, batches);
}

/** Takes from the queues, as far as it can, members that may be the same element. */
function takeOneOfEach(differences: Differences, queues: readonly Neighbour[][]): Map<Neighbour[], Neighbour> {
  const taken = new Map<Neighbour[], Neighbour>();
  for (const queue of queues) {
    const others = [...taken.values()];
    const at = queue.findLastIndex((next) => others.every((other) => !differences.between(other.node, next.node)));
    if (at >= 0) taken.set(queue, queue.splice(at, 1)[0]);
  }
  return taken;
}

/** One merge between two batches that the solution joins, for when the members that were picked do not go together. */
function anyMerge(differences: Differences, shares: readonly Share[], batches: readonly Batch[]): Step[] {
  for (const { sort } of shares) {
    const [first, ...rest] = batches.filter((_, at) => sort.has(Traits.ofBatch(at)));
    const others = rest.flatMap(({ members }) => members);
    for (const { node } of first?.members ?? []) {
      const other = others.find((each) => !differences.between(node, each.node));
      if (other) return [[other.node, node, Kind.Equal]];
    }
  }
  return [];
}
