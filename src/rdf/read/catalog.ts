import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { Pace } from '../../base/pace.js';
import { Dataset } from '../dataset.js';
import { fileError } from '../file-errors.js';
import { resolveIri } from '../iri.js';
import { decodeText } from './decode.js';
import { Document } from './document.js';

/** Where an XML catalog says that a document is, as a URL. */
export type Catalog = (iri: string) => string | undefined;

/** Reads the `uri` and `rewriteURI` entries of an OASIS XML catalog, as Protégé and ROBOT write it. None is an empty one. */
export async function readCatalog(path: string, pace: Pace): Promise<Catalog> {
  const bytes = await readFile(path).catch((error) => {
    if (error.code !== 'ENOENT') throw fileError(error, 'read', path);
  });
  if (!bytes) return () => undefined;
  const exact = new Map<string, string>();
  const rewrites: { start: string; replacement: string }[] = [];
  const { xmlParser } = await import('./xml/xml.js');
  const url = pathToFileURL(path).href;
  const parser = xmlParser(new Document(new Dataset(), { name: path, base: url, pace }), {
    open({ local, attributes }, base = url) {
      const { name, uri, uriStartString, rewritePrefix } = attributes;
      if (local === 'uri' && name && uri && !exact.has(name.value)) exact.set(name.value, resolveIri(uri.value, base));
      if (local === 'rewriteURI' && uriStartString && rewritePrefix) {
        rewrites.push({ start: uriStartString.value, replacement: resolveIri(rewritePrefix.value, base) });
      }
    },
    text() {},
    close() {},
  });
  for await (const text of decodeText([bytes], path)) parser.write(text);
  parser.end();
  rewrites.sort((a, b) => b.start.length - a.start.length);
  return (iri) => {
    const rewrite = rewrites.find(({ start }) => iri.startsWith(start));
    const bare = iri.replace(/[#/]$/, '');
    const entry = [iri, bare, `${bare}#`, `${bare}/`].map((name) => exact.get(name)).find(Boolean);
    return entry ?? (rewrite && rewrite.replacement + iri.slice(rewrite.start.length));
  };
}
