import {
  AND,
  type Datatype,
  type Family,
  MINUS,
  type Operation,
  OR,
  RDF,
  type Region,
  type Value,
  XSD,
} from '../family.js';
import { Automaton } from './automaton.js';
import { isText } from './characters.js';
import { builtIn, compile } from './compile.js';
import { Texts } from './texts.js';
import { countWords, eachWord } from './words.js';

interface PlainLiteral extends Value {
  readonly text: string;
  /** In lower case; empty for a string without one. */
  readonly tag: string;
}

// Tags are those that Turtle allows, which include the well-formed ones of BCP 47.
const TAG_FORM = /^[a-zA-Z]+(?:-[a-zA-Z0-9]+)*$/;
const RANGE_FORM = /^(?:[a-zA-Z]{1,8}|\*)(?:-(?:[a-zA-Z0-9]{1,8}|\*))*$/;
const validTags = builtIn('[a-z]+(-[a-z0-9]+)*');

function make(text: string, tag: string): PlainLiteral {
  return { key: `@${tag}:${text}`, opaque: false, family: plainLiterals, text, tag };
}

export function isTaggedString(text: string, language: string): boolean {
  return TAG_FORM.test(language) && isText(text);
}

export function taggedString(text: string, language: string): Value | undefined {
  return isTaggedString(text, language) ? make(text, language.toLowerCase()) : undefined;
}

/** The text of a value of `xsd:string`. */
export function stringOf(value: Value): string | undefined {
  const { family, tag, text } = value as PlainLiteral;
  return family === plainLiterals && tag === '' ? text : undefined;
}

/** The texts that go with some tags. `Automaton.EVERYTHING` stands for all valid tags, which spares building them. */
interface Cell {
  readonly tags: Automaton;
  readonly texts: Texts;
}

function spelledOut(tags: Automaton): Automaton {
  return tags === Automaton.EVERYTHING ? validTags() : tags;
}

class PlainLiterals implements Region<PlainLiteral> {
  private readonly untagged: Texts;
  /** Their tags partition the valid tags. */
  private readonly cells: readonly Cell[];

  constructor(untagged: Texts, tagged: Texts | readonly Cell[]) {
    this.untagged = untagged;
    this.cells = tagged instanceof Texts ? [{ tags: Automaton.EVERYTHING, texts: tagged }] : tagged;
  }

  combine(other: this, operation: Operation): PlainLiterals {
    const tagsByTexts = new Map<Texts, Automaton>();
    for (const mine of this.cells) {
      for (const theirs of other.cells) {
        const tags = mine.tags.combine(theirs.tags, AND);
        if (tags === Automaton.NOTHING) continue;
        const texts = mine.texts.combine(theirs.texts, operation);
        tagsByTexts.set(texts, tags.combine(tagsByTexts.get(texts) ?? Automaton.NOTHING, OR));
      }
    }
    const cells = [...tagsByTexts].map(([texts, tags]) => ({ tags, texts }));
    return new PlainLiterals(
      this.untagged.combine(other.untagged, operation),
      cells.length === 1 ? cells[0].texts : cells,
    );
  }

  has({ text, tag }: PlainLiteral): boolean {
    if (tag === '') return this.untagged.has(text);
    return this.cells.some(({ tags, texts }) => tags.accepts(tag) && texts.has(text));
  }

  count(limit: number): number {
    let total = this.untagged.count(limit);
    for (const { tags, texts } of this.cells) {
      const textCount = total < limit ? texts.count(limit) : 0;
      if (textCount > 0) total += textCount * countWords(tags, {}, limit);
    }
    return total;
  }

  *values(): Iterable<PlainLiteral> {
    for (const text of this.untagged.values()) yield make(text, '');
    for (const { tags, texts } of this.cells) {
      for (const text of texts.values()) for (const tag of eachWord(spelledOut(tags), {})) yield make(text, tag);
    }
  }
}

/** Extended filtering (RFC 4647, section 3.3.2): subtags that the range lacks are skipped, unless they are singletons. */
function languageRange(range: string): PlainLiterals | undefined {
  if (!RANGE_FORM.test(range)) return undefined;
  const [first, ...rest] = range.toLowerCase().split('-');
  const later = rest.filter((subtag) => subtag !== '*').map((subtag) => `(-[a-z0-9]{2,})*-${subtag}`);
  const tags = compile(`${first === '*' ? '[a-z]+' : first}${later.join('')}(-[a-z0-9]+)*`) as Automaton;
  return new PlainLiterals(Texts.NONE, [
    { tags, texts: Texts.ALL },
    { tags: validTags().combine(tags, MINUS), texts: Texts.NONE },
  ]);
}

function stringType(name: string, pattern?: string): Datatype {
  const automaton = pattern === undefined ? () => Automaton.EVERYTHING : builtIn(pattern);
  const isValid = (lexical: string): boolean => isText(lexical) && automaton().accepts(lexical);
  return {
    iri: XSD + name,
    isValid,
    parse: (lexical) => (isValid(lexical) ? make(lexical, '') : undefined),
    region: () => new PlainLiterals(Texts.matching(automaton()), Texts.NONE),
  };
}

/** The lexical forms of `rdf:PlainLiteral` are "text@tag" and "text@". */
function parsePlainLiteral(lexical: string): Value | undefined {
  const at = lexical.lastIndexOf('@');
  if (at < 0 || !isText(lexical)) return undefined;
  const text = lexical.slice(0, at);
  return at === lexical.length - 1 ? make(text, '') : taggedString(text, lexical.slice(at + 1));
}

/** Strings, with and without a language tag. */
export const plainLiterals: Family<PlainLiteral> = {
  all: new PlainLiterals(Texts.ALL, Texts.ALL),
  datatypes: [
    { iri: `${RDF}PlainLiteral`, parse: parsePlainLiteral, region: () => plainLiterals.all },
    { iri: `${RDF}langString`, parse: () => undefined, region: () => new PlainLiterals(Texts.NONE, Texts.ALL) },
    stringType('string'),
    stringType('normalizedString', '[^\\t\\n\\r]*'),
    stringType('token', '(\\S+( \\S+)*)?'),
    stringType('language', '[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*'),
    stringType('Name', '\\i\\c*'),
    stringType('NCName', '[\\i-[:]][\\c-[:]]*'),
    stringType('NMTOKEN', '\\c+'),
  ],
  facet(facet, value, datatype) {
    const string = stringOf(value);
    if (facet === `${RDF}langRange`)
      return string !== undefined && datatype.startsWith(RDF) ? languageRange(string) : undefined;
    const texts = Texts.ofFacet(facet, value, string);
    return texts && new PlainLiterals(texts, texts);
  },
  literal: ({ text, tag }) => ({ lexical: text, datatype: tag ? `${RDF}langString` : `${XSD}string`, language: tag }),
};
