import type { Dataset } from '../dataset.js';
import { iriText } from '../lexical.js';
import type { QuadTable } from '../quad-table.js';
import { ShortNames } from '../short-names.js';
import { DEFAULT_GRAPH, remembering, type TermId } from '../term-id.js';
import { RDF } from '../vocabulary.js';

const CACHE_SIZE = 1 << 12;

/** Turtle or TriG. Neighbouring rows share their graph, subject and predicate. */
export function* writeTurtle(dataset: Dataset, tables: readonly QuadTable[], hasGraphs: boolean): Iterable<string> {
  const names = new ShortNames(dataset);
  // Predicates and classes recur all the time; a table of all names would be as large as the dictionary.
  const nameOf = remembering(CACHE_SIZE, (id) => names.of(id));
  const verbOf = (id: TermId): string => (id === RDF.type ? 'a' : nameOf(id));

  for (const [namespace, prefix] of names.prefixOf) yield `@prefix ${prefix}: ${iriText(namespace)} .\n`;

  let graph = DEFAULT_GRAPH;
  let subject: TermId | undefined;
  let predicate: TermId | undefined;
  let indent = '';
  const ending = (): string => (subject === undefined ? '' : graph === DEFAULT_GRAPH ? ' .\n' : ' .\n}\n');

  for (const table of tables) {
    for (let row = 0; row < table.size; row++) {
      const object = nameOf(table.object(row));
      const isSameGraph = !hasGraphs || table.graph(row) === graph;
      if (isSameGraph && table.subject(row) === subject) {
        const isSamePredicate = table.predicate(row) === predicate;
        predicate = table.predicate(row);
        yield isSamePredicate ? `,\n${indent}    ${object}` : ` ;\n${indent}  ${verbOf(predicate)} ${object}`;
        continue;
      }
      if (isSameGraph) yield subject === undefined ? '\n' : ' .\n\n';
      else {
        yield `${ending()}\n`;
        graph = table.graph(row);
        indent = graph === DEFAULT_GRAPH ? '' : '  ';
        if (graph !== DEFAULT_GRAPH) yield `${nameOf(graph)} {\n`;
      }
      subject = table.subject(row);
      predicate = table.predicate(row);
      yield `${indent}${nameOf(subject)} ${verbOf(predicate)} ${object}`;
    }
  }
  yield ending();
}
