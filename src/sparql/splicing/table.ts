import type * as RDF from '@rdfjs/types';
import { iriText, LANGUAGE_TAG, LONE_SURROGATE, stringText } from '../../rdf/lexical.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import type { Relabelling } from '../query-text.js';

/** How the names of the variables start that rewriting adds. No result shows them. */
export const HIDDEN = 'oxowl__';

export type Row = readonly (RDF.Term | undefined)[];

/** Solutions that stand in a query in the place of a pattern. */
export interface Table {
  readonly type: 'table';
  readonly variables: readonly string[];
  readonly rows: readonly Row[];
}

const PLAIN = String.raw`[\w\-.~!$&'()*+,;=\u00a0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef\u{10000}-\u{dfffd}]|%[\da-fA-F]{2}`;
const AUTHORITY = String.raw`//(?:(?:${PLAIN}|:)*@)?(?:\[[\da-fA-F:.]+\]|(?:${PLAIN})*)(?::\d*)?(?=[/?#]|$)`;
const PATH = `(?:${PLAIN}|[:@/?])*`;
const VALID_IRI = new RegExp(String.raw`^[a-zA-Z][a-zA-Z\d+.-]*:(?:${AUTHORITY}|(?!//))${PATH}(?:#${PATH})?$`, 'u');

/** Whether a term can stand in the text of a query as it is. */
export function isWritable(term: RDF.Term): boolean {
  if (term.termType === 'NamedNode') return VALID_IRI.test(term.value);
  if (term.termType === 'Quad') return [term.subject, term.predicate, term.object].every(isWritable);
  if (term.termType !== 'Literal' || LONE_SURROGATE.test(term.value)) return false;
  return term.language ? LANGUAGE_TAG.test(term.language) : isWritable(term.datatype);
}

function termText(term: RDF.Term): string {
  if (term.termType === 'Quad') return `<<( ${[term.subject, term.predicate, term.object].map(termText).join(' ')} )>>`;
  if (term.termType !== 'Literal') return iriText(term.value);
  const text = stringText(term.value);
  if (term.language)
    return `${text}@${term.language}${term.direction === 'ltr' || term.direction === 'rtl' ? `--${term.direction}` : ''}`;
  return term.datatype.value === `${NAMESPACES.xsd}string` ? text : `${text}^^${iriText(term.datatype.value)}`;
}

/** A term as it is, a blank node by its label, or an invalid IRI of the data by its text. */
type Spelling = 'term' | 'label' | 'text';

function spellingOf(term: RDF.Term | undefined): Spelling {
  if (term?.termType === 'BlankNode') return 'label';
  return term?.termType === 'NamedNode' && !isWritable(term) ? 'text' : 'term';
}

/** What binds a variable from the string in another. */
function lookUp(spelling: Spelling, name: string, key: string): string {
  // Oxigraph's BNODE gives the stored node of that label. It hashes a join only on what cannot be unbound.
  if (spelling === 'label') return `BIND(COALESCE(BNODE(${key}), ${key}) AS ${name})`;
  const [a, b] = [`?${HIDDEN}a`, `?${HIDDEN}b`];
  const anywhere = `{ ${name} ${a} ${b} } UNION { ${a} ${name} ${b} } UNION { ${a} ${b} ${name} }`;
  return `{ SELECT DISTINCT ${name} (COALESCE(STR(${name}), "") AS ${key}) { ${anywhere} FILTER(isIRI(${name})) } }`;
}

/** A table as a graph pattern. It is a subquery, since Oxigraph would scan bare VALUES once for each solution. */
export function tableText({ variables, rows }: Table, labelOf: Relabelling): string {
  if (variables.length === 0)
    return rows.length > 0 ? `VALUES () { ${'() '.repeat(rows.length)}}` : '{ FILTER(false) }';
  const byShape = new Map<string, { spellings: Spelling[]; lines: string[] }>();
  for (const row of rows) {
    const spellings = variables.map((_, column) => spellingOf(row[column]));
    const cells = spellings.map((spelling, column) => {
      const term = row[column];
      if (!term || spelling === 'term') return term ? termText(term) : 'UNDEF';
      return stringText((spelling === 'label' && labelOf(term.value)) || term.value);
    });
    const part = byShape.get(spellings.join()) ?? { spellings, lines: [] };
    byShape.set(spellings.join(), part);
    part.lines.push(`(${cells.join(' ')})`);
  }
  const names = variables.map((name) => `?${name}`);
  const parts = Array.from(byShape.values(), ({ spellings, lines }) => {
    const columns = spellings.map((spelling, at) => (spelling === 'term' ? names[at] : `?${HIDDEN}key${at}`));
    const lookUps = spellings.flatMap((each, at) => (each === 'term' ? [] : lookUp(each, names[at], columns[at])));
    return `{ VALUES (${columns.join(' ')}) {\n${lines.join('\n')} } ${lookUps.join(' ')} }`;
  });
  return `{ SELECT ${names.join(' ')} { ${parts.join(' UNION ') || 'FILTER(false)'} } }`;
}
