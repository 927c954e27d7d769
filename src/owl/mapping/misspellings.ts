import { editDistance } from '../../base/edit-distance.js';
import { BUILT_INS } from './built-ins.js';
import type { SchemaGraph } from './schema-graph.js';
import type { Warnings } from './warnings.js';

/** Names the terms in the namespaces of RDF, RDFS and OWL that those do not have. */
export function warnOfMisspellings({ builtIns, triples }: SchemaGraph, warnings: Warnings): void {
  for (const term of builtIns.misspelt.toSorted((a, b) => a - b)) {
    const nearest = nearestBuiltIn(triples.terms.value(term));
    const hint = nearest ? `; did you mean ${nearest}?` : '';
    warnings.note(
      'unknown-term',
      `${triples.name(term)} is not a term of its namespace, and has no special meaning${hint}`,
    );
  }
}

/** The built-in term that a misspelt one most likely stands for, as a prefixed name. */
function nearestBuiltIn(iri: string): string | undefined {
  const written = iri.slice(iri.indexOf('#') + 1);
  if (written.length > 40) return undefined;
  let best: string | undefined;
  let least = written.length < 6 ? 2 : 3;
  for (const { prefix, local } of BUILT_INS) {
    if (prefix === 'ox') continue;
    const distance = editDistance(written.toLowerCase(), local.toLowerCase());
    if (distance < least) [best, least] = [`${prefix}:${local}`, distance];
  }
  return best;
}
