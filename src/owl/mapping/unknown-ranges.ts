import { appendTo } from '../../base/multimap.js';
import { shortName } from '../../rdf/short-names.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { RDFS } from '../../rdf/vocabulary.js';
import type { Axiom, Statement } from '../axioms.js';
import type { DataRange } from '../expressions.js';
import { renderAxiom } from '../manchester.js';
import type { Ontology } from '../ontology.js';
import { type Expression, forEachPart, partsOf } from '../parts.js';
import { ToldProperties } from '../told-properties.js';
import type { Warnings } from './warnings.js';

/** That the values of a property, or some of them, lie in a data range. */
interface Bound {
  readonly axiom: Axiom;
  readonly property: TermId;
  readonly range: DataRange;
}

function boundsIn(axiom: Axiom): Bound[] {
  const bounds: Bound[] = [];
  const note = (part: Statement | Expression): void => {
    if (!('property' in part) || typeof part.property !== 'number') return;
    const { property } = part;
    if (part.type === 'DataHasValue')
      bounds.push({ axiom, property, range: { type: 'DataOneOf', values: [part.value] } });
    else if ('filler' in part && part.type !== 'DataDomain')
      bounds.push({ axiom, property, range: part.filler as DataRange });
  };
  note(axiom);
  forEachPart(axiom, note);
  return bounds.filter(({ range }) => range.type !== 'Datatype' || range.iri !== RDFS.Literal);
}

/**
 * Whether a value lies in an unknown datatype cannot be told, unless its literal carries that datatype. This warns
 * where a range of such a datatype meets any other value or range. It returns that datatype for each property
 * that it looked at.
 */
export function warnOfUnknownRanges(
  { dataset, axioms, assertions }: Ontology,
  unknown: ReadonlySet<TermId>,
  warnings: Warnings,
): Map<TermId, TermId> {
  const { quads, terms } = dataset;
  const unknownIn = ({ range }: Bound): TermId | undefined =>
    [range, ...partsOf(range)].flatMap((part) =>
      part.type === 'Datatype' && unknown.has(part.iri) ? part.iri : [],
    )[0];
  const expected = new Map<TermId, TermId>();
  const bounds = unknown.size > 0 ? axioms.flatMap(boundsIn) : [];
  const doubtful = bounds.filter((bound) => unknownIn(bound) !== undefined);
  if (doubtful.length === 0) return expected;

  const told = new ToldProperties(axioms);
  const below = (iri: TermId): TermId[] => told.below({ iri, inverse: false }).map((each) => each.iri);
  const boundsOf = new Map<TermId, Bound[]>();
  for (const bound of bounds) for (const property of below(bound.property)) appendTo(boundsOf, property, bound);
  const watched = new Set(doubtful.flatMap(({ property }) => below(property)));
  /** For each property, one literal of each datatype. */
  const samples = new Map([...watched].map((property) => [property, new Map<TermId, TermId>()]));
  for (const row of assertions) {
    const value = quads.object(row);
    const own = terms.kind(value) === TermKind.Literal ? samples.get(quads.predicate(row)) : undefined;
    if (own && !own.has(terms.datatype(value))) own.set(terms.datatype(value), value);
  }
  const carries = (range: DataRange, datatype: TermId): boolean => {
    if (range.type === 'DataOr') return range.operands.some((each) => carries(each, datatype));
    if (range.type === 'DataOneOf') return range.values.every((value) => terms.datatype(value) === datatype);
    return range.type === 'Datatype' && range.iri === datatype;
  };

  for (const bound of doubtful) {
    const { axiom, range } = bound;
    const datatype = unknownIn(bound) as TermId;
    const properties = below(bound.property);
    const value = properties
      .flatMap((each) => [...(samples.get(each)?.values() ?? [])])
      .find((each) => !carries(range, terms.datatype(each)));
    const isRival = (other: Bound): boolean =>
      other !== bound &&
      (axiom.type === 'DataRange' || other.axiom.type === 'DataRange') &&
      !carries(other.range, datatype);
    const rival = properties.flatMap((each) => boundsOf.get(each) ?? []).find(isRival);
    for (const property of properties) expected.set(property, datatype);
    const clash = value === undefined ? rival && renderAxiom(dataset, rival.axiom) : shortName(dataset, value);
    if (clash === undefined) continue;
    const message = `${renderAxiom(dataset, axiom)} cannot be checked against ${clash}: ${shortName(dataset, datatype)} is not a known datatype`;
    warnings.leftOut('unknown-datatype', message);
  }
  return expected;
}
