import { appendTo } from '../../base/multimap.js';
import { constantsIn } from '../../owl/parts.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { DataIndex } from './data-index.js';
import type { Unit, Units } from './units.js';

const GROWTH = 4;
const LEAST_STEP = 24;
/** A seed with more statements than this is a hub, which waits its turn like any other. */
const OWN_LIMIT = 64;
/** How far the terms in the schema count as being from the seeds. */
const SCHEMA_DISTANCE = 16;

/**
 * Ever larger sets of the data around some individuals, nearest first. Crossing a term costs as much as it has
 * statements, so a long thin chain is followed to its end before a hub is opened.
 */
export function* neighbourhoods(
  units: Units,
  index: DataIndex,
  seeds: readonly TermId[],
  schemaTerms: readonly TermId[],
  isWanted: (unit: Unit) => boolean,
): Generator<Unit[]> {
  const { quads, terms } = units.ontology.dataset;
  const isLiteral = (term: TermId): boolean => terms.kind(term) === TermKind.Literal;
  const taken = new Set<Unit>();
  const takeAll = (statements: ArrayLike<Unit>): void => {
    if (statements.length > OWN_LIMIT) return;
    for (let at = 0; at < statements.length; at++) if (isWanted(statements[at])) taken.add(statements[at]);
  };
  // Most answers lie in what is said of the seeds themselves, which takes only the cheapest index.
  for (const seed of seeds) {
    takeAll(index.from(seed));
    takeAll(index.axiomsAbout(seed));
  }
  yield [...taken];

  // Dijkstra's algorithm, with a bucket for each distance.
  const buckets = new Map<number, ArrayLike<Unit>[]>();
  const reached = new Set<TermId>();
  const reach = (term: TermId, distance: number): void => {
    if (reached.has(term)) return;
    reached.add(term);
    for (const statements of [index.from(term), index.axiomsAbout(term), index.to(term)]) {
      if (statements.length > 0) appendTo(buckets, distance + statements.length, statements);
    }
  };
  const cross = (unit: Unit, distance: number): void => {
    if (unit < 0) {
      if (!units.longList(unit)) for (const term of constantsIn(units.statement(unit))) reach(term, distance);
      return;
    }
    const [predicate, object] = [quads.predicate(unit), quads.object(unit)];
    reach(quads.subject(unit), distance);
    if (isLiteral(object) ? index.keyProperties.has(predicate) : predicate !== RDF.type) reach(object, distance);
  };
  for (const seed of seeds) reach(seed, 0);
  for (const term of schemaTerms) if (!isLiteral(term) || index.keyProperties.size > 0) reach(term, SCHEMA_DISTANCE);
  let given = taken.size;
  let target = Math.max(LEAST_STEP, given * 2);
  for (let distance = 0; buckets.size > 0; distance++) {
    const bucket = buckets.get(distance);
    if (!bucket) continue;
    buckets.delete(distance);
    for (const statements of bucket) {
      for (let at = 0; at < statements.length; at++) {
        const unit = statements[at];
        if (!isWanted(unit)) continue;
        cross(unit, distance);
        if (taken.add(unit).size < target) continue;
        yield [...taken];
        given = taken.size;
        target *= GROWTH;
      }
    }
  }
  if (taken.size > given) yield [...taken];
}
