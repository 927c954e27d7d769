import { createReadStream } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { OxowlError } from '../base/errors.js';
import { fileError } from '../rdf/file-errors.js';
import { validIri } from '../rdf/lexical.js';
import { decodeText } from '../rdf/read/decode.js';
import { gunzipped } from '../rdf/read/gzip.js';

const MAX_QUERY_LENGTH = 100_000_000;
const RELATIVE_IRI = /<[^\s<>:]+>/;
/** These would name the query file, which the data cannot mean. */
const SAME_DOCUMENT_IRI = /<(?:#[^\s<>]*)?>/;

/** The text of a query file, or of standard input for `-`. Without a `base`, relative IRIs start from the file, as in data. */
export async function readQueryFile(path: string, base: string | undefined): Promise<{ text: string; base?: string }> {
  const bytes = path === '-' ? process.stdin : createReadStream(path);
  let text = '';
  try {
    for await (const piece of decodeText(gunzipped(bytes), path)) {
      text += piece;
      if (text.length > MAX_QUERY_LENGTH) {
        throw new OxowlError('limit', `a query may have ${MAX_QUERY_LENGTH} characters`, { place: { file: path } });
      }
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  const needsBase = base === undefined && path !== '-' && RELATIVE_IRI.test(text) && !SAME_DOCUMENT_IRI.test(text);
  return { text, base: needsBase ? validIri(pathToFileURL(path).href) : base };
}
