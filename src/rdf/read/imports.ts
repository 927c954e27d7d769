import type { Warning } from '../../base/warning.js';
import type { Dataset } from '../dataset.js';
import type { Row } from '../quad-table.js';
import { type TermId, TermKind } from '../term-id.js';
import { NAMESPACES, OWL, RDF } from '../vocabulary.js';

const DAML_NAMESPACES = [
  'http://www.daml.org/2001/03/daml+oil#',
  'http://www.daml.org/2000/12/daml+oil#',
  'http://www.w3.org/2001/10/daml+oil#',
];

/** `…/onto`, `…/onto#` and `…/onto/` are written for one another. */
const ontologyKey = (iri: string): string => iri.replace(/[#/]$/, '');

const BUILT_IN = [...Object.values(NAMESPACES), ...DAML_NAMESPACES].map(ontologyKey);

export interface Import {
  readonly iri: string;
  /** The statement that asks for it. */
  readonly row: Row;
}

/** Follows a growing dataset, and knows which ontologies it asks for and which it has. */
export class Imports {
  private readonly dataset: Dataset;
  private readonly origin: 'documents' | 'store';
  private readonly wanted = new Map<string, Import>();
  private readonly present = new Set(BUILT_IN);
  private scanned = 0;

  /** In a `store` the documents are merged, so an ontology's own header cannot be told from a mention of it. */
  constructor(dataset: Dataset, origin: 'documents' | 'store') {
    this.origin = origin;
    this.dataset = dataset;
  }

  /** Notes that the document at this address has been read, whatever it calls itself. */
  markPresent(iri: string): void {
    this.present.add(ontologyKey(iri));
  }

  /** The imports that nothing in the dataset meets, in the order in which they were referred. */
  unmet(): Import[] {
    this.scan();
    return [...this.wanted].filter(([key]) => !this.present.has(key)).map(([, wanted]) => wanted);
  }

  private scan(): void {
    const { dataset } = this;
    const { quads, terms } = dataset;
    const daml = (name: string) => DAML_NAMESPACES.flatMap((namespace) => terms.findIri(namespace + name) ?? []);
    const damlImports = daml('imports');
    const damlOntology = daml('Ontology');
    const hasDaml = damlImports.length + damlOntology.length > 0;
    const typed: Row[] = [];
    const referred = new Set<string>();
    const inItsDocument = (id: TermId, row: Row) => `${dataset.sourceOf(row)?.firstRow} ${id}`;

    for (let row = this.scanned; row < quads.size; row++) {
      const predicate = quads.predicate(row);
      const object = quads.object(row);
      if (predicate === RDF.type) {
        if (object === OWL.Ontology || (hasDaml && damlOntology.includes(object))) typed.push(row);
      } else if (predicate === OWL.versionIRI) this.markPresent(terms.value(object));
      else if (predicate === OWL.imports || (hasDaml && damlImports.includes(predicate))) {
        if (terms.kind(object) === TermKind.Blank) continue;
        const iri = terms.value(object);
        if (!this.wanted.has(ontologyKey(iri))) this.wanted.set(ontologyKey(iri), { iri, row });
        referred.add(inItsDocument(object, row));
      } else if (predicate === OWL.priorVersion) referred.add(inItsDocument(object, row));
    }

    // OWL 1 documents type the ontologies that they refer to. Such a stub, of which nothing else is said, brings no axioms.
    const stubs = new Set<TermId>();
    for (const row of typed) {
      const id = quads.subject(row);
      if (this.origin === 'documents' && referred.has(inItsDocument(id, row))) stubs.add(id);
      else this.markPresent(terms.value(id));
    }
    for (let row = this.scanned; stubs.size > 0 && row < quads.size; row++) {
      const id = quads.subject(row);
      if (quads.predicate(row) !== RDF.type && stubs.delete(id)) this.markPresent(terms.value(id));
    }
    this.scanned = quads.size;
  }
}

export function missingImportWarning(dataset: Dataset, { iri, row }: Import, reason: string): Warning {
  const source = dataset.sourceOf(row);
  const message = `${source ? `${source.name}: ` : ''}the import <${iri}> was not read: ${reason}`;
  return { code: 'missing-import', message, incomplete: true };
}

export const NOT_AT_HAND = 'no ontology in the input has that IRI';

/** Warnings for the imports that the dataset does not meet itself, for input that did not come from files. */
export function missingImports(dataset: Dataset): Warning[] {
  return new Imports(dataset, 'store').unmet().map((wanted) => missingImportWarning(dataset, wanted, NOT_AT_HAND));
}
