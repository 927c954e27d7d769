// A count over many statements needs none of them in Oxigraph: they are counted on the indexes, and go as a table.
import type * as RDF from '@rdfjs/types';
import { IntList } from '../../base/int-list.js';
import { PairMap } from '../../base/pair-map.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import {
  type Aggregate,
  bind,
  type Column,
  type Fresh,
  filter,
  operation,
  type Pattern,
  type Select,
  table,
  typed,
} from '../syntax/tree.js';
import { isOneSided, mentionedIn, nodesOf } from '../syntax/walk.js';
import { conjunctsOf, soleVariableOf } from './filters.js';
import { Join, sizeOf } from './joins.js';
import { GroupPart } from './parts.js';
import { type SliceInput, Slicing } from './slicing.js';
import type { TriplePart } from './triple-part.js';

/** A cell of a table costs Oxigraph about as much as this many statements. */
const STATEMENTS_PER_CELL = 1.5;
const FEW_ROWS = 100;

/** Triple patterns of plain terms. */
function isPlain(pattern: Pattern): boolean {
  const isSimple = (node: { type?: string; termType?: string }): boolean =>
    node.type !== 'path' && node.termType !== 'Quad';
  return (pattern.type === 'bgp' || pattern.type === 'graph') && nodesOf(pattern).every(isSimple);
}

/** The triple patterns with which a WHERE starts. */
interface Start {
  readonly plain: readonly Pattern[];
  /** What stands beside them, and may narrow them. */
  readonly beside: readonly Pattern[];
  /** The WHERE with something else in their place, and without the filters that they alone decide. */
  replaced(by: readonly Pattern[]): Pattern[];
}

function startOf(patterns: readonly Pattern[]): Start | undefined {
  const end = patterns.findIndex(isOneSided);
  const leading = end < 0 ? patterns : patterns.slice(0, end);
  const plain = leading.filter(isPlain);
  if (plain.length > 0) {
    const beside = [
      ...leading.filter(({ type }) => type === 'table'),
      ...patterns.filter(({ type }) => type === 'filter'),
    ];
    const bound = mentionedIn(plain);
    const rest = patterns.flatMap((each): Pattern[] => {
      if (each.type !== 'filter') return plain.includes(each) ? [] : [each];
      return conjunctsOf(each.expression).flatMap((part) =>
        bound.includes(soleVariableOf(part) ?? '') ? [] : filter(part),
      );
    });
    return { plain, beside, replaced: (by) => [...by, ...rest] };
  }
  const [first, ...rest] = patterns;
  const inner = first?.type === 'group' ? startOf(first.patterns) : undefined;
  return inner && { ...inner, replaced: (by) => [{ type: 'group', patterns: inner.replaced(by) }, ...rest] };
}

/**
 * Leaves one of the statements that are one triple to Oxigraph: in several graphs of the default one, or in several
 * spellings.
 */
async function dropRepeats(part: TriplePart, { input: { view, pace }, spellings }: Slicing): Promise<void> {
  const isMerged = !part.isNamed && view.mayRepeat;
  if (!isMerged && !spellings.areAny) return;
  const [{ items, length }, kept] = [part.entries as IntList, new IntList()];
  for (let at = 0; at < length; at++) {
    const entry = items[at];
    const objects = spellings.all(view.term(entry, 2));
    const graph = part.isNamed ? view.term(entry, 3) : DEFAULT_GRAPH;
    const isEarlier = (object: TermId): boolean =>
      view.some(view.term(entry, 0), view.term(entry, 1), object, graph, (other) => other < entry);
    if (!((isMerged || objects.length > 1) && objects.some(isEarlier))) kept.push(entry);
    if (pace.due(4)) await pace.breathe();
  }
  part.entries = kept;
}

/** For each combination of values of some variables: how many solutions have it, and how many values of some others. */
async function tally(
  join: Join,
  keys: readonly string[],
  distinct: readonly string[],
  most: number,
): Promise<number[][] | undefined> {
  const [columns, counted] = [keys, distinct].map((names) => names.map((name) => join.variables.indexOf(name)));
  const rows: number[][] = [];
  // The keys lead through a trie, in which each node has a number.
  const tries = columns.map(() => ({ nodes: new PairMap(), size: 0 }));
  const seen = counted.map(() => new PairMap());
  const isWhole = await join.every((values) => {
    let node = 0;
    for (let at = 0; at < columns.length; at++) {
      const trie = tries[at];
      const child = trie.nodes.get(node, values[columns[at]]);
      if (child < 0) trie.nodes.add(node, values[columns[at]], trie.size++);
      node = child < 0 ? trie.size - 1 : child;
    }
    rows[node] ??= [...columns.map((column) => values[column]), 0, ...counted.map(() => 0)];
    const row = rows[node];
    row[columns.length]++;
    for (let at = 0; at < counted.length; at++)
      if (seen[at].add(node, values[counted[at]])) row[columns.length + 1 + at]++;
    return rows.length <= most;
  });
  return isWhole ? rows : undefined;
}

