import { DEFAULT_GRAPH, type TermId, TermKind } from './term-id.js';
import { NAMESPACES, RDF, WELL_KNOWN_IRIS, XSD } from './vocabulary.js';

/** Gives each RDF term a number. Terms are kept as written: "007"^^xsd:int and "7"^^xsd:int are two terms. */
export class Dictionary {
  private readonly ids = new Map<string, TermId>();
  private readonly entries: { kind: TermKind; value: string; datatype: TermId; language: string; text: string }[] = [];
  private helpers = 0;

  constructor() {
    this.add('', TermKind.DefaultGraph, '');
    for (const iri of WELL_KNOWN_IRIS) this.iri(iri);
  }

  /** One more than the highest id. */
  get size(): number {
    return this.entries.length;
  }

  iri(iri: string): TermId {
    return this.add(`<${iri}>`, TermKind.Iri, iri);
  }

  /** The id of an IRI, if it has one. */
  findIri(iri: string): TermId | undefined {
    return this.ids.get(`<${iri}>`);
  }

  /** The blank node with this label. Readers keep the labels of different documents apart. */
  blank(label: string): TermId {
    return this.add(`_:${label}`, TermKind.Blank, label);
  }

  /** An IRI that no input has, for a class, property or individual that reasoning needs and no result shows. */
  helper(): TermId {
    for (;;) {
      const iri = `${NAMESPACES.ox}helper:${this.helpers++}`;
      if (this.findIri(iri) === undefined) return this.iri(iri);
    }
  }

  /** A literal. With a language, the datatype is `rdf:langString` whatever is passed. */
  literal(lexical: string, datatype: TermId = XSD.string, language = ''): TermId {
    const suffix = language ? `@${language}` : datatype === XSD.string ? '' : `^^${this.text(datatype)}`;
    return this.add(
      JSON.stringify(lexical) + suffix,
      TermKind.Literal,
      lexical,
      language ? RDF.langString : datatype,
      language,
    );
  }

  kind(id: TermId): TermKind {
    return this.entries[id].kind;
  }

  /** The IRI, the blank node's label, or the literal's lexical form. */
  value(id: TermId): string {
    return this.entries[id].value;
  }

  /** A literal's datatype. */
  datatype(id: TermId): TermId {
    return this.entries[id].datatype;
  }

  /** A literal's language tag, or the empty string. */
  language(id: TermId): string {
    return this.entries[id].language;
  }

  /** The term in N-Triples. */
  text(id: TermId): string {
    return this.entries[id].text;
  }

  private add(text: string, kind: TermKind, value: string, datatype = DEFAULT_GRAPH, language = ''): TermId {
    let id = this.ids.get(text);
    if (id === undefined) {
      id = (this.entries.push({ kind, value, datatype, language, text }) - 1) as TermId;
      this.ids.set(text, id);
    }
    return id;
  }
}
