import { isValidLiteral } from '../datatypes/value.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { QuadTable, Row } from '../rdf/quad-table.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { OWL, RDF, RDFS, XSD } from '../rdf/vocabulary.js';
import { Part, partOf } from './mapping/built-ins.js';
import type { Ontology } from './ontology.js';

/** What a row is to the ontology. */
export const RowKind = { Schema: 0, Assertion: 1, Annotation: 2 } as const;
export type RowKind = (typeof RowKind)[keyof typeof RowKind];

/** DAML+OIL and the drafts of XML Schema, whose statements are translated before they are read. */
const TRANSLATED = /^http:\/\/www\.(?:daml\.org\/|w3\.org\/(?:2001\/10\/daml|2000\/10\/XMLSchema|1999\/XMLSchema))/;

/** How many rows use a name in one way. `isSettled` if the schema says as much without any of them. */
interface Use {
  readonly kind: RowKind;
  count: number;
  isSettled: boolean;
}

const Way = { Class: 0, WithIndividual: 1, WithLiteral: 2, Datatype: 3 } as const;
const keyOf = (name: TermId, way: number): number => name * 4 + way;

/**
 * Tells whether rows can come or go while the ontology is read as before: the same axioms, signature, kinds of
 * properties and warnings. When in doubt it says no. It knows the built-in plugins only.
 */
export class PlainData {
  /** For each row of the ontology's dataset as it was read. */
  readonly rowKinds: Uint8Array;
  private readonly terms: Dictionary;
  private readonly decisive: Ontology['decisive'];
  private readonly uses = new Map<number, Use>();
  /** The subjects of schema rows, and their blank values. What is said of these may be read in another way. */
  private readonly isInSchema: Uint8Array;

  constructor({ dataset: { terms, quads }, assertions, annotations, signature, decisive }: Ontology) {
    this.terms = terms;
    this.decisive = decisive;
    this.rowKinds = new Uint8Array(quads.size);
    this.isInSchema = new Uint8Array(terms.size);
    const { rowKinds, isInSchema } = this;
    for (const row of assertions) rowKinds[row] = RowKind.Assertion;
    for (const row of annotations) rowKinds[row] = RowKind.Annotation;

    const schema: Row[] = [];
    for (let row = rowKinds.indexOf(RowKind.Schema); row >= 0; row = rowKinds.indexOf(RowKind.Schema, row + 1)) {
      schema.push(row);
      isInSchema[quads.subject(row)] = 1;
      if (terms.kind(quads.object(row)) === TermKind.Blank) isInSchema[quads.object(row)] = 1;
    }
    for (let row = 0; row < quads.size; row++) {
      const object = quads.object(row);
      if (isInSchema[quads.subject(row)] || terms.kind(object) === TermKind.Triple) continue;
      this.use(this.keyFor(quads.predicate(row), object), rowKinds[row] as RowKind).count++;
      if (terms.kind(object) === TermKind.Literal) this.use(keyOf(terms.datatype(object), Way.Datatype)).count++;
    }

    const settle = (name: TermId, way: number): void => {
      this.use(keyOf(name, way)).isSettled = true;
    };
    for (const name of [OWL.Thing, OWL.NamedIndividual]) settle(name, Way.Class);
    for (const name of [OWL.sameAs, OWL.differentFrom]) settle(name, Way.WithIndividual);
    const typed = new Set<TermId>();
    for (let row = 0; row < quads.size; row++) if (quads.predicate(row) === RDF.type) typed.add(quads.object(row));
    for (const name of signature.classes)
      if (!typed.has(name) && !decisive?.byAnyRow.has(name)) settle(name, Way.Class);
    // Whether a property has values matters where an axiom joins it to the syntax of OWL, as in a left-out one.
    const isSyntax = (term: TermId): boolean => this.part(term) >= Part.Type && this.part(term) <= Part.Header;
    const joinsSyntax = schema.some((row) => isSyntax(quads.subject(row)) || isSyntax(quads.object(row)));
    for (const row of schema) {
      const [name, type] = [quads.subject(row), quads.object(row)];
      if (quads.predicate(row) !== RDF.type) continue;
      if ((type === OWL.Class || type === RDFS.Class) && signature.classes.has(name)) settle(name, Way.Class);
      if (joinsSyntax || signature.annotationProperties.has(name) || decisive?.byAnyRow.has(name)) continue;
      if (type === OWL.ObjectProperty && signature.objectProperties.has(name)) settle(name, Way.WithIndividual);
      if (type === OWL.DatatypeProperty && signature.dataProperties.has(name)) settle(name, Way.WithLiteral);
    }
  }

