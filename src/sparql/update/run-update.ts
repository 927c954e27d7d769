import type * as RDF from '@rdfjs/types';
import type sparqljs from 'sparqljs';
import { demand, OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { defaultGraph } from '../../rdf/data-factory.js';
import { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { readText } from '../../rdf/read/text.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../rdf/term-id.js';
import { quadAt, quadsOf } from '../../statements/quad-set.js';
import { type Statements, UPDATE_SOURCE } from '../../statements/statements.js';
import type { Solution } from '../results.js';
import { syntaxError } from '../syntax/source.js';
import type { Query, QueryDataset } from '../syntax/tree.js';
import { checkWritable, isOwnGraph, modify } from './modify.js';
import type { DataOperation, Modify, UpdateOperation } from './parse-update.js';

/** What an update needs of its surroundings. */
export interface UpdateEnvironment {
  readonly statements: Statements;
  /** The graphs that each WHERE is to read, as the protocol gives them. */
  readonly dataset?: QueryDataset;
  /** Answers a SELECT query over the statements as they now are, with their inferences. */
  select(query: Query): Promise<readonly Solution[]>;
  /** Adds the statements of the remote document of a LOAD. If it fails, it has added none. */
  load(operation: sparqljs.LoadOperation, graph?: string): Promise<void>;
  readonly pace: Pace;
}

async function runModify({ deleted, inserted, query }: Modify, environment: UpdateEnvironment): Promise<void> {
  demand(!(environment.dataset && query.from), 'an update with USING or WITH cannot be given graphs to read as well');
  for (const [, , , graph] of [...deleted, ...inserted]) checkWritable(graph);
  const solutions = await environment.select({ ...query, from: query.from ?? environment.dataset });
  await modify(environment.statements, { deleted, inserted, where: query.select.where, solutions }, environment.pace);
}

async function runData(
  { type, trig, start, source }: DataOperation,
  { statements, pace }: UpdateEnvironment,
): Promise<void> {
  const { terms, asserted } = statements;
  const dataset = new Dataset(terms);
  const { name, text } = source;
  const fault = (reason: string, line = 1, cause?: unknown): OxowlError => {
    // The reader of TriG tells the line, so the carets stand under all of that.
    let from = start;
    for (let skipped = 1; skipped < line; skipped++) from = text.indexOf('\n', from) + 1;
    const [, space, rest] = /([ \t]*)(.{0,200})/y.exec(text.slice(from, from + 400)) as RegExpExecArray;
    return syntaxError(source, { start: from + space.length, end: from + space.length + rest.length }, reason, cause);
  };
  await readText(dataset, trig, { name, syntax: 'trig', pace }).catch((cause: unknown) => {
    if (!(cause instanceof OxowlError) || cause.code !== 'syntax') throw cause;
    throw fault(cause.message.slice(name.length).replace(/^(?::\d+)?: /, ''), cause.place?.line, cause);
  });
  const quads = [...quadsOf(dataset.quads)];
  for (const graph of new Set(quads.map((quad) => quad[3]))) checkWritable(terms.term(graph));
  if (type === 'insert data') {
    for (const quad of quads) asserted.add(...quad);
    return;
  }
  const hasBlank = (term: TermId): boolean =>
    terms.kind(term) === TermKind.Triple ? terms.parts(term).some(hasBlank) : terms.kind(term) === TermKind.Blank;
  if (quads.some((quad) => quad.some(hasBlank)))
    throw fault('DELETE DATA cannot name a blank node; find it with WHERE');
  const deleted = quads.map((quad) => quad.map((term) => terms.term(term)));
  await modify(statements, { deleted, inserted: [], where: [], solutions: [new Map()] }, pace);
}

function rowsIn({ terms, asserted }: Statements, graph: RDF.Term): Row[] {
  const id = terms.find(graph);
  return id === undefined ? [] : asserted.rows((row) => asserted.table.graph(row) === id);
}

/** A named graph exists as long as it has a statement, or from its CREATE to its DROP. */
function demandGraph(rows: readonly Row[], graph: RDF.Term, silent: boolean, { emptyGraphs }: Statements): boolean {
  const exists = rows.length > 0 || graph.termType === 'DefaultGraph' || emptyGraphs.has(graph.value);
  demand(exists || silent, `there is no graph <${graph.value}>; add SILENT to go past that`);
  return exists;
}

function clear(
  { type, graph: { all, named, name }, silent }: sparqljs.ClearDropOperation,
  environment: UpdateEnvironment,
): void {
  const { statements } = environment;
  const { terms, asserted, emptyGraphs } = statements;
  const graph = name ?? defaultGraph();
  checkWritable(graph);
  const rows =
    all || named
      ? asserted.rows((row) => all || asserted.table.graph(row) !== DEFAULT_GRAPH)
      : rowsIn(statements, graph);
  demandGraph(rows, graph, silent, statements);
  for (const row of rows) asserted.deleteRow(row);
  if (type === 'clear')
    for (const each of new Set(rows.map((row) => asserted.table.graph(row)))) emptyGraphs.add(terms.value(each));
  else if (all || named) emptyGraphs.clear();
  else emptyGraphs.delete(graph.value);
}

async function transfer(operation: sparqljs.CopyMoveAddOperation, environment: UpdateEnvironment): Promise<void> {
  const { statements } = environment;
  const { terms, asserted } = statements;
  const [source, destination] = [operation.source, operation.destination].map(({ name }) => name ?? defaultGraph());
  checkWritable(destination);
  if (operation.type === 'move') checkWritable(source);
  if (source.equals(destination)) return;
  const advice = `copy inferences with INSERT { … } WHERE { GRAPH <${source.value}> { … } }`;
  demand(!isOwnGraph(source.value), `${operation.type.toUpperCase()} takes asserted statements only; ${advice}`);
  const rows = rowsIn(statements, source);
  if (!demandGraph(rows, source, operation.silent, statements)) return;
  if (operation.type === 'move') statements.emptyGraphs.delete(source.value);
  if (rows.length === 0) statements.emptyGraphs.add(destination.value);
  if (operation.type !== 'add') for (const row of rowsIn(statements, destination)) asserted.deleteRow(row);
  const graph = terms.intern(destination);
  for (const row of rows) {
    const [subject, predicate, object] = quadAt(asserted.table, row);
    asserted.add(subject, predicate, object, graph);
    if (operation.type === 'move') asserted.deleteRow(row);
    if (environment.pace.due()) await environment.pace.breathe();
  }
}

async function manage(operation: sparqljs.ManagementOperation, environment: UpdateEnvironment): Promise<void> {
  switch (operation.type) {
    case 'load': {
      const { destination, silent } = operation;
      if (destination) checkWritable(destination);
      return environment.load(operation, destination ? destination.value : undefined).catch((error: unknown) => {
        if (!silent || !(error instanceof OxowlError) || error.code === 'timeout' || error.code === 'aborted')
          throw error;
      });
    }
    case 'create': {
      const graph = operation.graph.name as RDF.NamedNode;
      checkWritable(graph);
      if (rowsIn(environment.statements, graph).length === 0) environment.statements.emptyGraphs.add(graph.value);
      else demand(operation.silent, `the graph <${graph.value}> exists; add SILENT to go past that`);
      return;
    }
    case 'clear':
    case 'drop':
      return clear(operation, environment);
    default:
      return transfer(operation, environment);
  }
}

/** Changes the asserted statements as the operations say, one after the other. */
export async function runUpdate(operations: readonly UpdateOperation[], environment: UpdateEnvironment): Promise<void> {
  for (const operation of operations) {
    environment.statements.beginSource(UPDATE_SOURCE);
    if ('trig' in operation) await runData(operation, environment);
    else if (operation.type === 'modify') await runModify(operation, environment);
    else await manage(operation, environment);
    if (environment.pace.due(64)) await environment.pace.breathe();
  }
}
