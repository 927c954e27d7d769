import { groupBy } from '../../base/multimap.js';
import type { Pace } from '../../base/pace.js';
import type { Individual } from '../saturation/individuals.js';
import { Kind } from '../tableau/graph.js';
import type { Model } from '../tableau/model.js';
import type { Claim, Tableau } from '../tableau/tableau.js';
import { type Candidate, entailedAmong } from './candidates.js';
import type { OpenEqualities } from './open-equalities.js';
import type { Survey, Surveyor } from './survey.js';

/** A fact about individuals that may follow by cases, and how to tell the saturation if it does. */
export interface OpenFact extends Candidate {
  readonly store: () => void;
  /** Whether its marker can travel along paths, and so over much of the data. */
  readonly spreads?: boolean;
}

/** The open facts of a survey, and those that its run has already shown. */
export interface Gap {
  readonly open: OpenFact[];
  readonly shown: (() => void)[];
  readonly equalities?: OpenEqualities;
}

/** How many of the types that were just proved a run is given, since those nearby often follow from them. */
const RECENT_PROOFS = 16;
/** A component with no more individuals than this is always solved as a whole. */
const SMALL_COMPONENT = 8;
/** How many spreading markers one run carries. */
const MARKERS_PER_RUN = 64;

/** The open facts that follow. Equalities come in rounds, since each model leaves fewer of them. */
export async function testGap(surveyor: Surveyor, survey: Survey, gap: Gap, pace: Pace): Promise<OpenFact[]> {
  const { equalities } = gap;
  const entailed = new Set<OpenFact>();
  for (let others = gap.open; !surveyor.isOutdated(survey); others = []) {
    const pairs = (equalities?.candidates() ?? []).map((pair) => ({
      ...pair,
      store: (): void => surveyor.saturation.equate(pair.kept, pair.other),
    }));
    if (others.length + pairs.length === 0) break;
    const proved = await testAll(surveyor, survey, [...others, ...pairs], (model) => equalities?.refine(model), pace);
    for (const fact of proved) entailed.add(fact);
    for (const pair of pairs) if (entailed.has(pair)) equalities?.prove(pair);
  }
  return [...entailed];
}

/** Tests component by component, and shows each model to `inspect`. Stops early if the survey turns out to be outdated. */
async function testAll(
  surveyor: Surveyor,
  survey: Survey,
  open: readonly OpenFact[],
  inspect: (model: Model) => void,
  pace: Pace,
): Promise<Set<OpenFact>> {
  const entailed = new Set<OpenFact>();
  let done = 0;
  const report = (more: number): void => pace.report('reasoning by cases', done + Math.floor(more), open.length);
  for (const [component, facts] of groupBy(open, (fact) => survey.components.of(ownerOf(fact)))) {
    const isLarge = survey.components.sizeOf(component) > SMALL_COMPONENT;
    // A fact that was tried nearby counts as half done.
    const nearby = isLarge ? await proveNearby(surveyor.tableau, facts, (tried) => report(tried / 2), pace) : [];
    for (const fact of nearby) entailed.add(fact);
    let decided = nearby.length;
    for (const batch of inBatches(facts.filter((fact) => !entailed.has(fact)))) {
      const proved = await entailedAmong(batch, async (question) => {
        const count = decided + batch.length - (question.wishes?.length ?? 0);
        report(isLarge ? (facts.length + count) / 2 : count);
        const model = (await surveyor.solve({ ...question, isConservative: true }, pace)) as Model;
        inspect(model);
        return model;
      });
      for (const fact of proved) entailed.add(fact);
      decided += batch.length;
    }
    done += facts.length;
    if (surveyor.isOutdated(survey)) break;
  }
  return entailed;
}

/** A proof seldom needs the whole component, so each individual's facts are first tried where they lead by themselves. */
async function proveNearby(
  tableau: Tableau,
  facts: readonly OpenFact[],
  report: (tried: number) => void,
  pace: Pace,
): Promise<OpenFact[]> {
  const byOwner = groupBy(facts, ownerOf);
  const entailed: OpenFact[] = [];
  const known: Claim[] = [];
  let tried = 0;
  for (const own of byOwner.size > 1 ? byOwner.values() : []) {
    report(tried);
    tried += own.length;
    const proved = await entailedAmong(own, async ({ givens = [], wishes }) => {
      tableau.start({ givens: [...givens, ...known.slice(-RECENT_PROOFS)], wishes, isConservative: true });
      return (await tableau.solve(pace)) as Model;
    });
    for (const fact of proved) {
      entailed.push(fact);
      if (!fact.given && fact.wish.kind === Kind.Negative) known.push({ ...fact.wish, kind: Kind.Positive });
    }
  }
  return entailed;
}

function ownerOf({ given, wish }: OpenFact): Individual {
  return (given ?? wish).subject;
}

function inBatches(facts: readonly OpenFact[]): Iterable<OpenFact[]> {
  const markers = new Map<number | undefined, number>();
  return groupBy(facts, ({ given, spreads }) => {
    if (!spreads) return 0;
    if (!markers.has(given?.atom)) markers.set(given?.atom, markers.size);
    return Math.floor((markers.get(given?.atom) as number) / MARKERS_PER_RUN);
  }).values();
}
