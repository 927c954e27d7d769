import { SaxesParser } from 'saxes';
import { CanonicalXml } from '../base/canonical-xml.js';
import { type Family, RDF, typedLiteral, type Value } from './family.js';
import { Whole } from './sets/whole.js';

interface Fragment extends Value {
  readonly text: string;
}

/** Exclusive XML Canonicalization with comments, if the content is well-formed and self-contained. */
function canonical(content: string): string | undefined {
  const parser = new SaxesParser({ xmlns: true, position: false });
  const xml = new CanonicalXml();
  let isInside = false;
  parser.on('text', (text) => xml.text(text));
  parser.on('cdata', (text) => xml.text(text));
  parser.on('comment', (comment) => {
    xml.markup += `<!--${comment}-->`;
  });
  parser.on('processinginstruction', ({ target, body }) => {
    xml.markup += `<?${target}${body && ` ${body}`}?>`;
  });
  parser.on('opentag', (tag) => {
    if (isInside) xml.open(tag);
    isInside = true;
  });
  parser.on('closetag', (tag) => {
    if (xml.depth > 0) xml.close(tag);
  });
  try {
    parser.write(`<content>${content}</content>`).close();
  } catch {
    return undefined;
  }
  return xml.markup;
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
