import type { ClauseSet } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { ConceptType } from './concept-type.js';
import type { InertChoices } from './inert-choices.js';
import { FEW_VALUES, type Link } from './outline.js';
import { limitsOn } from './witnesses.js';

/** Decides which of some saturated concept types describe a model as they stand, and so need no tableau. */
export function settle(clauses: ClauseSet, choices: InertChoices, conceptTypes: readonly ConceptType[]): void {
  const alive = conceptTypes.filter((conceptType) => !conceptType.clash);
  for (const conceptType of alive) {
    const isCrowded = clauses.hasAtMosts && isOvercounted(clauses, conceptType);
    if (isCrowded) dropRedundantLinks(clauses, conceptType);
    const mustMerge = isCrowded && isOvercounted(clauses, conceptType);
    conceptType.loose = conceptType.undecided.length > 0 || mustMerge;
    conceptType.entangling = conceptType.loose && (mustMerge || !choices.canDecide(conceptType));
    for (const link of conceptType.links) link.fresh = isFresh(link, conceptType.links);
    conceptType.viable = true;
  }
  const unsettled: ConceptType[] = [];
  for (const conceptType of alive) for (const link of conceptType.links) link.open = isOpen(clauses, conceptType, link);
  for (const conceptType of alive) {
    const isExposed = clauses.keys.some((key) => conceptType.isExposedTo(clauses, key, []));
    if (
      conceptType.entangling ||
      isExposed ||
      conceptType.nominals.length > 0 ||
      conceptType.links.some((link) => link.open)
    ) {
      conceptType.viable = false;
      unsettled.push(conceptType);
    }
  }
  for (const conceptType of unsettled) {
    for (const reader of conceptType.readers) {
      for (const link of reader.links) {
        if (link.target !== conceptType) continue;
        link.open = true;
        if (reader.viable) unsettled.push(reader);
        reader.viable = false;
      }
    }
  }
}

function isOvercounted(clauses: ClauseSet, conceptType: ConceptType): boolean {
  return conceptType.links.some((link) =>
    link.limits.some((limit) => conceptType.countedBy(clauses, limit) > limit.count),
  );
}

/** Lets one witness do for another where it has all that the other is there for. */
function dropRedundantLinks(clauses: ClauseSet, conceptType: ConceptType): void {
  const links = [...conceptType.links];
  for (let at = links.length - 1; at >= 0; at--) {
    const spare = links[at];
    const heir = links.findIndex(
      (link) =>
        link !== spare &&
        spare.serves.every(
          ({ count, role, filler }) =>
            count <= link.count && clauses.roles.anySub(link.roles, role) && link.target.has(filler),
        ),
    );
    if (heir < 0) continue;
    links[heir] = { ...links[heir], serves: [...links[heir].serves, ...spare.serves] };
    links.splice(at, 1);
  }
  conceptType.links = links;
}

function isFresh(link: Link, siblings: readonly Link[]): boolean {
  const { nominals, unremarkable, value } = link.target as ConceptType;
  if (!unremarkable) return nominals.length === 0;
  const enough = siblings.reduce((sum, { target, count }) => (target.values ? sum + count : sum), FEW_VALUES);
  return value === undefined && unremarkable.count(enough) === enough;
}

function isOpen(clauses: ClauseSet, parent: ConceptType, link: Link): boolean {
  const witness = link.target as ConceptType;
  if (witness.values && witness.unremarkable) {
    const isContested = link.roles.some((role) => clauses.onEdge(role).disjoint.length > 0);
    if (link.fresh) return isContested && witness.unremarkable.count(Infinity) < Infinity;
    // Unless every possible value is needed, each must be avoidable.
    const needed = Math.min(witness.values.count(link.count + 1), link.count + 1);
    return witness.unremarkable.count(needed) < needed || isContested;
  }
  return !witness.viable || isOverburdened(clauses, parent, link);
}

/** Whether a witness's at-most restrictions or keys, met as it stands, mind the edge to its parent. */
export function isOverburdened(clauses: ClauseSet, parent: ConceptType, link: Link): boolean {
  const witness = link.target as ConceptType;
  if (!clauses.hasAtMosts && clauses.keys.length === 0) return false;
  const upwards = link.roles.map(inverse);
  const limits = limitsOn(clauses, witness, upwards, parent);
  if (limits.length === 0 && clauses.keys.length === 0) return false;
  // A grandchild that an at-most-one equates with the parent is not a neighbour of its own.
  const absorbed = witness.links.filter((below) =>
    below.limits.some((limit) => limit.count === 1 && limits.includes(limit)),
  );
  return (
    limits.some((limit) => {
      const gone = absorbed.filter((below) => below.limits.includes(limit)).length;
      return 1 + witness.countedBy(clauses, limit) - gone > limit.count;
    }) || clauses.keys.some((key) => witness.isExposedTo(clauses, key, upwards))
  );
}
