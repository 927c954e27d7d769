import { editDistance } from './edit-distance.js';

export const localName = (iri: string): string => iri.replace(/^.*[#/:]/s, '');

/** The IRI that differs least from a misspelt one: in a letter or two, in its case or in its namespace. */
export function nearestName<Name>(iri: string, names: Iterable<Name>, iriOf: (name: Name) => string): Name | undefined {
  const written = localName(iri).toLowerCase();
  const namespace = iri.slice(0, iri.length - localName(iri).length);
  const allowed = written.length < 3 ? 0 : written.length < 6 ? 1 : 2;
  let [best, least]: [Name | undefined, number] = [undefined, allowed + 1];
  for (const name of written.length > 0 && written.length <= 100 ? names : []) {
    const other = iriOf(name);
    const local = localName(other);
    if (other === iri || Math.abs(local.length - written.length) > allowed) continue;
    const distance = editDistance(written, local.toLowerCase()) + (other === namespace + local ? 0 : 0.5);
    if (distance < least) [best, least] = [name, distance];
  }
  return best;
}
