export const Byte = {
  Tab: 0x09,
  LineFeed: 0x0a,
  Return: 0x0d,
  Space: 0x20,
  Quote: 0x22,
  Hash: 0x23,
  Percent: 0x25,
  Apostrophe: 0x27,
  OpenParenthesis: 0x28,
  CloseParenthesis: 0x29,
  Plus: 0x2b,
  Comma: 0x2c,
  Minus: 0x2d,
  Dot: 0x2e,
  Colon: 0x3a,
  Semicolon: 0x3b,
  Less: 0x3c,
  Greater: 0x3e,
  At: 0x40,
  UpperE: 0x45,
  OpenBracket: 0x5b,
  Backslash: 0x5c,
  CloseBracket: 0x5d,
  Caret: 0x5e,
  Underscore: 0x5f,
  LowerA: 0x61,
  LowerE: 0x65,
  LowerF: 0x66,
  LowerT: 0x74,
  OpenBrace: 0x7b,
  CloseBrace: 0x7d,
} as const;

/** The bits of `CLASSES`. */
export const Is = {
  Space: 1,
  Delimiter: 2,
  Letter: 4,
  Digit: 8,
  Hex: 16,
  Name: 32,
  InScheme: 64,
  InIri: 128,
  InString: 256,
} as const;

const PATTERNS: Readonly<Record<keyof typeof Is, RegExp>> = {
  Space: /[ \t\r\n]/,
  Delimiter: /[ \t\r\n,;)\]]/,
  Letter: /[A-Za-z]/,
  Digit: /\d/,
  Hex: /[\dA-Fa-f]/,
  Name: /[\w-]/,
  InScheme: /[A-Za-z\d+.-]/,
  InIri: /[^\0- <>"{}|^`\\]/,
  // What canonical N-Triples leaves unescaped. 0xEF starts U+FFFE and U+FFFF, among others.
  InString: /[ !#-[\]-~\x80-\xee\xf0-\xff]/,
};

/** For each byte, what it can be part of. */
export const CLASSES = new Uint16Array(256);
for (const [name, pattern] of Object.entries(PATTERNS)) {
  for (let byte = 0; byte < CLASSES.length; byte++) {
    if (pattern.test(String.fromCharCode(byte))) CLASSES[byte] |= Is[name as keyof typeof Is];
  }
}

/** For each two bytes, 1 if both can be part of an IRI. Most of a large file is IRIs. */
export const IRI_PAIRS = new Uint8Array(256 * 256);
const inIri = Uint8Array.from(CLASSES, (bits) => (bits & Is.InIri ? 1 : 0));
for (let byte = 0; byte < inIri.length; byte++) if (inIri[byte]) IRI_PAIRS.set(inIri, byte * 256);
