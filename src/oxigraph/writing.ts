// The commands that put quads into an Oxigraph store, or take them out, whatever their terms.
import type * as RDF from '@rdfjs/types';
import { namedNode, quad } from '../rdf/data-factory.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable } from '../rdf/quad-table.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { lendLines } from '../rdf/write/lines.js';
import { rdfQuads } from '../statements/match.js';
import { BYTES_PER_QUAD } from './capacity.js';
import { type AttachableStore, type Command, type OxigraphStore, perform } from './oxigraph-store.js';
import { isAccepted, withAcceptedLabels } from './strict-terms.js';

/** Oxigraph cannot be interrupted, so one command has at most this many quads. */
const QUADS_PER_COMMAND = 2048;
const QUADS_PER_RESERVE = 128 * QUADS_PER_COMMAND;
/** Beside the quads, their text and the work of a query need room. */
const RESERVE_FACTOR = 2.5;
const STAND_INS = 'urn:oxowl:helper:stand-in';

/** A quad with a term that Oxigraph only loads. Each such term, and each blank node, is looked up by a stand-in. */
function* byStandIns(terms: Dictionary, each: RDF.Quad, operation: 'INSERT' | 'DELETE'): Generator<Command> {
  const commands: Command[] = [];
  const lookUps: string[] = [];
  const textOf = (term: RDF.Term): string => {
    if (term.termType === 'Quad') return `<<( ${[term.subject, term.predicate, term.object].map(textOf).join(' ')} )>>`;
    const id = terms.intern(term);
    const standIn = `${STAND_INS}:${id}`;
    const link = quad(namedNode(standIn), namedNode(STAND_INS), withAcceptedLabels(term), namedNode(STAND_INS));
    commands.push(
      term.termType === 'BlankNode'
        ? { method: 'add', quads: [link] }
        : { method: 'load', nQuads: `<${standIn}> <${STAND_INS}> ${terms.text(id)} <${STAND_INS}> .\n` },
    );
    lookUps.push(`<${standIn}> <${STAND_INS}> ?t${id} .`);
    return `?t${id}`;
  };
  const triple = [each.subject, each.predicate, each.object].map(textOf).join(' ');
  const template = each.graph.termType === 'DefaultGraph' ? triple : `GRAPH ${textOf(each.graph)} { ${triple} }`;
  yield* commands;
  const where = `GRAPH <${STAND_INS}> { ${lookUps.join(' ')} }`;
  yield { method: 'update', text: `${operation} { ${template} } WHERE { ${where} }` };
}

function* oneByOne(terms: Dictionary, table: QuadTable, method: 'add' | 'delete'): Generator<Command> {
  let quads: RDF.Quad[] = [];
  let hasStandIns = false;
  for (const each of rdfQuads(terms, [table])) {
    if (isAccepted(each)) quads.push(withAcceptedLabels(each));
    else {
      hasStandIns = true;
      yield* byStandIns(terms, each, method === 'add' ? 'INSERT' : 'DELETE');
    }
    if (quads.length < QUADS_PER_COMMAND) continue;
    yield { method, quads };
    quads = [];
  }
  if (quads.length > 0) yield { method, quads };
  if (hasStandIns) yield { method: 'update', text: `DROP SILENT GRAPH <${STAND_INS}>` };
}

/** Loading is the quick way, but it renames blank nodes, so quads that may hold one are added. */
export function* insertion(terms: Dictionary, table: QuadTable): Generator<Command> {
  const isRenamed = (id: TermId): boolean => terms.kind(id) === TermKind.Blank || terms.kind(id) === TermKind.Triple;
  for (let first = 0; first < table.size; first += QUADS_PER_RESERVE) {
    const end = Math.min(table.size, first + QUADS_PER_RESERVE);
    if (end - first > QUADS_PER_COMMAND) {
      yield { method: 'reserve', bytes: (end - first) * BYTES_PER_QUAD * RESERVE_FACTOR };
    }
    const [ground, blank] = [new QuadTable(), new QuadTable()];
    ground.reserve(end - first);
    for (let row = first; row < end; row++) {
      const [subject, object, graph] = [table.subject(row), table.object(row), table.graph(row)];
      const part = isRenamed(subject) || isRenamed(object) || isRenamed(graph) ? blank : ground;
      part.add(subject, table.predicate(row), object, graph);
    }
    for (const nQuads of lendLines(terms, ground)) yield { method: 'load', nQuads };
    yield* oneByOne(terms, blank, 'add');
  }
}

export function insert(store: OxigraphStore, terms: Dictionary, table: QuadTable): void {
  for (const command of insertion(terms, table)) perform(store, command);
}

export function remove(store: AttachableStore, terms: Dictionary, table: QuadTable): void {
  for (const command of oneByOne(terms, table, 'delete')) perform(store, command);
}
