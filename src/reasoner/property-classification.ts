import type { Pace } from '../base/pace.js';
import type { Statement } from '../owl/axioms.js';
import type { ClassExpression } from '../owl/expressions.js';
import type { TermId } from '../rdf/term-id.js';
import { OWL, RDFS } from '../rdf/vocabulary.js';
import { hierarchyOf, subsumersOf } from './classification.js';
import type { Atom, ClauseSet } from './clauses/clause-set.js';
import { inverse, type Role } from './clauses/roles.js';
import { ClassTests } from './gap/class-tests.js';
import type { Surveyor } from './gap/survey.js';
import type { Hierarchy, PropertyHierarchies } from './results.js';
import type { Outline } from './saturation/outline.js';

/** Tells, for each expression, whether it can have an instance once the statements are added to the ontology. */
export type SatisfiabilityCheck = (
  statements: readonly Statement[],
  expressions: readonly ClassExpression[],
) => Promise<boolean[]>;

const STAGE = 'classifying properties';

/** R ⊑ S exactly if ∃R.M ⊑ ∃S.M for a fresh M, so properties are classified as those classes. */
function asClasses(
  clauses: ClauseSet,
  roles: ReadonlyMap<TermId, Role>,
): { marker: Atom; atoms: Map<TermId, Atom>; tests: ClassTests } {
  const marker = clauses.fresh();
  const atoms = new Map<TermId, Atom>();
  const tests = [...roles].map(([name, role]) => {
    const [source, reached] = [clauses.fresh(), clauses.fresh()];
    clauses.addAtLeast(source, 1, role, marker);
    clauses.addUniversal(marker, inverse(role), reached);
    atoms.set(name, source);
    return { name, sufficient: reached, necessary: reached, complement: undefined };
  });
  return { marker, atoms, tests: new ClassTests(tests) };
}

/** The property hierarchies of a consistent ontology. */
export async function classifyProperties(
  surveyor: Surveyor,
  check: SatisfiabilityCheck,
  pace: Pace,
): Promise<PropertyHierarchies> {
  return {
    object: await classifyObjectProperties(surveyor, check, pace),
    data: await classifyDataProperties(surveyor, check, pace),
  };
}

async function classifyObjectProperties(
  surveyor: Surveyor,
  check: SatisfiabilityCheck,
  pace: Pace,
): Promise<Hierarchy> {
  const { clauses, contexts, program } = surveyor.saturation;
  const { signature, dataset } = program.ontology;
  const { marker, atoms, tests } = asClasses(
    clauses,
    new Map([...signature.objectProperties].map((name) => [name, clauses.roles.ofObjectProperty(name)])),
  );
  const hierarchy = await hierarchyOf(surveyor, atoms, tests, STAGE, pace);
  // Only a reflexive property can join all pairs, and only if two models cannot simply be put side by side.
  const mayBeUniversal = clauses.hasNominals || clauses.keys.length > 0;
  const reflexive =
    (mayBeUniversal && (await subsumersOf(surveyor, await contexts.saturate([marker], pace), tests, pace))) || [];
  const misses = reflexive.map((iri): ClassExpression => {
    const missed: ClassExpression = { type: 'Class', iri: dataset.terms.helper() };
    const somewhere: ClassExpression = {
      type: 'Some',
      property: { iri: OWL.topObjectProperty, inverse: false },
      filler: missed,
    };
    return {
      type: 'And',
      operands: [
        somewhere,
        { type: 'All', property: { iri, inverse: false }, filler: { type: 'Not', operand: missed } },
      ],
    };
  });
  const canMiss = await check([], misses);
  return { ...hierarchy, universal: new Set(reflexive.filter((_, at) => !canMiss[at])) };
}

async function classifyDataProperties(surveyor: Surveyor, check: SatisfiabilityCheck, pace: Pace): Promise<Hierarchy> {
  const { clauses, program } = surveyor.saturation;
  const { signature, dataset } = program.ontology;
  const roles = new Map([...signature.dataProperties].map((name) => [name, clauses.roles.ofDataProperty(name)]));
  const { marker, atoms, tests } = asClasses(clauses, roles);
  // A marker does not show that two data nodes must have the same value. That can only be if the marked one has few.
  const suspects = new Map<TermId, Set<TermId>>();
  const { above, empty } = await hierarchyOf(surveyor, atoms, tests, STAGE, pace, (name, root, model) => {
    const outline: Outline | undefined = !model ? root : model.state.graph.isAlive(0) ? model.outlineOf(0) : undefined;
    if (outline?.links.some((link) => link.fresh && link.target.has(marker))) return;
    const present = outline?.links.flatMap((link) => link.roles);
    const others = [...roles]
      .filter(([, role]) => !present || clauses.roles.anySub(present, role))
      .map(([other]) => other);
    suspects.set(name, new Set([...(suspects.get(name) ?? []), ...others]));
  });
  const pairs = [...suspects].flatMap(([sub, sups]) =>
    [...sups]
      .filter((sup) => sup !== sub && above.get(sub)?.includes(sup) === false)
      .map((sup) => ({ sub, sup, outside: dataset.terms.helper() })),
  );
  const hasValueOutside = await check(
    pairs.flatMap(({ sub, sup, outside }): Statement[] => [
      { type: 'SubDataPropertyOf', sub: outside, sup: sub },
      { type: 'DisjointDataProperties', properties: [outside, sup] },
    ]),
    pairs.map(({ outside }) => ({
      type: 'DataSome',
      property: outside,
      filler: { type: 'Datatype', iri: RDFS.Literal },
    })),
  );
  for (const [at, { sub, sup }] of pairs.entries()) {
    if (!hasValueOutside[at])
      above.set(
        sub,
        [...(above.get(sub) ?? []), sup].sort((a, b) => a - b),
      );
  }
  return { above, empty, universal: new Set() };
}
