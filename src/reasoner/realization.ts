import { appendTo, groupBy } from '../base/multimap.js';
import type { Pace } from '../base/pace.js';
import { ValueSet } from '../datatypes/value-set.js';
import { chainedRoles } from './clauses/compile.js';
import { inverse, type Role } from './clauses/roles.js';
import { type Candidate, entailedAmong, isEntailedBy, type Solver } from './gap/candidates.js';
import type { ClassTests } from './gap/class-tests.js';
import { OpenEqualities } from './gap/open-equalities.js';
import { type OpenLink, openSimpleLinks } from './gap/open-links.js';
import { openPaths } from './gap/open-paths.js';
import type { Survey, Surveyor } from './gap/survey.js';
import { type Individual, literalTarget, targetLiteral } from './saturation/individuals.js';
import type { Saturation } from './saturation/saturation.js';
import { Flag, Kind, type Node } from './tableau/graph.js';
import type { Model } from './tableau/model.js';
import type { Claim } from './tableau/tableau.js';

/** A fact about individuals that may follow by cases, and how to tell the saturation if it does. */
interface OpenFact extends Candidate {
  readonly store: () => void;
  /** Whether its marker can travel along paths, and so over much of the data. */
  readonly spreads?: boolean;
}

/** The open facts of a survey, and those that its run has already shown. */
interface Gap {
  readonly open: OpenFact[];
  readonly shown: (() => void)[];
  readonly equalities?: OpenEqualities;
}

type Filter = (representative: Individual) => boolean;

/** How many of the types that were just proved a run is given, since those nearby often follow from them. */
const RECENT_PROOFS = 16;
/** A component with no more individuals than this is always solved as a whole. */
const SMALL_COMPONENT = 8;
/** How many spreading markers one run carries. */
const MARKERS_PER_RUN = 64;

/**
 * Adds to the saturation every type, equality and link that only follows by cases. What the saturation has is certain,
 * and what one model lacks is refuted, so only the gap between the two is tested. Tells whether the data has a model.
 * With `asked`, only the facts about those individuals are looked for.
 */
export async function closeGap(
  surveyor: Surveyor,
  tests: ClassTests,
  pace: Pace,
  asked?: readonly Individual[],
): Promise<boolean> {
  const { saturation } = surveyor;
  if (surveyor.isSaturationComplete && !tests.hasComplements) return true;
  const close = async (
    withTests: ClassTests | undefined,
    findGap: (survey: Survey, isAsked: Filter) => Gap | Promise<Gap>,
  ): Promise<Survey | undefined> => {
    for (;;) {
      const survey = await surveyor.survey(withTests, pace);
      if (!survey) return undefined;
      const representatives = asked && new Set(asked.map((individual) => saturation.individuals.find(individual)));
      const gap = await findGap(survey, (individual) => representatives?.has(individual) ?? true);
      const entailed = await testGap(surveyor, survey, gap, pace);
      const isOutdated = surveyor.isOutdated(survey);
      for (const store of [...gap.shown, ...entailed.map((fact) => fact.store)]) store();
      await saturation.run(pace);
      if (!isOutdated) return survey;
    }
  };
  // Equalities come before links, each of which a merge would multiply.
  const first = await close(tests, ({ model }, isAsked) => typesAndEqualities(saturation, model, tests, isAsked));
  if (!first) return false;
  const { hard, lookAlikes } = first;
  if (hard.length > 0 || [...new Set(lookAlikes.values())].some(({ hasDetours }) => hasDetours))
    await close(undefined, (survey, isAsked) => links(saturation, survey, isAsked, pace));
  return true;
}

function typesAndEqualities(saturation: Saturation, model: Model, tests: ClassTests, isAsked: Filter): Gap {
  const { graph } = model.state;
  const gap: Gap = { open: [], shown: [] };
  const merged = new Map<Node, Individual[]>();
  for (const individual of model.activeIndividuals()) {
    for (const candidate of tests.candidates(model, individual, saturation.typeOf(individual))) {
      const store = (): void => saturation.addAtom(individual, candidate.test.sufficient);
      if (isEntailedBy(model, candidate)) gap.shown.push(store);
      else if (isAsked(individual)) gap.open.push({ ...candidate, store });
    }
    const node = model.nodeOf(individual);
    if (graph.isAlive(node) || graph.is(graph.death(node), Flag.Uncertain))
      appendTo(merged, graph.survivor(node), individual);
    else {
      const winner = graph.individual(graph.operand(graph.death(node)));
      gap.shown.push(() => saturation.equate(individual, winner));
    }
  }
  return { ...gap, equalities: new OpenEqualities(saturation, merged.values(), isAsked) };
}

