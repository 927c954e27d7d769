import type { Dataset } from './dataset.js';
import type { Dictionary } from './dictionary.js';
import { PLAIN_NAME, PREFIX_NAME } from './lexical.js';
import { type TermId, TermKind } from './term-id.js';
import { NAMESPACES, XSD } from './vocabulary.js';

/** The lexical forms that Turtle reads back, without quotes, as the same literal. */
const BARE_LITERALS = new Map<TermId, RegExp>([
  [XSD.integer, /^[+-]?\d+$/],
  [XSD.decimal, /^[+-]?\d*\.\d+$/],
  [XSD.boolean, /^(?:true|false)$/],
]);

/** Spells terms in Turtle, with the user's prefixes and then the standard ones. */
export class ShortNames {
  /** From namespace to prefix. */
  readonly prefixOf = new Map<string, string>();
  private readonly terms: Dictionary;
  /** The lengths of the namespaces, longest first. */
  private readonly lengths: number[];

  constructor(dataset: Dataset) {
    this.terms = dataset.terms;
    const standard = Object.entries(NAMESPACES).filter(([prefix]) => !dataset.prefixes.has(prefix));
    for (const [prefix, namespace] of [...dataset.prefixes, ...standard]) {
      if (PREFIX_NAME.test(prefix) && !this.prefixOf.has(namespace)) this.prefixOf.set(namespace, prefix);
    }
    this.lengths = [...new Set([...this.prefixOf.keys()].map((namespace) => namespace.length))].sort((a, b) => b - a);
  }

  of(id: TermId): string {
    const { terms } = this;
    switch (terms.kind(id)) {
      case TermKind.Iri:
        return this.ofIri(terms.text(id));
      case TermKind.Literal:
        return this.ofLiteral(terms.text(id), terms.datatype(id));
      case TermKind.Triple:
        return `<<( ${terms
          .parts(id)
          .map((part) => this.of(part))
          .join(' ')} )>>`;
      default:
        return terms.text(id);
    }
  }

  private ofIri(text: string): string {
    for (const length of this.lengths) {
      const prefix = length <= text.length - 2 ? this.prefixOf.get(text.slice(1, length + 1)) : undefined;
      if (prefix === undefined) continue;
      const local = text.slice(length + 1, -1);
      if (local === '' || PLAIN_NAME.test(local)) return `${prefix}:${local}`;
    }
    return text;
  }

  private ofLiteral(text: string, datatype: TermId): string {
    if (!text.endsWith('>')) return text;
    const close = text.lastIndexOf('"');
    const lexical = text.slice(1, close);
    if (BARE_LITERALS.get(datatype)?.test(lexical)) return lexical;
    return `"${lexical}"^^${this.ofIri(text.slice(close + '"^^'.length))}`;
  }
}

const cache = new WeakMap<Dataset, { names: ShortNames; prefixCount: number }>();

/** The term in Turtle, in the user's prefixes, for messages. */
export function shortName(dataset: Dataset, id: TermId): string {
  let entry = cache.get(dataset);
  // Prefixes are only ever added.
  if (entry?.prefixCount !== dataset.prefixes.size) {
    entry = { names: new ShortNames(dataset), prefixCount: dataset.prefixes.size };
    cache.set(dataset, entry);
  }
  return dataset.terms.caption(id) ?? entry.names.of(id);
}

/** An IRI as it is, and a blank node as `_:label`. */
export function plainName({ terms }: Dataset, term: TermId): string {
  return terms.caption(term) ?? (terms.kind(term) === TermKind.Iri ? terms.value(term) : terms.text(term));
}

/** The prefixes that the input declared, and the standard ones. */
export function prefixesOf({
  prefixes,
}: {
  readonly prefixes: Iterable<readonly [string, string]>;
}): Map<string, string> {
  return new Map([...Object.entries(NAMESPACES), ...prefixes]);
}
