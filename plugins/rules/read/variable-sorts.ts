import { groupBy } from '../../../src/base/multimap.js';
import { readProperty } from '../../../src/owl/mapping/property-expressions.js';
import type { PropertyKinds, PropertyUse } from '../../../src/owl/mapping/property-kinds.js';
import type { SchemaGraph } from '../../../src/owl/mapping/schema-graph.js';
import { Side } from '../../../src/owl/mapping/sorts.js';
import { Trace } from '../../../src/owl/mapping/trace.js';
import type { Argument } from '../../../src/owl/rules.js';
import { isVariable } from '../../../src/owl/rules.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import type { WrittenAtom, WrittenRule } from './written-rules.js';

/** For each variable, the bits of `Side`: whether it stands for individuals or for values. */
export type VariableSorts = ReadonlyMap<TermId, number>;

const isProperty = ({ type }: WrittenAtom): boolean => type === 'ObjectPropertyAtom' || type === 'DataPropertyAtom';

/**
 * The side that an atom demands of an argument, or 0. The value of an object property atom is left open, because that
 * is also how a property is written that the rule's own file does not declare.
 */
export function demandedSide({ type }: WrittenAtom, position: number): number {
  if (type === 'BuiltInAtom' || type === 'DataRangeAtom') return Side.Data;
  if (position === 0 || type === 'SameIndividualAtom' || type === 'DifferentIndividualsAtom') return Side.Object;
  return type === 'DataPropertyAtom' ? Side.Data : 0;
}

/** What the rule itself tells of its variables. It is 0 for one that is only ever the value of a property. */
export function ownSorts({ body, head }: WrittenRule): VariableSorts {
  const sorts = new Map<TermId, number>();
  for (const atom of [...body, ...head]) {
    for (const [position, argument] of atom.args.entries()) {
      if (isVariable(argument))
        sorts.set(argument.variable, (sorts.get(argument.variable) ?? 0) | demandedSide(atom, position));
    }
  }
  return sorts;
}

export function sideOf(graph: SchemaGraph, sorts: VariableSorts, argument: Argument): number {
  if (isVariable(argument)) return sorts.get(argument.variable) as number;
  return graph.isLiteral(argument) ? Side.Data : Side.Object;
}

/** What a rule tells about its properties. */
export function usesOf(graph: SchemaGraph, rule: WrittenRule): PropertyUse[] {
  const sorts = ownSorts(rule);
  const givers = giversOf(rule);
  return [...rule.body, ...rule.head].filter(isProperty).flatMap((atom) => {
    const property = readProperty(graph, atom.predicate, new Trace());
    if (!property) return [];
    const value = atom.args[1];
    const sides = property.inverse ? Side.Object : sideOf(graph, sorts, value);
    const others = sides === 0 && isVariable(value) ? (givers.get(value.variable) ?? []) : [];
    const alike = others.map(({ predicate }) => predicate);
    return { property: property.iri, sides, alike, sources: rule.head.includes(atom) ? alike : undefined };
  });
}

/** Gives each open variable the sides on which all its properties in the body have values. */
export function settledSorts(rule: WrittenRule, kinds: PropertyKinds): VariableSorts {
  const sorts = new Map(ownSorts(rule));
  for (const [variable, atoms] of giversOf(rule)) {
    const shared = atoms.reduce((sides: number, { predicate }) => sides & kinds.sides(predicate), Side.Both);
    if (sorts.get(variable) === 0) sorts.set(variable, shared || Side.Object);
  }
  return sorts;
}

/** The readings in which each variable is on one side. */
export function readingsOf(sorts: VariableSorts): VariableSorts[] {
  let readings = [sorts];
  for (const [variable, sides] of sorts) {
    if (sides === Side.Both)
      readings = readings.flatMap((each) => [Side.Object, Side.Data].map((side) => new Map(each).set(variable, side)));
  }
  return readings;
}

/** For each variable, the atoms of the body that have it as the value of a property. */
function giversOf({ body }: WrittenRule): Map<TermId, WrittenAtom[]> {
  const atoms = body.filter((atom) => isProperty(atom) && isVariable(atom.args[1]));
  return groupBy(atoms, ({ args }) => (args[1] as Exclude<Argument, TermId>).variable);
}
