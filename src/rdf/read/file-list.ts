import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { OxowlError } from '../../base/errors.js';
import type { Warning } from '../../base/warning.js';
import { fileError } from '../file-errors.js';
import { rdfExtension } from './syntax.js';

export const STANDARD_INPUT = '-';

/** Files with an RDF extension that lie beside ontologies and are none. */
const NOT_DATA = /^(?:\.|catalog(?:-v\d+)?\.xml$|(?:package|package-lock|tsconfig)\.json$|node_modules$)/i;

/** Files that hold statements in a form that is not read. A folder's owner would expect them to count. */
const UNREAD_DATA =
  /\.(?:trix|hdt|rj|(?:ttl|trig|nt|nq|rdf|owl|ofn|owx|omn|obo|jsonld)\.(?:zip|bz2|xz|zst|7z|txt))(?:\.gz)?$/i;
const SKIPPED_SHOWN = 5;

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
    const scheme = /^(https?|ftp|file):\//i.exec(path)?.[1].toLowerCase();
    if (!scheme) throw fileError(error, 'read', path);
    const message =
      scheme === 'file' ? 'give the path of the file, not its URL' : 'only files are read; download it first';
    throw new OxowlError('io', message, { place: { file: path } });
  }
}

/** The files that the paths stand for, each once. Folders are searched in sorted order, to any depth. */
export async function listFiles(paths: readonly string[], warnings: Warning[] = []): Promise<InputFile[]> {
  const skipped: string[] = [];
  const files = new Map<string, InputFile>();
  for (const path of paths) {
    const given =
      path === STANDARD_INPUT ? { path, identity: path, size: undefined, isFolder: false } : await inputFile(path);
    if (given.isFolder && (await isStore(path))) {
      throw new OxowlError('usage', 'this folder is a store; open it with --store, or as `directory`', {
        place: { file: path },
      });
    }
    const found = given.isFolder ? await filesIn(path, new Set([given.identity]), skipped) : [given];
    if (found.length === 0) {
      throw new OxowlError('io', 'this folder holds no file with an RDF or OWL extension', { place: { file: path } });
    }
    for (const file of found) if (!files.has(file.identity)) files.set(file.identity, file);
  }
  if (skipped.length > 0) {
    const names = skipped.slice(0, SKIPPED_SHOWN).join(', ') + (skipped.length > SKIPPED_SHOWN ? ' and more' : '');
    const message = `these files were skipped, since their extension is not that of a syntax that is read: ${names}`;
    warnings.push({ code: 'skipped-file', message, incomplete: false });
  }
  return [...files.values()];
}

/** Whether the folder is a store directory, whose manifest would pass for JSON-LD. */
async function isStore(folder: string): Promise<boolean> {
  const manifest = join(folder, 'store.json');
  const status = await stat(manifest).catch(() => undefined);
  if (!status?.isFile() || status.size > 2 ** 20) return false;
  return /^\s*\{\s*"kind"\s*:\s*"oxowl store"/.test(await readFile(manifest, 'utf8').catch(() => ''));
}

async function filesIn(folder: string, visited: Set<string>, skipped: string[]): Promise<InputFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw fileError(error, 'read', folder);
  });
  const files: InputFile[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const isRdf = rdfExtension(entry.name) !== undefined;
    if (NOT_DATA.test(entry.name)) continue;
    const path = join(folder, entry.name);
    if (entry.isFile() && !isRdf) {
      if (UNREAD_DATA.test(entry.name)) skipped.push(path);
      continue;
    }
    // A broken link matters only if it is named like data.
    const file = isRdf || entry.isDirectory() ? await inputFile(path) : await inputFile(path).catch(() => undefined);
    if (file?.isFolder && !visited.has(file.identity)) {
      visited.add(file.identity);
      if (await isStore(path)) continue;
      for (const inner of await filesIn(path, visited, skipped)) files.push(inner);
    } else if (file?.size !== undefined && isRdf) files.push(file);
  }
  return files;
}
