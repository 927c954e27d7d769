import type { OxowlError } from '../../../base/errors.js';
import { decodeText } from '../decode.js';
import type { Document } from '../document.js';

/** The contexts that one JSON-LD document refers to: local files, or what allowed hosts serve. */
export class ContextLoader {
  private readonly document: Document;
  private readonly loaded = new Map<string, Promise<unknown>>();
  /** The library does not tell which context asks for another, so this ends the reading of `file:` IRIs. */
  private hasServerNamedFile = false;

  constructor(document: Document) {
    this.document = document;
  }

  /** The context as the library wants it. It changes what it gets, so each call makes a copy. */
  async load(iri: string): Promise<unknown> {
    if (!this.loaded.has(iri)) this.loaded.set(iri, this.read(iri));
    return structuredClone(await this.loaded.get(iri));
  }

  private async read(iri: string): Promise<unknown> {
    const { options } = this.document;
    const isBarred = this.hasServerNamedFile && /^file:/i.test(iri);
    const local = isBarred ? { failure: 'only a local file may name a local file' } : await options.localContext?.(iri);
    if (local && 'failure' in local) throw this.missing(iri, local.failure);
    const { url, chunks } = local ?? (await this.fetch(iri));
    let text = '';
    for await (const piece of decodeText(chunks, url)) text += piece;
    try {
      const json = JSON.parse(text);
      this.hasServerNamedFile ||= !local && /"file:/i.test(JSON.stringify(json));
      return { contextUrl: null, documentUrl: url, document: json };
    } catch {
      throw this.missing(iri, 'it is not JSON');
    }
  }

  private async fetch(iri: string): Promise<{ url: string; chunks: Uint8Array[] }> {
    const { options } = this.document;
    const { FetchFailure, fetchDocument } = await import('../remote.js');
    try {
      return await fetchDocument(iri, 'application/ld+json, application/json;q=0.9', options);
    } catch (error) {
      if (!(error instanceof FetchFailure)) throw error;
      const advice = options.localContext ? '. If you have a copy, list it in catalog-v001.xml' : '';
      throw this.missing(iri, error.message + advice);
    }
  }

  private missing(iri: string, reason: string): OxowlError {
    return this.document.error(`the context <${iri}> is needed, but ${reason}`, undefined, 'io');
  }
}
