import { SaxesParser, type SaxesTagNS } from 'saxes';
import { type Family, RDF, typedLiteral, type Value } from './family.js';
import { Whole } from './sets/whole.js';

interface Fragment extends Value {
  readonly text: string;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

function attribute(name: string, value: string): string {
  return ` ${name}="${value.replace(/[&<"\t\n\r]/g, (character) => ESCAPES[character])}"`;
}

function order(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A start tag with just the namespaces that it uses and no ancestor wrote, and all that are then written. */
function startTag(tag: SaxesTagNS, inherited: ReadonlyMap<string, string>): [string, ReadonlyMap<string, string>] {
  const attributes = Object.values(tag.attributes)
    .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
    .sort((a, b) => order(a.uri, b.uri) || order(a.local, b.local));
  const users = [tag, ...attributes.filter(({ prefix }) => prefix !== '')].sort((a, b) => order(a.prefix, b.prefix));
  const fresh = new Map<string, string>();
  for (const { prefix, uri } of users)
    if (prefix !== 'xml' && (inherited.get(prefix) ?? '') !== uri) fresh.set(prefix, uri);
  let text = `<${tag.name}`;
  for (const [prefix, uri] of fresh) text += attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri);
  for (const { name, value } of attributes) text += attribute(name, value);
  return [`${text}>`, fresh.size === 0 ? inherited : new Map([...inherited, ...fresh])];
}

/** Exclusive XML Canonicalization with comments, if the content is well-formed and self-contained. */
function canonical(content: string): string | undefined {
  const parser = new SaxesParser({ xmlns: true, position: false });
  const scopes: ReadonlyMap<string, string>[] = [];
  let text = '';
  const writeText = (characters: string): void => {
    text += characters.replace(/[&<>\r]/g, (character) => ESCAPES[character]);
  };
  parser.on('text', writeText);
  parser.on('cdata', writeText);
  parser.on('comment', (comment) => {
    text += `<!--${comment}-->`;
  });
  parser.on('processinginstruction', ({ target, body }) => {
    text += `<?${target}${body && ` ${body}`}?>`;
  });
  parser.on('opentag', (tag) => {
    const [start, scope] = startTag(tag, scopes.at(-1) ?? new Map());
    if (scopes.push(scope) > 1) text += start;
  });
  parser.on('closetag', (tag) => {
    scopes.pop();
    if (scopes.length > 0) text += `</${tag.name}>`;
  });
  try {
    parser.write(`<content>${content}</content>`).close();
  } catch {
    return undefined;
  }
  return text;
}

function make(text: string): Fragment {
  return { key: `xml:${text}`, opaque: false, family: xmlLiterals, text };
}

function parse(lexical: string): Fragment | undefined {
  const text = canonical(lexical);
  return text === undefined ? undefined : make(text);
}

export const xmlLiterals: Family<Fragment> = {
  all: new Whole(Infinity, (index) => make(String(index))),
  datatypes: [{ iri: `${RDF}XMLLiteral`, parse, region: () => xmlLiterals.all }],
  facet: () => undefined,
  literal: ({ text }) => typedLiteral(text, `${RDF}XMLLiteral`),
};
