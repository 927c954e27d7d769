import type * as RDF from '@rdfjs/types';
import { termText } from '../rdf/lexical.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { AskResult, SelectResult } from './results.js';

const XSD_STRING = `${NAMESPACES.xsd}string`;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export type Solutions = SelectResult | AskResult;

const partsOf = ({ subject, predicate, object }: RDF.BaseQuad): [string, RDF.Term][] =>
  Object.entries({ subject, predicate, object });

/** What the JSON and XML formats say about a literal beside its text. */
function attributesOf({ language, direction, datatype }: RDF.Literal): Record<string, string> {
  if (language) return { 'xml:lang': language, ...(direction ? { 'its:dir': direction } : {}) };
  return datatype.value === XSD_STRING ? {} : { datatype: datatype.value };
}

export function jsonTerm(term: RDF.Term): object {
  if (term.termType === 'Literal') return { type: 'literal', value: term.value, ...attributesOf(term) };
  if (term.termType !== 'Quad') return { type: term.termType === 'BlankNode' ? 'bnode' : 'uri', value: term.value };
  return { type: 'triple', value: Object.fromEntries(partsOf(term).map(([name, part]) => [name, jsonTerm(part)])) };
}

function* json(result: Solutions): Generator<string> {
  if (result.type === 'ask') return yield `{"head":{},"boolean":${result.answer}}\n`;
  yield `{"head":{"vars":${JSON.stringify(result.variables)}},"results":{"bindings":[`;
  const keys = new Map(result.variables.map((name) => [name, `${JSON.stringify(name)}:`]));
  let separator = '';
  for (const row of result.rows) {
    let bindings = '';
    for (const [name, term] of row) {
      const value =
        term.termType === 'NamedNode'
          ? `{"type":"uri","value":${JSON.stringify(term.value)}}`
          : JSON.stringify(jsonTerm(term));
      bindings += `${bindings && ','}${keys.get(name)}${value}`;
    }
    yield `${separator}\n{${bindings}}`;
    separator = ',';
  }
  yield '\n]}}\n';
}

/** XML 1.0 has no way to write most control characters, so they become U+FFFD. */
function xmlText(text: string): string {
  return text
    .replace(/[&<>"\r\u007f-\u009f]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n])[\p{Cc}\ufffe\uffff]/gu, '\ufffd');
}

function xmlTerm(term: RDF.Term): string {
  if (term.termType === 'Quad') {
    return `<triple>${partsOf(term)
      .map(([name, part]) => `<${name}>${xmlTerm(part)}</${name}>`)
      .join('')}</triple>`;
  }
  if (term.termType === 'BlankNode') return `<bnode>${xmlText(term.value)}</bnode>`;
  if (term.termType !== 'Literal') return `<uri>${xmlText(term.value)}</uri>`;
  const attributes = Object.entries(attributesOf(term)).map(([name, value]) => ` ${name}="${xmlText(value)}"`);
  if (term.direction) attributes.push(' xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0"');
  return `<literal${attributes.join('')}>${xmlText(term.value)}</literal>`;
}

function* xml(result: Solutions): Generator<string> {
  yield '<?xml version="1.0"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';
  if (result.type === 'ask') return yield `<head/>\n<boolean>${result.answer}</boolean>\n</sparql>\n`;
  yield `<head>${result.variables.map((name) => `<variable name="${name}"/>`).join('')}</head>\n<results>\n`;
  for (const row of result.rows) {
    const bindings = [...row].map(([name, term]) => `<binding name="${name}">${xmlTerm(term)}</binding>`);
    yield `<result>${bindings.join('')}</result>\n`;
  }
  yield '</results>\n</sparql>\n';
}

function csvValue(term: RDF.Term): string {
  return term.termType === 'BlankNode' || term.termType === 'Quad' ? termText(term) : term.value;
}

function csvQuoted(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A cell that a spreadsheet shows as it is. */
export function csvText(value: string): string {
  // A spreadsheet would run this as a formula.
  return csvQuoted(/^[=+\-@\t\r]/.test(value) && !NUMBER.test(value) ? `'${value}` : value);
}

function delimited(separator: string, ending: string, sigil: string, cellOf: (term: RDF.Term) => string) {
  return function* (result: Solutions): Generator<string> {
    if (result.type === 'ask') return yield result.answer + ending;
    yield result.variables.map((name) => sigil + name).join(separator) + ending;
    for (const row of result.rows) {
      const terms = result.variables.map((name) => row.get(name));
      yield terms.map((term) => (term ? cellOf(term) : '')).join(separator) + ending;
    }
  };
}

/** The W3C formats for the results of SELECT and ASK, each as a writer of pieces of text. */
export const RESULT_FORMATS = {
  json,
  xml,
  csv: delimited(',', '\r\n', '', (term) => csvText(csvValue(term))),
  tsv: delimited('\t', '\n', '?', termText),
} as const;

/** CSV exactly as the W3C defines it, for programs rather than spreadsheets. */
export const standardCsv = delimited(',', '\r\n', '', (term) => csvQuoted(csvValue(term)));
