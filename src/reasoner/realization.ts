import { appendTo } from '../base/multimap.js';
import type { Pace } from '../base/pace.js';
import { ValueSet } from '../datatypes/value-set.js';
import { chainedRoles } from './clauses/compile.js';
import { inverse, type Role } from './clauses/roles.js';
import { isEntailedBy } from './gap/candidates.js';
import type { ClassTests } from './gap/class-tests.js';
import { OpenEqualities } from './gap/open-equalities.js';
import { type Gap, type OpenFact, testGap } from './gap/open-facts.js';
import { type OpenLink, openSimpleLinks } from './gap/open-links.js';
import { openPaths } from './gap/open-paths.js';
import type { Survey, Surveyor } from './gap/survey.js';
import { type Individual, literalTarget, targetLiteral } from './saturation/individuals.js';
import type { Saturation } from './saturation/saturation.js';
import { Flag, Kind, type Node } from './tableau/graph.js';
import type { Model } from './tableau/model.js';
import type { Claim } from './tableau/tableau.js';

type Filter = (representative: Individual) => boolean;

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
