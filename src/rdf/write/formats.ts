import { demand } from '../../base/errors.js';

export const FORMATS = ['nt', 'nq', 'ttl', 'trig', 'jsonld', 'rdfxml'] as const;
export type Format = (typeof FORMATS)[number];

/** The path of a file, or a function that takes the output piece by piece. */
export type Destination = string | ((chunk: Uint8Array) => unknown);

const FORMAT_OF_EXTENSION = new Map<string, Format>([
  ...FORMATS.map((format) => [format, format] as const),
  ['json', 'jsonld'],
  ['n3', 'ttl'],
  ...['owl', 'rdf', 'rdfs', 'xml'].map((extension) => [extension, 'rdfxml'] as const),
]);
/** Names that promise a syntax which oxowl does not write. */
const OTHER_SYNTAXES = /^(owx|ofn|omn|obo|csv|tsv)$/;

/** The format that was asked for, else the one that the file's name tells. */
export function formatFor(destination: Destination, format: Format | undefined, otherwise: Format = 'nt'): Format {
  demand(
    typeof destination === 'function' || (typeof destination === 'string' && destination),
    'the output needs a path or a function',
  );
  demand(format === undefined || FORMATS.includes(format), `the format must be one of ${FORMATS.join(', ')}`);
  if (format || typeof destination !== 'string') return format ?? otherwise;
  const extension = /\.(\w+)$/.exec(destination.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
  demand(
    !OTHER_SYNTAXES.test(extension),
    `${destination}: .${extension} is not a syntax that oxowl writes. Name the file, or give the format, as one of ${FORMATS.join(', ')}`,
  );
  return FORMAT_OF_EXTENSION.get(extension) ?? otherwise;
}
