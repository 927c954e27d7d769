import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { paced } from '../../base/waiting.js';
import type { Warning } from '../../base/warning.js';
import { type Dataset, type Source, STANDARD_INPUT_SOURCE } from '../dataset.js';
import { fileError } from '../file-errors.js';
import { validIri } from '../lexical.js';
import type { Catalog } from './catalog.js';
import { decodeText } from './decode.js';
import type { DocumentOptions, LocalContext } from './document.js';
import { type InputFile, inputFile, listFiles, STANDARD_INPUT } from './file-list.js';
import { gunzipped } from './gzip.js';
import { type Import, Imports, missingImportWarning } from './imports.js';
import { parseDocument } from './parse.js';

const CHUNK_BYTES = 1 << 18;
const CATALOG_NAME = 'catalog-v001.xml';
/** A server could go on naming new imports for ever. */
const MAX_FETCHED_IMPORTS = 1000;
const ACCEPT =
  'text/turtle, application/rdf+xml, application/owl+xml, text/owl-functional, application/n-triples, ' +
  'application/ld+json;q=0.8, */*;q=0.1';

export interface FileOptions {
  /** What relative IRIs in the given files are resolved against, in place of each file's URL. */
  readonly base?: string;
  /** The hosts that imports and JSON-LD contexts may be fetched from. */
  readonly allowHosts?: readonly string[];
  readonly pace: Pace;
}

/** Reads files, folders and standard input (`-`), and then what they import. */
export async function readFiles(dataset: Dataset, paths: readonly string[], options: FileOptions): Promise<Warning[]> {
  const reading = new Reading(dataset, options);
  await reading.readGiven(await listFiles(paths, reading.warnings));
  await reading.readImports();
  return reading.warnings;
}

/** The file at a `file:` URL, or why there is none. */
async function regularFile(url: string): Promise<InputFile | string> {
  try {
    const file = await inputFile(relative('.', fileURLToPath(url)));
    return file.size === undefined ? `${url} is not a regular file` : file;
  } catch {
    return `there is no file at ${url}`;
  }
}

class Reading {
  readonly warnings: Warning[] = [];
  private readonly dataset: Dataset;
  private readonly options: FileOptions;
  private readonly imports: Imports;
  /** The files and URLs that have been read. */
  private readonly done = new Set<string>();
  /** For each local document, the catalogs that may resolve its imports: its own, then those of its importers. */
  private readonly catalogPaths = new Map<Source | undefined, readonly string[]>();
  private readonly catalogs = new Map<string, Catalog>();
  private fetched = 0;
  private bytesRead = 0;
  private bytesInAll: number | undefined = 0;

  constructor(dataset: Dataset, options: FileOptions) {
    this.dataset = dataset;
    this.options = options;
    this.imports = new Imports(dataset, 'documents');
  }

  async readGiven(files: readonly InputFile[]): Promise<void> {
    for (const file of files) this.expect(file);
    for (const file of files) await this.readFile(file, this.options.base, []);
  }

  /** Meets imports one at a time, since each document may meet others. Local ones go first, to spare the network. */
  async readImports(): Promise<void> {
    const located = new Map<string, string>();
    const failures = new Map<string, string>();
    for (;;) {
      const open = this.imports.unmet().filter(({ iri }) => !failures.has(iri));
      if (open.length === 0) break;
      for (const wanted of open) {
        if (!located.has(wanted.iri)) located.set(wanted.iri, await this.locate(wanted.iri, this.catalogsFor(wanted)));
      }
      const wanted = open.find(({ iri }) => located.get(iri)?.startsWith('file:')) ?? open[0];
      const url = located.get(wanted.iri) as string;
      const failure = url.startsWith('file:') ? await this.importFile(wanted, url) : await this.importRemote(url);
      if (failure === undefined) this.imports.markPresent(wanted.iri);
      else failures.set(wanted.iri, failure);
      if (this.options.pace.due(open.length)) await this.options.pace.breathe();
    }
    for (const wanted of this.imports.unmet()) {
      const reason = `no given file has that IRI, and ${failures.get(wanted.iri)}. If you have a copy, give it too, or list it in ${CATALOG_NAME}`;
      this.warnings.push(missingImportWarning(this.dataset, wanted, reason));
    }
  }

  private catalogsFor({ row }: Import): readonly string[] | undefined {
    return this.catalogPaths.get(this.dataset.sourceOf(row));
  }

