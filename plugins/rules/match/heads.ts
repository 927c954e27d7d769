import { BOTTOM } from '../../../src/reasoner/clauses/clause-set.js';
import type { Individual } from '../../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../../src/reasoner/saturation/saturation.js';
import type { Join } from './join.js';
import type { AtomPattern, NormalAtom } from './normal-form.js';
import { NO_TUPLE, Status } from './relation.js';
import type { Relations } from './relations.js';

/** Reads the head of a match against a saturation, and adds it. */
export class Heads {
  constructor(
    private readonly saturation: Saturation,
    private readonly relations: Relations,
  ) {}

  /** Whether the saturation has an atom about individuals, or the match passes a test. */
  holds(atom: NormalAtom, match: Join): boolean {
    if (atom.kind === 'call' || atom.kind === 'range') return match.passes(atom);
    const [first, second] = [match.values[atom.slots[0]], match.values[atom.slots[1]]];
    if (atom.kind !== 'tuple') return atom.kind === 'same' ? first === second : this.differ(first, second);
    const tuple = atom.relation.find(first, second);
    return tuple !== NO_TUPLE && atom.relation.status(tuple) === Status.Known;
  }

  /** Whether the saturation has the whole head. An empty one is a contradiction. */
  isMet(match: Join): boolean {
    const { head } = match.rule;
    return head.length > 0 && head.every((atom) => this.holds(atom, match));
  }

  /** Adds what the saturation lacks of the head. */
  conclude(match: Join): void {
    const { head } = match.rule;
    let isNew = head.length === 0;
    if (isNew) this.contradict(match);
    for (let at = 0; at < head.length; at++) isNew = this.add(head[at], match) || isNew;
    if (isNew) this.tell(match);
  }

  /** Tells the rule's listener of a match that is used. */
  tell({ rule, spellings }: Join): void {
    rule.source.onMatch?.(
      new Map(Array.from(rule.variables, ([variable, slot]) => [variable, this.relations.termOf(spellings[slot])])),
    );
  }

  /** Enters a tuple of the head, so that rules go on from it before the saturation does. Tells whether it is new. */
  enter({ relation, slots }: AtomPattern, match: Join, status: number): boolean {
    const [subject, object, spelling] = [match.values[slots[0]], match.values[slots[1]], match.spellings[slots[1]]];
    const generation = object < 0 ? match.generation + Number(match.rule.computed.has(slots[1])) : 0;
    if (!relation.add(subject, object, spelling, status, generation)) return false;
    // The saturation would pass the value on to these without its generation.
    if (generation > 0 && 'role' in relation.predicate)
      for (const above of this.relations.above(relation.predicate.role))
        above.add(subject, object, spelling, status, generation);
    return true;
  }

  private add(atom: NormalAtom, match: Join): boolean {
    const { saturation } = this;
    const [first, second] = [match.values[atom.slots[0]], match.spellings[atom.slots[1]]];
    if (atom.kind === 'tuple') {
      const { predicate } = atom.relation;
      if (!this.enter(atom, match, Status.Known)) return false;
      if ('atom' in predicate) saturation.addAtom(first, predicate.atom);
      else saturation.addNewEdge(first, predicate.role, second);
    } else if (this.holds(atom, match)) return false;
    else if (atom.kind === 'same') saturation.equate(first, second);
    else if (atom.kind === 'different' && first !== second) {
      saturation.individuals.separate([first, second]);
      saturation.resend(first);
      saturation.resend(second);
    } else this.contradict(match);
    return true;
  }

  /** An explanation is looked for around the individual at which a contradiction shows. */
  private contradict({ rule, values }: Join): void {
    this.saturation.addAtom(values[rule.patterns[0].slots[0]], BOTTOM);
  }

  private differ(first: Individual, second: Individual): boolean {
    return first !== second && this.saturation.individuals.shareGroup(first, second);
  }
}
