import { OxowlError } from '../../../base/errors.js';
import { countLineBreaks } from '../decode.js';
import type { Document, Parser } from '../document.js';
import { MAX_NESTING, MAX_TOKEN_LENGTH, tooDeep, tooLong } from '../limits.js';
import { attributeOf, type Element } from './element.js';
import { Entities } from './entities.js';
import { Sax } from './sax.js';

/** What one XML syntax makes of the elements. Errors that it throws get the current line. */
export interface XmlHandler {
  /** `base` is the base IRI in the element, its own `xml:base` included. */
  open(element: Element, base: string | undefined, line: number): void;
  text(text: string): void;
  close(element: Element, base: string | undefined): void;
  /** A comment or a processing instruction, as markup. */
  aside?(markup: string): void;
}

/** Reads well-formed XML with namespaces, `xml:base` and internal entities. */
export function xmlParser(document: Document, handler: XmlHandler): Parser {
  const bases = [document.options.base];
  /** White space before the XML declaration is forbidden, common and harmless. */
  let skipped: string | undefined = '';
  let skippedLines = 0;
  /** About how many characters have come since the last tag. */
  let unbroken = 0;

  const parser: Sax = new Sax({
    open(element) {
      const own = attributeOf(element, 'xml:base');
      const outer = bases[bases.length - 1];
      const base = own === undefined ? outer : document.resolve(own, outer);
      if (bases.push(base) > MAX_NESTING + 1) throw tooDeep();
      unbroken = 0;
      handler.open(element, base, skippedLines + parser.line);
    },
    text: (text) => handler.text(text),
    close(element) {
      unbroken = 0;
      handler.close(element, bases.pop());
    },
    aside: (markup) => handler.aside?.(markup),
    doctype(doctype) {
      const entities = new Entities(doctype);
      for (const name of entities.names()) {
        Object.defineProperty(parser.entities, name, { get: () => entities.use(name, parser.position) });
      }
    },
    fault(message, reference) {
      if (/^[\w.:-]+$/.test(reference) && message.includes('undefined entity')) {
        const fault = `the entity &${reference}; is not declared in this file (a DTD or a parameter entity is never read)`;
        return new OxowlError('syntax', `malformed XML: ${fault}`);
      }
      if (!/[\s<>"'=&]/.test(reference)) return new OxowlError('syntax', `malformed XML: ${message}`);
      const line = skippedLines + parser.line - (reference.split('\n').length - 1);
      return document.error('malformed XML: a "&" that starts no entity must be written "&amp;"', line);
    },
  });

  const feed = (text: string | null): void => {
    try {
      if (unbroken > MAX_TOKEN_LENGTH) throw tooLong();
      unbroken += text?.length ?? 0;
      parser.write(text);
    } catch (error) {
      throw document.placed(error, skippedLines + parser.line);
    }
  };
  return {
    write(text) {
      if (skipped === undefined) return feed(text);
      const rest = text.trimStart();
      skipped += text.slice(0, text.length - rest.length);
      if (rest === '') return;
      skippedLines = countLineBreaks(skipped);
      skipped = undefined;
      feed(rest);
    },
    end() {
      if (skipped === undefined) feed(null);
    },
  };
}
