/** The part of `oxigraph.Store` that oxowl uses. It is described by its shape, so any copy of Oxigraph fits. */
export interface OxigraphStore {
  readonly size: number;
  add(quad: object): void;
  load(input: string, options: { format: string; no_transaction?: boolean; lenient?: boolean }): void;
  query(query: string, options?: { results_format?: string; base_iri?: unknown }): unknown;
  update(update: string): void;
}

export const TSV = 'text/tab-separated-values';

/** `lenient` admits the IRIs of real data that Oxigraph would reject, such as `<http://example.org/100%>`. */
export const BULK_LOAD = { format: 'application/n-quads', no_transaction: true, lenient: true } as const;
