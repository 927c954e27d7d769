import type { Warning } from '../../base/warning.js';
import type { Axiom } from '../../owl/axioms.js';
import type { PropertyExpression } from '../../owl/expressions.js';
import { renderAxiom } from '../../owl/manchester.js';
import type { Ontology } from '../../owl/ontology.js';
import { forEachPart } from '../../owl/parts.js';
import { shortName } from '../../rdf/short-names.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import { withShadowedKeys } from './chained-keys.js';
import { Chains } from './chains.js';
import { type AxiomaticFacts, ClassAxioms } from './class-axioms.js';
import { type Atom, BOTTOM, ClauseSet, TOP } from './clause-set.js';
import { Clausifier } from './clausifier.js';
import { Concepts, not, THING } from './concepts.js';
import { acyclicDefinitions } from './definitions.js';
import { Literals } from './literals.js';
import { readRoleAxioms } from './role-axioms.js';
import { inverse, type Role, Roles } from './roles.js';
import { restrictionKey, roleOf, Translation } from './translation.js';
import { vocabularyInUse } from './vocabulary-in-use.js';

/** How to find out whether a node is an instance of a class. */
export interface ClassTest {
  readonly name: TermId;
  /** Only instances have this atom. */
  readonly sufficient: Atom;
  /** In a model, every instance has this atom. */
  readonly necessary: Atom;
  /** Where those two differ, the atom that asserts the complement. */
  readonly complement: Atom | undefined;
}

/** An ontology compiled for the two engines. */
export interface Program {
  readonly ontology: Ontology;
  /** The ontology's axioms that were not left out. */
  readonly axioms: readonly Axiom[];
  readonly clauses: ClauseSet;
  readonly literals: Literals;
  readonly facts: AxiomaticFacts;
  /** For each class name in use, the atom that asserts it. */
  readonly classAtoms: ReadonlyMap<TermId, Atom>;
  /** One for each class of the signature. */
  readonly classTests: readonly ClassTest[];
  /** The helper individual through which `owl:topObjectProperty` joins all elements, if it is used. */
  readonly hub: TermId | undefined;
  readonly warnings: readonly Warning[];
}

/** The roles of the signature's object properties that transitivity or a chain implies. */
export function chainedRoles({ ontology, clauses: { roles, chains } }: Program): Role[] {
  return [...ontology.signature.objectProperties]
    .map((name) => roles.ofObjectProperty(name))
    .filter((role) => !chains.isSimple(role));
}

/** Whether links are stored along known paths only, so that the result can depend on the way in which it is found. */
export function storesPaths({ axioms, clauses }: Program): boolean {
  const { roles, chains } = clauses;
  const isChained = ({ iri }: PropertyExpression): boolean => !chains.isSimple(roles.ofObjectProperty(iri));
  return (
    chains.irregular.length + clauses.chainedRolesInRules().length > 0 ||
    axioms.some((axiom) => axiom.type === 'Key' && axiom.properties.some(isChained))
  );
}

/** Whether parts of the data can be solved without the rest. A rule can join any two. */
export function isDivisible(program: Program): boolean {
  return program.clauses.rules.length === 0 && !storesPaths(program);
}

