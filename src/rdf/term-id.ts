/** A term's number in a `Dictionary`. Numbers are dense, and given in the order in which terms are first seen. */
export type TermId = number & { readonly brand: 'TermId' };

/** The id of the default graph in every dictionary. */
export const DEFAULT_GRAPH = 0 as TermId;

export const TermKind = { DefaultGraph: 0, Iri: 1, Blank: 2, Literal: 3, Triple: 4 } as const;
export type TermKind = (typeof TermKind)[keyof typeof TermKind];
