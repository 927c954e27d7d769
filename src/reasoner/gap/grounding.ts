import { appendTo } from '../../base/multimap.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Atom } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Individual } from '../saturation/individuals.js';
import type { Link } from '../saturation/outline.js';
import type { Saturation } from '../saturation/saturation.js';
import { isOverburdened } from '../saturation/settling.js';
import { limitsOn } from '../saturation/witnesses.js';
import type { Model } from '../tableau/model.js';
import { isFeltAlong } from './landmarks.js';

/**
 * Tells the concept types that would be viable but for links to nominals, where a model of the data can take those links
 * as it stands. Such a type unravels into a model beside that one.
 */
export class Grounding {
  private readonly saturation: Saturation;
  /** For the nominals that the model reached, the atoms beyond their types, or nothing if it merged them away. */
  private readonly gains = new Map<Individual, readonly Atom[] | undefined>();
  private readonly verdicts = new Map<ConceptType, boolean>();

  /** A type that `takesKeyValues` from a finite range needs a run, in whose model they are counted. */
  constructor(
    model: Model,
    private readonly takesKeyValues: (type: ConceptType) => boolean,
  ) {
    const { graph, known } = model.state;
    this.saturation = known.saturation;
    for (const individual of model.activeIndividuals()) {
      if (this.saturation.typeOf(individual).nominals.length === 0) continue;
      const node = model.nodeOf(individual);
      this.gains.set(individual, graph.isAlive(node) ? model.gainedAtoms(node) : undefined);
    }
  }

  /** The greatest fixpoint: a type is grounded unless it, or a witness below it, is at fault by itself. */
  isGrounded(root: ConceptType): boolean {
    const { verdicts } = this;
    if (verdicts.has(root)) return verdicts.get(root) as boolean;
    const reached = new Set([root]);
    const parents = new Map<ConceptType, ConceptType[]>();
    const failed = new Set<ConceptType>();
    for (const type of reached) {
      const witnesses = this.openWitnesses(type);
      if (!witnesses || witnesses.some((witness) => verdicts.get(witness) === false)) failed.add(type);
      for (const witness of failed.has(type) ? [] : (witnesses as ConceptType[])) {
        appendTo(parents, witness, type);
        if (!verdicts.has(witness)) reached.add(witness);
      }
    }
    for (const type of failed) for (const parent of parents.get(type) ?? []) failed.add(parent);
    for (const type of reached) verdicts.set(type, !failed.has(type));
    return !failed.has(root);
  }

  /** The unnamed witnesses on which the verdict depends, or nothing if the type itself is at fault. */
  private openWitnesses(type: ConceptType): ConceptType[] | undefined {
    const { clauses } = this.saturation;
    if (type.clash || type.entangling || type.nominals.length > 0) return undefined;
    if (clauses.keys.some((key) => !key.source.namedOnly && type.has(key.guard))) return undefined;
    if (this.takesKeyValues(type)) return undefined;
    const witnesses: ConceptType[] = [];
    const pinned: Link[] = [];
    for (const link of type.links.filter(({ open }) => open)) {
      const witness = link.target as ConceptType;
      if (witness.nominals.length > 0) pinned.push(link);
      else if (witness.values || isOverburdened(clauses, type, link)) return undefined;
      else witnesses.push(witness);
    }
    if (clauses.areDisjoint(pinned.flatMap(({ roles }) => roles))) return undefined;
    return pinned.every((link) => this.isTakenUp(type, link)) ? witnesses : undefined;
  }

  /** Whether the nominal is all that the link's witness must be, and neither end feels more of the other. */
  private isTakenUp(owner: ConceptType, { roles, count, target, limits }: Link): boolean {
    const { saturation } = this;
    const { clauses, individuals } = saturation;
    const name = clauses.atoms[(target as ConceptType).nominals[0]].nominal as TermId;
    const individual = individuals.find(individuals.lookup(name));
    const type = saturation.typeOf(individual);
    const gains = this.gains.has(individual) ? this.gains.get(individual) : [];
    const back = roles.map(inverse);
    if (count > 1 || !gains || gains.some((atom) => isFeltAlong(clauses, atom, back))) return false;
    if (!target.label.every((atom) => type.has(atom))) return false;
    if (limitsOn(clauses, owner, roles, type).length > limits.length) return false;
    return back.every((role) => {
      const { atMosts, keys } = clauses.onEdge(role);
      return atMosts.length + keys.length === 0 && type.transfer(clauses, role).every((atom) => owner.has(atom));
    });
  }
}
