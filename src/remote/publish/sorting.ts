import type { Pace } from '../../base/pace.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { QuadTable } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { NAMESPACES, XSD } from '../../rdf/vocabulary.js';
import { QuadSet, quadAt } from '../../statements/quad-set.js';

/** How the terms of the input are known to the store that is published to. */
export interface Naming {
  readonly terms: Dictionary;
  /** The term as a constant, if it can be one. */
  constant(term: TermId): string | undefined;
  /** Whether it is a blank node that was read from that store. */
  isStored(term: TermId): boolean;
}

/** Triples, by how they get into the store. */
export interface Sorted {
  /** Made of constants. Each adds one to the store's count. */
  readonly plain: QuadTable;
  /** The same but for that: the store may take the literal for that of a plain one. */
  readonly respelt: QuadTable;
  /** With blank nodes that the store has, and that must be found there. */
  readonly located: QuadTable;
  /** With blank nodes that the store does not have. */
  readonly fresh: QuadTable;
  /** How many of those have a respelt literal. */
  readonly freshRespelt: number;
  readonly unwritable: QuadTable;
}

/** The same for two literals if a store might keep only one of them. Virtuoso takes 1, 1.0 and true for one value. */
function roughValue(terms: Dictionary, literal: TermId): string | undefined {
  const datatype = terms.datatype(literal);
  if (datatype === XSD.string || terms.language(literal)) return undefined;
  const [text, type] = [terms.value(literal).trim(), terms.value(datatype)];
  if (!type.startsWith(NAMESPACES.xsd)) return type;
  const number = text === 'true' ? 1 : text === 'false' ? 0 : Number(text);
  if (!Number.isNaN(number)) return String(Math.fround(number));
  const instant = /^\d{4}-/.test(text) ? Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) : Number.NaN;
  return Number.isNaN(instant) ? type : `at ${instant}`;
}

export async function sortTriples(triples: QuadTable, naming: Naming, pace: Pace): Promise<Sorted> {
  const { terms } = naming;
  const [plain, respelt, located, fresh, unwritable] = Array.from({ length: 5 }, () => new QuadTable());
  const [CONSTANT, STORED, FRESH, UNWRITABLE] = [1, 2, 4, 8];
  const kinds = new Uint8Array(terms.size);
  const kindOf = (term: TermId): number => {
    if (kinds[term] === 0) {
      const isBlank = terms.kind(term) === TermKind.Blank;
      kinds[term] = naming.constant(term) ? CONSTANT : !isBlank ? UNWRITABLE : naming.isStored(term) ? STORED : FRESH;
    }
    return kinds[term];
  };
  const valueNumbers = new Map<string, number>();
  const values = new QuadSet();
  const isRespelt = (subject: TermId, predicate: TermId, object: TermId, graph: TermId): boolean => {
    const value = terms.kind(object) === TermKind.Literal ? roughValue(terms, object) : undefined;
    if (value === undefined) return false;
    if (!valueNumbers.has(value)) valueNumbers.set(value, valueNumbers.size);
    const { size } = values;
    return values.add(subject, predicate, valueNumbers.get(value) as TermId, graph) < size;
  };
  let freshRespelt = 0;
  for (let row = 0; row < triples.size; row++) {
    const quad = quadAt(triples, row);
    const kind = (kindOf(quad[0]) | kindOf(quad[1]) | kindOf(quad[2])) & ~CONSTANT;
    if (kind === 0) (isRespelt(...quad) ? respelt : plain).add(...quad);
    else (kind === STORED ? located : kind === FRESH ? fresh : unwritable).add(...quad);
    if (kind === FRESH && isRespelt(...quad)) freshRespelt++;
    if (pace.due(4)) await pace.breathe();
  }
  return { plain, respelt, located, fresh, freshRespelt, unwritable };
}
