/** The part of `oxigraph.Store` that oxowl uses. It is described by its shape, so any copy of Oxigraph fits. */
export interface OxigraphStore {
  readonly size: number;
  add(quad: object): void;
  load(input: string, options: { format: string; no_transaction?: boolean; lenient?: boolean }): void;
  query(query: string, options?: { results_format?: string; base_iri?: unknown }): unknown;
  update(update: string): void;
}

/** A store that can be kept up to date quad by quad. */
export interface AttachableStore extends OxigraphStore {
  delete(quad: object): void;
  has(quad: object): boolean;
}

export const TSV = 'text/tab-separated-values';

/** One step of work on a store. It is plain data, so that it can be sent to another thread. */
export type Command =
  | { readonly method: 'load'; readonly nQuads: Uint8Array | string }
  | { readonly method: 'add' | 'delete'; readonly quads: readonly object[] }
  | { readonly method: 'update'; readonly text: string }
  | { readonly method: 'query'; readonly text: string; readonly options: object }
  | { readonly method: 'reserve'; readonly bytes: number };

/** It refers to nothing outside itself, since a worker thread gets it as text. */
export function perform(store: OxigraphStore, command: Command): unknown {
  switch (command.method) {
    case 'query':
      return store.query(command.text, command.options);
    case 'update':
      return store.update(command.text);
    case 'load':
      // `lenient` admits the IRIs of real data that Oxigraph would reject, such as <http://example.org/100%>.
      return store.load(command.nQuads as string, {
        format: 'application/n-quads',
        no_transaction: true,
        lenient: true,
      });
    case 'reserve':
      // Oxigraph's memory grows by 64 KiB at a time, and V8 may collect garbage at each step, which makes loading five
      // times slower. A faulty document that claims to be long has it grow in one step, and touches none of the pages.
      try {
        const document = Object.defineProperty(Uint8Array.of(46, 32, 10), 'length', { value: command.bytes });
        store.load(document as unknown as string, { format: 'application/n-quads' });
      } catch {
        // The syntax error is the way out. Any other failure leaves loading as slow as it was.
      }
      return undefined;
    default:
      for (const quad of command.quads) (store as AttachableStore)[command.method](quad);
      return undefined;
  }
}
