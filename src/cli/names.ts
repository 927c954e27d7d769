import type * as RDF from '@rdfjs/types';
import { printable } from '../base/wording.js';
import { namedNode } from '../rdf/data-factory.js';
import { Dataset } from '../rdf/dataset.js';
import { shortName } from '../rdf/short-names.js';

export type Namer = (term: RDF.Term) => string;

/** An empty dataset that knows the prefixes. */
export function datasetWith(prefixes: ReadonlyMap<string, string>): Dataset {
  const dataset = new Dataset();
  for (const [prefix, iri] of prefixes) dataset.prefixes.set(prefix, iri);
  return dataset;
}

/** Writes terms in Turtle with the user's prefixes, safely for a terminal. */
export function namerFor(prefixes: ReadonlyMap<string, string>): Namer {
  const dataset = datasetWith(prefixes);
  const names = new Map<number, string>();
  return (term) => {
    const id = dataset.terms.intern(term);
    const name = names.get(id) ?? printable(shortName(dataset, id));
    names.set(id, name);
    return name;
  };
}

/** The same for the names in reports: IRIs, or `_:label` for a blank node. */
export function plainNamerFor(prefixes: ReadonlyMap<string, string>): (name: string) => string {
  const short = namerFor(prefixes);
  return (name) => (name.startsWith('_:') ? name : short(namedNode(name)));
}
