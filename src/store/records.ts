import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../rdf/term-id.js';
import { byLayer, type Change, LAYERS, type Layer } from '../statements/statements.js';
import { termsIn } from '../statements/tables.js';
import type { Frame } from './frames.js';
import { damage } from './store-errors.js';

// Format 1, as docs/store.md describes it. A record numbers its own terms, so nothing here depends on a dictionary.

const FrameType = { Terms: 'T', Removed: 'D', Added: 'A', End: 'E' } as const;
const LAYER_CODES: Readonly<Record<Layer, number>> = {
  asserted: 1,
  inferred: 2,
  hidden: 3,
  moved: 4,
  aliases: 5,
  contexts: 6,
};
const TermCode = { Iri: 1, Blank: 2, Literal: 3, Triple: 4 } as const;

const TERM_FRAME_BYTES = 1 << 20;
const QUADS_PER_FRAME = 1 << 16;
const QUAD_BYTES = 16;
const MOST_RESERVED = 1 << 24;
/** A code and three numbers. */
const MOST_BYTES_BESIDE_TEXT = 13;

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

type Numbering = (term: TermId) => number;

function* termFrames(terms: Dictionary, used: readonly TermId[], numberOf: Numbering): Generator<Frame> {
  for (let start = 0, end = 0; start < used.length; start = end) {
    let capacity = 0;
    while (end < used.length && capacity < TERM_FRAME_BYTES)
      capacity += terms.byteLength(used[end++]) + MOST_BYTES_BESIDE_TEXT;
    const payload = Buffer.alloc(capacity);
    const view = viewOf(payload);
    let at = 0;
    for (const term of used.slice(start, end)) {
      const kind = terms.kind(term);
      if (kind === TermKind.Triple) {
        payload[at++] = TermCode.Triple;
        for (const part of terms.parts(term)) at = payload.writeUInt32LE(numberOf(part), at);
        continue;
      }
      payload[at++] =
        kind === TermKind.Iri ? TermCode.Iri : kind === TermKind.Blank ? TermCode.Blank : TermCode.Literal;
      if (kind === TermKind.Literal) at = payload.writeUInt32LE(numberOf(terms.datatype(term)), at);
      at = terms.copyText(term, view, payload.writeUInt32LE(terms.byteLength(term), at));
    }
    yield { type: FrameType.Terms, payload: payload.subarray(0, at) };
  }
}

function* quadFrames(type: string, layer: Layer, table: QuadTable, numberOf: Numbering): Generator<Frame> {
  for (let start = 0; start < table.size; start += QUADS_PER_FRAME) {
    const payload = Buffer.alloc(1 + Math.min(QUADS_PER_FRAME, table.size - start) * QUAD_BYTES);
    const view = viewOf(payload);
    payload[0] = LAYER_CODES[layer];
    for (let at = 1, row = start; at < payload.length; at += QUAD_BYTES, row++) {
      view.setUint32(at, numberOf(table.subject(row)), true);
      view.setUint32(at + 4, numberOf(table.predicate(row)), true);
      view.setUint32(at + 8, numberOf(table.object(row)), true);
      view.setUint32(at + 12, numberOf(table.graph(row)), true);
    }
    yield { type, payload };
  }
}

function numbering(terms: Dictionary, used: readonly TermId[]): Numbering {
  if (used.length * 64 < terms.size) {
    const few = new Map(used.map((term, at) => [term, at + 1]));
    return (term) => few.get(term) ?? 0;
  }
  const numbers = new Int32Array(terms.size);
  for (const [at, term] of used.entries()) numbers[term] = at + 1;
  return (term) => numbers[term];
}

export function* encodeRecord(terms: Dictionary, { layers, sources, notes }: Change): Generator<Frame> {
  const used = termsIn(
    terms,
    LAYERS.flatMap((layer) => [layers[layer].removed, layers[layer].added]),
  );
  const numberOf = numbering(terms, used);
  yield* termFrames(terms, used, numberOf);
  for (const layer of LAYERS) {
    yield* quadFrames(FrameType.Removed, layer, layers[layer].removed, numberOf);
    yield* quadFrames(FrameType.Added, layer, layers[layer].added, numberOf);
  }
  yield { type: FrameType.End, payload: Buffer.from(JSON.stringify({ sources, notes })) };
}

/** A checksum vouches for the bytes, but not for the program that wrote them. */
const malformed = (path: string): Error => damage(path, 'a frame is malformed');

function readTerms(payload: Buffer, terms: Dictionary, ids: TermId[], path: string): void {
  const view = viewOf(payload);
  let at = 0;
  const skip = (length: number): number => {
    at += length;
    if (at > payload.length) throw malformed(path);
    return at - length;
  };
  const term = (): TermId => termAt(view, skip(4), ids, path);
  while (at < payload.length) {
    const code = payload[at++];
    if (code === TermCode.Triple) {
      ids.push(terms.triple(term(), term(), term()));
      continue;
    }
    const kind = code === TermCode.Iri ? TermKind.Iri : code === TermCode.Blank ? TermKind.Blank : TermKind.Literal;
    const datatype = kind === TermKind.Literal ? term() : DEFAULT_GRAPH;
    const start = skip(view.getUint32(skip(4), true));
    if (at - start < '<>'.length) throw malformed(path);
    ids.push(terms.internBytes(view, start, at, kind, datatype));
  }
}

function termAt(view: DataView, at: number, ids: readonly TermId[], path: string): TermId {
  const number = view.getUint32(at, true);
  if (number >= ids.length) throw malformed(path);
  return ids[number];
}

/** `most` is how many quads the file can hold. */
function readQuads(payload: Buffer, ids: readonly TermId[], table: QuadTable, most: number, path: string): void {
  if (payload.length % QUAD_BYTES !== 1) throw malformed(path);
  // More will come after a full frame. Room that is never used takes no memory, and growing would copy it all.
  if (table.size === 0 && payload.length > QUADS_PER_FRAME * QUAD_BYTES) table.reserve(most);
  const view = viewOf(payload);
  const term = (at: number): TermId => termAt(view, at, ids, path);
  for (let at = 1; at < payload.length; at += QUAD_BYTES)
    table.add(term(at), term(at + 4), term(at + 8), term(at + 12));
}

function readEnd(payload: Buffer, path: string): Pick<Change, 'sources' | 'notes'> {
  try {
    const { sources, notes } = JSON.parse(payload.toString()) as Change;
    return { sources, notes };
  } catch {
    throw malformed(path);
  }
}

/** The records of a file, with their terms in the dictionary. */
export async function* decodeRecords(
  frames: AsyncIterable<Frame>,
  path: string,
  terms: Dictionary,
  fileBytes = 0,
): AsyncGenerator<Change> {
  const noChange = (): Change['layers'] => byLayer(() => ({ added: new QuadTable(), removed: new QuadTable() }));
  let ids = [DEFAULT_GRAPH];
  let layers = noChange();
  for await (const { type, payload } of frames) {
    if (type === FrameType.Terms) readTerms(payload, terms, ids, path);
    else if (type === FrameType.End) {
      yield { layers, ...readEnd(payload, path) };
      [ids, layers] = [[DEFAULT_GRAPH], noChange()];
    } else {
      const layer = LAYERS.find((each) => LAYER_CODES[each] === payload[0]);
      if (!layer || (type !== FrameType.Added && type !== FrameType.Removed))
        throw damage(path, 'a frame is of no known type');
      readQuads(
        payload,
        ids,
        layers[layer][type === FrameType.Added ? 'added' : 'removed'],
        Math.min(fileBytes / QUAD_BYTES, MOST_RESERVED),
        path,
      );
    }
  }
}
