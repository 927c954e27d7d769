import { FOREIGN_HEAD, textRefusal } from './foreign.js';

/** Turtle, TriG, N-Triples, N-Quads, RDF/XML, JSON-LD, OWL functional syntax, OWL/XML, Manchester syntax and OBO. */
export const SYNTAXES = ['ttl', 'trig', 'nt', 'nq', 'rdfxml', 'jsonld', 'ofn', 'owx', 'omn', 'obo'] as const;
export type Syntax = (typeof SYNTAXES)[number];

/** What the start of a document shows. `lines` starts like N-Triples, and may go on as N-Quads or as Turtle. */
export type DetectedSyntax = Syntax | 'lines';

/** What is given for RDF by mistake. */
export type Foreign = { readonly refusal: string };

const EXTENSIONS =
  /\.(ttl|turtle|n3|trig|nt|ntriples|nq|nquads|rdf|rdfs|owl|xml|daml|jsonld|json|ofn|owx|omn|obo)(?:\.gz)?$/i;

/** The name's extension in lower case and without `.gz`, if it is one that RDF or OWL files have. */
export function rdfExtension(name: string): string | undefined {
  return EXTENSIONS.exec(name)?.[1].toLowerCase();
}

const MANCHESTER_START =
  /^(?:Prefix|Ontology|Import|Class|(?:Object|Data|Annotation)Property|Datatype|Individual|Rule|(?:Disjoint|Equivalent)Classes):/;
const OBO_START =
  /^(?:!.*\s+)*(?:(?:format-version|data-version|ontology|default-namespace|date|saved-by|remark|idspace):\s|\[(?:Term|Typedef|Instance)\])/;
const XML_START = /^<(?:\?[a-z][\w.-]*\s|!--|!DOCTYPE|[\w.:\xc0-\uffff-]+\s+[A-Za-z_\xc0-\uffff][^\s<>=]*\s*=)/;
const TERM = String.raw`(?:<[^\s<>]*>|_:[^\s:<"]+)`;
const LITERAL = String.raw`"(?:[^"\\]|\\.)*"(?:\^\^<[^\s<>]*>|@[\w-]+)?`;
const STATEMENT_LINE = new RegExp(
  String.raw`^\s*${TERM}\s*${TERM}\s*(?:${TERM}|${LITERAL}|<<\(.*\)>>)\s*(?:(${TERM})\s*)?\.\s*(?:#.*)?$`,
  's',
);
const IGNORED_LINE = /^\s*(?:#|VERSION\s|$)/;

/** The position after the white space and the comments that are at `start`. */
function skip(pattern: RegExp, text: string, start: number): number {
  let end = start;
  for (pattern.lastIndex = start; pattern.test(text); ) end = pattern.lastIndex;
  return end;
}

/**
 * Tells the syntax from the start of a document; the name only settles what the content leaves open.
 * Returns undefined if it takes more of the document to tell, which it does not when `isAll`.
 */
export function detectSyntax(head: string, name: string, isAll: boolean): DetectedSyntax | Foreign | undefined {
  const text = head.slice(skip(/\s+|(?:#|\/\/)[^\r\n]*/y, head, 0));
  if (text.length < FOREIGN_HEAD && !isAll) return undefined;
  if (MANCHESTER_START.test(text)) return 'omn';
  if (OBO_START.test(text) || (rdfExtension(name) === 'obo' && /^(?:!|[\w-]+:\s)/.test(text))) return 'obo';
  const refusal = textRefusal(text);
  if (refusal) return { refusal };
  if (XML_START.test(text)) {
    return xmlSyntax(text) ?? (isAll ? 'rdfxml' : undefined);
  }
  if (/^<(?:rdf:RDF|Ontology)>/.test(text)) return text[1] === 'r' ? 'rdfxml' : 'owx';
  if (/^[A-Z][A-Za-z]+\s*\(/.test(text)) return 'ofn';
  const extension = rdfExtension(name);
  // TriG may start with `{` and Turtle with `[`, but a string or an object cannot follow.
  if (/^(?:\[\s*)*\{\s*"|^\[\s*["{[]|^(?:\[\s*\]|\{\s*\})\s*$/.test(text)) return 'jsonld';
  if (/^[[{]/.test(text) && extension?.startsWith('json') && !/^[[{]\s*[<\]]/.test(text)) return 'jsonld';
  return turtleSyntax(text, extension, isAll);
}

/** Tells by the root element. */
function xmlSyntax(text: string): Syntax | undefined {
  const prolog = /\s+|<\?.*?\?>|<!--.*?-->|<!(?!--)(?:"[^"]*"|'[^']*'|[^"'>[])*[>[]|%[^;\s]*;|\]\s*>/sy;
  const root = /^<(?:[^\s:>!?]+:)?([^\s:/>!?]+)([^>]*)>/.exec(text.slice(skip(prolog, text, 0)));
  if (!root) return undefined;
  return root[1] === 'Ontology' && !/:(?:about|ID)\s*=/.test(root[2]) ? 'owx' : 'rdfxml';
}

/** A fourth term is a graph name only where the document looks like N-Quads: in Turtle it is a forgotten comma. */
function turtleSyntax(text: string, extension: string | undefined, isAll: boolean): DetectedSyntax {
  if (/^(?:@prefix|@base|prefix\s|base\s)/i.test(text)) return 'trig';
  if (extension === 'nq' || extension === 'nquads') return 'lines';
  const lines = text.slice(0, 1 << 16).split(/[\r\n]+/);
  if (!isAll || text.length > 1 << 16) lines.pop();
  const statements = lines.filter((line) => !IGNORED_LINE.test(line)).map((line) => STATEMENT_LINE.exec(line));
  if (statements[0]?.[1]) return 'lines';
  const isNamedTurtle = ['ttl', 'turtle', 'n3', 'trig'].includes(extension ?? '');
  return isNamedTurtle || statements.includes(null) ? 'trig' : 'lines';
}
