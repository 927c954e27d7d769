import { XSD } from '../../../src/datatypes/family.js';
import { isAbsoluteIri, resolveIri } from '../../../src/rdf/iri.js';
import { type BuiltIns, isNot, type Literal, stringLiteral } from './built-in.js';
import { composite, computed } from './modes.js';
import { operandOf, textOf } from './values.js';

const ANY_URI = `${XSD}anyURI`;

/** Scheme, authority, path, query and fragment, by RFC 3986. */
const PARTS = /^(?:([a-z][a-z0-9+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const PORT_INDEX = 2;

function resolved(reference: string, base: Literal): string {
  const text = textOf(base);
  if (isAbsoluteIri(reference)) return reference;
  if (!isAbsoluteIri(text)) throw isNot(base, 'an absolute URI');
  // XPath allows no fragment in a base. One that ends in # is a namespace, and the reference a name in it.
  return text.endsWith('#') && /^[^#]+$/.test(reference) ? text + reference : resolveIri(reference, text);
}

function resolveUri([reference, base]: readonly Literal[]): Literal {
  const result = stringLiteral(resolved(textOf(reference), base));
  return reference.datatype === ANY_URI || base.datatype === ANY_URI ? { ...result, datatype: ANY_URI } : result;
}

function partText(part: Literal, index: number): string {
  const operand = operandOf(part);
  return index === PORT_INDEX && typeof operand === 'number' && operand >= 0 ? String(operand) : textOf(part);
}

/** An empty part is left out, and a part may bring its own delimiter. */
function build(parts: readonly Literal[]): Literal {
  const [scheme, host, port, path, query, fragment] = parts.map(partText);
  const after = (delimiter: string, part: string): string =>
    part === '' || part.startsWith(delimiter) ? part : delimiter + part;
  const start = scheme === '' || scheme.endsWith(':') ? scheme : `${scheme}:`;
  const authority = after('//', host + after(':', port));
  return stringLiteral(
    start + authority + (authority ? after('/', path) : path) + after('?', query) + after('#', fragment),
  );
}

function split(uri: Literal): Literal[] {
  const [, scheme = '', authority = '', path, query = '', fragment = ''] = PARTS.exec(textOf(uri)) as RegExpExecArray;
  const port = /:(\d*)$/.exec(authority);
  return [scheme, authority.slice(0, port?.index), port?.[1] ?? '', path, query, fragment].map(stringLiteral);
}

/** SWRL, section 8.6. */
export const URIS: BuiltIns = {
  resolveURI: computed(resolveUri),
  anyURI: composite({
    build,
    split,
    isPart: (argument, part, index) => partText(argument, index) === part.lexical,
    hasLooseParts: true,
  }),
};
