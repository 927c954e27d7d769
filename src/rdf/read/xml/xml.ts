import { SaxesParser, type SaxesTagNS } from 'saxes';
import { OxowlError } from '../../../base/errors.js';
import { countLineBreaks } from '../decode.js';
import type { Document, Parser } from '../document.js';
import { Entities } from './entities.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** What one XML syntax makes of the elements. Errors that it throws get the current line. */
export interface XmlHandler {
  /** `base` is the base IRI in the element, its own `xml:base` included. */
  open(tag: SaxesTagNS, base: string | undefined, line: number): void;
  text(text: string): void;
  close(tag: SaxesTagNS, base: string | undefined): void;
  /** A comment or a processing instruction, as markup. */
  aside?(markup: string): void;
}

/** Looks a prefix up in constant time. saxes searches all open elements, which is quadratic in the depth. */
class ScopedParser extends SaxesParser<{ xmlns: true }> {
  /** The declarations of the tag that is being read. */
  declaring: Record<string, string> = {};
  private readonly bindings = new Map([
    ['xml', [XML_NAMESPACE]],
    ['xmlns', [XMLNS_NAMESPACE]],
  ]);

  override resolve(prefix: string): string | undefined {
    return this.declaring[prefix] ?? this.bindings.get(prefix)?.at(-1);
  }

  enter(tag: SaxesTagNS): void {
    for (const prefix in tag.ns) {
      if (!this.bindings.has(prefix)) this.bindings.set(prefix, []);
      this.bindings.get(prefix)?.push(tag.ns[prefix]);
    }
  }

  leave(tag: SaxesTagNS): void {
    for (const prefix in tag.ns) this.bindings.get(prefix)?.pop();
  }
}

/** Reads well-formed XML with namespaces, `xml:base` and internal entities. */
export function xmlParser(document: Document, handler: XmlHandler): Parser {
  const parser = new ScopedParser({ xmlns: true });
  const bases = [document.options.base];
  /** White space before the XML declaration is forbidden, common and harmless. */
  let skipped: string | undefined = '';
  let skippedLines = 0;

  parser.on('error', (error) => {
    throw new OxowlError('syntax', `malformed XML: ${error.message.replace(/^\d+:\d+: |\.$/g, '')}`);
  });
  parser.on('doctype', (doctype) => {
    const entities = new Entities(doctype);
    for (const name of entities.names()) {
      Object.defineProperty(parser.ENTITIES, name, { get: () => entities.use(name, parser.position) });
    }
  });
  parser.on('opentagstart', (tag) => {
    parser.declaring = tag.ns;
  });
  parser.on('opentag', (tag) => {
    parser.enter(tag);
    const own = tag.attributes['xml:base'];
    bases.push(own ? document.resolve(own.value, bases.at(-1)) : bases.at(-1));
    handler.open(tag, bases.at(-1), skippedLines + parser.line);
  });
  parser.on('closetag', (tag) => {
    handler.close(tag, bases.pop());
    parser.leave(tag);
  });
  parser.on('text', (text) => handler.text(text));
  parser.on('cdata', (text) => handler.text(text));
  parser.on('comment', (text) => handler.aside?.(`<!--${text}-->`));
  parser.on('processinginstruction', ({ target, body }) => handler.aside?.(`<?${target}${body && ` ${body}`}?>`));

  const feed = (text: string | null): void => {
    try {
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
