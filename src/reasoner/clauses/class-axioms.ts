import { OxowlError } from '../../base/errors.js';
import type { Axiom, Characteristic, Key } from '../../owl/axioms.js';
import { constantsOf } from '../../owl/parts.js';
import type { Rule, RuleAtom } from '../../owl/rules.js';
import { atomsOf, classOfAtom } from '../../owl/rules.js';
import type { Dataset } from '../../rdf/dataset.js';
import { shortName } from '../../rdf/short-names.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { type Atom, type ClauseSet, NAMED, TOP } from './clause-set.js';
import type { Clausifier } from './clausifier.js';
import { type Concept, type Concepts, NOTHING, not, THING } from './concepts.js';
import { inverse, type Role } from './roles.js';
import { roleOf, type Translation } from './translation.js';

/** What axioms, as opposed to plain rows, say about individuals. */
export interface AxiomaticFacts {
  readonly members: { readonly individual: TermId; readonly atom: Atom }[];
  readonly links: { readonly subject: TermId; readonly role: Role; readonly object: TermId }[];
  readonly same: (readonly TermId[])[];
  readonly different: (readonly TermId[])[];
}

/** Up to this many disjoint classes get a clause for each pair. */
const PAIRWISE_LIMIT = 24;
/** Disjoint properties always get a rule for each pair. */
const MAX_DISJOINT_PROPERTIES = 2000;

/** Turns every axiom but the role inclusions into clauses and facts. */
export class ClassAxioms {
  readonly facts: AxiomaticFacts = { members: [], links: [], same: [], different: [] };
  private readonly dataset: Dataset;
  private readonly concepts: Concepts;
  private readonly translation: Translation;
  private readonly clausifier: Clausifier;
  private readonly clauses: ClauseSet;

  constructor(
    dataset: Dataset,
    concepts: Concepts,
    translation: Translation,
    clausifier: Clausifier,
    clauses: ClauseSet,
  ) {
    this.dataset = dataset;
    this.concepts = concepts;
    this.translation = translation;
    this.clausifier = clausifier;
    this.clauses = clauses;
  }

  add(axiom: Axiom): void {
    const { concepts, translation, clausifier, clauses, facts } = this;
    const { roles } = clauses;
    clausifier.source = axiom;
    switch (axiom.type) {
      case 'SubClassOf':
        clausifier.include(translation.ofClass(axiom.sub), translation.ofClass(axiom.sup));
        break;
      case 'EquivalentClasses':
        this.equate(axiom.classes.map((member) => translation.ofClass(member)));
        break;
      case 'DisjointClasses':
      case 'DisjointUnion': {
        const members = axiom.classes.map((member) => translation.ofClass(member));
        if (axiom.type === 'DisjointUnion') this.equate([translation.ofName(axiom.iri), concepts.or(members)]);
        this.separate(members);
        break;
      }
      case 'Domain':
      case 'Range':
      case 'DataDomain': {
        const role = axiom.type === 'DataDomain' ? roles.ofDataProperty(axiom.property) : roleOf(roles, axiom.property);
        const filler = clausifier.assert(translation.ofClass(axiom.filler));
        clauses.addUniversal(TOP, axiom.type === 'Range' ? role : inverse(role), filler);
        break;
      }
      case 'DataRange':
        clauses.addUniversal(
          TOP,
          roles.ofDataProperty(axiom.property),
          clausifier.assert(translation.ofRange(axiom.filler)),
        );
        break;
      case 'Characteristic':
        this.characterize(roleOf(roles, axiom.property), axiom.characteristic, axiom);
        break;
      case 'FunctionalDataProperty':
        this.characterize(roles.ofDataProperty(axiom.property), 'Functional', axiom);
        break;
      case 'DisjointProperties':
        this.separateRoles(axiom.properties.map((property) => roleOf(roles, property)));
        break;
      case 'DisjointDataProperties':
        this.separateRoles(axiom.properties.map((property) => roles.ofDataProperty(property)));
        break;
      case 'Key':
        this.addKey(axiom);
        break;
      case 'Rule':
        this.addRule(axiom);
        break;
      case 'ClassAssertion':
        facts.members.push({
          individual: axiom.individual,
          atom: clausifier.assert(translation.ofClass(axiom.filler)),
        });
        break;
      case 'SameIndividual':
        facts.same.push(axiom.individuals);
        break;
      case 'DifferentIndividuals':
        facts.different.push(axiom.individuals);
        break;
      case 'PropertyAssertion':
      case 'NegativePropertyAssertion': {
        const { subject, property, object } = axiom;
        const isData = this.dataset.terms.kind(object) === TermKind.Literal;
        const role = isData ? roles.ofDataProperty(property) : roles.ofObjectProperty(property);
        if (axiom.type === 'PropertyAssertion') {
          facts.links.push({ subject, role, object });
          break;
        }
        const value = isData
          ? translation.ofRange({ type: 'DataOneOf', values: [object] })
          : translation.ofIndividual(object);
        facts.members.push({ individual: subject, atom: clausifier.assert(concepts.all(role, not(value))) });
        break;
      }
      default:
        break;
    }
  }

