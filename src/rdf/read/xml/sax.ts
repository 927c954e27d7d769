import { SaxesParser, type SaxesTagNS } from 'saxes';
import { appendTo } from '../../../base/multimap.js';
import { type Attribute, type Element, type Name, withValue, XML_NAMESPACE } from './element.js';

const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export interface SaxEvents {
  open(element: Element): void;
  text(text: string): void;
  close(element: Element): void;
  /** A comment or a processing instruction, as markup. */
  aside?(markup: string): void;
  doctype?(doctype: string): void;
  /** The error to throw. `reference` is what follows the `&` that was being read, if one was. */
  fault(message: string, reference: string): Error;
}

const NAME = String.raw`[^\s<>/="']+`;
const NOT_XML = String.raw`\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff`;
const ATTRIBUTE = String.raw`[ \t\r\n]+(${NAME})="([^<"\t\r\n${NOT_XML}]*)"`;
const TAG_END = String.raw`[ \t\r\n]*(/?>)`;
/** Text, and then an end tag, or a start tag as far as its first attribute. */
const TEXT_AND_TAG = new RegExp(
  String.raw`([^<\]${NOT_XML}]*)<(?:/(${NAME})>|(${NAME})(?:${ATTRIBUTE})?(?:${TAG_END})?)`,
  'y',
);
const NEXT_ATTRIBUTE = new RegExp(`${ATTRIBUTE}(?:${TAG_END})?`, 'y');
const LONE_RETURN = /\r(?!\n)/;
const REFERENCE = /&([^&;]*)(;?)/g;
/** Where an `&` is just a character. */
const SECTION = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE.*/gs;
/** A tag with more is left to saxes, which finds duplicates in linear time. */
const MOST_ATTRIBUTES = 16;
const MOST_KNOWN_NAMES = 1 << 14;
const NONE: readonly never[] = [];

/**
 * saxes, made quicker. It reads one character at a time, which is most of the cost of a short run. Here a tag whose
 * names it has accepted before is taken in one match. Everything else, and so every fault, is left to saxes.
 */
export class Sax {
  /** How many characters have been taken. */
  position = 0;
  private readonly parser = new SaxesParser({ xmlns: true });
  private readonly elements: Element[] = [];
  private readonly bindings = new Map([
    ['xml', [XML_NAMESPACE]],
    ['xmlns', [XMLNS_NAMESPACE]],
  ]);
  /** The names that saxes has accepted since the bindings last changed. */
  private readonly elementNames = new Map<string, Element>();
  private readonly attributeNames = new Map<string, Name>();
  private readonly earlierNames = new Map<string, Element>();
  /** The declarations of the tag that saxes is reading. */
  private declared: Record<string, string> = {};
  /** The names of the elements that saxes takes to be open. The first `agreed` of them still are. */
  private readonly told: string[] = [];
  private agreed = 0;
  private isTelling = false;
  /** What saxes has been given since it last came to the end of a tag. */
  private unfinished = '';
  /** How many characters it has been given in all. */
  private given = 0;
  private linesTaken = 0;
  private chunk = '';
  private at = 0;
  /** The first line feed in `chunk` that is not counted yet. */
  private nextBreak = 0;

  constructor(private readonly events: SaxEvents) {
    const { parser, told } = this;
    // Its own way searches all open elements, which is quadratic in the depth.
    parser.resolve = (prefix) => this.declared[prefix] ?? this.bindings.get(prefix)?.at(-1);
    parser.on('opentagstart', ({ ns }) => {
      this.declared = ns;
    });
    parser.on('opentag', (tag) => {
      this.agreed = told.push(tag.name);
      this.unfinished = '';
      if (!this.isTelling) this.enter(this.learn(tag));
    });
    parser.on('closetag', () => {
      told.pop();
      this.agreed = Math.min(this.agreed, told.length);
      this.unfinished = '';
      if (!this.isTelling) this.leave();
    });
    parser.on('error', ({ message }) => {
      throw events.fault(message.replace(/^\d+:\d+: |\.$/g, ''), this.reference);
    });
    parser.on('text', (text) => events.text(text));
    parser.on('cdata', (text) => events.text(text));
    parser.on('doctype', (doctype) => {
      this.unfinished = ' ';
      events.doctype?.(doctype);
    });
    parser.on('comment', (text) => {
      if (this.unfinished.endsWith('-->')) this.unfinished = '';
      events.aside?.(`<!--${text}-->`);
    });
    parser.on('processinginstruction', ({ target, body }) => events.aside?.(`<?${target}${body && ` ${body}`}?>`));
  }

