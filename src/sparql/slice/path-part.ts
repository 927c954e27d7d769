import type * as RDF from '@rdfjs/types';
import { IntList } from '../../base/int-list.js';
import { PairMap } from '../../base/pair-map.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import type { Wanted } from '../../statements/snapshot.js';
import { isTerm, type Path } from '../syntax/tree.js';
import { isNullable, nodesOf } from '../syntax/walk.js';
import type { QueryPart, Slicing } from './slicing.js';
import type { TermDomains, TermSet } from './term-set.js';
import type { PatternSlot } from './triple-part.js';

/** How many statements a walk is taken to meet for each term that it starts from. */
const FAN_OUT = 10;

type Step = RDF.Term | Path;

/** Follows a path from many terms at once, and notes each statement on the way. */
class Walk {
  readonly entries = new IntList();
  /** For each part of the path, the terms from which it was followed. */
  private readonly followed = new Map<Step, TermSet>();

  constructor(
    private readonly graph: Wanted,
    private readonly slicing: Slicing,
  ) {}

  /** Where a step leads from some terms, as far as it was not taken from them before. */
  async from(terms: readonly TermId[], step: Step, isForward: boolean): Promise<readonly TermId[]> {
    const followed = this.followed.get(step) ?? this.slicing.newSet();
    this.followed.set(step, followed);
    const starts = terms.filter((term) => followed.add(term));
    if (starts.length === 0) return starts;
    if (isTerm(step)) return this.along(starts, step, isForward);
    const { pathType, items } = step;
    if (pathType === '^') return this.from(starts, items[0], !isForward);
    const reached: (readonly TermId[])[] = pathType === '*' || pathType === '?' ? [starts] : [];
    if (pathType === '!') {
      if (items.some(isTerm)) reached.push(await this.along(starts, undefined, isForward));
      if (!items.every(isTerm)) reached.push(await this.along(starts, undefined, !isForward));
    } else if (pathType === '/') {
      let ends: readonly TermId[] = starts;
      for (const item of isForward ? items : items.toReversed()) ends = await this.from(ends, item, isForward);
      reached.push(ends);
    } else if (pathType === '|' || pathType === '?') {
      for (const item of items) reached.push(await this.from(starts, item, isForward));
    } else {
      for (let ends: readonly TermId[] = starts; ends.length > 0; reached.push(ends))
        ends = await this.from(ends, items[0], isForward);
    }
    return reached.flat();
  }

  /** Takes every statement with a predicate. Without one, all. */
  async everyLink(predicate: RDF.Term | undefined): Promise<void> {
    const { view } = this.slicing.input;
    const id = predicate && view.terms.find(predicate);
    if (predicate && id === undefined) return;
    await this.slicing.spend(view.estimate(undefined, id, undefined, this.graph));
    view.some(undefined, id, undefined, this.graph, (entry) => {
      this.entries.push(entry);
      return false;
    });
  }

  /** A path of length zero joins a term to itself in each graph that has it, so one statement must show that. */
  async witnesses(terms: Iterable<Wanted>): Promise<void> {
    const { graph, entries, slicing } = this;
    const { view } = slicing.input;
    const shown = new PairMap();
    for (const term of terms) {
      if (term === undefined) slicing.afford(view.estimate(undefined, undefined, undefined, graph));
      for (const position of [0, 2]) {
        view.some(position === 0 ? term : undefined, undefined, position === 2 ? term : undefined, graph, (entry) => {
          if (shown.add(view.term(entry, position), graph ?? view.term(entry, 3))) entries.push(entry);
          return term !== undefined && graph !== undefined;
        });
      }
      await slicing.spend(1);
    }
  }

  private async along(
    starts: readonly TermId[],
    predicate: RDF.Term | undefined,
    isForward: boolean,
  ): Promise<TermId[]> {
    const { graph, entries, slicing } = this;
    const { view, pace } = slicing.input;
    const { spellings } = slicing;
    const id = predicate && view.terms.find(predicate);
    const ends: TermId[] = [];
    if (predicate && id === undefined) return ends;
    if (!isForward && starts.some((term) => spellings.mayVary(term))) await spellings.learn(pace);
    const visit = (entry: number): boolean => {
      entries.push(entry);
      ends.push(view.term(entry, isForward ? 2 : 0));
      return false;
    };
    for (const start of starts) {
      if (isForward) view.some(start, id, undefined, graph, visit);
      else for (const object of spellings.all(start)) view.some(undefined, id, object, graph, visit);
      slicing.afford(ends.length);
      if (pace.due(4)) await pace.breathe();
    }
    await slicing.spend(ends.length);
    return ends;
  }
}

/** A repeated path, or a negated set of properties, and the statements on its ways. */
export class PathPart implements QueryPart {
  readonly variables: readonly string[];
  private entries = new IntList();

  constructor(
    private readonly path: Path,
    private readonly ends: readonly [PatternSlot, PatternSlot],
    private readonly graph: PatternSlot,
    private readonly slicing: Slicing,
  ) {
    this.variables = ends.flatMap(({ variable }) => variable ?? []);
  }

  cost(domains: TermDomains): number {
    const sizes = this.ends.map((end) => valuesOf(end, domains)?.length ?? Infinity);
    return Math.min(FAN_OUT * Math.min(...sizes), this.slicing.input.view.size + 1);
  }

  async narrow(domains: TermDomains): Promise<TermDomains | undefined> {
    const { path, ends, slicing } = this;
    const [subjects, objects] = ends.map((end) => valuesOf(end, domains));
    const isForward = subjects !== undefined && subjects.length <= (objects?.length ?? Infinity);
    const starts = isForward ? subjects : objects;
    const walk = new Walk(this.graph.constants?.[0], slicing);
    const found = new Map<string, TermSet>();
    if (starts) {
      const reached = slicing.newSet();
      for (const term of await walk.from(Array.from(starts), path, isForward)) reached.add(term);
      const { variable } = ends[isForward ? 1 : 0];
      if (variable !== undefined) found.set(variable, await slicing.withSpellings(reached));
    } else {
      const steps = nodesOf(path, ({ pathType }) => pathType !== '!');
      const isAny = steps.some(({ pathType }) => pathType === '!');
      for (const predicate of isAny ? [undefined] : steps.filter(({ termType }) => termType))
        await walk.everyLink(predicate);
    }
    if (isNullable(path)) await walk.witnesses(starts ? Array.from(starts) : [undefined]);
    this.entries = walk.entries;
    return walk.entries.length > 0 ? found : undefined;
  }

  async collect(): Promise<void> {
    this.slicing.take(this.entries, this.graph.constants?.[0] !== DEFAULT_GRAPH);
  }
}

function valuesOf({ constants, variable }: PatternSlot, domains: TermDomains): ArrayLike<TermId> | undefined {
  return variable === undefined ? constants : domains.get(variable)?.terms;
}
