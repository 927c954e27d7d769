import type { TermId } from '../../term-id.js';
import { NAMESPACES } from '../../vocabulary.js';
import type { Document } from '../document.js';

export const OBO = 'http://purl.obolibrary.org/obo/';
export const OBO_IN_OWL = 'http://www.geneontology.org/formats/oboInOwl#';

/** The IRIs that the identifiers of an OBO file stand for. */
export class Identifiers {
  /** What the header calls the ontology. The OWL API has this for a file that does not say. */
  ontology = 'TEMP';
  readonly idSpaces = new Map<string, string>(Object.entries(NAMESPACES));
  /** For a relation such as `part_of`, the identifier that its cross-reference gives it, such as `BFO:0000050`. */
  readonly shorthands = new Map<string, string>();

  constructor(private readonly document: Document) {}

  static isPrefixed(id: string): boolean {
    return id.includes(':');
  }

  of(id: string): TermId {
    return this.document.iri(this.iriOf(id), undefined);
  }

  relation(id: string): TermId {
    return this.of(this.shorthands.get(id) ?? id);
  }

  /** The property for a tag or a qualifier that has none of its own. */
  property(name: string): TermId {
    return Identifiers.isPrefixed(name) ? this.of(name) : this.document.iri(OBO_IN_OWL + name, undefined);
  }

  /** The IRI of the ontology, or of one that it imports. */
  static ofOntology(name: string): string {
    return /^(?:https?|ftp|urn|file):/.test(name) ? name : `${OBO}${name}.owl`;
  }

  private iriOf(id: string): string {
    if (/^(?:[a-z][a-z\d+.-]*:\/\/|urn:|mailto:)/i.test(id)) return id;
    const colon = id.indexOf(':');
    if (colon < 0) return `${Identifiers.isPrefixed(this.ontology) ? this.ontology : OBO + this.ontology}#${id}`;
    const [prefix, local] = [id.slice(0, colon), id.slice(colon + 1)];
    const namespace = this.idSpaces.get(prefix);
    if (namespace !== undefined) return namespace + local;
    if (!this.document.dataset.prefixes.has(prefix) && /^[A-Z]\w*$/.test(prefix))
      this.document.declarePrefix(prefix, `${OBO}${prefix}_`);
    // As the OWL API does it, so that the IRIs meet those of published ontologies.
    return `${OBO}${prefix}${local.includes('_') ? '#_' : '_'}${local}`;
  }
}
