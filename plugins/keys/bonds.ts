import type { Key, Statement } from '../../src/owl/axioms.js';
import { inverseOf, type PropertyExpression } from '../../src/owl/expressions.js';
import type { Row } from '../../src/rdf/quad-table.js';
import { shortName } from '../../src/rdf/short-names.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import type { Facts } from '../../src/reasoner/results.js';
import type { KeyAudit } from './key-audit.js';
import { propertyName } from './key-name.js';

/** Names that were merged, or would have been. */
export interface Group {
  readonly names: readonly TermId[];
  isBoundBy(key: Key): boolean;
  /** The same number for values that are equal. */
  identify(value: TermId): number;
}

/** Something stated that makes some names of a group one. */
export interface Bond {
  readonly size: number;
  readonly rows: readonly Row[];
  /** The key and its values, one for each property. Absent for a functional property or `owl:sameAs`. */
  readonly key?: Key;
  readonly values: readonly TermId[];
  /** For people. */
  text(): string;
}

/** A merged individual of some facts. */
export function groupIn(
  { explainer }: KeyAudit,
  facts: Facts,
  names: readonly TermId[],
  isBoundBy: Group['isBoundBy'],
): Group {
  return { names, isBoundBy, identify: (value) => facts.representative(value) ?? explainer.index.valueOf(value) };
}

/** The key values that the names of a group share. */
export function keyBondsOf(keys: KeyAudit, { names, isBoundBy, identify }: Group): Bond[] {
  const { dataset } = keys.explainer.units.ontology;
  return keys.all.filter(isBoundBy).flatMap((key) =>
    keys.stated
      .matches(key.namedOnly ? names.filter((name) => keys.isNamed(name)) : names, key, identify)
      .filter((match) => match.names.some((name) => keys.assertedClass(name) !== keys.assertedClass(match.names[0])))
      .map(({ names: { length: size }, rows, values }) => ({
        size,
        rows,
        key,
        values,
        text: () =>
          values
            .map((value, at) => `${propertyName(dataset, key.properties[at])} ${shortName(dataset, value)}`)
            .join(' and '),
      })),
  );
}

/** The names of a group that are values of one individual, for a property that allows one. */
export function functionalBondsOf(
  keys: KeyAudit,
  group: Group,
  axioms: readonly Statement[],
): (Bond & { names: TermId[] })[] {
  const { units, index } = keys.explainer;
  const { dataset } = units.ontology;
  const { quads } = dataset;
  const bonds: (Bond & { names: TermId[] })[] = [];
  for (const property of axioms.flatMap(limitedToOne)) {
    const ways = index.told.below(property);
    const byHolder = new Map<number, { holder: TermId; names: Set<TermId>; rows: Row[] }>();
    for (const name of group.names) {
      for (const [rows, inverse] of [[index.to(name), false] as const, [index.from(name), true] as const]) {
        for (const row of rows) {
          if (!ways.some((way) => way.iri === quads.predicate(row) && way.inverse === inverse)) continue;
          const holder = inverse ? quads.object(row) : quads.subject(row);
          if (dataset.terms.kind(holder) === TermKind.Literal) continue;
          const held = byHolder.get(group.identify(holder)) ?? { holder, names: new Set(), rows: [] };
          byHolder.set(group.identify(holder), held);
          held.names.add(name);
          held.rows.push(row);
        }
      }
    }
    for (const { holder, names, rows } of byHolder.values()) {
      const text = (): string => {
        const [link, other] = [shortName(dataset, property.iri), shortName(dataset, holder)];
        return property.inverse ? `${link} ${other}` : `being the one ${link} of ${other}`;
      };
      if (names.size > 1) bonds.push({ names: [...names], size: names.size, rows, values: [], text });
    }
  }
  return bonds;
}

/** All that is stated and holds a group together, the strongest first. */
export function bondsOf(keys: KeyAudit, group: Group): Bond[] {
  const { units, index } = keys.explainer;
  const { quads } = units.ontology.dataset;
  const bonds = [...keyBondsOf(keys, group), ...functionalBondsOf(keys, group, units.ontology.axioms)];
  const stated = group.names.flatMap((name) =>
    [...index.from(name)].filter((row) => quads.predicate(row) === OWL.sameAs),
  );
  const size = new Set(stated.flatMap((row) => [quads.subject(row), quads.object(row)])).size;
  if (size > 1) bonds.push({ size, rows: stated, values: [], text: () => 'owl:sameAs' });
  const texts = new Map(bonds.map((bond) => [bond, bond.text()]));
  return bonds.sort((a, b) => b.size - a.size || ((texts.get(a) as string) < (texts.get(b) as string) ? -1 : 1));
}

/** The properties of which an axiom allows one value: for everything, or for a class. */
function limitedToOne(axiom: Statement): PropertyExpression[] {
  if (axiom.type === 'Characteristic' && axiom.characteristic === 'Functional') return [axiom.property];
  if (axiom.type === 'Characteristic' && axiom.characteristic === 'InverseFunctional')
    return [inverseOf(axiom.property)];
  const sup = axiom.type === 'SubClassOf' ? axiom.sup : undefined;
  return (sup?.type === 'Max' || sup?.type === 'Exact') && sup.count === 1 ? [sup.property] : [];
}
