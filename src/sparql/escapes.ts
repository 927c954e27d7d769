/**
 * SPARQL lets a store resolve `\u` escapes before it parses, anywhere in the text. So a backslash of a string's own
 * must not be followed by a "u": this spells that letter as an escape, which reads the same either way.
 */
export function withSafeEscapes(sparql: string): string {
  return sparql.replace(/\\(?:\\([uU])|.)/gs, (pair, letter) =>
    letter ? `\\\\\\u00${letter === 'u' ? 75 : 55}` : pair,
  );
}
