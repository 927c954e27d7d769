import { editDistance } from '../base/edit-distance.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { NAMESPACES, RDF } from '../rdf/vocabulary.js';
import { Part } from './mapping/built-ins.js';
import type { Census } from './mapping/census.js';
import type { SchemaGraph } from './mapping/schema-graph.js';
import type { Triples } from './mapping/triples.js';

/** Some of the `ox:` namespace. */
export interface OxVocabulary {
  /** Its classes and properties, without the namespace. */
  readonly terms: readonly string[];
  /** What they declare, for messages. */
  readonly declares: string;
}

const HELPER = 'helper:';

/** What follows `ox:` in a term, if it is in that namespace and is not a helper name. */
function oxName({ terms }: Triples, term: TermId): string | undefined {
  const iri = terms.kind(term) === TermKind.Iri ? terms.value(term) : '';
  const name = iri.startsWith(NAMESPACES.ox) ? iri.slice(NAMESPACES.ox.length) : '';
  return name === '' || name.startsWith(HELPER) ? undefined : name;
}

/** The `ox:` terms in use that have a meaning only if a plugin claims them. */
function unclaimedOxTerms(triples: Triples, { names, builtIns }: Census): TermId[] {
  return names.filter((term) => builtIns.parts[term] === Part.Unclaimed && oxName(triples, term) !== undefined);
}

/** Refuses the `ox:` terms that do not exist, and claims what is said about those that do, as in their own file. */
export function screenOxTerms(triples: Triples, census: Census, vocabularies: readonly OxVocabulary[]): void {
  const { terms, asserted } = triples;
  const known = vocabularies.flatMap((vocabulary) => vocabulary.terms);
  for (const term of unclaimedOxTerms(triples, census)) {
    const name = oxName(triples, term) as string;
    if (!known.includes(name)) refuseUnknown(triples, term, name, known);
  }
  const present = known.flatMap((name) => terms.findIri(NAMESPACES.ox + name) ?? []);
  if (present.length === 0) return;
  const isDeclaring = new Uint8Array(terms.size);
  for (const term of present) isDeclaring[term] = 1;
  const isCleared = new Uint8Array(terms.size);
  for (let row = 0; row < asserted; row++) {
    const object = triples.object(row);
    const isAboutTerm = isDeclaring[triples.subject(row)] === 1;
    if (!isDeclaring[triples.predicate(row)]) {
      if (isAboutTerm) triples.claim(row);
    } else if (isAboutTerm || (!isCleared[object] && oxName(triples, object) !== undefined)) {
      throw triples.malformed(`${triples.show(row)} has an ox: term where a name of your own must be`, row);
    } else isCleared[object] = 1;
  }
}

/** Refuses the `ox:` terms that the plugins left, and that stand where OWL would read them as names. */
export function refuseMisplacedOxTerms({ triples, census }: SchemaGraph, vocabularies: readonly OxVocabulary[]): void {
  const left = new Set(unclaimedOxTerms(triples, census));
  if (left.size === 0) return;
  for (const triple of census.schema) {
    const [subject, predicate, object] = [triples.subject(triple), triples.predicate(triple), triples.object(triple)];
    const part = census.builtIns.part(predicate);
    const joinsNames = part === Part.Axiom || part === Part.Constructor;
    const names = joinsNames ? [subject, object] : [predicate === RDF.type ? object : predicate];
    const misplaced = names.find((name) => left.has(name));
    if (misplaced === undefined) continue;
    const fault = `${triples.name(misplaced)} has no meaning in ${triples.show(triple)}`;
    const purpose = vocabularies.map(({ declares }) => declares).join(', ');
    throw triples.malformed(`${fault}; it is only for declaring ${purpose}`, triple);
  }
}

function refuseUnknown(triples: Triples, term: TermId, name: string, known: readonly string[]): never {
  let row = 0;
  while (
    ![triples.subject(row), triples.predicate(row), triples.object(row)].includes(term) &&
    row < triples.size - 1
  ) {
    row++;
  }
  const distanceTo = (each: string): number => editDistance(name.slice(0, 40).toLowerCase(), each.toLowerCase());
  const [nearest] = known.filter((each) => distanceTo(each) <= 3).sort((a, b) => distanceTo(a) - distanceTo(b));
  const hint = nearest ? `did you mean ox:${nearest}?` : `its terms are ${known.join(', ')}`;
  throw triples.malformed(`${triples.name(term)} is not in the ox: vocabulary (in ${triples.show(row)}); ${hint}`, row);
}
