// The keywords of SPARQL, each with the terminal that it is in the grammar of sparqljs.

const words = (text: string): string[] => text.split(/\s+/);

const BY_TERMINAL: Readonly<Record<string, string>> = {
  FUNC_ARITY0: 'RAND NOW UUID STRUUID',
  FUNC_ARITY1: `LANG DATATYPE IRI URI ABS CEIL FLOOR ROUND STRLEN STR UCASE LCASE ENCODE_FOR_URI YEAR MONTH DAY HOURS MINUTES
    SECONDS TIMEZONE TZ MD5 SHA1 SHA256 SHA384 SHA512 ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC SUBJECT PREDICATE OBJECT ISTRIPLE
    LANGDIR HASLANG HASLANGDIR`,
  FUNC_ARITY2: 'LANGMATCHES CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER STRLANG STRDT SAMETERM ADJUST',
  FUNC_ARITY3: 'IF TRIPLE STRLANGDIR',
  FUNC_AGGREGATE: 'SUM MIN MAX AVG SAMPLE',
  BOOLEAN: 'TRUE FALSE',
  a: 'A',
};

const OWN_TERMINALS = `BASE PREFIX VERSION SELECT DISTINCT REDUCED AS CONSTRUCT WHERE DESCRIBE ASK FROM NAMED GROUP BY HAVING ORDER
  ASC DESC LIMIT OFFSET VALUES UNDEF LOAD SILENT INTO CLEAR DROP CREATE ADD TO MOVE COPY INSERT DELETE DATA WITH USING DEFAULT
  GRAPH ALL OPTIONAL LATERAL SERVICE BIND MINUS UNION FILTER IN NOT EXISTS BOUND BNODE CONCAT COALESCE REGEX SUBSTR REPLACE
  COUNT GROUP_CONCAT SEPARATOR`;

export const TERMINALS: ReadonlyMap<string, string> = new Map([
  ...words(OWN_TERMINALS).map((word) => [word, word] as const),
  ...Object.entries(BY_TERMINAL).flatMap(([terminal, list]) => words(list).map((word) => [word, terminal] as const)),
]);

const LONGEST = Math.max(...Array.from(TERMINALS.keys(), ({ length }) => length));
const WORD = /\w*/y;

/** SPARQL needs no space after a keyword, so a word may be several of them and end in a number, as in `LIMIT10`. */
function firstOf(word: string): string | undefined {
  for (let length = Math.min(word.length, LONGEST); length > 0; length--) {
    const [keyword, rest] = [word.slice(0, length).toUpperCase(), word.slice(length)];
    if (TERMINALS.has(keyword) && (keyword !== 'A' || word[0] === 'a') && (/^\d*$/.test(rest) || firstOf(rest)))
      return keyword;
  }
  return undefined;
}

/** The keyword that starts at a place in a text, in upper case. A misspelt word has none, however it starts. */
export function keywordAt(text: string, at: number): string | undefined {
  WORD.lastIndex = at;
  const [word] = WORD.exec(text) as RegExpExecArray;
  if (word.length > 3 * LONGEST) return undefined;
  if (text[at + word.length] !== ':') return firstOf(word);
  // What is left is a prefix.
  const prefixes = Array.from(word, (_, cut) => word.slice(0, word.length - cut));
  return prefixes.map((each) => (each === 'A' ? '' : each.toUpperCase())).find((each) => TERMINALS.has(each));
}
