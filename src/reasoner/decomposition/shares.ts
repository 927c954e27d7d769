import { groupBy } from '../../base/multimap.js';
import { type Axiom, isAssertion } from '../../owl/axioms.js';
import { constantsOf, namesIn } from '../../owl/parts.js';
import type { Row } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import type { Saturation } from '../saturation/saturation.js';
import { NO_SHARE } from './allotment.js';
import type { DataParts } from './data-parts.js';

/** What the input says about the individuals of some parts. */
export interface Share {
  /** Every name of its own individuals. */
  readonly members: TermId[];
  /** The names of individuals from other shares that its edges lead to. */
  readonly guests: Set<TermId>;
  readonly rows: Row[];
  readonly axioms: Axiom[];
  /** The classes and properties in those. */
  readonly names: Set<TermId>;
}

export function emptyShare(): Share {
  return { members: [], guests: new Set(), rows: [], axioms: [], names: new Set() };
}

/** Deals the data out. `allotment` gives each part's share. */
export function sharesOf(
  { individuals, program }: Saturation,
  parts: DataParts,
  allotment: readonly number[],
): Share[] {
  const { assertions, dataset } = program.ontology;
  const { quads, terms } = dataset;
  const shares = Array.from({ length: allotment.reduce((a, b) => Math.max(a, b), NO_SHARE) + 1 }, emptyShare);
  const shareOf = (name: TermId): Share | undefined => {
    const number = allotment[parts.of(individuals.lookup(name))];
    return number === NO_SHARE ? undefined : shares[number];
  };
  const withEnds = (subject: TermId, object: TermId | undefined, add: (share: Share) => void): void => {
    const first = shareOf(subject);
    if (first) add(first);
    if (object === undefined || terms.kind(object) === TermKind.Literal) return;
    const second = shareOf(object);
    if (second === first) return;
    if (second) add(second);
    first?.guests.add(object);
    second?.guests.add(subject);
  };

  for (let individual = 0; individual < individuals.count; individual++) {
    const name = individuals.term(individual);
    if (name !== program.hub) shareOf(name)?.members.push(name);
  }
  for (const row of assertions) {
    const [predicate, object] = [quads.predicate(row), quads.object(row)];
    withEnds(quads.subject(row), predicate === RDF.type ? undefined : object, ({ rows, names }) => {
      rows.push(row);
      if (predicate !== OWL.sameAs && predicate !== OWL.differentFrom)
        names.add(predicate === RDF.type ? object : predicate);
    });
  }
  for (const axiom of program.axioms.filter(isAssertion)) {
    if (axiom.type === 'DifferentIndividuals') {
      for (const [share, own] of groupBy(axiom.individuals, shareOf))
        share?.axioms.push({ ...axiom, individuals: own });
      continue;
    }
    const [subject, object] = constantsOf(axiom);
    if (subject === undefined) continue;
    withEnds(subject, axiom.type === 'PropertyAssertion' ? object : undefined, ({ axioms, names }) => {
      axioms.push(axiom);
      for (const name of namesIn(axiom)) names.add(name);
    });
  }
  return shares;
}

/** The data that classes can depend on. */
export function farShareOf(saturation: Saturation, parts: DataParts): Share {
  const allotment = Array.from({ length: parts.count }, (_, part) => (part === parts.farPart ? 0 : NO_SHARE));
  return sharesOf(saturation, parts, allotment)[0] ?? emptyShare();
}
