import { createReadStream } from 'node:fs';
import { fileError } from '../rdf/file-errors.js';
import { decodeText } from '../rdf/read/decode.js';

/** The text of a query file, or of standard input for `-`. */
export async function readQueryFile(path: string): Promise<string> {
  let text = '';
  try {
    for await (const piece of decodeText(path === '-' ? process.stdin : createReadStream(path), path)) text += piece;
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  return text;
}
