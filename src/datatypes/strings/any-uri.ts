import { type Family, type Operation, type Region, typedLiteral, type Value, XSD } from '../family.js';
import { isText } from './characters.js';
import { stringOf } from './plain-literal.js';
import { Texts } from './texts.js';

interface Uri extends Value {
  readonly text: string;
}

function make(text: string): Uri {
  return { key: `uri:${text}`, opaque: false, family: uris, text };
}

class Uris implements Region<Uri> {
  private readonly texts: Texts;

  constructor(texts: Texts) {
    this.texts = texts;
  }

  combine(other: this, operation: Operation): Uris {
    return new Uris(this.texts.combine(other.texts, operation));
  }

  has(value: Uri): boolean {
    return this.texts.has(value.text);
  }

  count(limit: number): number {
    return this.texts.count(limit);
  }

  *values(): Iterable<Uri> {
    for (const text of this.texts.values()) yield make(text);
  }
}

/** In XML Schema 1.1 every text is an `xsd:anyURI`. Its value is not the string with the same characters. */
export const uris: Family<Uri> = {
  all: new Uris(Texts.ALL),
  datatypes: [
    {
      iri: `${XSD}anyURI`,
      isValid: isText,
      parse: (lexical) => (isText(lexical) ? make(lexical) : undefined),
      region: () => uris.all,
    },
  ],
  facet(facet, value) {
    const texts = Texts.ofFacet(facet, value, stringOf(value));
    return texts && new Uris(texts);
  },
  literal: ({ text }) => typedLiteral(text, `${XSD}anyURI`),
};