/** Whether an aggregate gives the same however often a solution comes. */
const ignoresRepeats = ({ aggregation, distinct, args }: Aggregate): boolean =>
  args.length > 0 && (distinct || /^(min|max|sample)$/.test(aggregation));

/**
 * A query that groups or is DISTINCT, with a table in the place of its first triple patterns: the values that the rest
 * needs of them, and how often each comes. Nothing if that is no shorter, or has more than `most` rows.
 */
export async function withCounts(
  query: Select,
  input: SliceInput,
  fresh: Fresh,
  most: number,
): Promise<Select | undefined> {
  const aggregates = query.columns.flatMap(({ expression }) => (expression as Aggregate | undefined) ?? []);
  const isCount = ({ aggregation, distinct }: Aggregate): boolean => aggregation === 'count' && !distinct;
  const start = query.group || query.distinct ? startOf(query.where) : undefined;
  if (!start || !aggregates.every((each) => isCount(each) || ignoresRepeats(each))) return undefined;

  const bound = [...new Set(mentionedIn(start.plain))];
  const rest = start.replaced([]);
  const argumentOf = ({ args }: Aggregate): string => (args[0] as RDF.Variable | undefined)?.value ?? '';
  const keys = mentionedIn([query.group, query.order, query.columns.filter(({ expression }) => !expression)]);
  const isOneRowAGroup =
    nodesOf(rest, ({ type }) => type !== 'filter').every(
      ({ type }) => !type || type === 'filter' || type === 'group',
    ) && mentionedIn(rest).every((name) => keys.includes(name));
  const isTallied = (each: Aggregate): boolean =>
    each.aggregation === 'count' && bound.includes(argumentOf(each)) && (!each.distinct || isOneRowAGroup);
  const needed = [...keys, ...mentionedIn([rest, aggregates.filter((each) => !isTallied(each))])];
  const columns = bound.filter((name) => needed.includes(name));
  const distinct = [...new Set(aggregates.filter((each) => isTallied(each) && each.distinct).map(argumentOf))];

  const patterns = [...start.plain, ...start.beside];
  const slicing = new Slicing(input, patterns);
  await slicing.spellings.learn(input.pace);
  const part = await GroupPart.of(patterns, slicing);
  let rows: number[][] | undefined = [];
  if ((await part.narrow(new Map())) && (await part.applyFilters())) {
    for (const each of part.triples) await dropRepeats(each, slicing);
    const size = part.triples.reduce((sum, each) => sum + sizeOf(each), 0);
    const worthwhile = Math.max(FEW_ROWS, size / (STATEMENTS_PER_CELL * (columns.length + 1)));
    rows = await tally(new Join(part.triples, slicing), columns, distinct, Math.min(most, worthwhile));
  }
  if (!rows) return undefined;

  const counts = query.group ? [fresh(), ...distinct.map(fresh)] : [];
  const cells = rows.map((row) => [
    ...columns.map((_, at) => input.view.terms.term(row[at] as TermId)),
    ...counts.map((_, at) => typed(row[columns.length + at], 'integer')),
  ]);
  const binds: Pattern[] = [];
  const summed = (column: Column): Column => {
    const aggregate = column.expression as Aggregate | undefined;
    if (!aggregate || !(isCount(aggregate) || isTallied(aggregate))) return column;
    let count = counts[aggregate.distinct ? 1 + distinct.indexOf(argumentOf(aggregate)) : 0];
    if (aggregate.args.length > 0 && !isTallied(aggregate)) {
      const ifBound = operation('if', operation('bound', aggregate.args[0]), count, typed(0, 'integer'));
      count = fresh();
      binds.push(bind(ifBound, count));
    }
    return { ...column, expression: { type: 'aggregate', aggregation: 'sum', distinct: false, args: [count] } };
  };
  const where = start.replaced([table([...columns, ...counts.map(({ value }) => value)], cells)]);
  return { ...query, columns: query.columns.map(summed), where: [{ type: 'group', patterns: where }, ...binds] };
}
