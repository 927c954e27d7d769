import type { Atom, Clause } from '../clauses/clause-set.js';

const MAX_LENGTH = 24;
const MAX_OCCURRENCES = 48;

/**
 * Clauses learned from conflicts. Each holds of every element of every model, so it prunes the search at all nodes
 * and in all later runs. An atom keeps only its most recent ones, which bounds the cost of adding it to a node.
 */
export class Lemmas {
  private readonly byBody = new Map<Atom, Clause[]>();
  private readonly byHead = new Map<Atom, Clause[]>();
  /** How often each atom took part in recent conflicts. Zero for one that never did. */
  private activities = new Float64Array(0);
  private increment = 1;

  get hasConflicts(): boolean {
    return this.activities.length > 0;
  }

  /** Makes the conflicts so far count for less than the next. */
  age(): void {
    this.increment *= 1.05;
    if (this.increment < 1e100) return;
    this.activities = this.activities.map((activity) => activity && Math.max(activity / this.increment, 1e-300));
    this.increment = 1;
  }

  /** Notes that choosing the atom, or something that implies it, has led to a clash. */
  contest(atom: Atom): void {
    const { activities } = this;
    if (atom >= activities.length) {
      this.activities = new Float64Array(2 * atom + 2);
      this.activities.set(activities);
    }
    this.activities[atom] += this.increment;
  }

  activityOf(atom: Atom): number {
    return atom < this.activities.length ? this.activities[atom] : 0;
  }

  /** Whether it pays to work out where the atom cannot hold. Most are never chosen wrongly. */
  isContested(atom: Atom): boolean {
    return this.activityOf(atom) > 0;
  }

  learn(body: readonly Atom[], head: readonly Atom[]): void {
    if (body.length + head.length > MAX_LENGTH) return;
    const lemma = { id: -1, body, head, source: undefined };
    for (const atom of body) remember(this.byBody, atom, lemma);
    for (const atom of head) remember(this.byHead, atom, lemma);
  }

  inBody(atom: Atom): readonly Clause[] | undefined {
    return this.byBody.get(atom);
  }

  inHead(atom: Atom): readonly Clause[] | undefined {
    return this.byHead.get(atom);
  }
}

function remember(index: Map<Atom, Clause[]>, atom: Atom, lemma: Clause): void {
  const lemmas = index.get(atom) ?? [];
  index.set(atom, lemmas);
  if (lemmas.push(lemma) > MAX_OCCURRENCES) lemmas.shift();
}
