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
  private readonly wanted = new Map<string, Import>();
  private readonly present = new Set(BUILT_IN);
  private scanned = 0;

  constructor(dataset: Dataset) {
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
    const named: { id: TermId; row: Row }[] = [];
    // Each by document: the ontologies that it refers to, and those whose imports it states.
    const referred = new Set<string>();
    const statement = (id: TermId, row: Row) => `${dataset.sourceOf(row)?.firstRow} ${id}`;
    const describing = new Set<string>();

    for (let row = this.scanned; row < quads.size; row++) {
      const predicate = quads.predicate(row);
      const object = quads.object(row);
      if (predicate === RDF.type) {
        if (object === OWL.Ontology || (hasDaml && damlOntology.includes(object))) {
          named.push({ id: quads.subject(row), row });
        }
      } else if (predicate === OWL.versionIRI) named.push({ id: object, row });
      else if (predicate === OWL.imports || (hasDaml && damlImports.includes(predicate))) {
        if (terms.kind(object) === TermKind.Blank) continue;
        const iri = terms.value(object);
        if (!this.wanted.has(ontologyKey(iri))) this.wanted.set(ontologyKey(iri), { iri, row });
        referred.add(statement(object, row));
        describing.add(statement(quads.subject(row), row));
      } else if (
        predicate === OWL.priorVersion ||
        predicate === OWL.backwardCompatibleWith ||
        predicate === OWL.incompatibleWith
      ) {
        referred.add(statement(object, row));
      }
    }
    this.scanned = quads.size;
    // OWL 1 documents type the ontologies that they refer to, which does not bring those ontologies' axioms.
    for (const { id, row } of named) {
      const key = statement(id, row);
      if (!referred.has(key) || describing.has(key)) this.markPresent(terms.value(id));
    }
  }
}

export function missingImportWarning(dataset: Dataset, { iri, row }: Import, reason: string): Warning {
  const source = dataset.sourceOf(row);
  const message = `${source ? `${source.name}: ` : ''}the import <${iri}> was not read: ${reason}`;
  return { code: 'missing-import', message, incomplete: true };
}

/** Warnings for the imports that the dataset does not meet itself, for input that did not come from files. */
export function missingImports(dataset: Dataset): Warning[] {
  const reason = 'no ontology in the input has that IRI';
  return new Imports(dataset).unmet().map((wanted) => missingImportWarning(dataset, wanted, reason));
}
