import type * as RDF from '@rdfjs/types';
import { IntList } from '../../base/int-list.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import type { Wanted } from '../../statements/snapshot.js';
import type { Entry } from '../../statements/view.js';
import { isVariable } from '../syntax/tree.js';
import type { QueryPart, Seeds, Slicing } from './slicing.js';
import type { TermDomains, TermSet } from './term-set.js';

/** How many values of a domain are looked up to estimate what all would cost. */
const SAMPLES = 16;
const ANYTHING: readonly Wanted[] = [undefined];
/** A subject has few statements, so it makes the best seed. */
const SEED_POSITIONS = [0, 2, 3, 1];

/**
 * What stands at one position of a pattern: a variable, a constant in its spellings, or a triple term with a variable,
 * which is neither.
 */
export interface PatternSlot {
  readonly variable?: string;
  readonly constants?: readonly TermId[];
}

/** Without a term, it is that of the default graph. */
export async function slotOf(term: RDF.Term | undefined, slicing: Slicing): Promise<PatternSlot> {
  if (!term) return { constants: [DEFAULT_GRAPH] };
  if (isVariable(term)) return { variable: term.value };
  const set = await slicing.setOf([term]);
  return { constants: set && [...set.terms] };
}

/** One triple pattern, and the statements that it may match. */
export class TriplePart implements QueryPart {
  readonly variables: readonly string[];
  /** Absent until it is first narrowed. */
  entries: IntList | undefined;

  constructor(
    /** Subject, predicate, object and graph. */
    readonly slots: readonly PatternSlot[],
    private readonly slicing: Slicing,
  ) {
    this.variables = [...new Set(slots.flatMap(({ variable }) => variable ?? []))];
  }

  get isNamed(): boolean {
    return this.slots[3].constants?.[0] !== DEFAULT_GRAPH;
  }

  cost(domains: TermDomains): number {
    return this.entries?.length ?? this.plan(domains).cost;
  }

  async narrow(domains: TermDomains): Promise<TermDomains | undefined> {
    const { slicing, slots } = this;
    const entries = new IntList();
    if (this.entries) {
      const [fits, { items, length }] = [this.testFor(domains), this.entries];
      for (let at = 0; at < length; at++) if (fits(items[at])) entries.push(items[at]);
    } else {
      await this.find(domains, (entry) => {
        entries.push(entry);
        return false;
      });
    }
    this.entries = entries;
    if (entries.length === 0) return undefined;
    const { view, pace } = slicing.input;
    const found = new Map<string, TermSet>();
    for (const [position, { variable }] of slots.entries()) {
      if (variable === undefined || !slicing.isShared(variable)) continue;
      const set = slicing.newSet();
      for (let at = 0; at < entries.length; at++) set.add(view.term(entries.items[at], position));
      found.set(variable, position === 2 ? await slicing.withSpellings(set) : set);
      if (pace.due(entries.length)) await pace.breathe();
    }
    return found;
  }

  async collect(): Promise<void> {
    this.slicing.take(this.entries as IntList, this.isNamed);
  }

  async seeds(domains: TermDomains): Promise<Seeds | undefined> {
    const { slicing, slots } = this;
    const { view, pace } = slicing.input;
    const position = SEED_POSITIONS.find((each) => slots[each].variable !== undefined);
    if (position === undefined) return undefined;
    if (position === 2) await slicing.spellings.learn(pace);
    return {
      variable: slots[position].variable as string,
      first: async (count) => {
        const set = slicing.newSet();
        await this.find(
          domains,
          (entry) => set.add(slicing.spellings.first(view.term(entry, position))) && set.size === count,
        );
        return [...set.terms];
      },
    };
  }

  /** Whether a statement that has the constants keeps to the domains, and has one term for each variable. */
  private testFor(domains: TermDomains): (entry: Entry) => boolean {
    const { view } = this.slicing.input;
    const checks = this.slots.flatMap(({ variable }, position) => {
      if (variable === undefined) return [];
      const [domain, first] = [domains.get(variable), this.slots.findIndex((slot) => slot.variable === variable)];
      return domain || first < position ? [{ position, domain, first }] : [];
    });
    return (entry) => {
      for (let at = 0; at < checks.length; at++) {
        const { position, domain, first } = checks[at];
        const term = view.term(entry, position);
        if (first < position ? view.term(entry, first) !== term : !domain?.has(term)) return false;
      }
      return true;
    };
  }

  /** The patterns to look up for its constants. */
  private get lookUps(): Wanted[][] {
    return this.slots.reduce<Wanted[][]>(
      (patterns, { constants = ANYTHING }) =>
        patterns.flatMap((pattern) => constants.map((term) => [...pattern, term])),
      [[]],
    );
  }

  /** The cheapest way to its matches: by its constants alone, or by those and each value of one variable. */
  private plan(domains: TermDomains): { cost: number; position: number; values: ArrayLike<Wanted> } {
    const { view } = this.slicing.input;
    const { lookUps } = this;
    const estimate = (position: number, value: Wanted): number =>
      lookUps.reduce((sum, pattern) => {
        const [subject, predicate, object, graph] = position < 0 ? pattern : pattern.with(position, value);
        return sum + view.estimate(subject, predicate, object, graph);
      }, 0);
    let best = { cost: estimate(-1, undefined), position: -1, values: ANYTHING as ArrayLike<Wanted> };
    for (const [position, { variable }] of this.slots.entries()) {
      const values = variable === undefined ? undefined : domains.get(variable)?.terms;
      if (!values || values.length >= best.cost) continue;
      const step = Math.max(1, values.length / SAMPLES);
      let cost = values.length;
      for (let at = 0; at < values.length; at += step) cost += step * estimate(position, values[Math.floor(at)]);
      if (cost < best.cost) best = { cost, position, values };
    }
    return best;
  }

  /** Visits its matches within the domains, until the visitor returns true. */
  private async find(domains: TermDomains, visit: (entry: Entry) => boolean): Promise<void> {
    const { slicing } = this;
    const { view, pace } = slicing.input;
    const { cost, position, values } = this.plan(domains);
    slicing.afford(cost);
    const fits = this.testFor(domains);
    let seen = 0;
    const test = (entry: Entry): boolean => {
      seen++;
      return fits(entry) && visit(entry);
    };
    for (const pattern of this.lookUps) {
      for (let at = 0; at < values.length; at++) {
        if (position >= 0) pattern[position] = values[at];
        if (view.some(pattern[0], pattern[1], pattern[2], pattern[3], test)) return;
        if (pace.due(4)) await pace.breathe();
      }
    }
    await slicing.spend(seen);
  }
}
