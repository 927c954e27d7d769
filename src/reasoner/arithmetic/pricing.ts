import { appendTo } from '../../base/multimap.js';
import type { Pace } from '../../base/pace.js';
import { type Pattern, type Trait, traitOf, type Work } from './problem.js';

/** A sort that matches the pattern earns the price. Without a price, no sort may match it. */
export interface Offer {
  readonly pattern: Pattern;
  readonly price: bigint | undefined;
}

export interface Priced {
  readonly traits: readonly Trait[];
  readonly price: bigint;
}

/** The sort that earns most, or nothing if there is no sort. There are too many to list, so they are searched. */
export function* dearestSort(offers: readonly Offer[], pace: Pace, assumed: Pattern = []): Work<Priced | undefined> {
  if (pace.due(offers.length)) yield;
  const traits: Trait[] = [];
  let price = 0n;
  let open = offers;
  let settled = new Set(assumed);
  do {
    for (const literal of settled) {
      if (settled.has(~literal)) return undefined;
      if (literal >= 0) traits.push(literal);
    }
    open = remaining(open, settled);
    for (const offer of open) {
      if (offer.pattern.length > 0) continue;
      if (offer.price === undefined) return undefined;
      price += offer.price;
    }
    open = open.filter(({ pattern }) => pattern.length > 0);
    settled = obviousLiterals(open);
  } while (settled.size > 0);
  for (const part of independentParts(open)) {
    const trait = busiestTrait(part);
    const without = yield* dearestSort(part, pace, [~trait]);
    const isBeaten = without !== undefined && without.price >= mostToEarn(remaining(part, new Set([trait])));
    const within = isBeaten ? undefined : yield* dearestSort(part, pace, [trait]);
    const best = within && (!without || within.price > without.price) ? within : without;
    if (!best) return undefined;
    traits.push(...best.traits);
    price += best.price;
  }
  return { traits, price };
}

/** What is left of the offers once these literals hold. */
function remaining(offers: readonly Offer[], settled: ReadonlySet<number>): Offer[] {
  const left: Offer[] = [];
  for (const offer of offers) {
    const { pattern, price } = offer;
    if (pattern.some((literal) => settled.has(~literal))) continue;
    const isTouched = pattern.some((literal) => settled.has(literal));
    left.push(isTouched ? { pattern: pattern.filter((literal) => !settled.has(literal)), price } : offer);
  }
  return left;
}

/** The literals that are forced, or else those that can do no harm. */
function obviousLiterals(offers: readonly Offer[]): Set<number> {
  const obvious = new Set<number>();
  const harmful = new Set<number>();
  for (const { pattern, price } of offers) {
    if (price === undefined && pattern.length === 1) obvious.add(~pattern[0]);
    for (const literal of pattern) harmful.add(price !== undefined && price > 0n ? ~literal : literal);
  }
  if (obvious.size === 0) for (const literal of harmful) if (!harmful.has(~literal)) obvious.add(~literal);
  return obvious;
}

function mostToEarn(offers: readonly Offer[]): bigint {
  let most = 0n;
  for (const { pattern, price = 0n } of offers) if (price > 0n || pattern.length === 0) most += price;
  return most;
}

function byTrait(offers: readonly Offer[]): Map<Trait, Offer[]> {
  const index = new Map<Trait, Offer[]>();
  for (const offer of offers) for (const literal of offer.pattern) appendTo(index, traitOf(literal), offer);
  return index;
}

/** Of the traits in most offers, the one in the middle, which cuts a chain of them in half. */
function busiestTrait(offers: readonly Offer[]): Trait {
  const index = [...byTrait(offers)];
  const most = Math.max(...index.map(([, own]) => own.length));
  const busiest = index.flatMap(([trait, own]) => (own.length === most ? trait : [])).sort((a, b) => a - b);
  return busiest[busiest.length >> 1];
}

/** Splits the offers into parts that share no trait. */
function* independentParts(offers: readonly Offer[]): Iterable<Offer[]> {
  const unseen = byTrait(offers);
  for (const [first] of unseen.values()) {
    const part = new Set([first]);
    for (const { pattern } of part) {
      for (const literal of pattern) {
        for (const offer of unseen.get(traitOf(literal)) ?? []) part.add(offer);
        unseen.delete(traitOf(literal));
      }
    }
    yield [...part];
  }
}
