import { appendTo, groupBy } from '../../../base/multimap.js';
import { type Restriction, TOP } from '../../clauses/clause-set.js';
import { type Individual, NO_EDGE, type Target, targetLiteral } from '../../saturation/individuals.js';
import { type Fact, Flag, type Graph, Kind, List, NO_FACT, type Node, WORLD } from '../graph.js';
import { difference } from '../merging.js';
import type { State } from '../state.js';

/** From this many neighbours on, it pays to work out which of them can be merged at all. */
export const CROWD = 5;

/** Elements with the guard that have different values in one column are different. */
interface Entry {
  readonly guard: number;
  readonly value: number;
}

/** What the data says of an individual, by column. A column is a path of functional properties, and perhaps a group. */
type Row = ReadonlyMap<string, Entry>;

interface Described {
  readonly node: Node;
  readonly row: Row;
}

interface Member extends Described {
  /** Its membership of a group, if that is what tells it from the members with the same values. */
  readonly membership?: Fact;
}

/** Nodes that differ from each other in these columns, or else by a group. */
interface Family {
  readonly members: readonly Member[];
  readonly columns: readonly string[];
}

const EMPTY: Row = new Map();
const MAX_ROWS = 200_000;
/** How many functional properties a column follows, and how many sets of columns are compared. */
const [MAX_DEPTH, MAX_LAYOUTS] = [2, 8];

/** The rule A ⊑ ≤1 R, A(x), A(y), R(x, v), R(y, w), v ≉ w ⟹ x ≉ y, for many nodes at once. */
export class Differences {
  private readonly state: State;
  private readonly rows = new Map<number, Row>();
  /** The saturation's revision that the rows belong to. */
  private revision = -1;

  constructor(state: State) {
    this.state = state;
  }

  /** Puts as many of the nodes as differ by their values into a group, and likewise those of each type. */
  separate(nodes: readonly Node[]): void {
    if (nodes.length < CROWD) return;
    const { graph, known } = this.state;
    const described = nodes.map((node) => ({ node, row: this.rowOf(node) })).filter(({ row }) => row.size > 0);
    const whole = largestFamily(graph, described);
    this.group(whole);
    if (whole.members.length === described.length) return;
    const byType = groupBy(described, ({ node }) => known.saturation.typeOf(graph.individual(node)));
    if (byType.size > 1) for (const alike of byType.values()) this.group(largestFamily(graph, alike));
  }

  /** For as many of the nodes as are known to differ pairwise, the facts that show it. They may have been merged away. */
  mostThatDiffer(nodes: readonly Node[]): Map<Node, Fact[]> {
    const { graph } = this.state;
    const described = nodes.map((node) => ({ node, row: this.rowOf(node) }));
    const byValues = largestFamily(
      graph,
      described.filter(({ row }) => row.size > 0),
    );
    const stated = largestGroup(graph, described);
    const { members, columns } = stated.length < byValues.members.length ? byValues : { members: stated, columns: [] };
    return new Map(members.map((member) => [member.node, this.cite(member, columns)]));
  }

  /** The facts that show two nodes to differ, by a group or by their values, if there are any. */
  between(first: Node, second: Node): Fact[] | undefined {
    const stated = difference(this.state, first, second);
    if (stated) return stated;
    const other = this.rowOf(second);
    for (const [column, { guard, value }] of this.rowOf(first)) {
      if ((other.get(column)?.value ?? value) === value) continue;
      const reasons = [WORLD];
      for (const node of [first, second]) this.state.graph.cite(node, guard, reasons);
      return reasons;
    }
    return undefined;
  }

  /** The same for nodes with the same values, and empty for one that has none. */
  signature(node: Node): string {
    return [...this.rowOf(node)]
      .map(([column, { value }]) => `${column}=${value}`)
      .sort()
      .join();
  }

  private group({ members, columns }: Family): void {
    const { graph } = this.state;
    if (members.length < 2) return;
    const hasAll = (group: number): boolean =>
      members.every(({ node }) => graph.find(node, group, Kind.Group) !== NO_FACT);
    if (graph.list(members[0].node, List.Groups).some((fact) => hasAll(graph.operand(fact)))) return;
    const group = graph.groupCount++;
    for (const member of members) graph.derive(member.node, group, Kind.Group, 0, this.cite(member, columns));
  }

