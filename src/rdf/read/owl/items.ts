import { OxowlError } from '../../../base/errors.js';
import type { TermId } from '../../term-id.js';

/** What a part of an OWL document is, in the words that messages use. A bare IRI gets its sort from its position. */
export type Sort =
  | 'IRI'
  | 'class'
  | 'data range'
  | 'object property'
  | 'data property'
  | 'annotation property'
  | 'individual'
  | 'anonymous individual'
  | 'literal'
  | 'number'
  | 'annotation'
  | 'property chain'
  | 'list in parentheses'
  | 'variable'
  | 'atom'
  | 'rule body'
  | 'rule head'
  | 'axiom';

/** A part of an OWL document whose own parts have been mapped already. */
export interface Item {
  readonly sort: Sort;
  /** The node that stands for it in RDF. */
  readonly id: TermId;
  /** The inverse of the object property `id`, which gets a node only where one is needed. */
  readonly isInverse?: boolean;
  /** The members of a list in parentheses, or an annotation's property and value. */
  readonly parts?: readonly Item[];
  /** The annotations on an annotation. */
  readonly annotations?: readonly Item[];
}

/** The positions of the grammar, and the sorts that may stand in each. A bare IRI takes the first. */
export const SLOTS = {
  class: ['class'],
  range: ['data range'],
  object: ['object property'],
  objectOrChain: ['object property', 'property chain'],
  data: ['data property'],
  key: ['object property', 'data property'],
  annotationProperty: ['annotation property'],
  individual: ['individual', 'anonymous individual'],
  literal: ['literal'],
  number: ['number'],
  iri: ['IRI'],
  subject: ['IRI', 'anonymous individual'],
  value: ['IRI', 'anonymous individual', 'literal'],
  entity: ['class', 'data range', 'object property', 'data property', 'annotation property', 'individual'],
  individualTerm: ['individual', 'anonymous individual', 'variable'],
  dataTerm: ['literal', 'variable'],
  atom: ['atom'],
  body: ['rule body'],
  head: ['rule head'],
} as const satisfies Record<string, readonly Sort[]>;

export type Slot = keyof typeof SLOTS;

/** A constructor's positions. At most one of them is optional (`?`) or repeats (`+`, `*`). */
export type Signature = readonly (Slot | `${Slot}${'?' | '+' | '*'}`)[];

const NAMED_SORTS: readonly Sort[] = [...SLOTS.entity, 'IRI'];

const withArticle = (sort: Sort): string => `${/^[aeiouI]/.test(sort) ? 'an' : 'a'} ${sort}`;

/** The item as one that stands in this position of the constructor `name`. */
export function typed(name: string, slot: Slot, item: Item): Item {
  const sorts: readonly Sort[] = SLOTS[slot];
  if (sorts.includes(item.sort)) return item;
  if (item.sort === 'IRI' && slot !== 'entity' && NAMED_SORTS.includes(sorts[0]))
    return { sort: sorts[0], id: item.id };
  const expected = slot === 'entity' ? 'an entity such as Class(…)' : sorts.map(withArticle).join(' or ');
  throw new OxowlError('syntax', `${name} has ${withArticle(item.sort)} where ${expected} belongs`);
}

/** The arguments, each checked against and typed by its position. */
export function typedAll(name: string, signature: Signature, items: readonly Item[]): Item[] {
  const varying = signature.findIndex((slot) => !(slot in SLOTS));
  const mark = varying < 0 ? undefined : signature[varying].at(-1);
  const least = signature.length - (mark === '?' || mark === '*' ? 1 : 0);
  const most = mark === '+' || mark === '*' ? Infinity : signature.length;
  if (items.length < least || items.length > most) {
    const count = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} or ${most}`;
    throw new OxowlError(
      'syntax',
      `${name} takes ${count} argument${count.endsWith('1') ? '' : 's'}, not ${items.length}`,
    );
  }
  if (varying < 0) return items.map((item, index) => typed(name, signature[index] as Slot, item));
  const extra = items.length - signature.length;
  const repeated = signature[varying].slice(0, -1) as Slot;
  return items.map((item, index) => {
    if (index >= varying && index <= varying + extra) return typed(name, repeated, item);
    return typed(name, signature[index < varying ? index : index - extra] as Slot, item);
  });
}