  /** Where the catalogs say that a document is, or else its own IRI. */
  private async locate(iri: string, catalogPaths: readonly string[] = []): Promise<string> {
    for (const path of catalogPaths) {
      const catalog =
        this.catalogs.get(path) ?? (await (await import('./catalog.js')).readCatalog(path, this.options.pace));
      this.catalogs.set(path, catalog);
      const url = catalog(iri);
      if (url !== undefined) return url;
    }
    return iri;
  }

  private async localContext(iri: string, catalogPaths: readonly string[]): Promise<LocalContext | undefined> {
    const url = await this.locate(iri, catalogPaths);
    if (!url.startsWith('file:')) return undefined;
    const file = await regularFile(url);
    if (typeof file === 'string') return { failure: file };
    const bytes = await readFile(file.path).catch((error) => {
      throw fileError(error, 'read', file.path);
    });
    return { url, chunks: [bytes] };
  }

  /** Returns why not, if the file is not there. */
  private async importFile(wanted: Import, url: string): Promise<string | undefined> {
    const catalogPaths = this.catalogsFor(wanted);
    if (!catalogPaths) return 'only a local file may import a local file';
    const file = await regularFile(url);
    if (typeof file === 'string') return file;
    if (this.done.has(file.identity)) return undefined;
    this.expect(file);
    // A catalog's copy stands for the document at the imported IRI.
    const isCopy = /^https?:/.test(wanted.iri);
    await this.readFile(file, isCopy ? validIri(wanted.iri) : undefined, catalogPaths);
    return undefined;
  }

  /** Returns why not, if the document cannot be had. */
  private async importRemote(iri: string): Promise<string | undefined> {
    if (this.fetched === MAX_FETCHED_IMPORTS) return `no more than ${MAX_FETCHED_IMPORTS} imports are fetched`;
    const { FetchFailure, fetchDocument } = await import('./remote.js');
    try {
      const { url, chunks } = await fetchDocument(iri, ACCEPT, this.options);
      this.fetched++;
      if (!this.done.has(url)) await this.parse(chunks, url, validIri(url));
      this.done.add(url);
      this.imports.markPresent(url);
      return undefined;
    } catch (error) {
      if (error instanceof FetchFailure) return error.message;
      // What a server sends is not the user's to mend.
      const isUnreadable = error instanceof OxowlError && ['syntax', 'io', 'limit'].includes(error.code);
      if (isUnreadable) return `what the server sent is unreadable (${error.message})`;
      throw error;
    }
  }

  private expect({ size }: InputFile): void {
    this.bytesInAll = size === undefined || this.bytesInAll === undefined ? undefined : this.bytesInAll + size;
  }

  private async readFile(file: InputFile, base: string | undefined, inherited: readonly string[]): Promise<void> {
    const isStandardInput = file.path === STANDARD_INPUT;
    const name = isStandardInput ? STANDARD_INPUT_SOURCE : file.path;
    const url = isStandardInput ? 'file:///dev/stdin' : validIri(pathToFileURL(resolve(file.path)).href);
    const stream = isStandardInput ? process.stdin : createReadStream(file.path, { highWaterMark: CHUNK_BYTES });
    const own = isStandardInput ? [] : [join(dirname(file.path), CATALOG_NAME)];
    const catalogPaths = [...new Set([...own, ...inherited])];
    const firstRow = this.dataset.quads.size;
    try {
      await this.parse(this.counted(stream), name, base ?? url, (iri) => this.localContext(iri, catalogPaths));
    } finally {
      stream.destroy();
    }
    if (this.dataset.quads.size === firstRow) {
      this.warnings.push({ code: 'empty-input', message: `${name} holds no statements`, incomplete: false });
    }
    this.done.add(file.identity);
    this.catalogPaths.set(this.dataset.sources.at(-1), catalogPaths);
  }

  private async *counted(stream: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    const { pace } = this.options;
    pace.report('reading', this.bytesRead, this.bytesInAll);
    for await (const chunk of paced(stream, pace)) {
      this.bytesRead += chunk.length;
      pace.report('reading', this.bytesRead, this.bytesInAll);
      yield chunk;
    }
  }

  private async parse(
    bytes: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
    name: string,
    base: string,
    localContext?: DocumentOptions['localContext'],
  ): Promise<void> {
    try {
      const text = decodeText(gunzipped(bytes), name, this.warnings);
      this.warnings.push(...(await parseDocument(this.dataset, text, { ...this.options, name, base, localContext })));
    } catch (error) {
      throw fileError(error, 'read', name);
    }
  }
}
