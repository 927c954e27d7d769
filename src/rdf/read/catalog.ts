import { readFile, realpath } from 'node:fs/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Pace } from '../../base/pace.js';
import { Dataset } from '../dataset.js';
import { fileError } from '../file-errors.js';
import { resolveIri } from '../iri.js';
import { validIri } from '../lexical.js';
import { decodeText } from './decode.js';
import { Document } from './document.js';
import { attributeOf } from './xml/element.js';

/** The attributes that tell what an entry maps, and to what. */
const ENTRIES = new Map([
  ['uri', ['name', 'uri']],
  ['rewriteURI', ['uriStartString', 'rewritePrefix']],
]);

/** Where an XML catalog says that a document is, as a URL. */
export type Catalog = (iri: string) => string | undefined;

/**
 * Reads the `uri`, `rewriteURI` and `nextCatalog` entries of an OASIS XML catalog, as Protégé and ROBOT write it. None is
 * an empty one. `seen` are the catalogs that were read on the way, which may name each other.
 */
export async function readCatalog(path: string, pace: Pace, seen = new Set<string>()): Promise<Catalog> {
  const bytes = await readFile(path).catch((error) => {
    if (error.code !== 'ENOENT') throw fileError(error, 'read', path);
  });
  if (!bytes || seen.size === seen.add(await realpath(path)).size) return () => undefined;
  const nextUrls: string[] = [];
  const exact = new Map<string, string>();
  const rewrites: { start: string; replacement: string }[] = [];
  const { xmlParser } = await import('./xml/xml.js');
  const url = validIri(pathToFileURL(path).href);
  const parser = xmlParser(new Document(new Dataset(), { name: path, base: url, pace }), {
    open(element, base = url) {
      const next = element.local === 'nextCatalog' ? attributeOf(element, 'catalog') : undefined;
      if (next !== undefined) nextUrls.push(resolveIri(next, base));
      const [from, to] = (ENTRIES.get(element.local) ?? []).map((name) => attributeOf(element, name));
      if (from === undefined || to === undefined) return;
      if (element.local === 'rewriteURI') rewrites.push({ start: from, replacement: resolveIri(to, base) });
      else if (!exact.has(from)) exact.set(from, resolveIri(to, base));
    },
    text() {},
    close() {},
  });
  for await (const text of decodeText([bytes], path)) parser.write(text);
  parser.end();
  rewrites.sort((a, b) => b.start.length - a.start.length);
  const further: Catalog[] = [];
  // A catalog on another machine is never fetched.
  for (const next of nextUrls.filter((each) => /^file:(\/\/\/|\/(?!\/))/i.test(each)))
    further.push(await readCatalog(fileURLToPath(next), pace, seen));
  return (iri) => {
    const rewrite = rewrites.find(({ start }) => iri.startsWith(start));
    const bare = iri.replace(/[#/]$/, '');
    const entry = [iri, bare, `${bare}#`, `${bare}/`].map((name) => exact.get(name)).find(Boolean);
    const own = entry ?? (rewrite && rewrite.replacement + iri.slice(rewrite.start.length));
    return own ?? further.map((catalog) => catalog(iri)).find(Boolean);
  };
}
