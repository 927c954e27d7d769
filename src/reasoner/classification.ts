import type { Pace } from '../base/pace.js';
import type { TermId } from '../rdf/term-id.js';
import { OWL } from '../rdf/vocabulary.js';
import { type Atom, TOP } from './clauses/clause-set.js';
import type { Handover } from './decomposition/handover.js';
import type { Topic } from './effort.js';
import { entailedAmong, isEntailedBy } from './gap/candidates.js';
import type { ClassTests } from './gap/class-tests.js';
import type { Surveyor } from './gap/survey.js';
import type { Hierarchy, Subsumers } from './results.js';
import type { ConceptType } from './saturation/concept-type.js';
import { type Model, ROOT } from './tableau/model.js';

const STAGES = { class: 'classifying', property: 'classifying properties' } as const;

/**
 * The names among `tests` that hold of every element of the concept type, or nothing if it has no element.
 * `inspect` is shown each model that the answer rests on.
 */
export async function subsumersOf(
  surveyor: Surveyor,
  root: ConceptType,
  tests: ClassTests,
  pace: Pace,
  topic?: Topic,
  inspect?: (model: Model) => void,
): Promise<TermId[] | undefined> {
  if (root.clash) return undefined;
  const names = tests.namesIn(root);
  if ((inspect ? root.settled : surveyor.isSettled(root)) && !tests.hasDoubts(root)) return names;
  const first = await surveyor.solve({ root, topic }, pace);
  if (!first) return undefined;
  inspect?.(first);
  const candidates = tests.candidates(first, ROOT, root);
  const shown = candidates.filter((candidate) => isEntailedBy(first, candidate));
  const open = candidates.filter((candidate) => !isEntailedBy(first, candidate));
  const proved = await entailedAmong(open, async (question) => {
    const model = (await surveyor.solve({ ...question, root, topic }, pace)) as Model;
    inspect?.(model);
    return model;
  });
  return [...names, ...[...shown, ...proved].map(({ test }) => test.name)];
}

function enter({ above, empty }: Subsumers, name: TermId, subsumers: readonly TermId[] | undefined): void {
  if (!subsumers) {
    empty.add(name);
    return;
  }
  const others: TermId[] = [];
  let isAscending = true;
  for (let at = 0; at < subsumers.length; at++) {
    if (subsumers[at] !== name) others.push(subsumers[at]);
    isAscending &&= at === 0 || subsumers[at - 1] < subsumers[at];
  }
  above.set(name, isAscending ? others : (Array.from(new Int32Array(others).sort()) as TermId[]));
}

/** Finds what subsumes each name. `atoms` has the atom that asserts each. */
export async function hierarchyOf(
  surveyor: Surveyor,
  atoms: ReadonlyMap<TermId, Atom>,
  tests: ClassTests,
  kind: keyof typeof STAGES,
  pace: Pace,
  inspect?: (name: TermId, root: ConceptType, model?: Model) => void,
): Promise<Subsumers> {
  const findings: Subsumers = { above: new Map(), empty: new Set() };
  for (const [name, atom] of atoms) {
    const topic = { kind, name };
    pace.report(STAGES[kind], findings.above.size + findings.empty.size, atoms.size);
    const root = await surveyor.saturation.conceptTypes.saturate([atom], pace, topic);
    if (pace.due(8)) await pace.breathe();
    if (root.settled) inspect?.(name, root);
    enter(
      findings,
      name,
      await subsumersOf(surveyor, root, tests, pace, topic, inspect && ((model) => inspect(name, root, model))),
    );
  }
  return findings;
}

/** The class hierarchy of a consistent ontology. */
export async function classify(
  surveyor: Surveyor,
  tests: ClassTests,
  pace: Pace,
  handover?: Handover,
): Promise<Hierarchy> {
  const { conceptTypes, program } = surveyor.saturation;
  const { classTests, classAtoms } = program;
  const thing = await conceptTypes.saturate([], pace);
  const universal = new Set(await subsumersOf(surveyor, thing, tests, pace, { kind: 'class', name: OWL.Thing }));
  const findings: Subsumers = { above: new Map(), empty: new Set() };
  const open = new Map<TermId, ConceptType>();
  const start = performance.now();
  for (let at = 0; at < classTests.length; at++) {
    const { name } = classTests[at];
    const root = conceptTypes.of(conceptTypes.sets.of([TOP, classAtoms.get(name) as Atom]));
    while (!conceptTypes.drain(pace) || pace.due(8)) {
      pace.report(STAGES.class, at, classTests.length);
      await conceptTypes.pause({ kind: 'class', name }, pace);
    }
    if (root.clash) findings.empty.add(name);
    else if (surveyor.isSettled(root) && !tests.hasDoubts(root)) enter(findings, name, tests.namesIn(root));
    else open.set(name, root);
  }

  if (handover) handover.warmUpMilliseconds = performance.now() - start;
  const total = open.size;
  const solveHere = async (own: Pace): Promise<Subsumers> => {
    for (const [name, root] of open) {
      own.report(`${STAGES.class} by cases`, total - open.size, total);
      enter(findings, name, await subsumersOf(surveyor, root, tests, own, { kind: 'class', name }));
      open.delete(name);
    }
    return findings;
  };
  const shared =
    total > 0 && (await handover?.run('classes', solveHere, (dispatch) => dispatch.subsumers([...open.keys()]), pace));
  const { above, empty } = shared || (await solveHere(pace));
  for (const name of open.keys()) enter(findings, name, empty.has(name) ? undefined : above.get(name));
  return { above: findings.above, empty: new Set([...findings.empty].sort((a, b) => a - b)), universal };
}
