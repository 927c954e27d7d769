import { IntList } from '../../base/int-list.js';
import type { TermId } from '../../rdf/term-id.js';

/** Up to this many terms are searched one by one, which spares a bit for each term of the dictionary. */
const FEW = 8;

/** Terms in the order in which they were added. */
export class TermSet {
  /** Whether it stands also for constants that the dictionary lacks. */
  hasUnknown = false;
  private readonly list = new IntList();
  private bits: Uint8Array | undefined;

  constructor(private readonly termCount: number) {}

  get size(): number {
    return this.list.length;
  }

  /** Do not hold it across an `add`. */
  get terms(): ArrayLike<TermId> & Iterable<TermId> {
    return this.list.view() as unknown as TermId[];
  }

  has(term: TermId): boolean {
    const { bits, list } = this;
    if (bits) return (bits[term >> 3] & (1 << (term & 7))) !== 0;
    for (let at = 0; at < list.length; at++) if (list.items[at] === term) return true;
    return false;
  }

  /** Whether it is new. A term that is newer than the set is in no statement that matters, and counts as unknown. */
  add(term: TermId): boolean {
    if (term >= this.termCount) this.hasUnknown = true;
    if (term >= this.termCount || this.has(term)) return false;
    this.list.push(term);
    if (this.bits) this.bits[term >> 3] |= 1 << (term & 7);
    else if (this.size > FEW) {
      this.bits = new Uint8Array((this.termCount >> 3) + 1);
      for (const each of this.terms) this.bits[each >> 3] |= 1 << (each & 7);
    }
    return true;
  }

  /** The terms that another set has too. It is one of the two if that has no others. */
  and(other: TermSet | undefined): TermSet {
    if (!other || other === this) return this;
    const [few, many] = other.size < this.size ? [other, this] : [this, other];
    const both = new TermSet(this.termCount);
    for (const term of few.terms) if (many.has(term)) both.add(term);
    both.hasUnknown = few.hasUnknown && many.hasUnknown;
    return both.size === few.size && both.hasUnknown === few.hasUnknown ? few : both;
  }
}

/** For some variables, the values with which a solution can still make a difference. Any other may have any value. */
export type TermDomains = ReadonlyMap<string, TermSet>;

export function restricted(domains: TermDomains, names: ReadonlySet<string>): Map<string, TermSet> {
  return new Map([...domains].filter(([name]) => names.has(name)));
}

/** Narrows `domains` to what `others` allows too. */
export function narrow(domains: Map<string, TermSet>, others: TermDomains): void {
  for (const [name, terms] of others) domains.set(name, terms.and(domains.get(name)));
}
