import type { Dictionary } from '../rdf/dictionary.js';
import type { TermId } from '../rdf/term-id.js';

/** A term in the SPARQL JSON results format. `typed-literal` is from its first draft, which Virtuoso keeps to. */
export type ResultTerm =
  | { readonly type: 'uri' | 'bnode'; readonly value: string }
  | {
      readonly type: 'literal' | 'typed-literal';
      readonly value: string;
      readonly datatype?: string;
      readonly 'xml:lang'?: string;
      readonly 'its:dir'?: 'ltr' | 'rtl';
    }
  | { readonly type: 'triple'; readonly value: Record<'subject' | 'predicate' | 'object', ResultTerm> };

export type JsonSolution = Readonly<Record<string, ResultTerm | undefined>>;

function isTerm(term: ResultTerm | undefined): boolean {
  if (term?.type === 'triple') return [term.value?.subject, term.value?.predicate, term.value?.object].every(isTerm);
  return typeof term?.value === 'string' && ['uri', 'bnode', 'literal', 'typed-literal'].includes(term.type);
}

/** The solutions of a whole result, each of which binds the variables. */
export function parseSolutions(text: string, variables: readonly string[]): JsonSolution[] | undefined {
  try {
    const solutions: JsonSolution[] = JSON.parse(text).results.bindings;
    return solutions.every((solution) => variables.every((name) => isTerm(solution[name]))) ? solutions : undefined;
  } catch {
    return undefined;
  }
}

/** The label of a blank node means nothing outside the store, or the response, so it gets `prefix` before it. */
export function internResult(terms: Dictionary, term: ResultTerm, prefix: string): TermId {
  switch (term.type) {
    case 'uri':
      return terms.iri(term.value);
    case 'bnode':
      return terms.blank(prefix + term.value);
    case 'triple': {
      const { subject, predicate, object } = term.value;
      const intern = (part: ResultTerm): TermId => internResult(terms, part, prefix);
      return terms.triple(intern(subject), intern(predicate), intern(object));
    }
    default: {
      const datatype = term.datatype === undefined ? undefined : terms.iri(term.datatype);
      return terms.literal(term.value, datatype, term['xml:lang'], term['its:dir']);
    }
  }
}
