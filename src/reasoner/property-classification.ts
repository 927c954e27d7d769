import type { Pace } from '../base/pace.js';
import type { Statement } from '../owl/axioms.js';
import type { ClassExpression } from '../owl/expressions.js';
import type { TermId } from '../rdf/term-id.js';
import { OWL, RDFS } from '../rdf/vocabulary.js';
import { hierarchyOf, subsumersOf } from './classification.js';
import type { Atom } from './clauses/clause-set.js';
import type { ClassTest } from './clauses/compile.js';
import { inverse, type Role } from './clauses/roles.js';
import { ClassTests } from './gap/class-tests.js';
import type { Surveyor } from './gap/survey.js';
import type { Hierarchy, PropertyHierarchies, Subsumers } from './results.js';
import { NO_EDGE } from './saturation/individuals.js';
import type { Outline } from './saturation/outline.js';
import type { Saturation } from './saturation/saturation.js';

/** Tells, for each expression, whether it can have an instance once the statements are added to the ontology. */
export type SatisfiabilityCheck = (
  statements: readonly Statement[],
  expressions: readonly ClassExpression[],
) => Promise<boolean[]>;

/**
 * For each role, whether two elements that some other edge joins can come to have an edge of it that no inclusion
 * gives: by a chain, or because merging brings another edge between them, or turns theirs round.
 */
function gainableRoles({ clauses, individuals }: Saturation): Uint8Array {
  const { roles, chains, atoms, hasNominals, hasAtMosts, keys } = clauses;
  const sources = new Set<Role>();
  const reachesData = hasNominals || keys.length > 0;
  if (reachesData || hasAtMosts) {
    for (const { atLeast, self } of atoms)
      for (const role of [atLeast?.role, self]) if (role !== undefined) sources.add(role).add(inverse(role));
    for (let role = 1; role < roles.count; role += 2) sources.add(role);
  }
  const isInData = new Uint8Array(roles.count);
  for (let individual = 0; reachesData && individual < individuals.count; individual++) {
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge))
      isInData[individuals.role(edge)] = 1;
  }
  for (const [role, isSet] of isInData.entries()) if (isSet) sources.add(role);
  for (const role of sources) for (const sup of roles.directlyAbove(role)) sources.add(sup);
  return Uint8Array.from({ length: roles.count }, (_, role) => Number(sources.has(role) || !chains.isSimple(role)));
}

/** R ⊑ S exactly if ∃R.M ⊑ ∃S.M for a fresh M, so properties are classified as those classes. */
class PropertiesAsClasses {
  readonly marker: Atom;
  readonly tests: ClassTests;
  private readonly atoms = new Map<TermId, Atom>();

  /** Only `isGainable` roles are tested for. The others are above just those that inclusions put below them. */
  constructor(
    private readonly surveyor: Surveyor,
    private readonly roles: ReadonlyMap<TermId, Role>,
    private readonly isGainable: Uint8Array,
  ) {
    const { clauses } = surveyor.saturation;
    const tests: ClassTest[] = [];
    this.marker = clauses.fresh();
    for (const [name, role] of roles) {
      const source = clauses.fresh();
      clauses.addAtLeast(source, 1, role, this.marker);
      this.atoms.set(name, source);
      if (!isGainable[role]) continue;
      const reached = clauses.fresh();
      clauses.addUniversal(this.marker, inverse(role), reached);
      tests.push({ name, sufficient: reached, necessary: reached, complement: undefined });
    }
    this.tests = new ClassTests(tests);
  }

  async classify(pace: Pace, inspect?: Parameters<typeof hierarchyOf>[5]): Promise<Subsumers> {
    const { roles } = this.surveyor.saturation.clauses;
    const findings = await hierarchyOf(this.surveyor, this.atoms, this.tests, 'property', pace, inspect);
    for (const [name, sups] of findings.above) {
      const own = this.roles.get(name) as Role;
      for (const sup of roles.above(own)) {
        const other = roles.nameOf(sup) as TermId;
        if (sup !== own && !this.isGainable[sup] && this.roles.get(other) === sup) sups.push(other);
      }
      sups.sort((a, b) => a - b);
      if (pace.due(sups.length)) await pace.breathe();
    }
    return findings;
  }
}

/** The property hierarchies of a consistent ontology. */
export async function classifyProperties(
  surveyor: Surveyor,
  check: SatisfiabilityCheck,
  pace: Pace,
): Promise<PropertyHierarchies> {
  const isGainable = gainableRoles(surveyor.saturation);
  return {
    object: await classifyObjectProperties(surveyor, isGainable, check, pace),
    data: await classifyDataProperties(surveyor, isGainable, check, pace),
  };
}

async function classifyObjectProperties(
  surveyor: Surveyor,
  isGainable: Uint8Array,
  check: SatisfiabilityCheck,
  pace: Pace,
): Promise<Hierarchy> {
  const { clauses, conceptTypes, program } = surveyor.saturation;
  const { signature, dataset } = program.ontology;
  const roles = new Map([...signature.objectProperties].map((name) => [name, clauses.roles.ofObjectProperty(name)]));
  const classes = new PropertiesAsClasses(surveyor, roles, isGainable);
  const { marker, tests } = classes;
  const hierarchy = await classes.classify(pace);
  // Only a reflexive property can join all pairs, and only if two models cannot simply be put side by side.
  const mayBeUniversal =
    (clauses.hasNominals || clauses.keys.length > 0) &&
    (await surveyor.solve({ root: await conceptTypes.saturate([], pace) }, pace))?.touchesData();
  const reflexive =
    (mayBeUniversal && (await subsumersOf(surveyor, await conceptTypes.saturate([marker], pace), tests, pace))) || [];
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

async function classifyDataProperties(
  surveyor: Surveyor,
  isGainable: Uint8Array,
  check: SatisfiabilityCheck,
  pace: Pace,
): Promise<Hierarchy> {
  const { clauses, program } = surveyor.saturation;
  const { signature, dataset } = program.ontology;
  const roles = new Map([...signature.dataProperties].map((name) => [name, clauses.roles.ofDataProperty(name)]));
  const classes = new PropertiesAsClasses(surveyor, roles, isGainable);
  // A marker does not show that two data nodes must have the same value. That can only be if the marked one has few.
  const suspects = new Map<TermId, Set<TermId>>();
  const { above, empty } = await classes.classify(pace, (name, root, model) => {
    const outline: Outline | undefined = !model ? root : model.state.graph.isAlive(0) ? model.outlineOf(0) : undefined;
    if (outline?.links.some((link) => link.fresh && link.target.has(classes.marker))) return;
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
