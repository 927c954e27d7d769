import type { Pace } from '../../base/pace.js';
import { ValueSet } from '../../datatypes/value-set.js';
import { type Atom, BOTTOM, type ClauseSet, TOP } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { Effort, Topic } from '../effort.js';
import { type AtomSet, AtomSets } from './atom-sets.js';
import { ConceptType } from './concept-type.js';
import { InertChoices } from './inert-choices.js';
import { type Link, NO_ITEMS } from './outline.js';
import { settle } from './settling.js';
import { Witnesses } from './witnesses.js';
import { Workspace } from './workspace.js';

/**
 * Consequence-based reasoning for the Horn part of an ontology: one concept type for each core that is asked about, and
 * one for each witness that those need. A core without `TOP` is that of a data value.
 */
export class ConceptTypes {
  readonly sets = new AtomSets();
  readonly clauses: ClauseSet;
  private readonly effort: Effort;
  private readonly byCore: (ConceptType | undefined)[] = [];
  private readonly label: Workspace;
  private readonly witnesses: Witnesses;
  private readonly choices: InertChoices;
  private readonly stack: ConceptType[] = [];
  /** Those made since the stack was last empty. */
  private unfinished: ConceptType[] = [];
  private current: ConceptType | undefined;
  /** How many concept types there are. */
  size = 0;

  constructor(clauses: ClauseSet, effort: Effort) {
    this.effort = effort;
    this.clauses = clauses;
    this.label = new Workspace(clauses);
    this.choices = new InertChoices(clauses);
    this.witnesses = new Witnesses(clauses, this.sets, this.label, (core) => this.consult(core));
  }

  /** The concept type of a core. Unless it is `done`, call `drain` before reading it. */
  of(core: AtomSet): ConceptType {
    let conceptType = this.find(core);
    if (!conceptType) {
      conceptType = new ConceptType(this.sets.atoms(core));
      conceptType.closure = core;
      this.register(core, conceptType);
      this.unfinished.push(conceptType);
      this.size++;
      this.enqueue(conceptType);
    }
    return conceptType;
  }

  find(core: AtomSet): ConceptType | undefined {
    return core < this.byCore.length ? this.byCore[core] : undefined;
  }

  /** The finished concept type of an element with these atoms. */
  async saturate(atoms: readonly Atom[], pace: Pace, topic?: Topic): Promise<ConceptType> {
    const conceptType = this.of(this.sets.of([TOP, ...atoms]));
    while (!this.drain(pace)) await this.pause(topic, pace);
    return conceptType;
  }

  /** Breathes, and charges the time to the restrictions whose witnesses are being worked out. */
  async pause(topic: Topic | undefined, pace: Pace): Promise<void> {
    const { effort, stack } = this;
    if (stack.length === 0) return pace.breathe();
    const links = stack.slice(-8).flatMap(({ links }) => links.filter(({ target }) => !(target as ConceptType).done));
    effort.charge(links.flatMap(({ serves }) => serves.map(({ source }) => source)));
    effort.topic = topic;
    await pace.breatheAt(effort);
  }

  /** Works on the unfinished concept types, and tells whether all are done. If not, it is time to breathe. */
  drain(pace: Pace): boolean {
    const { stack } = this;
    while (stack.length > 0) {
      if (pace.due(32)) return false;
      const conceptType = stack.pop() as ConceptType;
      conceptType.queued = false;
      if (!conceptType.clash && (!conceptType.visited || this.isStale(conceptType))) this.visit(conceptType);
    }
    if (this.unfinished.length === 0) return true;
    settle(this.clauses, this.choices, this.unfinished);
    for (const conceptType of this.unfinished) {
      conceptType.done = true;
      conceptType.readers = NO_ITEMS as never[];
      if (!this.find(conceptType.closure)) this.register(conceptType.closure, conceptType);
    }
    this.unfinished = [];
    return true;
  }

