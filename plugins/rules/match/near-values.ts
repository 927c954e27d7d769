import { appendTo } from '../../../src/base/multimap.js';
import { NAMESPACES } from '../../../src/rdf/vocabulary.js';
import type { Literal } from '../built-ins/index.js';
import type { Calls } from './calls.js';
import type { Relation, Tuple } from './relation.js';

const NUMERIC = /^(?:decimal|float|double|integer|long|int|short|byte|unsigned\w+|\w+Integer)$/;
const TEXTUAL = /^(?:string|anyURI|token|normalizedString|language|Name|NCName|NMTOKEN|langString|PlainLiteral)$/;

/** Groups the tuples of a data property so that values which a built-in may take for equal are in one group. */
export class NearValues {
  private readonly groups = new Map<string | number, Tuple[]>();
  private indexed = 0;

  constructor(
    private readonly relation: Relation,
    private readonly calls: Calls,
  ) {}

  around(value: Literal): readonly Tuple[] {
    const { relation, groups } = this;
    for (; this.indexed < relation.size; this.indexed++)
      appendTo(groups, groupOf(this.calls.literal(relation.spelling(this.indexed))), this.indexed);
    return groups.get(groupOf(value)) ?? [];
  }
}

function groupOf({ lexical, datatype }: Literal): string | number {
  const name = datatype.slice(datatype.indexOf('#') + 1);
  if (NUMERIC.test(name)) return Math.fround(Number(lexical));
  if (name === 'PlainLiteral')
    return groupOf({ lexical: lexical.replace(/@[^@]*$/, ''), datatype: `${NAMESPACES.xsd}string` });
  return TEXTUAL.test(name) ? lexical.replace(/\s+/g, '') : '';
}
