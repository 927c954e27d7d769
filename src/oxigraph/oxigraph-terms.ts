import type * as RDF from '@rdfjs/types';
import * as factory from '../rdf/data-factory.js';
import { blankFromText, unescaped } from '../rdf/lexical.js';
import { NAMESPACES } from '../rdf/vocabulary.js';

// Oxigraph writes IRIs unescaped, so one that was loaded leniently may hold a space or a ">".
const IRI = String.raw`<(.*?)>(?= [<"_.)\d+-]| true| false|$)`;
const TOKEN = new RegExp(String.raw`(<<\()|${IRI}|(")|_:(\S+)|(\S+)`, 'sy');
const SUFFIX = new RegExp(String.raw`@(\S+?)(?:--(ltr|rtl))?(?= |$)|\^\^${IRI}`, 'sy');

/** A number or a boolean, which TSV writes as Turtle does. */
function bareLiteral(text: string): RDF.Literal {
  const type = /^[tf]/.test(text) ? 'boolean' : /e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer';
  return factory.literal(text, factory.namedNode(NAMESPACES.xsd + type));
}

/** Reads the terms in Oxigraph's N-Triples and TSV output, which a parser would refuse if it was loaded leniently. */
class TermReader {
  private at = 0;

  constructor(private readonly text: string) {}

  nextTriple(): RDF.Quad {
    return factory.quad(this.nextTerm(), this.nextTerm(), this.nextTerm());
  }

  nextTerm(): RDF.Term {
    if (this.text[this.at] === ' ') this.at++;
    const [, opening, iri, quote, label, bare] = this.take(TOKEN);
    if (iri !== undefined) return factory.namedNode(iri);
    if (quote) return this.restOfLiteral();
    if (label) return factory.blankNode(blankFromText(`_:${label}`));
    if (!opening) return bareLiteral(bare);
    const triple = this.nextTriple();
    this.at += ' )>>'.length;
    return triple;
  }

  private restOfLiteral(): RDF.Literal {
    const { text, at: start } = this;
    while (this.at < text.length && text[this.at] !== '"') this.at += text[this.at] === '\\' ? 2 : 1;
    const value = unescaped(text.slice(start, this.at++)) as string;
    const [, language, direction, datatype] = this.take(SUFFIX);
    if (direction) return factory.literal(value, { language, direction: direction as 'ltr' | 'rtl' });
    return factory.literal(value, datatype === undefined ? language : factory.namedNode(datatype));
  }

  private take(pattern: RegExp): readonly string[] {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match ?? [];
  }
}

/** A cell of a TSV result that is not empty. */
export function readCell(cell: string): RDF.Term {
  if (cell[0] === '<' && !cell.startsWith('<<(')) return factory.namedNode(cell.slice(1, -1));
  return new TermReader(cell).nextTerm();
}

/** A line of N-Triples. */
export const readTriple = (line: string): RDF.Quad => new TermReader(line).nextTriple();

/** The lines of a text in which each one ends with a line feed. */
export function* linesOf(text: string): Generator<string> {
  for (let start = 0, end = text.indexOf('\n'); end >= 0; start = end + 1, end = text.indexOf('\n', start)) {
    yield text.slice(start, end);
  }
}
