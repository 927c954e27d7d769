import type { Dataset } from '../dataset.js';
import type { QuadTable } from '../quad-table.js';
import type { Format } from './formats.js';
import { writeJsonLd } from './json-ld.js';
import { writeLines } from './lines.js';
import { writeRdfXml } from './rdf-xml.js';
import { writeTurtle } from './turtle.js';

const CHUNK_LENGTH = 1 << 16;

/**
 * The rows of the tables in their order, as UTF-8 in chunks that are made on demand and are the caller's to keep.
 * The dataset gives the terms and the prefixes. `nt`, `ttl` and `rdfxml` drop graph names. Duplicates are not removed.
 */
export function writeQuads(dataset: Dataset, tables: readonly QuadTable[], syntax: Format): Iterable<Uint8Array> {
  switch (syntax) {
    case 'nt':
    case 'nq':
      return writeLines(dataset.terms, tables, syntax === 'nq');
    case 'ttl':
    case 'trig':
      return encoded(writeTurtle(dataset, tables, syntax === 'trig'));
    case 'rdfxml':
      return encoded(writeRdfXml(dataset, tables));
    case 'jsonld':
      return encoded(writeJsonLd(dataset, tables));
  }
}

function* encoded(pieces: Iterable<string>): Iterable<Uint8Array> {
  const encoder = new TextEncoder();
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < CHUNK_LENGTH) continue;
    yield encoder.encode(text);
    text = '';
  }
  if (text !== '') yield encoder.encode(text);
}
