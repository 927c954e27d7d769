import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { folderWith } from '../cli/oxowl.js';
import { PREFIXES, select, show } from '../library/turtle.js';

export const newDirectory = () => join(folderWith({}), 'db');

export async function openStore(directory, options = {}) {
  const kb = await KnowledgeBase.open({ directory, ...options });
  onTestFinished(() => kb.close());
  return kb;
}

/** A store with these statements and their inferences, which nobody has open. */
export async function storeOf(trig, options = {}, directory = newDirectory()) {
  const kb = await KnowledgeBase.open({ directory, writable: true, ...options });
  await kb.load({ text: PREFIXES + trig });
  await kb.close();
  return directory;
}

const spelt = (term) => show(term) + (term.datatype ? `@${term.language}^^${show(term.datatype)}` : '');

/** All that `match` gives, terms as written. */
export async function quadsOf(kb) {
  const quads = await kb.match().toArray();
  return quads
    .map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(spelt).join(' '))
    .sort();
}

/** All that a query sees. */
export const rowsOf = (kb) => select(kb, 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }');
