import type * as RDF from '@rdfjs/types';
import * as factory from '../rdf/data-factory.js';
import { blankFromText } from '../rdf/lexical.js';
import { NAMESPACES } from '../rdf/vocabulary.js';

// Oxigraph writes IRIs unescaped, so one that was loaded leniently may hold a space or a ">".
const IRI = String.raw`<(.*?)>(?= [<"_.)\d+-]| true| false|$)`;
const TOKEN = new RegExp(String.raw`(<<\()|${IRI}|(")|_:(\S+)|(\S+)`, 'sy');
const SUFFIX = new RegExp(String.raw`@(\S+?)(?:--(ltr|rtl))?(?= |$)|\^\^${IRI}`, 'sy');
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };

function unescaped(text: string): string {
  return text.replace(/\\(u.{4}|U.{8}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** A number or a boolean, which TSV writes as Turtle does. */
function bareLiteral(text: string): RDF.Literal {
  const type = /^[tf]/.test(text) ? 'boolean' : /e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer';
  return factory.literal(text, factory.namedNode(NAMESPACES.xsd + type));
}

/** Reads the terms in Oxigraph's own N-Triples and TSV output, which a parser would refuse if it was loaded leniently. */
export class OxigraphTerms {
  private text = '';
  private at = 0;

  /** A cell of a TSV result that is not empty. */
  term(cell: string): RDF.Term {
    if (cell[0] === '<' && !cell.startsWith('<<(')) return factory.namedNode(cell.slice(1, -1));
    [this.text, this.at] = [cell, 0];
    return this.nextTerm();
  }

  /** A line of N-Triples. */
  triple(line: string): RDF.Quad {
    [this.text, this.at] = [line, 0];
    return this.nextTriple();
  }

  private nextTriple(): RDF.Quad {
    return factory.quad(this.nextTerm(), this.nextTerm(), this.nextTerm());
  }

  private nextTerm(): RDF.Term {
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
    const value = unescaped(text.slice(start, this.at++));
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

/** The lines of a text in which each one ends with a line feed. */
export function* linesOf(text: string): Generator<string> {
  for (let start = 0, end = text.indexOf('\n'); end >= 0; start = end + 1, end = text.indexOf('\n', start)) {
    yield text.slice(start, end);
  }
}
