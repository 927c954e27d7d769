import type { Pace } from '../base/pace.js';
import type { TermId } from '../rdf/term-id.js';
import { type Atom, TOP } from './clauses/clause-set.js';
import { entailedAmong, isEntailedBy } from './gap/candidates.js';
import type { ClassTests } from './gap/class-tests.js';
import type { Surveyor } from './gap/survey.js';
import type { Hierarchy } from './results.js';
import type { Context } from './saturation/context.js';
import { type Model, ROOT } from './tableau/model.js';

/**
 * The names among `tests` that hold of every element of the context, or nothing if it has no element.
 * `inspect` is shown each model that the answer rests on.
 */
export async function subsumersOf(
  surveyor: Surveyor,
  root: Context,
  tests: ClassTests,
  pace: Pace,
  inspect?: (model: Model) => void,
): Promise<TermId[] | undefined> {
  if (root.clash) return undefined;
  const names = tests.namesIn(root);
  if (root.settled && !tests.hasDoubts(root)) return names;
  const first = await surveyor.solve({ root }, pace);
  if (!first) return undefined;
  inspect?.(first);
  const candidates = tests.candidates(first, ROOT, root);
  const shown = candidates.filter((candidate) => isEntailedBy(first, candidate));
  const open = candidates.filter((candidate) => !isEntailedBy(first, candidate));
  const proved = await entailedAmong(open, async (question) => {
    const model = (await surveyor.solve({ ...question, root }, pace)) as Model;
    inspect?.(model);
    return model;
  });
  return [...names, ...[...shown, ...proved].map(({ test }) => test.name)];
}

/** Finds what subsumes each name. `atoms` has the atom that asserts each. */
export async function hierarchyOf(
  surveyor: Surveyor,
  atoms: ReadonlyMap<TermId, Atom>,
  tests: ClassTests,
  stage: string,
  pace: Pace,
  inspect?: (name: TermId, root: Context, model?: Model) => void,
): Promise<{ above: Map<TermId, TermId[]>; empty: Set<TermId> }> {
  const { contexts } = surveyor.saturation;
  const above = new Map<TermId, TermId[]>();
  const empty = new Set<TermId>();
  for (const [name, atom] of atoms) {
    pace.report(stage, above.size + empty.size, atoms.size);
    const root = contexts.of(contexts.sets.of([TOP, atom]));
    while (!contexts.drain(pace) || pace.due(8)) await pace.breathe();
    if (root.settled) inspect?.(name, root);
    const names = await subsumersOf(surveyor, root, tests, pace, inspect && ((model) => inspect(name, root, model)));
    if (names)
      above.set(
        name,
        names.filter((other) => other !== name).sort((a, b) => a - b),
      );
    else empty.add(name);
  }
  return { above, empty };
}

/** The class hierarchy of a consistent ontology. */
export async function classify(surveyor: Surveyor, tests: ClassTests, pace: Pace): Promise<Hierarchy> {
  const { contexts, program } = surveyor.saturation;
  const atoms = new Map(program.classTests.map(({ name }) => [name, program.classAtoms.get(name) as Atom]));
  const universal = new Set(await subsumersOf(surveyor, await contexts.saturate([], pace), tests, pace));
  return { ...(await hierarchyOf(surveyor, atoms, tests, 'classifying', pace)), universal };
}
