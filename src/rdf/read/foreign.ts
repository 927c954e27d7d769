// Files that are given for RDF by mistake. Nothing that oxowl reads starts like one of them.

const unpack = (kind: string): string => `this is a ${kind} archive; unpack it first (only gzip is read directly)`;
const notRead = (what: string, advice = 'use Turtle or RDF/XML'): string =>
  `this is ${what}, which oxowl does not read; ${advice}`;

/** By their first bytes, read as Latin-1. */
const BINARY: readonly [RegExp, string][] = [
  [
    /^PK..(?:.{26}mimetypeapplication\/vnd\.oasis|.{26}(?:\[Content_Types\]|_rels\/|xl\/|docProps\/))|^\xd0\xcf.\xe0/s,
    notRead('a spreadsheet or another office document', 'convert it to RDF first'),
  ],
  // biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the formats' signatures
  [/^PK\x03\x04/, unpack('zip')],
  [/^\x1f\x8b/, 'this was gzipped twice; unpack it once'],
  // biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above
  [/^\xfd7zXZ/, unpack('xz')],
  [/^\(\xb5\/\xfd/, unpack('Zstandard')],
  [/^7z\xbc\xaf/, unpack('7-Zip')],
  [/^BZh\d1AY/, unpack('bzip2')],
  [/^.{256}\0ustar/s, unpack('tar')],
  [/^%PDF-/, notRead('a PDF document')],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, notRead('an image')],
  [/^\$HDT/, notRead('HDT', 'convert it to N-Triples')],
  [
    /^(?:\xff\xfe\0\0|\0\0\xfe\xff|[^\0]\0\0\0[^\0]\0\0\0|\0\0\0[^\0]\0\0\0[^\0])/,
    'UTF-32 is not read; save the file as UTF-8',
  ],
];

const FIELD = String.raw`(?:"[^"\r\n]*"|[^\s"<>@#:,;()[\]{}][^\t\r\n"<>:,;{}]*)`;

/** By their text after any leading comments. */
const TEXTS: readonly [RegExp, string][] = [
  [
    /^(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*)*<(?:!doctype\s+html|html[\s>]|head>\s*<(?:title|meta))/i,
    notRead('an HTML page'),
  ],
  [/^version https:\/\/git-lfs/, notRead('a Git LFS pointer', 'run git lfs pull')],
  [/^\{\\rtf/, notRead('rich text', 'save it as plain text')],
  [/^```/, notRead('Markdown', 'remove the lines with ```')],
  [
    /^\{\s*"[^"@]*:[^"]*"\s*:\s*\{\s*"[^"@]*:[^"]*"\s*:\s*\[\s*\{\s*"(?:type"\s*:\s*"(?:uri|literal|bnode)"|value"\s*:\s*"[^"]*"\s*,\s*"type"\s*:\s*"(?:uri|literal|bnode)")/,
    notRead('RDF/JSON', 'use JSON-LD or Turtle'),
  ],
  [
    /^(?:(?:PREFIX\s[^<]*|BASE\s*)<[^>]*>\s*)*(?:SELECT|CONSTRUCT|ASK|DESCRIBE)[\s{*]/i,
    'this is a SPARQL query, where data is expected',
  ],
  [
    new RegExp(String.raw`^(?!(?:PREFIX|BASE|GRAPH|VERSION|Ontology)\b)(?:sep=|${FIELD}?[,;\t])`, 'i'),
    notRead('a table (CSV or TSV)', 'convert it to RDF first'),
  ],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: no text starts with these
  [/^[^"'<#]{0,16}[\0-\x08]/, notRead('binary data')],
];

/** How many bytes or characters it takes to tell. */
export const FOREIGN_HEAD = 1024;

const refusal = (known: typeof TEXTS, head: string): string | undefined =>
  known.find(([start]) => start.test(head))?.[1];

/** Why a file that starts with these bytes, given as Latin-1, cannot be decoded. */
export const binaryRefusal = (head: string): string | undefined => refusal(BINARY, head);

/** Why a document that starts with this text cannot be read. */
export const textRefusal = (head: string): string | undefined => refusal(TEXTS, head.slice(0, FOREIGN_HEAD));
