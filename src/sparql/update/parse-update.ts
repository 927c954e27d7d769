import type * as RDF from '@rdfjs/types';
import type sparqljs from 'sparqljs';
import { defaultGraph } from '../../rdf/data-factory.js';
import type { DataBlock } from '../syntax/data-block.js';
import { Parsed, queryDatasetOf } from '../syntax/parse.js';
import { type SparqlSource, syntaxError } from '../syntax/source.js';
import type { Query } from '../syntax/tree.js';
import { triplesOf } from '../syntax/unmask.js';
import { nodesOf } from '../syntax/walk.js';
import type { Template } from './modify.js';

export interface DataOperation extends DataBlock {
  readonly type: 'insert data' | 'delete data';
  readonly source: SparqlSource;
}

/** DELETE and INSERT with a WHERE, which is the query. */
export interface Modify {
  readonly type: 'modify';
  readonly deleted: readonly Template[];
  readonly inserted: readonly Template[];
  readonly query: Query;
}

export type UpdateOperation = sparqljs.ManagementOperation | DataOperation | Modify;

/** As sparqljs has it. */
interface Written {
  readonly updateType: 'insert' | 'delete' | 'deletewhere' | 'insertdelete';
  readonly graph?: RDF.NamedNode;
  readonly insert?: sparqljs.Quads[];
  readonly delete?: sparqljs.Quads[];
  readonly using?: { readonly default: RDF.NamedNode[]; readonly named: RDF.NamedNode[] };
  readonly where?: sparqljs.Pattern[];
}

function templatesOf(blocks: readonly sparqljs.Quads[] = [], graph: RDF.Term = defaultGraph()): Template[] {
  return blocks.flatMap((block) =>
    triplesOf(block.triples).map(({ subject, predicate, object }) => [
      subject,
      predicate as RDF.Term,
      object,
      block.type === 'graph' ? block.name : graph,
    ]),
  );
}

function modifyOf(written: Written, base: string | undefined, parsed: Parsed): Modify {
  const { graph, using, delete: blocks = [] } = written;
  const [deleted, inserted] = parsed.unmasking(() => [templatesOf(blocks, graph), templatesOf(written.insert, graph)]);
  if (nodesOf(deleted).some(({ termType }) => termType === 'BlankNode')) {
    const token = parsed.terminals.tokens.find(({ kind, value }) => kind === 'keyword' && value === 'DELETE');
    throw syntaxError(
      parsed.source,
      token ?? { start: 0, end: 0 },
      'DELETE cannot name a blank node; find it with a variable',
    );
  }
  const where =
    written.where ??
    blocks.map(
      (block): sparqljs.Pattern =>
        block.type === 'graph'
          ? { type: 'graph', name: block.name, patterns: [{ type: 'bgp', triples: block.triples }] }
          : block,
    );
  const from = using ? queryDatasetOf(using) : graph && { default: [graph.value] };
  return { type: 'modify', deleted, inserted, query: { form: 'SELECT', select: parsed.select({ where }), from, base } };
}

/** The operations of a SPARQL update. */
export function parseUpdate(given: SparqlSource): UpdateOperation[] {
  const parsed = new Parsed(given);
  const { source, terminals } = parsed;
  let blocks = 0;
  return ((parsed.tree as sparqljs.Update).updates ?? []).map((operation, at): UpdateOperation => {
    if (!('updateType' in operation)) return operation;
    const { updateType } = operation;
    if (updateType !== 'insert' && updateType !== 'delete')
      return modifyOf(operation as Written, terminals.bases[at], parsed);
    return { type: `${updateType} data`, source, ...terminals.dataBlocks[blocks++] };
  });
}
