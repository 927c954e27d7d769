import type { Warning } from '../../base/warning.js';
import type { Dataset } from '../dataset.js';
import { Document, type DocumentOptions, type Parser } from './document.js';
import { type DetectedSyntax, detectSyntax, type Syntax } from './syntax.js';

/** The syntax is told from at least this many characters, so that it does not depend on how the text is cut. */
const SHORTEST_HEAD = 1 << 17;
const LONGEST_HEAD = 1 << 22;

/** Each syntax's code is loaded only when a document needs it. */
async function parserFor(syntax: DetectedSyntax, document: Document): Promise<Parser> {
  switch (syntax) {
    case 'rdfxml':
      return (await import('./xml/rdf-xml.js')).rdfXmlParser(document);
    case 'jsonld':
      return (await import('./json-ld/json-ld.js')).jsonLdParser(document);
    case 'ofn':
      return new (await import('./structural/functional.js')).FunctionalParser(document);
    case 'owx':
      return (await import('./structural/owl-xml.js')).owlXmlParser(document);
    case 'omn':
      return new (await import('./manchester/manchester.js')).ManchesterParser(document);
    case 'obo':
      return new (await import('./obo/obo.js')).OboParser(document);
    default:
      return new (await import('./turtle/turtle.js')).TurtleParser(document, syntax);
  }
}

/** Reads one document into the dataset. If that fails, none of its statements stay. */
export async function parseDocument(
  dataset: Dataset,
  pieces: Iterable<string> | AsyncIterable<string>,
  options: DocumentOptions & { readonly syntax?: Syntax },
): Promise<Warning[]> {
  const { name, pace } = options;
  const document = new Document(dataset, options);
  const firstRow = dataset.quads.size;
  let parser = options.syntax && (await parserFor(options.syntax, document));
  let head = '';

  const detect = async (isAll: boolean): Promise<Parser | undefined> => {
    const syntax = detectSyntax(head, name, isAll);
    if (syntax === undefined) return undefined;
    if (typeof syntax === 'object') throw document.error(syntax.refusal, 1);
    const detected = await parserFor(syntax, document);
    await detected.write(head);
    return detected;
  };

  dataset.beginSource(name);
  try {
    pace.check();
    for await (const piece of pieces) {
      if (parser) await parser.write(piece);
      else {
        head += piece;
        if (head.length >= SHORTEST_HEAD) parser = await detect(head.length >= LONGEST_HEAD);
      }
      if (pace.due(piece.length)) await pace.breathe();
    }
    parser ??= await detect(true);
    await parser?.end();
  } catch (error) {
    dataset.quads.truncate(firstRow);
    dataset.sources.pop();
    // A string or a table has outgrown what the engine can hold.
    if (error instanceof RangeError) throw document.error(`too large to read (${error.message})`, undefined, 'limit');
    throw document.placed(error);
  }
  return document.warnings();
}
