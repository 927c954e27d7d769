import type { Dictionary } from '../../dictionary.js';
import { type TermId, TermKind } from '../../term-id.js';
import { NAMESPACES, OWL, RDF, RDFS } from '../../vocabulary.js';
import type { Document } from '../document.js';
import type { Item, Sort } from './items.js';

const DECLARED_TYPES: Partial<Record<Sort, TermId>> = {
  class: OWL.Class,
  'data range': RDFS.Datatype,
  'object property': OWL.ObjectProperty,
  'data property': OWL.DatatypeProperty,
  'annotation property': OWL.AnnotationProperty,
};

const BUILT_IN_NAMESPACES = [NAMESPACES.rdf, NAMESPACES.rdfs, NAMESPACES.owl, NAMESPACES.xsd];

export type Pair = readonly [predicate: TermId, object: TermId];

/** The shapes that the mapping from OWL to RDF is made of. */
export class Triples {
  readonly terms: Dictionary;
  private readonly document: Document;
  /** For each type, the names that are used as such, and whether they are declared so. */
  private readonly uses = new Map(Object.values(DECLARED_TYPES).map((type) => [type, new Map<TermId, boolean>()]));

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
    for (const [predicate, object] of pairs) this.add(node, predicate, object);
    return node;
  }

  /** The node that stands for an item. */
  of(item: Item): TermId {
    return item.isInverse ? this.node(undefined, [OWL.inverseOf, item.id]) : item.id;
  }

  list(members: readonly TermId[], cellType?: TermId): TermId {
    const cells = members.map(() => this.node(cellType));
    for (const [index, member] of members.entries()) {
      this.add(cells[index], RDF.first, member);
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
    const type = DECLARED_TYPES[sort];
    if (type === undefined || this.terms.kind(id) !== TermKind.Iri) return;
    const names = this.uses.get(type);
    if (!names?.has(id)) names?.set(id, false);
  }

  declare({ sort, id }: Item, annotations: readonly Item[]): void {
    const type = DECLARED_TYPES[sort] ?? OWL.NamedIndividual;
    this.uses.get(type)?.set(id, true);
    this.state(id, RDF.type, type, annotations);
  }

  /** Declares the names that were only used. */
  declareTheRest(): void {
    for (const [type, names] of this.uses) {
      for (const [id, isDeclared] of names) {
        if (isDeclared) continue;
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
