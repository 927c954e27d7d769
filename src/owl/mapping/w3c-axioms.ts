import { isKnownDatatype } from '../../datatypes/value.js';
import { ValueSet } from '../../datatypes/value-set.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { TermId } from '../../rdf/term-id.js';
import { NAMESPACES, RDFS } from '../../rdf/vocabulary.js';

// The documents that define RDF, RDFS and OWL state axioms about their own terms, and people load them. Nothing is
// inferred from those, and nothing is said of it. Any other axiom over built-in names is read, or named as left out.

const localName = (terms: Dictionary, term: TermId): string => terms.value(term).replace(/^.*#/, '');

/** For a built-in class, the properties that have it as their domain or range. */
const BOUNDS: Readonly<Record<string, RegExp>> = {
  Statement: /^(subject|predicate|object)$/,
  List: /^(first|rest)$/,
  CompoundLiteral: /^(language|direction)$/,
  Proposition: /^reifies$/,
  Container: /^(member|_\d+)$/,
  Ontology: /^(priorVersion|backwardCompatibleWith|incompatibleWith)$/,
};

/** Whether a built-in class is the domain or range that the W3C gives a built-in property. */
export function isW3cBound(terms: Dictionary, property: TermId, bound: TermId): boolean {
  return (
    terms.value(property).startsWith(NAMESPACES.ox) ||
    BOUNDS[localName(terms, bound)]?.test(localName(terms, property)) === true
  );
}

const FAMILIES = [/Class$|^(Restriction|Datatype|DataRange)$/, /Property$/, /^(Bag|Seq|Alt|Container)$/];

/** Whether two built-in classes are of one family, within which the W3C has its inclusions. */
export function areAkin(terms: Dictionary, first: TermId, second: TermId): boolean {
  return (
    first === second ||
    FAMILIES.some((family) => family.test(localName(terms, first)) && family.test(localName(terms, second)))
  );
}

/** Whether an inclusion or a disjointness between built-in datatypes is true, as far as they are known. */
export function holdsOfDatatypes(terms: Dictionary, first: TermId, second: TermId, isInclusion: boolean): boolean {
  const iris = [terms.value(first), terms.value(second)];
  if (!iris.every((iri) => isKnownDatatype(iri) || iri === terms.value(RDFS.Literal))) return true;
  const [values, others] = iris.map((iri) => ValueSet.ofDatatype(iri));
  return values.intersect(isInclusion ? others.complement() : others).isEmpty();
}
