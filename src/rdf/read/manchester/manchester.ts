import type { TermId } from '../../term-id.js';
import { OWL, RDF } from '../../vocabulary.js';
import type { Document, Parser } from '../document.js';
import { Triples } from '../structural/triples.js';
import { isHeading } from './expressions.js';
import { ENTITY_FRAMES, Frame, LIST_FRAMES } from './frames.js';
import { DocumentNames } from './names.js';
import { readRule } from './rule.js';
import { Lexer, type Token, Tokens } from './tokens.js';

const OTHER_FRAMES = ['prefix:', 'ontology:', 'import:', 'rule:'];
const FRAMES = new Set([...OTHER_FRAMES, ...Object.keys(ENTITY_FRAMES), ...Object.keys(LIST_FRAMES)]);

/** Reads OWL 2 Manchester syntax, with rules as Protégé writes them. Only the frame that is open is held. */
export class ManchesterParser implements Parser {
  private readonly lexer = new Lexer((token) => this.take(token));
  private readonly names: DocumentNames;
  private readonly out: Triples;
  private frame: Token[] = [];
  private ontology: TermId | undefined;

  constructor(private readonly document: Document) {
    this.names = new DocumentNames(document);
    this.out = new Triples(document);
  }

  write(text: string): void {
    this.placing(() => this.lexer.write(text));
  }

  end(): void {
    this.placing(() => this.lexer.end());
    this.endFrame('the end of the document');
    this.out.declareTheRest();
  }

  private placing(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw this.document.placed(error, this.lexer.line);
    }
  }

  private take(token: Token): void {
    const { frame } = this;
    const { kind, text } = token;
    const isPrefix = frame.length === 1 && frame[0].text.toLowerCase() === 'prefix:';
    const colon = kind === 'word' && !isPrefix ? text.indexOf(':') + 1 : 0;
    const heading = { ...token, text: text.slice(0, colon) };
    const startsFrame = colon > 0 && FRAMES.has(heading.text.toLowerCase());
    // `Class:Cat` is two words, unless there is such a prefix.
    const isHeadingFirst =
      colon > 0 &&
      (startsFrame || isHeading(heading)) &&
      (colon === text.length || !this.names.hasPrefix(text.slice(0, colon - 1)));
    if (isHeadingFirst && startsFrame) this.endFrame(`"${heading.text}"`);
    if (isHeadingFirst && colon < text.length) this.frame.push(heading, { ...token, text: text.slice(colon) });
    else this.frame.push(token);
  }

  private endFrame(follower: string): void {
    const { frame } = this;
    if (frame.length === 0) return;
    this.frame = [];
    frame.push({ kind: 'end', text: follower, line: frame[frame.length - 1].line });
    const tokens = new Tokens(frame);
    try {
      this.read(tokens);
      if (tokens.peek().kind !== 'end') throw tokens.unexpected('a new frame');
    } catch (error) {
      throw this.document.placed(error, tokens.lastLine);
    }
  }

  private read(tokens: Tokens): void {
    const { document, names, out } = this;
    const keyword = tokens.keyword();
    if (!FRAMES.has(keyword)) throw tokens.unexpected('a frame such as "Class:"');
    tokens.next();
    const frame = new Frame(tokens, names, document, out);
    const { expressions } = frame;
    if (keyword === 'prefix:') {
      const { text } = tokens.peek();
      if (!/^[^:]*:$/.test(tokens.keyword())) throw tokens.unexpected('a prefix such as "ex:"');
      tokens.next();
      if (tokens.peek().kind !== 'iri') throw tokens.unexpected('an IRI in angle brackets');
      names.declarePrefix(text.slice(0, -1), document.resolve(tokens.next().text, document.options.base));
    } else if (keyword === 'ontology:') {
      const name = (): TermId | undefined =>
        tokens.peek().kind === 'end' || isHeading(tokens.peek()) ? undefined : expressions.name().id;
      this.ontology = undefined;
      const [ontology, version] = [this.header(name()), name()];
      if (version !== undefined) out.add(ontology, OWL.versionIRI, version);
      out.annotate(ontology, frame.annotations());
    } else if (keyword === 'import:') {
      out.add(this.header(), OWL.imports, expressions.name('the IRI of an ontology').id);
      out.annotate(this.header(), frame.annotations());
    } else if (keyword === 'rule:') readRule(tokens, expressions, names, out, frame.annotations());
    else if (keyword in LIST_FRAMES) frame.list(keyword);
    else frame.entity(ENTITY_FRAMES[keyword]);
  }

  private header(name?: TermId): TermId {
    if (this.ontology === undefined) {
      this.ontology = name ?? this.document.freshBlank();
      this.out.add(this.ontology, RDF.type, OWL.Ontology);
    }
    return this.ontology;
  }
}
