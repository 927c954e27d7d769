// Resolves IRI references by RFC 3986 section 5.2. `URL` will not do: it rewrites case, ports and non-ASCII letters.

const SCHEME = /^[a-z][a-z0-9+.-]*:/i;
const PARTS = /^([a-z][a-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;

export function isAbsoluteIri(iri: string): boolean {
  return SCHEME.test(iri);
}

/** The reference as an absolute IRI. One that is absolute already stays as written. */
export function resolveIri(reference: string, base: string): string {
  if (reference.startsWith('#')) return (base.includes('#') ? base.slice(0, base.indexOf('#')) : base) + reference;
  if (isAbsoluteIri(reference)) return reference;
  const [, scheme, baseAuthority, basePath, baseQuery = ''] = PARTS.exec(base) as RegExpExecArray;
  const [, , authority, path, query, fragment = ''] = PARTS.exec(reference) as RegExpExecArray;
  const root = scheme + (authority ?? baseAuthority ?? '');
  if (authority === undefined && path === '') return root + basePath + (query ?? baseQuery) + fragment;
  const folder =
    baseAuthority !== undefined && basePath === '' ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const merged = authority !== undefined || path.startsWith('/') ? path : folder + path;
  return root + withoutDotSegments(merged) + (query ?? '') + fragment;
}

function withoutDotSegments(path: string): string {
  const segments = path.split('/');
  const kept: string[] = [];
  const floor = path.startsWith('/') ? 1 : 0;
  for (const [index, segment] of segments.entries()) {
    if (segment === '..' && kept.length > floor) kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (index === segments.length - 1) kept.push('');
  }
  return kept.join('/');
}
