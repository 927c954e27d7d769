import type { Pace } from '../../base/pace.js';
import { ValueSet } from '../../datatypes/value-set.js';
import { type Atom, BOTTOM, type ClauseSet, TOP } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import { type AtomSet, AtomSets } from './atom-sets.js';
import { Context } from './context.js';
import { type Link, NO_ITEMS } from './outline.js';
import { settle } from './settling.js';
import { Witnesses } from './witnesses.js';
import { Workspace } from './workspace.js';

/**
 * Consequence-based reasoning for the Horn part of an ontology: one context for each core that is asked about, and
 * one for each witness that those need. A core without `TOP` is that of a data value.
 */
export class Contexts {
  readonly sets = new AtomSets();
  readonly clauses: ClauseSet;
  private readonly byCore: (Context | undefined)[] = [];
  private readonly label: Workspace;
  private readonly witnesses: Witnesses;
  private readonly stack: Context[] = [];
  /** Those made since the stack was last empty. */
  private unfinished: Context[] = [];
  private current: Context | undefined;
  /** How many contexts there are. */
  size = 0;

  constructor(clauses: ClauseSet) {
    this.clauses = clauses;
    this.label = new Workspace(clauses);
    this.witnesses = new Witnesses(clauses, this.label, (core) => this.consult(core));
  }

  /** The context of a core. Unless it is `done`, call `drain` before reading it. */
  of(core: AtomSet): Context {
    let context = this.find(core);
    if (!context) {
      context = new Context(this.sets.atoms(core));
      context.closure = core;
      this.register(core, context);
      this.unfinished.push(context);
      this.size++;
      this.enqueue(context);
    }
    return context;
  }

  find(core: AtomSet): Context | undefined {
    return core < this.byCore.length ? this.byCore[core] : undefined;
  }

  /** The finished context of an element with these atoms. */
  async saturate(atoms: readonly Atom[], pace: Pace): Promise<Context> {
    const context = this.of(this.sets.of([TOP, ...atoms]));
    while (!this.drain(pace)) await pace.breathe();
    return context;
  }

  /** Works on the unfinished contexts, and tells whether all are done. If not, it is time to breathe. */
  drain(pace: Pace): boolean {
    const { stack } = this;
    while (stack.length > 0) {
      if (pace.due(32)) return false;
      const context = stack.pop() as Context;
      context.queued = false;
      if (!context.clash && (!context.visited || this.isStale(context))) this.visit(context);
    }
    if (this.unfinished.length === 0) return true;
    settle(this.clauses, this.unfinished);
    for (const context of this.unfinished) {
      context.done = true;
      context.readers = NO_ITEMS as never[];
      if (!this.find(context.closure)) this.register(context.closure, context);
    }
    this.unfinished = [];
    return true;
  }

  private register(core: AtomSet, context: Context): void {
    while (this.byCore.length <= core) this.byCore.push(undefined);
    this.byCore[core] = context;
  }

  private enqueue(context: Context): void {
    if (context.queued) return;
    context.queued = true;
    this.stack.push(context);
  }

  /** The context of a witness. The one being visited is looked at again whenever it changes. */
  private consult(core: readonly Atom[]): Context {
    const reader = this.current as Context;
    const set = this.sets.of(core);
    // Queued first, the reader comes up again only after all its new witnesses.
    if (!this.find(set)) this.enqueue(reader);
    const context = this.of(set);
    if (!context.done && context.readers[context.readers.length - 1] !== reader) context.readers.push(reader);
    return context;
  }

  /** Whether a visit could show anything new. */
  private isStale(context: Context): boolean {
    if (context.sensitive) return true;
    for (const { target, roles, count } of context.links) {
      const witness = target as Context;
      if (witness.clash || count > 1) return true;
      for (const atom of witness.transfer(this.clauses, inverse(roles[0]))) if (!context.has(atom)) return true;
    }
    return false;
  }

  private visit(context: Context): void {
    const { label, witnesses } = this;
    const before = context.links;
    this.current = context;
    label.load(context.label);
    if (label.has(TOP)) {
      do {
        label.close();
        context.links = label.has(BOTTOM) || label.atLeasts.length === 0 ? NO_ITEMS : witnesses.links(context.links);
      } while (label.hasNews && !label.has(BOTTOM));
      const undecided = label.undecided();
      if (undecided.length > 0 || context.undecided.length > 0) context.undecided = undecided;
      if (label.loops.length > 0) context.loops = label.loops;
      if (label.nominals.length > 0) context.nominals = label.nominals;
      context.sensitive = context.links.length > 0 && witnesses.sensitive;
    } else {
      this.visitValue(context);
    }
    context.clash = label.has(BOTTOM);
    const hasGrown = label.members.length > context.label.length;
    if (hasGrown) {
      context.closure = this.sets.of(label.members.view());
      context.relabel(this.sets.atoms(context.closure));
    }
    if (hasGrown || !context.visited || (context.sensitive && !areAlike(before, context.links))) {
      for (const reader of context.readers) this.enqueue(reader);
    }
    context.visited = true;
  }

  /** Intersects a data value's ranges, and answers the tests that the intersection decides. */
  private visitValue(context: Context): void {
    const rules = Array.from(context.label, (atom) => this.clauses.atoms[atom]);
    let values = ValueSet.ALL;
    for (const rule of rules) {
      if (rule.values) values = values.intersect(rule.values);
      context.value ??= rule.value;
    }
    if (values.isEmpty()) this.label.add(BOTTOM);
    let unremarkable = values;
    for (const { test } of rules) {
      if (!test) continue;
      if (values.intersect(test.outside).isEmpty()) this.label.add(test.answer);
      else unremarkable = unremarkable.intersect(test.outside);
    }
    context.values = values;
    context.unremarkable = unremarkable;
  }
}

/** Whether a parent would draw the same conclusions from both lists. */
function areAlike(first: readonly Link[], second: readonly Link[]): boolean {
  const matches = (link: Link, other: Link): boolean =>
    other.target === link.target &&
    other.limits.length === link.limits.length &&
    other.roles.length === link.roles.length;
  return first.length === second.length && first.every((link) => second.some((other) => matches(link, other)));
}
