import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { OxowlError } from '../../base/errors.js';
import { fileError } from '../file-errors.js';
import { rdfExtension } from './syntax.js';

export const STANDARD_INPUT = '-';

/** Files with an RDF extension that lie beside ontologies and are none. */
const NOT_DATA = /^(?:\.|catalog(?:-v\d+)?\.xml$|(?:package|package-lock|tsconfig)\.json$|node_modules$)/i;

export interface InputFile {
  readonly path: string;
  /** The same for all paths to one file. */
  readonly identity: string;
  /** In bytes; undefined for a pipe. */
  readonly size: number | undefined;
}

export async function inputFile(path: string): Promise<InputFile & { readonly isFolder: boolean }> {
  try {
    const status = await stat(path);
    const isFolder = status.isDirectory();
    const identity = status.isFile() || isFolder ? await realpath(path) : path;
    return { path, identity, size: status.isFile() ? status.size : undefined, isFolder };
  } catch (error) {
    if (!/^https?:\/\//.test(path)) throw fileError(error, 'read', path);
    throw new OxowlError('io', 'only files are read; download it first', { place: { file: path } });
  }
}

/** The files that the paths stand for, each once. Folders are searched in sorted order, to any depth. */
export async function listFiles(paths: readonly string[]): Promise<InputFile[]> {
  const files = new Map<string, InputFile>();
  for (const path of paths) {
    const given =
      path === STANDARD_INPUT ? { path, identity: path, size: undefined, isFolder: false } : await inputFile(path);
    const found = given.isFolder ? await filesIn(path, new Set([given.identity])) : [given];
    if (found.length === 0) {
      throw new OxowlError('io', 'this folder holds no file with an RDF or OWL extension', { place: { file: path } });
    }
    for (const file of found) if (!files.has(file.identity)) files.set(file.identity, file);
  }
  return [...files.values()];
}

async function filesIn(folder: string, visited: Set<string>): Promise<InputFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw fileError(error, 'read', folder);
  });
  const files: InputFile[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const isRdf = rdfExtension(entry.name) !== undefined;
    if (NOT_DATA.test(entry.name) || (entry.isFile() && !isRdf)) continue;
    const path = join(folder, entry.name);
    // A broken link matters only if it is named like data.
    const file = isRdf || entry.isDirectory() ? await inputFile(path) : await inputFile(path).catch(() => undefined);
    if (file?.isFolder && !visited.has(file.identity)) {
      visited.add(file.identity);
      for (const inner of await filesIn(path, visited)) files.push(inner);
    } else if (file?.size !== undefined && isRdf) files.push(file);
  }
  return files;
}
