import type * as RDF from '@rdfjs/types';
import { Parser } from 'n3';
import { KnowledgeBase, type OpenOptions } from '../../src/index.js';

const NAMESPACES = {
  '': 'http://example.org/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  ox: 'urn:oxowl:',
};

export const PREFIXES = Object.entries(NAMESPACES)
  .map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}> `)
  .join('');

export const parse = (trig: string) => new Parser({ blankNodePrefix: '' }).parse(PREFIXES + trig);

export const open = (trig: string, options: OpenOptions = {}) => KnowledgeBase.open({ quads: parse(trig), ...options });

export function show(term: RDF.Term): string {
  if (term.termType === 'Literal') return JSON.stringify(term.value);
  if (term.termType === 'BlankNode') return `_:${term.value}`;
  if (term.termType === 'Quad') return [term.subject, term.predicate, term.object].map(show).join(' ');
  if (term.value === `${NAMESPACES.rdf}type`) return 'a';
  const known = Object.entries(NAMESPACES).find(([, iri]) => term.value.startsWith(iri));
  return known ? `${known[0]}:${term.value.slice(known[1].length)}` : `<${term.value}>`;
}

/** The triples that `materialize` gives, sorted. */
export async function inferred(trig: string, options: OpenOptions & { all?: boolean } = {}): Promise<string[]> {
  const { quads } = await (await open(trig, options)).materialize({ all: options.all });
  return [...quads].map(show).sort();
}

/** The rows of a SELECT query, sorted. */
export async function select(kb: KnowledgeBase, query: string, options = {}): Promise<string[]> {
  const result = await kb.query(PREFIXES + query, options);
  if (result.type !== 'select') throw new Error('not a SELECT query');
  return result.rows.map((row) => [...row.values()].map(show).join(' ')).sort();
}

/** More pigeons than holes, which no reasoner refutes quickly. */
export function pigeonholes(holes: number, subject = ':x a'): string {
  const range = (length: number) => Array.from({ length }, (_, i) => i);
  const pigeons = range(holes + 1);
  const somewhere = pigeons.map(
    (p) =>
      `${subject} [ owl:unionOf ( ${range(holes)
        .map((h) => `:p${p}h${h}`)
        .join(' ')} ) ] .`,
  );
  const apart = range(holes).flatMap((h) =>
    pigeons.flatMap((p) => range(p).map((q) => `:p${p}h${h} owl:disjointWith :p${q}h${h} .`)),
  );
  return [...somewhere, ...apart].join('\n');
}
