import type { Pace } from '../../../src/base/pace.js';
import type { Atom } from '../../../src/reasoner/clauses/clause-set.js';
import { inverse, type Role } from '../../../src/reasoner/clauses/roles.js';
import { membersByNode, openSimpleLinks } from '../../../src/reasoner/gap/open-links.js';
import { openPaths } from '../../../src/reasoner/gap/open-paths.js';
import type { TypeSolutions } from '../../../src/reasoner/rule-engine.js';
import type { ConceptType } from '../../../src/reasoner/saturation/concept-type.js';
import type { Individual, Target } from '../../../src/reasoner/saturation/individuals.js';
import { literalTarget, targetLiteral } from '../../../src/reasoner/saturation/individuals.js';
import type { Outline } from '../../../src/reasoner/saturation/outline.js';
import type { Saturation } from '../../../src/reasoner/saturation/saturation.js';
import { List } from '../../../src/reasoner/tableau/graph.js';
import type { Model } from '../../../src/reasoner/tableau/model.js';
import type { NormalRule } from '../match/normal-form.js';
import { type Relation, Status } from '../match/relation.js';
import type { Relations } from '../match/relations.js';

/** Gathers the facts that rules read, that some model has, and that the saturation lacks. */
export class Doubts {
  /** Whether a model had such a fact. */
  hasAny = false;
  private readonly atoms = new Map<Atom, Relation>();
  private readonly roles = new Map<Role, Relation>();
  private readonly chained: readonly Role[];

  constructor(
    private readonly saturation: Saturation,
    private readonly relations: Relations,
    rules: readonly NormalRule[],
  ) {
    for (const { relation } of rules.flatMap(({ patterns }) => patterns)) {
      if ('atom' in relation.predicate) this.atoms.set(relation.predicate.atom, relation);
      else this.roles.set(relation.predicate.role, relation);
    }
    this.chained = [...this.roles.keys()].filter((role) => !saturation.clauses.chains.isSimple(role));
  }

  async observe(model: Model, pace: Pace): Promise<void> {
    const { saturation, roles } = this;
    const { graph } = model.state;
    const members = membersByNode(model);
    if (members.size === 0) return;
    for (const [node, individuals] of members) {
      for (const fact of graph.list(node, List.Positive)) {
        const relation = this.atoms.get(graph.operand(fact));
        if (relation) for (const individual of individuals) this.note(relation, individual, 0);
      }
      // A node is not given the atoms of an individual's type that no clause reads.
      for (const [atom, relation] of individuals.length > 1 ? this.atoms : [])
        if (individuals.some((individual) => saturation.typeOf(individual).has(atom)))
          for (const individual of individuals) this.note(relation, individual, 0);
    }
    const links = roles.size === 0 ? [] : openSimpleLinks(saturation, model, new Set(roles.keys()));
    const paths = await openPaths(saturation, { model, lookAlikes: new Map() }, this.chained, () => true, pace);
    for (const { source, role, target } of [...links, ...paths]) this.note(roles.get(role) as Relation, source, target);
  }

  canSee({ outlines, anchors, hasDetours }: TypeSolutions, type: ConceptType): boolean {
    const { roles } = this.saturation.clauses;
    const isRead = (role: Role): boolean => roles.above(role).some((sup) => this.roles.has(sup));
    if (hasDetours && this.chained.length > 0) return true;
    if (anchors.some(([role]) => isRead(role) || isRead(inverse(role)))) return true;
    return outlines.some(({ label, links }) => {
      const count = links.reduce((sum, link) => sum + link.count, 0);
      const isNamed = ({ values }: Outline): boolean => values !== undefined && values.count(count + 1) <= count;
      return (
        label.some((atom) => this.atoms.has(atom) && !type.has(atom)) ||
        links.some((link) => link.roles.some(isRead) && isNamed(link.target))
      );
    });
  }

  private note(relation: Relation, subject: Individual, object: Target): void {
    const { relations, saturation } = this;
    const isClass = 'atom' in relation.predicate;
    if (!relations.isInData(subject) || (!isClass && object >= 0 && !relations.isInData(object))) return;
    const { literals } = saturation.program;
    const spelling = object < 0 ? literalTarget(literals.spell(literals.value(targetLiteral(object)))) : object;
    relation.add(subject, object, spelling, Status.Doubted, 0);
    this.hasAny ||= relation.status(relation.find(subject, object)) === Status.Doubted;
  }
}
