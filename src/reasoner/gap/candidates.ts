import type { Atom } from '../clauses/clause-set.js';
import { Kind } from '../tableau/graph.js';
import type { Model } from '../tableau/model.js';
import type { Claim, Question } from '../tableau/tableau.js';

/** Something that one model has and that the saturation does not show. It is entailed unless its wish can come true. */
export interface Candidate {
  readonly wish: Claim;
  /** A marker that gives the wish its meaning, and that constrains nothing. */
  readonly given?: Claim;
  /** An atom whose absence refutes the candidate too. */
  readonly necessary?: Atom;
}

/** Finds a model, given that there is one. */
export type Solver = (question: Pick<Question, 'givens' | 'wishes'>) => Promise<Model>;

export function isEntailedBy(model: Model, { wish }: Candidate): boolean {
  return model.isCertain(wish.subject, wish.atom, wish.kind === Kind.Positive ? Kind.Negative : Kind.Positive);
}

function isRefutedBy(model: Model, { wish, necessary }: Candidate): boolean {
  if (necessary !== undefined && !model.has(wish.subject, necessary)) return true;
  return model.has(wish.subject, wish.atom) === (wish.kind === Kind.Positive);
}

/**
 * The candidates that are entailed. Each model is asked to grant all remaining wishes at once. It always settles
 * the first, which is tried before any other choice, and usually most of the others.
 */
export async function entailedAmong<Item extends Candidate>(
  candidates: readonly Item[],
  solve: Solver,
): Promise<Item[]> {
  const entailed: Item[] = [];
  for (let open = candidates; open.length > 0; ) {
    const model = await solve({
      givens: open.flatMap(({ given }) => given ?? []),
      wishes: open.map(({ wish }) => wish),
    });
    const undecided: Item[] = [];
    for (const candidate of open) {
      if (!model.reaches(candidate.wish.subject)) undecided.push(candidate);
      else if (isEntailedBy(model, candidate)) entailed.push(candidate);
      else if (!isRefutedBy(model, candidate)) undecided.push(candidate);
    }
    open = undecided;
  }
  return entailed;
}