  private register(core: AtomSet, conceptType: ConceptType): void {
    while (this.byCore.length <= core) this.byCore.push(undefined);
    this.byCore[core] = conceptType;
  }

  private enqueue(conceptType: ConceptType): void {
    if (conceptType.queued) return;
    conceptType.queued = true;
    this.stack.push(conceptType);
  }

  /** The concept type of a witness. The one being visited is looked at again whenever it changes. */
  private consult(core: AtomSet): ConceptType {
    const reader = this.current as ConceptType;
    // Queued first, the reader comes up again only after all its new witnesses.
    if (!this.find(core)) this.enqueue(reader);
    const conceptType = this.of(core);
    if (!conceptType.done && conceptType.readers[conceptType.readers.length - 1] !== reader)
      conceptType.readers.push(reader);
    return conceptType;
  }

  /** Whether a visit could show anything new. */
  private isStale(conceptType: ConceptType): boolean {
    if (conceptType.sensitive || conceptType.provisional) return true;
    for (const { target, roles, count } of conceptType.links) {
      const witness = target as ConceptType;
      if (witness.clash || count > 1) return true;
      for (const atom of witness.transfer(this.clauses, inverse(roles[0]))) if (!conceptType.has(atom)) return true;
    }
    return false;
  }

  private visit(conceptType: ConceptType): void {
    const { label, witnesses } = this;
    const before = conceptType.links;
    this.current = conceptType;
    label.load(conceptType.label);
    if (label.has(TOP)) {
      this.closeWithWitnesses(conceptType);
      const undecided = label.undecided();
      if (undecided.length > 0 || conceptType.undecided.length > 0) conceptType.undecided = undecided;
      if (label.loops.length > 0) conceptType.loops = label.loops;
      if (label.nominals.length > 0) conceptType.nominals = label.nominals;
      conceptType.sensitive = conceptType.links.length > 0 && witnesses.sensitive;
    } else {
      this.visitValue(conceptType);
    }
    conceptType.clash = label.has(BOTTOM);
    const hasGrown = label.members.length > conceptType.label.length;
    if (hasGrown) {
      conceptType.closure = this.sets.of(label.members.view());
      conceptType.relabel(this.sets.atoms(conceptType.closure));
    }
    if (hasGrown || !conceptType.visited || (conceptType.sensitive && !areAlike(before, conceptType.links))) {
      for (const reader of conceptType.readers) this.enqueue(reader);
    }
    conceptType.visited = true;
  }

  /** Closes the workspace, in turn with the element's links. Plain witnesses serve until they have no more to say. */
  private closeWithWitnesses(conceptType: ConceptType): void {
    const { label, witnesses } = this;
    for (let staysPlain = !conceptType.visited || conceptType.provisional; ; ) {
      label.close();
      const hasLinks = !label.has(BOTTOM) && label.atLeasts.length > 0;
      conceptType.links = hasLinks ? witnesses.links(conceptType.links, staysPlain) : NO_ITEMS;
      conceptType.provisional = hasLinks && witnesses.isProvisional;
      if (label.has(BOTTOM)) return;
      if (label.hasNews) continue;
      // A witness that is yet to be visited brings its readers up again.
      if (!conceptType.provisional || witnesses.isEarly) return;
      staysPlain = false;
    }
  }

  /** Intersects a data value's ranges, and answers the tests that the intersection decides. */
  private visitValue(conceptType: ConceptType): void {
    const rules = Array.from(conceptType.label, (atom) => this.clauses.atoms[atom]);
    let values = ValueSet.ALL;
    for (const rule of rules) {
      if (rule.values) values = values.intersect(rule.values);
      conceptType.value ??= rule.value;
    }
    if (values.isEmpty()) this.label.add(BOTTOM);
    let unremarkable = values;
    for (const { test } of rules) {
      if (!test) continue;
      if (values.intersect(test.outside).isEmpty()) this.label.add(test.answer);
      else unremarkable = unremarkable.intersect(test.outside);
    }
    conceptType.values = values;
    conceptType.unremarkable = unremarkable;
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
