import type * as RDF from '@rdfjs/types';
import type { Pace } from '../base/pace.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { termText } from '../rdf/lexical.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { NAMESPACES, XSD } from '../rdf/vocabulary.js';
import { loadOxigraph, type OwnStore } from './evaluator.js';
import { perform, TSV } from './oxigraph-store.js';
import { linesOf, readCell } from './oxigraph-terms.js';

const TERMS_PER_BATCH = 4096;
const DATE = String.raw`[1-9]\d{3}-\d\d-\d\d`;
/** Everyday literals that Oxigraph is known to spell just so. Of the others it is asked, since its rules may change. */
const IN_NORMAL_FORM = new RegExp(
  `^"(?:${Object.entries({
    integer: String.raw`0|-?[1-9]\d*`,
    decimal: String.raw`-?(?:0|[1-9]\d*)\.\d*[1-9]`,
    boolean: 'true|false',
    date: DATE,
    dateTime: String.raw`${DATE}T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\dZ?`,
  })
    .map(([type, lexical]) => String.raw`(?:${lexical})"\^\^<${NAMESPACES.xsd}${type}>`)
    .join('|')})$`,
);

/** How Oxigraph spells each of some literals. All are in N-Triples. */
function normalForms(newStore: () => OwnStore, literals: readonly string[]): string[] {
  const forms = [...literals];
  const asked = literals.flatMap((text, at) => (IN_NORMAL_FORM.test(text) ? [] : `<n:${at}> <n:> ${text} .\n`));
  if (asked.length === 0) return forms;
  const store = newStore();
  try {
    perform(store, { method: 'load', nQuads: asked.join('') });
    const tsv = store.query('SELECT ?s ?o { ?s ?p ?o }', { results_format: TSV }) as string;
    for (const line of linesOf(tsv.slice(tsv.indexOf('\n') + 1))) {
      const [subject, object] = line.split('\t');
      forms[Number(subject.slice('<n:'.length, -1))] = termText(readCell(object));
    }
  } finally {
    store.free();
  }
  return forms;
}

const known = new WeakMap<Dictionary, Spellings>();

/** Oxigraph keeps literals by value, so `"007"^^xsd:int` and `7` are one term there. This finds such terms. */
export class Spellings {
  /** The terms before this one are learnt. */
  private next = 1 as TermId;
  /** For a normal form that some term is not written in, all the terms that have it, ascending. */
  private readonly byForm = new Map<string, TermId[]>();
  /** The same lists, by each of their terms. */
  private readonly byTerm = new Map<TermId, TermId[]>();
  private readonly isXsd: (term: TermId) => boolean;

  private constructor(private readonly terms: Dictionary) {
    this.isXsd = terms.namespaceTest(NAMESPACES.xsd);
  }

  static of(terms: Dictionary): Spellings {
    const spellings = known.get(terms) ?? new Spellings(terms);
    known.set(terms, spellings);
    return spellings;
  }

  /** Whether a term is of a kind that can have other spellings. */
  mayVary(term: TermId): boolean {
    const { terms } = this;
    if (terms.kind(term) !== TermKind.Literal) return terms.kind(term) === TermKind.Triple;
    return terms.datatype(term) !== XSD.string && this.isXsd(terms.datatype(term));
  }

  /** Whether any term that is learnt is not in normal form. */
  get areAny(): boolean {
    return this.byTerm.size > 0;
  }

  /** The terms that are one with a term, itself included, as far as they are learnt. */
  all(term: TermId): readonly TermId[] {
    return this.byTerm.get(term) ?? [term];
  }

  /** One term that stands for `all` of them. */
  first(term: TermId): TermId {
    return this.byTerm.get(term)?.[0] ?? term;
  }

  /** Each of some terms as Oxigraph spells it. */
  async normalized(written: readonly TermId[]): Promise<TermId[]> {
    const { terms } = this;
    const isTriple = (term: TermId): boolean => terms.kind(term) === TermKind.Triple;
    const innermost = (term: TermId): TermId => (isTriple(term) ? innermost(terms.parts(term)[2]) : term);
    const literals = [...new Set(written.map(innermost))].filter((term) => this.mayVary(term));
    const texts = literals.map((term) => terms.text(term));
    const forms = literals.length > 0 ? normalForms(await loadOxigraph(), texts) : [];
    const normal = new Map(literals.map((term, at) => [term, terms.intern(readCell(forms[at]))]));
    const respelt = (term: TermId): TermId => {
      if (!isTriple(term)) return normal.get(term) ?? term;
      const [subject, predicate, object] = terms.parts(term);
      return terms.triple(subject, predicate, respelt(object));
    };
    return written.map(respelt);
  }

  /** Takes in the terms that the dictionary has gained. */
  async learn(pace: Pace): Promise<void> {
    const { terms } = this;
    while (this.next < terms.size && !this.mayVary(this.next)) this.next++;
    if (this.next === terms.size) return;
    const newStore = await loadOxigraph();
    while (this.next < terms.size) {
      const batch: TermId[] = [];
      for (; this.next < terms.size && batch.length < TERMS_PER_BATCH; this.next++) {
        if (this.mayVary(this.next)) batch.push(this.next);
      }
      const literals = batch.filter((term) => terms.kind(term) === TermKind.Literal);
      const texts = literals.map((term) => terms.text(term));
      for (const [at, form] of normalForms(newStore, texts).entries())
        this.enter(literals[at], form, form === texts[at]);
      for (const term of batch) {
        if (terms.kind(term) === TermKind.Triple)
          this.enter(
            term,
            terms
              .parts(term)
              .map((part) => this.first(part))
              .join(),
            false,
          );
      }
      if (pace.due(TERMS_PER_BATCH)) await pace.breathe();
    }
  }

  /** For each constant of a query, or term of a result, the terms of the dictionary that it matches. */
  async matching(constants: readonly RDF.Term[], pace: Pace): Promise<(readonly TermId[])[]> {
    const { terms } = this;
    const varies = (term: RDF.Term): term is RDF.Literal =>
      term.termType === 'Literal' &&
      term.datatype.value.startsWith(NAMESPACES.xsd) &&
      term.datatype.value !== `${NAMESPACES.xsd}string`;
    const literals = constants.filter(varies);
    if (literals.length > 0) await this.learn(pace);
    const forms = literals.length > 0 ? normalForms(await loadOxigraph(), literals.map(termText)) : [];
    const triples: (readonly TermId[])[] = [];
    for (const { subject, predicate, object } of constants.filter((term) => term.termType === 'Quad')) {
      await this.learn(pace);
      const parts = await this.matching([subject, predicate, object], pace);
      triples.push(this.byForm.get(parts.map(([first]) => first).join()) ?? []);
    }
    let [next, nextTriple] = [0, 0];
    return constants.map((constant) => {
      if (constant.termType === 'Quad') return triples[nextTriple++];
      const form = varies(constant) ? forms[next++] : undefined;
      const term = form === undefined ? terms.find(constant) : terms.findText(form);
      return this.byForm.get(form ?? '') ?? (term === undefined ? [] : [term]);
    });
  }

  private enter(term: TermId, form: string, isNormal: boolean): void {
    let spellings = this.byForm.get(form);
    if (!spellings) {
      if (isNormal) return;
      const normal = this.terms.findText(form);
      spellings = normal !== undefined && normal < term ? [normal] : [];
      this.byForm.set(form, spellings);
      if (spellings.length > 0) this.byTerm.set(spellings[0], spellings);
    }
    spellings.push(term);
    this.byTerm.set(term, spellings);
  }
}