  /** The kinds of the added rows, if the whole change is to plain data. It is then counted in. */
  admit(added: QuadTable, removed: QuadTable): RowKind[] | undefined {
    const rowKinds: RowKind[] = [];
    const counts = new Map<Use, number>();
    for (const [table, step] of [[added, 1] as const, [removed, -1] as const]) {
      for (let row = 0; row < table.size; row++) {
        const uses = this.usesOf(table.subject(row), table.predicate(row), table.object(row));
        if (!uses) return undefined;
        for (const use of uses) counts.set(use, (counts.get(use) ?? use.count) + step);
        if (step > 0) rowKinds.push(uses[0].kind);
      }
    }
    for (const [use, count] of counts) if (count <= 0 && !use.isSettled) return undefined;
    for (const [use, count] of counts) use.count = count;
    return rowKinds;
  }

  private usesOf(subject: TermId, predicate: TermId, object: TermId): Use[] | undefined {
    const { terms } = this;
    const use = this.uses.get(this.keyFor(predicate, object));
    if (!use || use.kind === RowKind.Schema || this.isInSchema[subject] || !this.isUsers(subject)) return undefined;
    if (this.decisive?.byEachRow.has(predicate)) return undefined;
    if (predicate === RDF.type) {
      const isClass = object === OWL.Thing || object === OWL.NamedIndividual || this.isUsers(object);
      return isClass && terms.kind(object) === TermKind.Iri ? [use] : undefined;
    }
    const part = this.part(predicate);
    if (part !== Part.None && part !== Part.Annotation && part !== Part.Identity) return undefined;
    if (terms.kind(object) !== TermKind.Literal) {
      const isSyntax = terms.kind(object) === TermKind.Blank && this.isInSchema[object];
      return this.isUsers(object) && !isSyntax ? [use] : undefined;
    }
    const datatype = terms.datatype(object);
    if (part === Part.Identity || (this.decisive?.byDatatype.get(predicate) ?? datatype) !== datatype) return undefined;
    if (datatype === XSD.string || datatype === RDF.langString) return [use];
    const literal = { lexical: terms.value(object), datatype: terms.value(datatype), language: terms.language(object) };
    if (!isValidLiteral(literal)) return undefined;
    if (this.part(datatype) === Part.Datatype) return [use];
    const ofDatatype = this.uses.get(keyOf(datatype, Way.Datatype));
    return ofDatatype && this.isUsers(datatype) ? [use, ofDatatype] : undefined;
  }

  private keyFor(predicate: TermId, object: TermId): number {
    if (predicate === RDF.type) return keyOf(object, Way.Class);
    return keyOf(predicate, this.terms.kind(object) === TermKind.Literal ? Way.WithLiteral : Way.WithIndividual);
  }

  private use(key: number, kind: RowKind = RowKind.Assertion): Use {
    let use = this.uses.get(key);
    if (!use) {
      use = { kind, count: 0, isSettled: false };
      this.uses.set(key, use);
    }
    return use;
  }

  /** Whether it is a blank node, or an IRI that means nothing to oxowl itself. */
  private isUsers(term: TermId): boolean {
    const kind = this.terms.kind(term);
    return kind === TermKind.Blank || (kind === TermKind.Iri && this.part(term) === Part.None);
  }

  private part(term: TermId): Part {
    if (this.terms.kind(term) !== TermKind.Iri) return Part.None;
    const iri = this.terms.value(term);
    return TRANSLATED.test(iri) ? Part.Unclaimed : partOf(iri);
  }
}