async function links(saturation: Saturation, survey: Survey, isAsked: Filter, pace: Pace): Promise<Gap> {
  const { clauses, individuals, program } = saturation;
  const { roles, chains } = clauses;
  const { objectProperties, dataProperties } = program.ontology.signature;
  const wanted = new Set<Role>([
    ...[...objectProperties].map((name) => roles.ofObjectProperty(name)),
    ...[...dataProperties].map((name) => roles.ofDataProperty(name)),
  ]);
  const found = [
    ...openSimpleLinks(saturation, survey.model, wanted).filter(({ source }) => isAsked(source)),
    ...(await openPaths(saturation, survey, chainedRoles(program), isAsked, pace)),
  ];
  const markers = new Map<string, { given: Claim; reached: number }>();
  const counts = new Map<number, number>();
  for (const { source, target } of found)
    for (const end of [source, target]) counts.set(end, (counts.get(end) ?? 0) + 1);
  const toOpenFact = ({ source, role, target }: OpenLink): OpenFact => {
    if (target < 0) {
      // p(a, v) follows unless a can be a ∀p.¬{v}.
      const value = program.literals.value(targetLiteral(target));
      const atom = clauses.fresh();
      clauses.addUniversal(atom, role, clauses.freshRange(ValueSet.ofValues([value]).complement(), [value.key]));
      const store = (): void =>
        saturation.addEdge(individuals.find(source), role, literalTarget(program.literals.spell(value)));
      return { wish: { subject: source, atom, kind: Kind.Positive }, store };
    }
    // R(a, b) follows exactly if a : ∀R.M makes b an M, or the other way round. The end with more open links is marked.
    const isBackwards = (counts.get(target) as number) > (counts.get(source) as number);
    const [from, along, to] = isBackwards ? [target, inverse(role), source] : [source, role, target];
    let marker = markers.get(`${from} ${along}`);
    if (!marker) {
      marker = { given: { subject: from, atom: clauses.fresh(), kind: Kind.Positive }, reached: clauses.fresh() };
      clauses.addUniversal(marker.given.atom, along, marker.reached);
      markers.set(`${from} ${along}`, marker);
    }
    const store = (): void => saturation.addEdge(individuals.find(source), role, individuals.find(target));
    return {
      given: marker.given,
      wish: { subject: to, atom: marker.reached, kind: Kind.Negative },
      spreads: !chains.isSimple(role),
      store,
    };
  };
  return { open: found.map(toOpenFact), shown: [] };
}

/** The open facts that follow. Equalities come in rounds, since each model leaves fewer of them. */
async function testGap(surveyor: Surveyor, survey: Survey, { open, equalities }: Gap, pace: Pace): Promise<OpenFact[]> {
  const entailed = new Set<OpenFact>();
  for (let others = open; !surveyor.isOutdated(survey); others = []) {
    const pairs = (equalities?.candidates() ?? []).map((pair) => ({
      ...pair,
      store: (): void => surveyor.saturation.equate(pair.kept, pair.other),
    }));
    if (others.length + pairs.length === 0) break;
    for (const fact of await testAll(surveyor, survey, [...others, ...pairs], equalities, pace)) entailed.add(fact);
    for (const pair of pairs) if (entailed.has(pair)) equalities?.prove(pair);
  }
  return [...entailed];
}

/** Tests component by component. Stops early if the survey turns out to be outdated. */
async function testAll(
  surveyor: Surveyor,
  survey: Survey,
  open: readonly OpenFact[],
  equalities: OpenEqualities | undefined,
  pace: Pace,
): Promise<Set<OpenFact>> {
  const { tableau } = surveyor;
  const entailed = new Set<OpenFact>();
  const ownerOf = ({ given, wish }: OpenFact): Individual => (given ?? wish).subject;
  let refuted = 0;
  const solveInFull: Solver = async (question) => {
    const model = (await surveyor.solve({ ...question, isConservative: true }, pace)) as Model;
    equalities?.refine(model);
    return model;
  };
  for (const [component, facts] of groupBy(open, (fact) => survey.components.of(ownerOf(fact)))) {
    const byOwner = survey.components.sizeOf(component) > SMALL_COMPONENT ? groupBy(facts, ownerOf) : undefined;
    // A proof seldom needs the whole component, so each individual's facts are first tried where they lead by themselves.
    const known: Claim[] = [];
    for (const own of byOwner && byOwner.size > 1 ? byOwner.values() : []) {
      pace.report('reasoning by cases', entailed.size + refuted, open.length);
      const proved = await entailedAmong(own, async ({ givens = [], wishes }) => {
        tableau.start({ givens: [...givens, ...known.slice(-RECENT_PROOFS)], wishes, isConservative: true });
        return (await tableau.solve(pace)) as Model;
      });
      for (const fact of proved) {
        entailed.add(fact);
        if (!fact.given && fact.wish.kind === Kind.Negative) known.push({ ...fact.wish, kind: Kind.Positive });
      }
    }
    for (const batch of inBatches(facts.filter((fact) => !entailed.has(fact)))) {
      const proved = await entailedAmong(batch, (question) => {
        pace.report(
          'reasoning by cases',
          entailed.size + refuted + batch.length - (question.wishes?.length ?? 0),
          open.length,
        );
        return solveInFull(question);
      });
      for (const fact of proved) entailed.add(fact);
      refuted += batch.length - proved.length;
    }
    if (surveyor.isOutdated(survey)) break;
  }
  return entailed;
}

function inBatches(facts: readonly OpenFact[]): Iterable<OpenFact[]> {
  const markers = new Map<number | undefined, number>();
  return groupBy(facts, ({ given, spreads }) => {
    if (!spreads) return 0;
    if (!markers.has(given?.atom)) markers.set(given?.atom, markers.size);
    return Math.floor((markers.get(given?.atom) as number) / MARKERS_PER_RUN);
  }).values();
}
