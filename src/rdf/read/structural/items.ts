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
const SLOTS = {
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
  return typedAt(name, positionOf(slot), item);
}

interface Position {
  readonly sorts: readonly Sort[];
  /** The sort that a bare IRI gets here, if one may stand here. */
  readonly named: Sort | undefined;
}

function positionOf(slot: Slot): Position {
  const sorts: readonly Sort[] = SLOTS[slot];
  return { sorts, named: slot !== 'entity' && NAMED_SORTS.includes(sorts[0]) ? sorts[0] : undefined };
}

function typedAt(name: string, { sorts, named }: Position, item: Item): Item {
  if (item.sort === 'IRI' && named) return named === 'IRI' ? item : { sort: named, id: item.id };
  for (let i = 0; i < sorts.length; i++) if (sorts[i] === item.sort) return item;
  const expected = sorts === SLOTS.entity ? 'an entity such as Class(…)' : sorts.map(withArticle).join(' or ');
  throw new OxowlError('syntax', `${name} has ${withArticle(item.sort)} where ${expected} belongs`);
}

/** A signature, taken apart. */
interface Arity {
  readonly positions: readonly Position[];
  /** The index of the position that is optional or repeats, or one past the last. */
  readonly varying: number;
  readonly least: number;
  readonly most: number;
}

const arities = new WeakMap<Signature, Arity>();

function arityOf(signature: Signature): Arity {
  const varying = signature.findIndex((slot) => !(slot in SLOTS));
  const mark = signature[varying]?.at(-1);
  const arity = {
    positions: signature.map((slot, index) => positionOf((index === varying ? slot.slice(0, -1) : slot) as Slot)),
    varying: varying < 0 ? signature.length : varying,
    least: signature.length - (mark === '?' || mark === '*' ? 1 : 0),
    most: mark === '+' || mark === '*' ? Infinity : signature.length,
  };
  arities.set(signature, arity);
  return arity;
}

/** Checks each argument against its position, and types it by that, in place. */
export function typedAll(name: string, signature: Signature, items: Item[]): Item[] {
  const { positions, varying, least, most } = arities.get(signature) ?? arityOf(signature);
  if (items.length < least || items.length > most) {
    const count = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} or ${most}`;
    throw new OxowlError(
      'syntax',
      `${name} takes ${count} argument${count.endsWith('1') ? '' : 's'}, not ${items.length}`,
    );
  }
  const extra = items.length - positions.length;
  for (let i = 0; i < items.length; i++) {
    items[i] = typedAt(name, positions[i < varying ? i : Math.max(varying, i - extra)], items[i]);
  }
  return items;
}
