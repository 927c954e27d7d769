/** A term's number in a `Dictionary`. Numbers are dense, and given in the order in which terms are first seen. */
export type TermId = number & { readonly brand: 'TermId' };

/** The id of the default graph in every dictionary. */
export const DEFAULT_GRAPH = 0 as TermId;

export const TermKind = { DefaultGraph: 0, Iri: 1, Blank: 2, Literal: 3, Triple: 4 } as const;
export type TermKind = (typeof TermKind)[keyof typeof TermKind];

/** Remembers the text of the terms that were spelt last, in so many slots. */
export function remembering(slots: number, spell: (term: TermId) => string): (term: TermId) => string {
  const terms = new Int32Array(slots).fill(-1);
  const texts = new Array<string>(slots).fill('');
  return (term) => {
    const slot = term % slots;
    if (terms[slot] !== term) {
      texts[slot] = spell(term);
      terms[slot] = term;
    }
    return texts[slot];
  };
}