  private equate(members: readonly Concept[]): void {
    for (const member of members) {
      if (member === members[0]) continue;
      this.clausifier.include(members[0], member);
      this.clausifier.include(member, members[0]);
    }
  }

  private separate(members: readonly Concept[]): void {
    const { clausifier, clauses } = this;
    if (members.length <= PAIRWISE_LIMIT) {
      forEachPair(members, (first, second) => clausifier.exclude(first, second));
      return;
    }
    // Each class implies the digits of its position, and two digits in one place clash: n log n clauses, not n².
    for (let place = 1; place < members.length; place *= 8) {
      const digits = Array.from({ length: 8 }, () => clauses.fresh());
      forEachPair(digits, (first, second) => clauses.addClause([first, second], [], clausifier.source));
      members.forEach((member, position) => {
        clauses.addClause([clausifier.decide(member)], [digits[Math.floor(position / place) % 8]], clausifier.source);
      });
    }
  }

  private separateRoles(members: readonly Role[]): void {
    if (members.length > MAX_DISJOINT_PROPERTIES) {
      const first = shortName(this.dataset, this.clauses.roles.nameOf(members[0]) as TermId);
      const fault = `the list of disjoint properties with ${first} has ${members.length} members`;
      throw new OxowlError('limit', `${fault}, and the limit is ${MAX_DISJOINT_PROPERTIES}`);
    }
    forEachPair(members, (first, second) => this.clauses.addDisjointRoles(first, second));
  }

  private characterize(role: Role, characteristic: Characteristic, source: Axiom): void {
    const { clauses, clausifier, concepts } = this;
    if (characteristic === 'Functional') clauses.addAtMost(TOP, 1, role, TOP, source);
    else if (characteristic === 'InverseFunctional') clauses.addAtMost(TOP, 1, inverse(role), TOP, source);
    else if (characteristic === 'Asymmetric') clauses.addDisjointRoles(role, inverse(role));
    else if (characteristic === 'Reflexive') clausifier.include(THING, concepts.self(role));
    else if (characteristic === 'Irreflexive') clausifier.include(concepts.self(role), NOTHING);
  }

  private addRule(source: Axiom & Rule): void {
    const { clausifier, translation, clauses } = this;
    const predicates = new Map<RuleAtom, Atom | Role>();
    for (const atom of atomsOf(source)) {
      const isHead = source.head.includes(atom);
      const filler = classOfAtom(source, atom);
      if (filler) {
        const concept = translation.ofClass(filler);
        predicates.set(atom, isHead ? clausifier.assert(concept) : clausifier.decide(concept));
      } else if (atom.type === 'DataRangeAtom') {
        const range = translation.ofRange(atom.filler);
        predicates.set(atom, clausifier.assert(isHead ? range : not(range)));
      } else if (atom.type === 'ObjectPropertyAtom') predicates.set(atom, roleOf(clauses.roles, atom.property));
      else if (atom.type === 'DataPropertyAtom') predicates.set(atom, clauses.roles.ofDataProperty(atom.property));
    }
    const names = constantsOf(source).filter((term) => this.dataset.terms.kind(term) !== TermKind.Literal);
    const nominals = new Map(names.map((name) => [name, clausifier.recognize(translation.ofIndividual(name))]));
    clauses.rules.push({ source, predicates, nominals });
  }

  private addKey(key: Axiom & Key): void {
    const { clauses } = this;
    const { roles } = clauses;
    const isName = (value: TermId): boolean => this.dataset.terms.kind(value) !== TermKind.Literal;
    let guard = this.clausifier.decide(this.translation.ofClass(key.onClass));
    let properties = key.properties.map((property) =>
      property.inverse ? [roleOf(roles, property)] : [roleOf(roles, property), roles.ofDataProperty(property.iri)],
    );
    if (key.namedOnly) {
      const member = guard;
      guard = clauses.fresh();
      clauses.addClause([member, NAMED], [guard], key);
    } else if (
      properties.length === 1 &&
      clauses.chains.isSimple(properties[0][0]) &&
      !key.placeholders?.[0].some(isName)
    ) {
      // On individuals as values, a key of one property is ⊤ ⊑ ≤1 R⁻.C, which the tableau always decides.
      clauses.addAtMost(TOP, 1, inverse(properties[0][0]), guard, key);
      properties = [properties[0].slice(1)];
    }
    if (properties.every((alternatives) => alternatives.length > 0)) clauses.addKey(guard, properties, key);
  }
}

function forEachPair<Item>(items: readonly Item[], visit: (first: Item, second: Item) => void): void {
  for (let second = 1; second < items.length; second++) {
    for (let first = 0; first < second; first++) visit(items[first], items[second]);
  }
}