  /** The text of each entity, by its name. */
  get entities(): Record<string, string> {
    return this.parser.ENTITIES;
  }

  get line(): number {
    return this.parser.line + this.linesTaken;
  }

  /** saxes reads a reference on to the next `;`, however far that is. */
  private get reference(): string {
    const unread = Math.max(0, this.given - this.parser.position);
    const read = this.unfinished.slice(0, this.unfinished.length - unread).replace(SECTION, '');
    const tail = read.slice(read.lastIndexOf(';', read.length - 2) + 1);
    return tail.includes('&') ? tail.slice(tail.indexOf('&') + 1).replace(/;$/, '') : '';
  }

  /** `null` ends the document. */
  write(chunk: string | null): void {
    if (chunk === null) {
      this.tell();
      this.parser.close();
      return;
    }
    [this.chunk, this.at, this.nextBreak] = [chunk, 0, -1];
    this.position += chunk.length;
    const isPlain = !LONE_RETURN.test(chunk);
    while (this.at < chunk.length) {
      const isBetweenTags = this.unfinished === '' && this.elements.length > 0;
      if (isPlain && isBetweenTags && this.parser.xmlDecl.version !== '1.1') while (this.takeKnownTag());
      const piece = chunk.slice(this.at, chunk.indexOf('>', this.at) + 1 || chunk.length);
      this.at += piece.length;
      this.tell();
      this.give(piece);
    }
  }

  private give(text: string): void {
    this.unfinished += text;
    this.given += text.length;
    this.parser.write(text);
  }

  /** Has saxes close and open the elements that were closed and opened without it. */
  private tell(): void {
    const closed = this.told
      .slice(this.agreed)
      .reverse()
      .map((name) => `</${name}>`);
    const opened = this.elements.slice(this.agreed).map(({ name }) => `<${name}>`);
    this.isTelling = true;
    this.give(closed.join('') + opened.join(''));
    this.isTelling = false;
  }

  private takeKnownTag(): boolean {
    const { chunk, elements } = this;
    TEXT_AND_TAG.lastIndex = this.at;
    const match = TEXT_AND_TAG.exec(chunk);
    if (match === null || !this.knowsEntitiesIn(match[1])) return false;
    let end = TEXT_AND_TAG.lastIndex;
    if (match[2] !== undefined) {
      if (elements.length === 1 || elements[elements.length - 1].name !== match[2]) return false;
      this.takeText(match[1], end);
      this.leave();
      return true;
    }

    const known = this.elementNames.get(match[3]);
    if (known === undefined) return false;
    let element = known;
    let tagEnd = match[6];
    if (match[4] !== undefined) {
      const attributes: Attribute[] = [];
      if (!this.addAttribute(attributes, match[4], match[5])) return false;
      while (tagEnd === undefined) {
        NEXT_ATTRIBUTE.lastIndex = end;
        const next = NEXT_ATTRIBUTE.exec(chunk);
        if (next === null || !this.addAttribute(attributes, next[1], next[2])) return false;
        tagEnd = next[3];
        end = NEXT_ATTRIBUTE.lastIndex;
      }
      element = elementOf(known, known.iri, attributes, NONE);
    } else if (tagEnd === undefined) return false;

    this.takeText(match[1], end);
    const attributes = element.attributes as Attribute[];
    for (let i = 0; i < attributes.length; i++) {
      if (attributes[i].value.includes('&'))
        attributes[i] = withValue(attributes[i], this.expanded(attributes[i].value));
    }
    this.enter(element);
    if (tagEnd !== '>') this.leave();
    return true;
  }

