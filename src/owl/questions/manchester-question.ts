import { OxowlError } from '../../base/errors.js';
import { localName, nearestName } from '../../base/nearest-name.js';
import { listed } from '../../base/wording.js';
import type { Dataset } from '../../rdf/dataset.js';
import { Document, type DocumentOptions } from '../../rdf/read/document.js';
import { Expressions, type Names } from '../../rdf/read/manchester/expressions.js';
import { bareDatatype, isBuiltInDatatype } from '../../rdf/read/manchester/names.js';
import { Lexer, type Token, Tokens } from '../../rdf/read/manchester/tokens.js';
import { Triples } from '../../rdf/read/structural/triples.js';
import { shortName } from '../../rdf/short-names.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { NAMESPACES, RDFS } from '../../rdf/vocabulary.js';
import type { Ontology } from '../ontology.js';
import { namesIn } from './unknown-names.js';

/** The names of a question, which may be those of the input without their prefix, or its labels. */
class NamesOfInput implements Names {
  private mentioned: TermId[] | undefined;

  constructor(
    private readonly premise: Ontology,
    private readonly document: Document,
  ) {}

  resolve({ kind, text }: Token): TermId {
    const { document } = this;
    const { terms, dataset } = document;
    if (kind === 'iri') return document.iri(text, document.options.base);
    const colon = kind === 'word' ? text.indexOf(':') : -1;
    if (colon >= 0) {
      const namespace = dataset.prefixes.get(text.slice(0, colon));
      if (namespace === undefined) throw new OxowlError('syntax', `undefined prefix "${text.slice(0, colon + 1)}"`);
      return document.iri(namespace + text.slice(colon + 1), undefined);
    }
    const [first, second] = kind === 'label' ? [this.labelled, this.named] : [this.named, this.labelled];
    const found = [first, second].map((find) => find.call(this, text)).find(({ length }) => length > 0) ?? [];
    const builtIn = text === 'Thing' || text === 'Nothing' ? NAMESPACES.owl + text : bareDatatype(text);
    if (found.length === 1 || (found.length === 0 && builtIn)) return found[0] ?? terms.iri(builtIn as string);
    const show = (name: TermId): string => shortName(dataset, name);
    if (found.length > 1)
      throw new OxowlError('usage', `'${text}' could be ${listed(found, show)}; write the one that you mean`);
    const meant = nearestName(text, this.mentioned ?? [], (name) => terms.value(name));
    throw new OxowlError(
      'usage',
      `the input has nothing with the name or the label '${text}'${meant === undefined ? '' : `; did you mean ${show(meant)}?`}`,
    );
  }

  isDataProperty(name: TermId): boolean {
    const { dataProperties, objectProperties } = this.premise.signature;
    return dataProperties.has(name) && !objectProperties.has(name);
  }

  isDatatype(name: TermId): boolean {
    return this.premise.signature.datatypes?.has(name) || isBuiltInDatatype(this.document.terms.value(name));
  }

  /** Those with this name after their prefix. One with the empty prefix goes before the others. */
  private named(text: string): TermId[] {
    const { terms, prefixes } = this.premise.dataset;
    this.mentioned ??= [...namesIn(this.premise.dataset)];
    const found = this.mentioned.filter((name) => localName(terms.value(name)) === text);
    const usual = found.filter((name) => terms.value(name) === prefixes.get('') + text);
    return usual.length > 0 ? usual : found;
  }

  /** Those with this `rdfs:label`, in any language. What is deprecated counts only if nothing else has it. */
  private labelled(text: string): TermId[] {
    const { terms, quads } = this.premise.dataset;
    const deprecated = terms.findIri(`${NAMESPACES.owl}deprecated`);
    const [found, retired] = [new Set<TermId>(), new Set<TermId>()];
    for (let row = 0; row < quads.size; row++) {
      const [subject, predicate, object] = [quads.subject(row), quads.predicate(row), quads.object(row)];
      if (predicate === RDFS.label && terms.kind(subject) === TermKind.Iri && terms.value(object) === text)
        found.add(subject);
      if (predicate === deprecated && terms.value(object) === 'true') retired.add(subject);
    }
    const current = [...found].filter((name) => !retired.has(name));
    return current.length > 0 ? current : [...found];
  }
}

/** Reads a class expression in Manchester syntax into an empty dataset beside the premise's, and gives its node. */
export function readManchesterClass(
  premise: Ontology,
  text: string,
  dataset: Dataset,
  options: DocumentOptions,
): TermId {
  const document = new Document(dataset, options);
  const all: Token[] = [];
  const lexer = new Lexer((token) => all.push(token));
  const tokens = new Tokens(all);
  dataset.beginSource(options.name);
  try {
    lexer.write(text);
    lexer.end();
    all.push({ kind: 'end', text: 'its end', line: lexer.line });
    const { id, sort } = new Expressions(
      tokens,
      new NamesOfInput(premise, document),
      document,
      new Triples(document),
    ).description();
    if (tokens.peek().kind !== 'end') throw tokens.unexpected('"and", "or", or a keyword such as "some"');
    if (sort === 'data range') throw new OxowlError('syntax', 'this is a data range, and not a class');
    return id;
  } catch (error) {
    throw document.placed(error, all.at(-1)?.kind === 'end' ? tokens.lastLine : lexer.line);
  }
}
