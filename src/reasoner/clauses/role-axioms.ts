import type { Axiom } from '../../owl/axioms.js';
import { OWL } from '../../rdf/vocabulary.js';
import { type Chain, inverse, type Role, type Roles } from './roles.js';
import { roleOf } from './translation.js';

/** Enters the inclusions between single roles into `roles`, and returns the chains. */
export function readRoleAxioms(axioms: readonly Axiom[], roles: Roles): Chain[] {
  const chains: Chain[] = [];
  const isTop = (role: Role): boolean => {
    const name = roles.nameOf(role);
    return name === OWL.topObjectProperty || name === OWL.topDataProperty;
  };
  const include = (word: readonly Role[], sup: Role, source: Axiom): void => {
    if (isTop(sup)) return;
    if (word.length === 1) roles.include(word[0], sup);
    else chains.push({ roles: word, sup, source });
  };
  const equate = (members: readonly Role[], source: Axiom): void => {
    for (const member of members.slice(1)) {
      include([member], members[0], source);
      include([members[0]], member, source);
    }
  };
  for (const axiom of axioms) {
    if (axiom.type === 'SubPropertyOf') {
      include(
        axiom.chain.map((property) => roleOf(roles, property)),
        roleOf(roles, axiom.sup),
        axiom,
      );
    } else if (axiom.type === 'SubDataPropertyOf') {
      include([roles.ofDataProperty(axiom.sub)], roles.ofDataProperty(axiom.sup), axiom);
    } else if (axiom.type === 'EquivalentProperties') {
      equate(
        axiom.properties.map((property) => roleOf(roles, property)),
        axiom,
      );
    } else if (axiom.type === 'EquivalentDataProperties') {
      equate(
        axiom.properties.map((property) => roles.ofDataProperty(property)),
        axiom,
      );
    } else if (axiom.type === 'InverseProperties') {
      equate([roleOf(roles, axiom.first), inverse(roleOf(roles, axiom.second))], axiom);
    } else if (axiom.type === 'Characteristic') {
      const role = roleOf(roles, axiom.property);
      if (axiom.characteristic === 'Symmetric') include([role], inverse(role), axiom);
      if (axiom.characteristic === 'Transitive') include([role, role], role, axiom);
    }
  }
  return chains;
}
