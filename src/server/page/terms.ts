import type { Statement, Term } from './contract.js';
import { button, element } from './dom.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const BARE = new Set(['integer', 'decimal', 'boolean', 'string'].map((name) => XSD + name));

/** The prefixes of the data. */
export const prefixes = new Map<string, string>();

/** The IRI in Turtle, with the prefix that makes it shortest. */
export function shortName(iri: string): string {
  let best = `<${iri}>`;
  for (const [prefix, namespace] of prefixes) {
    const local = iri.slice(namespace.length);
    const fits = iri.startsWith(namespace) && /^(?:\w(?:[\w.-]*[\w-])?)?$/.test(local);
    if (fits && prefix.length + local.length < best.length) best = `${prefix}:${local}`;
  }
  return best;
}

/** A term for a name in a report. */
export function termOf(name: string): Term {
  return name.startsWith('_:') ? { type: 'bnode', value: name.slice(2) } : { type: 'uri', value: name };
}

/** A resource is a button that asks for its details, never a link: its IRI may be `javascript:` or another host. */
export function termView(term: Term): HTMLElement {
  if (term.type === 'triple') {
    const { subject, predicate, object } = term.value;
    return element('span', '', '<<( ', termView(subject), ' ', termView(predicate), ' ', termView(object), ' )>>');
  }
  if (term.type === 'literal') {
    const { value, datatype, 'xml:lang': language } = term;
    const note = language ? `@${language}` : datatype && !BARE.has(datatype) && shortName(datatype);
    return element('span', 'literal', element('bdi', '', value), note && element('small', '', note));
  }
  const name = term.type === 'bnode' ? `_:${term.value}` : term.value === `${RDF}type` ? 'a' : shortName(term.value);
  const view = button('resource', name, () => dispatchEvent(new CustomEvent('inspect', { detail: term })));
  view.title = term.value;
  return view;
}

export function statementsView(statements: readonly Statement[]): HTMLElement {
  const list = element('ul', 'statements');
  for (const { text, file, because } of statements) {
    const line = element('div', '', element('code', '', text), file !== null && element('small', '', file));
    list.append(element('li', '', line, because.length > 0 && statementsView(because)));
  }
  return list;
}
