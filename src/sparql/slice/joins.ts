import { IntList } from '../../base/int-list.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Slicing } from './slicing.js';
import type { TriplePart } from './triple-part.js';

/** A join is given up after this many steps for each statement, so that slicing takes linear time. */
const STEPS_PER_ENTRY = 16;

/** One pattern at its place in the order of a join. Variables are numbered, and come with their positions. */
interface Level {
  readonly part: TriplePart;
  readonly entries: IntList;
  /** Those that earlier patterns bind. The first is looked up, and the others are compared. */
  readonly known: readonly (readonly [position: number, variable: number])[];
  readonly fresh: readonly (readonly [position: number, variable: number])[];
  /** Chains of the entries with one value for the variable that is looked up. Each link is a place plus one. */
  readonly heads: Int32Array;
  readonly next: Int32Array;
}

/** Whether the patterns form a ring through their variables. If not, domains alone drop all that has no solution. */
export function isCyclic(parts: readonly TriplePart[]): boolean {
  let groups: Set<string>[] = [];
  for (const { variables } of parts) {
    const met = groups.filter((names) => variables.some((name) => names.has(name)));
    if (met.some((names) => variables.filter((name) => names.has(name)).length > 1)) return true;
    groups = [
      ...groups.filter((names) => !met.includes(names)),
      new Set([...variables, ...met.flatMap((names) => [...names])]),
    ];
  }
  return false;
}

/** The ways in which the statements of some narrowed triple patterns fit together. */
export class Join {
  /** The variables, in the order of `values`. */
  readonly variables: string[] = [];
  private readonly levels: Level[] = [];
  private readonly values: Int32Array;
  /** For each level, the place of its entry in the present solution. */
  private readonly places: Int32Array;
  private steps = 0;

  constructor(
    parts: readonly TriplePart[],
    private readonly slicing: Slicing,
  ) {
    const open = new Set(parts);
    while (open.size > 0) {
      // A pattern that binds nothing new only drops solutions, and one that shares nothing multiplies them.
      const rank = ({ variables }: TriplePart): number => {
        const known = variables.filter((name) => this.variables.includes(name)).length;
        return known === variables.length ? 0 : known > 0 ? 1 : 2;
      };
      const [part] = [...open].sort((a, b) => rank(a) - rank(b) || sizeOf(a) - sizeOf(b));
      open.delete(part);
      this.levels.push(this.levelOf(part));
      this.steps += STEPS_PER_ENTRY * (sizeOf(part) + 1);
    }
    this.values = new Int32Array(this.variables.length);
    this.places = new Int32Array(parts.length);
  }

  /** Visits the values of each solution, until the visitor returns false. Returns whether it came to the end. */
  async every(visit: (values: Int32Array) => boolean): Promise<boolean> {
    const { pace } = this.slicing.input;
    for (let place = 0; place < this.levels[0].entries.length; place++) {
      const before = this.steps;
      if (!this.extend(0, place, visit)) return false;
      if (pace.due(before - this.steps)) await pace.breathe();
    }
    return true;
  }

  /** Leaves each pattern only the statements that are in a solution, unless those take too long to find. */
  async prune(): Promise<void> {
    const { levels, places } = this;
    const used = levels.map(({ entries }) => new Uint8Array(entries.length));
    const isWhole = await this.every(() => {
      for (let depth = 0; depth < levels.length; depth++) used[depth][places[depth]] = 1;
      return true;
    });
    for (const [depth, { part, entries }] of isWhole ? levels.entries() : []) {
      const kept = new IntList();
      for (let place = 0; place < entries.length; place++) if (used[depth][place]) kept.push(entries.items[place]);
      part.entries = kept;
    }
  }

  private valueAt(entry: number, position: number): TermId {
    const { input, spellings } = this.slicing;
    const term = input.view.term(entry, position);
    return position === 2 && spellings.areAny ? spellings.first(term) : term;
  }

  private extend(depth: number, place: number, visit: (values: Int32Array) => boolean): boolean {
    const { levels, values } = this;
    const { entries, known, fresh } = levels[depth];
    const entry = entries.items[place];
    if (--this.steps < 0) return false;
    for (let at = 1; at < known.length; at++)
      if (this.valueAt(entry, known[at][0]) !== values[known[at][1]]) return true;
    for (let at = 0; at < fresh.length; at++) values[fresh[at][1]] = this.valueAt(entry, fresh[at][0]);
    this.places[depth] = place;
    if (depth + 1 === levels.length) return visit(values);
    const { heads, next, known: keys } = levels[depth + 1];
    for (let link = heads[keys.length > 0 ? values[keys[0][1]] : 0] ?? 0; link !== 0; link = next[link - 1]) {
      if (!this.extend(depth + 1, link - 1, visit)) return false;
    }
    return true;
  }

  private levelOf(part: TriplePart): Level {
    const { variables } = this;
    const entries = part.entries as IntList;
    const before = variables.length;
    for (const name of part.variables) if (!variables.includes(name)) variables.push(name);
    const slots = part.variables.map(
      (name) => [part.slots.findIndex(({ variable }) => variable === name), variables.indexOf(name)] as const,
    );
    const [known, fresh] = [true, false].map((is) => slots.filter(([, variable]) => variable < before === is));
    const isFirst = this.levels.length === 0;
    const heads = new Int32Array(known.length > 0 ? this.slicing.input.view.terms.size : 1);
    const next = new Int32Array(isFirst ? 0 : entries.length);
    for (let place = 0; place < next.length; place++) {
      const key = known.length > 0 ? this.valueAt(entries.items[place], known[0][0]) : 0;
      next[place] = heads[key];
      heads[key] = place + 1;
    }
    return { part, entries, known, fresh, heads, next };
  }
}

export const sizeOf = ({ entries }: TriplePart): number => entries?.length ?? 0;
