import { OxowlError } from '../../../base/errors.js';
import { validIri } from '../../lexical.js';
import type { TermId } from '../../term-id.js';
import { OWL, RDF, RDFS } from '../../vocabulary.js';
import type { Document, Parser } from '../document.js';
import { MAX_TOKEN_LENGTH, tooLong } from '../limits.js';
import { FunctionalParser } from '../structural/functional.js';
import { Triples } from '../structural/triples.js';
import { Annotations } from './annotations.js';
import { Clause } from './clause.js';
import { Identifiers, OBO, OBO_IN_OWL } from './identifiers.js';
import { type Stanza, Stanzas } from './stanzas.js';

const STANZA = /^\s*\[([^\]]*)\]\s*(?:!.*)?$/s;

/** Reads the OBO format 1.4, and the older 1.2, as the OWL that it stands for. */
export class OboParser implements Parser {
  private readonly out: Triples;
  private readonly ids: Identifiers;
  private readonly annotations: Annotations;
  private readonly stanzas: Stanzas;
  /** The header's clauses, until the first stanza begins. */
  private header: Clause[] | undefined = [];
  /** Absent in a stanza of an unknown type. */
  private stanza: Stanza | undefined;
  private rest = '';
  private line = 0;

  constructor(private readonly document: Document) {
    this.out = new Triples(document);
    this.ids = new Identifiers(document);
    this.annotations = new Annotations(this.out, this.ids);
    this.stanzas = new Stanzas(document, this.out, this.ids, this.annotations);
  }

  write(text: string): void {
    const last = text.lastIndexOf('\n');
    if (last >= 0) {
      for (const line of (this.rest + text.slice(0, last)).split('\n')) this.take(line);
      this.rest = '';
    }
    this.rest += text.slice(last + 1);
    if (this.rest.length > MAX_TOKEN_LENGTH) throw this.document.placed(tooLong(), this.line + 1);
  }

  end(): void {
    this.take(this.rest);
    this.endSection();
    this.stanzas.end();
    this.out.declareTheRest();
  }

  private take(text: string): void {
    const line = ++this.line;
    if (/^\s*(?:!|$)/.test(text)) return;
    const type = STANZA.exec(text)?.[1];
    if (type !== undefined) {
      this.endSection();
      this.stanza =
        type === 'Term' || type === 'Typedef' || type === 'Instance' ? { type, line, clauses: [] } : undefined;
      if (!this.stanza)
        this.document.warn(
          'untranslated-clause',
          'OWL has no counterpart of the stanzas of the type',
          `[${type.slice(0, 60)}]`,
          true,
        );
      return;
    }
    try {
      (this.header ?? this.stanza?.clauses)?.push(new Clause(text, line));
    } catch (error) {
      throw this.document.placed(error, line);
    }
  }

  private endSection(): void {
    if (this.header) this.readHeader(this.header);
    else if (this.stanza) this.stanzas.read(this.stanza);
    this.header = undefined;
  }

  private readHeader(clauses: readonly Clause[]): void {
    const { document, ids, out } = this;
    const name = clauses.find(({ tag }) => tag === 'ontology')?.firstWord;
    if (name) ids.ontology = name;
    const ontology = name ? document.iri(Identifiers.ofOntology(name), undefined) : document.freshBlank();
    out.add(ontology, RDF.type, OWL.Ontology);
    document.declarePrefix('obo', OBO);
    document.declarePrefix('oboInOwl', OBO_IN_OWL);
    // Any clause may use an ID space.
    for (const clause of clauses.toSorted((a, b) => Number(b.tag === 'idspace') - Number(a.tag === 'idspace'))) {
      try {
        this.readHeaderClause(ontology, clause);
      } catch (error) {
        throw document.placed(error, clause.line);
      }
    }
  }

  private readHeaderClause(ontology: TermId, clause: Clause): void {
    const { document, ids, out, annotations } = this;
    const { base } = document.options;
    switch (clause.tag) {
      case 'ontology':
        break;
      case 'idspace': {
        const [prefix, namespace] = [clause.word(), document.resolve(clause.word(), base)];
        ids.idSpaces.set(prefix, namespace);
        document.declarePrefix(prefix, namespace);
        break;
      }
      case 'import': {
        const name = clause.word();
        const isPath = /\.(obo|owl)$|\//.test(name);
        out.add(ontology, OWL.imports, document.iri(isPath ? name : Identifiers.ofOntology(name), base));
        break;
      }
      case 'data-version': {
        const version = clause.text();
        const iri = /^https?:/.test(version) ? version : `${OBO}${ids.ontology}/${version}/${ids.ontology}.owl`;
        out.add(ontology, OWL.versionIRI, document.terms.iri(validIri(iri)));
        break;
      }
      case 'subsetdef':
      case 'synonymtypedef': {
        const isSubset = clause.tag === 'subsetdef';
        const property = annotations.used(ids.of(clause.word()));
        out.add(
          property,
          RDFS.subPropertyOf,
          annotations.propertyOf(isSubset ? 'SubsetProperty' : 'SynonymTypeProperty'),
        );
        annotations.add(property, isSubset ? 'comment' : 'name', annotations.text(clause.quoted()));
        if (!isSubset && clause.hasWord)
          annotations.add(property, 'hasScope', ids.property(annotations.scope(clause.word())));
        break;
      }
      case 'property_value':
        this.stanzas.propertyValue(ontology, clause);
        break;
      case 'owl-axioms':
        this.readFunctional(clause);
        break;
      default:
        if (clause.tag === 'default-namespace') this.stanzas.defaultNamespace = clause.firstWord;
        if (clause.tag.startsWith('treat-xrefs-as')) {
          document.warn(
            'untranslated-clause',
            'as in the OWL API, no axioms are made of cross-references by',
            clause.tag,
            false,
          );
        }
        annotations.read(ontology, clause);
    }
  }

  /** The axioms that OBO cannot say stand in its header, in functional syntax. */
  private readFunctional(clause: Clause): void {
    const parser = new FunctionalParser(this.document, true);
    try {
      parser.write(clause.everything());
      parser.end();
    } catch (cause) {
      if (!(cause instanceof OxowlError && cause.place)) throw cause;
      const fault = cause.message.slice(cause.place.file.length).replace(/^[:\d]* /, '');
      throw this.document.error(`owl-axioms: ${fault}`, clause.line, cause.code);
    }
  }
}
