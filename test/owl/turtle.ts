import { daml } from '../../plugins/daml/index.js';
import { keys } from '../../plugins/keys/index.js';
import { rules } from '../../plugins/rules/index.js';
import { renderAxiom } from '../../src/owl/manchester.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { type ReadOptions, readOntology } from '../../src/owl/read-ontology.js';
import { Dataset } from '../../src/rdf/dataset.js';
import type { Dictionary } from '../../src/rdf/dictionary.js';
import { readText } from '../../src/rdf/read/text.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { NAMESPACES } from '../../src/rdf/vocabulary.js';

const PREFIXES = Object.entries({ '': 'http://example.org/', swrl: 'http://www.w3.org/2003/11/swrl#', ...NAMESPACES })
  .map(([prefix, iri]) => `@prefix ${prefix}: <${iri}> .`)
  .join(' ');

export async function ontologyOf(turtle: string, options: ReadOptions = {}, terms?: Dictionary): Promise<Ontology> {
  const dataset = new Dataset(terms);
  await readText(dataset, PREFIXES + turtle, { name: 'input.trig', syntax: 'trig' });
  return readOntology(dataset, { builtIn: [rules], plugins: [keys, daml], ...options });
}

/** An ontology in words that a test can compare. Blank nodes are all `_`. */
export async function read(turtle: string, options?: ReadOptions) {
  const ontology = await ontologyOf(turtle, options);
  const { dataset } = ontology;
  const { quads } = dataset;
  const plain = (text: string) => text.replace(/_:\w+/g, '_');
  const names = (ids: Iterable<TermId>) => [...ids].map((id) => plain(shortName(dataset, id)));
  const rows = (all: Iterable<number>) =>
    [...all].map((row) => names([quads.subject(row), quads.predicate(row), quads.object(row)]).join(' '));
  return {
    ontology,
    names,
    rows,
    axioms: ontology.axioms.map((axiom) => plain(renderAxiom(dataset, axiom))),
    types: ontology.axioms.map(({ type }) => type),
    assertions: rows(ontology.assertions),
    annotations: rows(ontology.annotations),
    warnings: ontology.warnings.map(({ message, incomplete }) => `${incomplete ? 'incomplete' : 'note'}: ${message}`),
  };
}

export const restriction = (property: string, condition: string) => `[ owl:onProperty ${property} ; ${condition} ]`;
export const some = (property: string, filler: string) => restriction(property, `owl:someValuesFrom ${filler}`);
export const only = (property: string, filler: string) => restriction(property, `owl:allValuesFrom ${filler}`);