  private addAttribute(attributes: Attribute[], name: string, value: string): boolean {
    const known = this.attributeNames.get(name);
    if (known === undefined || attributes.length === MOST_ATTRIBUTES) return false;
    for (let i = 0; i < attributes.length; i++) if (attributes[i].local === known.local) return false;
    if (!this.knowsEntitiesIn(value)) return false;
    attributes.push(withValue(known, value));
    return true;
  }

  private knowsEntitiesIn(text: string): boolean {
    return !text.includes('&') || [...text.matchAll(REFERENCE)].every(([, name, end]) => end && name in this.entities);
  }

  private expanded(text: string): string {
    return text.includes('&') ? text.replace(REFERENCE, (_, name: string) => this.entities[name]) : text;
  }

  /** Reports the text that is next, and moves on to the end of the tag after it. */
  private takeText(text: string, tagEnd: number): void {
    if (text !== '') {
      this.moveTo(this.at + text.length);
      this.events.text(this.expanded(text.includes('\r') ? text.replaceAll('\r\n', '\n') : text));
    }
    this.moveTo(tagEnd);
  }

  private moveTo(position: number): void {
    while (this.nextBreak < position) {
      if (this.nextBreak >= this.at) this.linesTaken++;
      const next = this.chunk.indexOf('\n', Math.max(this.nextBreak + 1, this.at));
      this.nextBreak = next < 0 ? this.chunk.length : next;
    }
    this.at = position;
  }

  /** The element for a tag that saxes has read. */
  private learn(tag: SaxesTagNS): Element {
    const declarations = Object.entries(tag.ns);
    for (const [prefix, uri] of declarations) appendTo(this.bindings, prefix, uri);
    if (declarations.length > 0 || this.elementNames.size + this.attributeNames.size > MOST_KNOWN_NAMES) this.forget();
    const known = this.elementNames.get(tag.name) ?? this.shared(tag);
    this.elementNames.set(known.name, known);
    const attributes: Attribute[] = [];
    for (const attribute of Object.values(tag.attributes)) {
      if (attribute.uri === XMLNS_NAMESPACE) continue;
      const name = this.attributeNames.get(attribute.name) ?? this.shared(attribute);
      this.attributeNames.set(name.name, name);
      attributes.push(withValue(name, attribute.value));
    }
    return elementOf(known, known.iri, attributes, declarations);
  }

  /** The name as an element without attributes. Some writers declare a namespace on every element, so it is kept. */
  private shared({ name, prefix, local, uri }: Name): Element {
    const earlier = this.earlierNames.get(name);
    if (earlier?.uri === uri) return earlier;
    const parts = { name: unique(name), prefix: unique(prefix), local: unique(local), uri: unique(uri) };
    const element = elementOf(parts, unique(uri + local), NONE, NONE);
    if (this.earlierNames.size < MOST_KNOWN_NAMES) this.earlierNames.set(element.name, element);
    return element;
  }

  private forget(): void {
    this.elementNames.clear();
    this.attributeNames.clear();
  }

  private enter(element: Element): void {
    this.elements.push(element);
    this.events.open(element);
  }

  private leave(): void {
    const element = this.elements.pop() as Element;
    this.agreed = Math.min(this.agreed, this.elements.length);
    this.events.close(element);
    if (element.declarations.length === 0) return;
    for (const [prefix] of element.declarations) this.bindings.get(prefix)?.pop();
    this.forget();
  }
}

/** The one copy of the string that V8 keeps for property names. Two of those are compared by address. */
const unique = (text: string): string => Object.keys({ [text]: 0 })[0];

function elementOf(
  { name, prefix, local, uri }: Name,
  iri: string,
  attributes: Element['attributes'],
  declarations: Element['declarations'],
): Element {
  return { name, prefix, local, uri, iri, attributes, declarations };
}
