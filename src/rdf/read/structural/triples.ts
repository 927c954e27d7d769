import { grown } from '../../../base/int-list.js';
import type { Dictionary } from '../../dictionary.js';
import { type TermId, TermKind } from '../../term-id.js';
import { NAMESPACES, OWL, RDF, RDFS } from '../../vocabulary.js';
import type { Document } from '../document.js';
import type { Item, Sort } from './items.js';

const DECLARED_TYPES: readonly (readonly [Sort, TermId])[] = [
  ['class', OWL.Class],
  ['data range', RDFS.Datatype],
  ['object property', OWL.ObjectProperty],
  ['data property', OWL.DatatypeProperty],
  ['annotation property', OWL.AnnotationProperty],
];

/** The names that stand where one sort belongs. */
interface Uses {
  readonly type: TermId;
  /** By term id. */
  states: Int32Array;
  /** In the order of their first use. */
  readonly names: TermId[];
}

const UNSEEN = 0;
const USED = 1;
const DECLARED = 2;

const BUILT_IN_NAMESPACES = [NAMESPACES.rdf, NAMESPACES.rdfs, NAMESPACES.owl, NAMESPACES.xsd];

export type Pair = readonly [predicate: TermId, object: TermId];

/** The shapes that the mapping from OWL to RDF is made of. */
export class Triples {
  readonly terms: Dictionary;
  private readonly document: Document;
  private readonly uses = new Map<Sort, Uses>(
    DECLARED_TYPES.map(([sort, type]) => [sort, { type, states: new Int32Array(256), names: [] }]),
  );

  constructor(document: Document) {
    this.document = document;
    this.terms = document.terms;
  }

  add(subject: TermId, predicate: TermId, object: TermId): void {
    this.document.dataset.quads.add(subject, predicate, object);
  }

  /** A new blank node with this type and these properties. */
  node(type: TermId | undefined, ...pairs: Pair[]): TermId {
    const node = this.document.freshBlank();
    if (type !== undefined) this.add(node, RDF.type, type);
    for (let i = 0; i < pairs.length; i++) this.add(node, pairs[i][0], pairs[i][1]);
    return node;
  }

  /** The node that stands for an item. */
  of(item: Item): TermId {
    return item.isInverse ? this.node(undefined, [OWL.inverseOf, item.id]) : item.id;
  }

  list(members: readonly TermId[], cellType?: TermId): TermId {
    const cells = members.map(() => this.node(cellType));
    for (let index = 0; index < members.length; index++) {
      this.add(cells[index], RDF.first, members[index]);
      this.add(cells[index], RDF.rest, cells[index + 1] ?? RDF.nil);
    }
    return cells[0] ?? RDF.nil;
  }

  listOf(items: readonly Item[]): TermId {
    return this.list(items.map((item) => this.of(item)));
  }

  /** An axiom's main triple, reified if the axiom has annotations. */
  state(subject: TermId, predicate: TermId, object: TermId, annotations: readonly Item[]): void {
    this.add(subject, predicate, object);
    if (annotations.length > 0) this.annotate(this.reify(OWL.Axiom, subject, predicate, object), annotations);
  }

  annotate(node: TermId, annotations: readonly Item[]): void {
    const pending = [{ subject: node, annotations }];
    for (const { subject, annotations: own } of pending) {
      for (const { parts = [], annotations: nested = [] } of own) {
        const [property, value] = parts;
        this.add(subject, property.id, value.id);
        if (nested.length === 0) continue;
        pending.push({ subject: this.reify(OWL.Annotation, subject, property.id, value.id), annotations: nested });
      }
    }
  }

  /** Notes how a name is used, since RDF does not show that by position. */
  use({ sort, id }: Item): void {
    const uses = this.uses.get(sort);
    if (!uses || this.terms.kind(id) !== TermKind.Iri) return;
    if (id >= uses.states.length) uses.states = grown(uses.states, id + 1);
    if (uses.states[id] !== UNSEEN) return;
    uses.states[id] = USED;
    uses.names.push(id);
  }

  /** The entity's `use` has been noted. */
  declare({ sort, id }: Item, annotations: readonly Item[]): void {
    const uses = this.uses.get(sort);
    if (uses) uses.states[id] = DECLARED;
    this.state(id, RDF.type, uses?.type ?? OWL.NamedIndividual, annotations);
  }

  /** Declares the names that were only used. */
  declareTheRest(): void {
    for (const { type, states, names } of this.uses.values()) {
      for (const id of names) {
        if (states[id] === DECLARED) continue;
        const iri = this.terms.value(id);
        if (!BUILT_IN_NAMESPACES.some((namespace) => iri.startsWith(namespace))) this.add(id, RDF.type, type);
      }
    }
  }

  private reify(type: TermId, subject: TermId, predicate: TermId, object: TermId): TermId {
    return this.node(
      type,
      [OWL.annotatedSource, subject],
      [OWL.annotatedProperty, predicate],
      [OWL.annotatedTarget, object],
    );
  }
}

/** RDF has no `"text@tag"^^rdf:PlainLiteral`, but the plain literal that it stands for. */
export function typedLiteral(terms: Dictionary, lexical: string, datatype: TermId): TermId {
  const plain = datatype === RDF.PlainLiteral && /^(.*)@((?:[a-z]{1,8}(?:-[a-z0-9]{1,8})*)?)$/is.exec(lexical);
  return plain ? terms.literal(plain[1], undefined, plain[2]) : terms.literal(lexical, datatype);
}