/** Normalizes an ontology. Axioms that break the global restrictions of OWL 2 DL are left out, with a warning. */
export function compile(ontology: Ontology): Program {
  const { dataset, signature } = ontology;
  const { terms } = dataset;
  const warnings: Warning[] = [];
  const leaveOut = (code: string, message: string): void => {
    warnings.push({ code, message, incomplete: true });
  };

  const used = vocabularyInUse(ontology);
  const roles = new Roles();
  for (const name of [...signature.objectProperties, ...used.objectProperties, OWL.bottomObjectProperty])
    roles.ofObjectProperty(name);
  for (const name of [...signature.dataProperties, ...used.dataProperties, OWL.bottomDataProperty])
    roles.ofDataProperty(name);
  const chainAxioms = readRoleAxioms(ontology.axioms, roles);
  // Everything has a spoke to one hub, and spoke ∘ spoke⁻ ⊑ owl:topObjectProperty.
  const hub = used.objectProperties.has(OWL.topObjectProperty) ? terms.helper() : undefined;
  const spoke = roles.helper();
  if (hub !== undefined) {
    chainAxioms.unshift({
      roles: [spoke, inverse(spoke)],
      sup: roles.ofObjectProperty(OWL.topObjectProperty),
      source: undefined,
    });
  }
  const chains = new Chains(roles, chainAxioms);
  for (const { source } of chains.irregular) {
    const chain = renderAxiom(dataset, source as Axiom);
    leaveOut(
      'outside-owl-dl',
      `${chain} is applied only along known links: the property chains depend on each other in a cycle`,
    );
  }

  const allowed = ontology.axioms.filter((axiom) => {
    const restricted = used.restricted.get(axiom);
    if (!restricted) return true;
    if (axiom.type !== 'Key' && restricted.hasTopDataProperty) {
      leaveOut(
        'outside-owl-dl',
        `${renderAxiom(dataset, axiom)} is not used in full: owl:topDataProperty may only be a superproperty`,
      );
    }
    const composite = restricted.simpleProperties.find((name) => !chains.isSimple(roles.ofObjectProperty(name)));
    if (composite === undefined) return true;
    const cause = `${shortName(dataset, composite)} is transitive or implied by a chain, which OWL 2 DL forbids here`;
    leaveOut('outside-owl-dl', `${renderAxiom(dataset, axiom)} was left out: ${cause}`);
    return false;
  });

  const shadows = new Map<Role, TermId>();
  const axioms = withShadowedKeys(ontology, allowed, (property) => {
    const role = roleOf(roles, property);
    if (!chains.isSimple(role) && !shadows.has(role)) shadows.set(role, roles.shadow(terms.helper(), role));
    return shadows.get(role);
  });

  const literals = new Literals(terms);
  const concepts = new Concepts();
  const clauses = new ClauseSet(roles, chains);
  const translation = new Translation(terms, roles, concepts, literals);
  const clausifier = new Clausifier(concepts, clauses);
  const classAxioms = new ClassAxioms(dataset, concepts, translation, clausifier, clauses);
  for (const [name, { expression, source }] of acyclicDefinitions(axioms)) {
    translation.define(name, expression);
    clausifier.definers.set(translation.ofName(name) >> 1, source);
  }
  for (const axiom of axioms) classAxioms.add(axiom);

  clausifier.source = undefined;
  if (hub !== undefined) clausifier.include(THING, concepts.some(spoke, translation.ofIndividual(hub)));
  clauses.addUniversal(TOP, roles.ofObjectProperty(OWL.bottomObjectProperty), BOTTOM);
  clauses.addUniversal(TOP, inverse(roles.ofDataProperty(OWL.bottomDataProperty)), BOTTOM);

  const classAtoms = new Map<TermId, Atom>();
  for (const name of [...signature.classes, ...used.classes, OWL.Thing, OWL.Nothing, OWL.NamedIndividual]) {
    if (classAtoms.has(name)) continue;
    classAtoms.set(name, name === OWL.NamedIndividual ? TOP : clausifier.assert(translation.ofName(name)));
  }
  const classTests = [...signature.classes].map((name): ClassTest => {
    const concept = translation.ofName(name);
    const sufficient = clausifier.recognize(concept);
    if (clausifier.isComplete(concept)) return { name, sufficient, necessary: sufficient, complement: undefined };
    const necessary = clausifier.recognize(concepts.envelope(concept));
    return { name, sufficient, necessary, complement: clausifier.assert(not(concept)) };
  });
  const { facts } = classAxioms;
  for (const individual of translation.individuals) {
    facts.members.push({ individual, atom: clausifier.recognize(concepts.nominal(individual)) });
  }
  clausifier.finish();
  clauses.seal();

  const { testedUnknownDatatypes } = clausifier;
  const { unsupportedRestrictions } = translation;
  for (const axiom of testedUnknownDatatypes.size + unsupportedRestrictions.size > 0 ? allowed : []) {
    forEachPart(axiom, (part) => {
      if (part.type !== 'Datatype' && part.type !== 'DatatypeRestriction') return;
      const name = shortName(dataset, part.iri);
      if (testedUnknownDatatypes.delete(part.iri)) {
        const first = renderAxiom(dataset, axiom);
        leaveOut(
          'unknown-datatype',
          `an axiom depends on which values are in ${name}, which is not a known datatype; it first stands in ${first}`,
        );
      }
      if (part.type === 'DatatypeRestriction' && unsupportedRestrictions.has(restrictionKey(part))) {
        const cause = 'it has a facet or a bound that does not apply to that datatype';
        leaveOut('unknown-facet', `a restriction of ${name} was left out of ${renderAxiom(dataset, axiom)}: ${cause}`);
      }
    });
  }
  return { ontology, axioms: allowed, clauses, literals, facts, classAtoms, classTests, hub, warnings };
}