  private cite({ node, row, membership }: Member, columns: readonly string[]): Fact[] {
    const reasons = membership === undefined ? [WORLD] : [WORLD, membership];
    for (const column of columns) this.state.graph.cite(node, (row.get(column) as Entry).guard, reasons);
    return reasons;
  }

  private rowOf(node: Node): Row {
    const { graph, known } = this.state;
    if (graph.individual(node) < 0) return EMPTY;
    if (this.revision !== known.saturation.revision || this.rows.size > MAX_ROWS) this.rows.clear();
    this.revision = known.saturation.revision;
    const row = this.read(graph.individual(node), MAX_DEPTH);
    const isBound = ({ guard }: Entry): boolean => graph.has(node, guard);
    return [...row.values()].every(isBound) ? row : new Map([...row].filter(([, entry]) => isBound(entry)));
  }

  /** The individual's row, whether it has the guards or not. */
  private read(individual: Individual, depth: number): Row {
    const { clauses, known } = this.state;
    const { individuals } = known.saturation;
    const cached = this.rows.get(individual * (MAX_DEPTH + 1) + depth);
    if (cached) return cached;
    const row = new Map<string, Entry>();
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const role = individuals.role(edge);
      for (const limit of clauses.onEdge(role).atMosts) {
        if (limit.count > 1 || !this.isCounted(limit, role, individuals.target(edge))) continue;
        for (const [column, value] of this.tell(individuals.target(edge), depth - 1))
          row.set(`${limit.id} ${column}`, { guard: limit.guard, value });
      }
    }
    this.rows.set(individual * (MAX_DEPTH + 1) + depth, row.size > 0 ? row : EMPTY);
    return row;
  }

  private isCounted({ filler }: Restriction, role: number, target: Target): boolean {
    const { saturation } = this.state.known;
    if (filler === TOP) return true;
    return target < 0
      ? saturation.data.qualifies(role, targetLiteral(target), filler)
      : saturation.typeOf(target).has(filler);
  }

  /** What tells the far end of an edge from others, by column. */
  private tell(target: Target, depth: number): [string, number][] {
    const { literals, known } = this.state;
    const { saturation } = known;
    if (target < 0) {
      const literal = targetLiteral(target);
      return literals.value(literal).opaque ? [] : [['', literals.canonical(literal)]];
    }
    const found = [...saturation.individuals.groupsOf(target)].map((group): [string, number] => [`#${group}`, target]);
    for (const [column, { guard, value }] of depth > 0 ? this.read(target, depth) : EMPTY)
      if (saturation.typeOf(target).has(guard)) found.push([column, value]);
    return found;
  }
}

/** Tries the commonest sets of columns, and what they all have in common. */
function largestFamily(graph: Graph, described: readonly Described[]): Family {
  const layouts = [...groupBy(described, ({ row }) => [...row.keys()].sort().join()).values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_LAYOUTS)
    .map(([{ row }]) => [...row.keys()]);
  const shared = layouts[0]?.filter((column) => layouts.every((layout) => layout.includes(column))) ?? [];
  let largest: Family = { members: [], columns: [] };
  for (const columns of layouts.length > 1 ? [shared, ...layouts] : layouts) {
    const complete = described.filter(({ row }) => columns.every((column) => row.has(column)));
    const byValues = groupBy(complete, ({ row }) => columns.map((column) => row.get(column)?.value).join());
    const members = [...byValues.values()].flatMap((alike) => largestGroup(graph, alike));
    if (members.length > largest.members.length) largest = { members, columns };
  }
  return largest;
}

/** The most of the nodes that one group has, or else the first. Of two such groups, the older is taken. */
function largestGroup(graph: Graph, alike: readonly Described[]): readonly Member[] {
  if (alike.length < 2) return alike;
  const byGroup = new Map<number, Member[]>();
  for (const described of alike) {
    // A membership that a merge handed on would have one element count twice.
    const own = graph.list(described.node, List.Groups).filter((fact) => !graph.is(fact, Flag.Imported));
    for (const membership of own) appendTo(byGroup, graph.operand(membership), { ...described, membership });
  }
  let largest: readonly Member[] = [alike[0]];
  for (const [, members] of [...byGroup].sort(([a], [b]) => a - b))
    if (members.length > largest.length) largest = members;
  return largest;
}
