import { literalOf, parseValue, type Value } from '../../datatypes/value.js';
import { ValueSet } from '../../datatypes/value-set.js';
import type { Key, Statement } from '../../owl/axioms.js';
import { type ClassExpression, complementOf, intersectionOf, unionOf } from '../../owl/expressions.js';
import { constantsOf, type Expression, forEachPart } from '../../owl/parts.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { nominal } from './counterexamples.js';
import type { Extension } from './extension.js';

/** Past this many literals, or cells, not every value that two individuals could share is tried. */
const MAX_CELLS = 500;

/**
 * The class of an individual that shares the key's values with a different one. Unless `isExhaustive`, its being
 * unsatisfiable does not prove the key. `definitions` are the statements that define helper names in the key.
 */
export function keyCounterexample(
  extension: Extension,
  key: Key,
  definitions: readonly Statement[],
): { counterexample: ClassExpression; isExhaustive: boolean } {
  const { dataProperties, objectProperties } = extension.ontology.signature;
  const [first, second] = [0, 1].map(() => nominal(extension.freshIndividual(key.namedOnly)));
  const toSecond = { iri: extension.terms.helper(), inverse: false };
  const ofSecond = (filler: ClassExpression): ClassExpression => ({ type: 'All', property: toSecond, filler });
  const ofBoth = (expression: ClassExpression): ClassExpression => intersectionOf([expression, ofSecond(expression)]);

  const isData = key.properties.map(
    ({ iri, inverse }) => !inverse && (dataProperties.has(iri) || !objectProperties.has(iri)),
  );
  const count = isData.filter(Boolean).length;
  const { literals, isExhaustive } =
    count > 0 ? telltaleLiterals(extension, [key, ...definitions], count) : { literals: [], isExhaustive: true };
  const placeholders = extension.ontology.axioms.flatMap(placeholdersOf);
  const shared = key.properties.map((property, i) => {
    const own = key.placeholders?.[i] ?? [];
    const ways = isData[i]
      ? literals
          .filter((value) => !own.includes(value))
          .map((value) => ofBoth({ type: 'DataHasValue', property: property.iri, value }))
      : [];
    if (key.origin !== 'InverseFunctional' && (!isData[i] || objectProperties.has(property.iri))) {
      const names = placeholders.filter(
        (value) => extension.terms.kind(value) !== TermKind.Literal && !own.includes(value),
      );
      for (const individual of [extension.freshIndividual(key.namedOnly), ...names])
        ways.push(ofBoth({ type: 'HasValue', property, individual }));
    }
    return unionOf(ways);
  });
  const other: ClassExpression = {
    type: 'Some',
    property: toSecond,
    filler: intersectionOf([second, complementOf(first)]),
  };
  return { counterexample: intersectionOf([first, other, ofBoth(key.onClass), ...shared]), isExhaustive };
}

const placeholdersOf = (axiom: Statement | Expression): TermId[] =>
  (axiom.type === 'Key' && axiom.placeholders?.flat()) || [];

/** Whether a key of the ontology says at least as much on its face. */
export function isWeakening(key: Key, axioms: readonly Statement[]): boolean {
  const has = ({ iri, inverse }: Key['properties'][number], placeholders: readonly TermId[] = []): boolean =>
    key.properties.some(
      (property, at) =>
        property.iri === iri &&
        property.inverse === inverse &&
        placeholders.every((value) => key.placeholders?.[at].includes(value)),
    );
  return axioms.some(
    (axiom) =>
      axiom.type === 'Key' &&
      (key.namedOnly || !axiom.namedOnly) &&
      axiom.properties.every((property, at) => has(property, axiom.placeholders?.[at])) &&
      JSON.stringify(axiom.onClass) === JSON.stringify(key.onClass),
  );
}

/**
 * Literals that stand for all values. The datatypes and literals that are mentioned cut the values into cells, and
 * no axiom can tell two values of one cell apart, so `count` from each cell are enough for `count` properties.
 */
function telltaleLiterals(
  { ontology, terms }: Extension,
  statements: readonly Statement[],
  count: number,
): { literals: TermId[]; isExhaustive: boolean } {
  const valueAt = (id: TermId): Value =>
    parseValue({ lexical: terms.value(id), datatype: terms.value(terms.datatype(id)), language: terms.language(id) });
  const constants = new Set<TermId>();
  const ranges = new Map<string, ValueSet | undefined>();
  let isExhaustive = true;
  const noteConstant = (id: TermId): void => {
    if (terms.kind(id) !== TermKind.Literal || constants.has(id)) return;
    if (constants.size < MAX_CELLS) constants.add(id);
    else isExhaustive = false;
  };
  const note = (part: Statement | Expression): void => {
    [...placeholdersOf(part), ...constantsOf(part)].forEach(noteConstant);
    if (part.type !== 'Datatype' && part.type !== 'DatatypeRestriction') return;
    const text = JSON.stringify(part);
    if (ranges.has(text)) return;
    const facets = 'facets' in part ? part.facets : [];
    const parsed = facets.map(({ facet, value }) => ({ facet: terms.value(facet), value: valueAt(value) }));
    ranges.set(text, ValueSet.ofRestriction(terms.value(part.iri), parsed));
  };
  for (const statement of [...statements, ...ontology.axioms]) {
    note(statement);
    forEachPart(statement, note);
  }
  for (const row of ontology.assertions) noteConstant(ontology.dataset.quads.object(row));

  let cells = [ValueSet.ofValues([...constants].map(valueAt)).complement()];
  for (const range of ranges.values()) {
    if (!range || cells.length > MAX_CELLS) isExhaustive = false;
    else
      cells = cells.flatMap((cell) =>
        [range, range.complement()].map((side) => cell.intersect(side)).filter((part) => !part.isEmpty()),
      );
  }
  const samples = cells
    .flatMap((cell) => cell.sample(count).map(literalOf))
    .map(({ lexical, datatype, language }) => terms.literal(lexical, terms.iri(datatype), language));
  return { literals: [...samples, ...constants], isExhaustive };
}
