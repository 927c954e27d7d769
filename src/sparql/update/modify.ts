import type * as RDF from '@rdfjs/types';
import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../rdf/term-id.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import type { Quad } from '../../statements/quad-set.js';
import type { Statements } from '../../statements/statements.js';
import type { Solution } from '../results.js';
import { isTerm, isVariable, type Pattern } from '../syntax/tree.js';
import { triplesIn } from '../syntax/walk.js';
import { AsWritten, type Sighting } from './as-written.js';

/** A subject, a predicate, an object and a graph, any of which may be a variable. */
export type Template = readonly RDF.Term[];

export interface Modification {
  readonly deleted: readonly Template[];
  readonly inserted: readonly Template[];
  readonly where: readonly Pattern[];
  readonly solutions: readonly Solution[];
}

export const isOwnGraph = (iri: string): boolean => iri.startsWith(NAMESPACES.ox);

export function checkWritable(graph: RDF.Term): void {
  const isOwn = graph.termType === 'NamedNode' && isOwnGraph(graph.value);
  demand(!isOwn, `the graph <${graph.value}> is oxowl's own, and changes only with what it follows from`);
}

function isWellFormed(terms: Dictionary, [subject, predicate, , graph]: readonly TermId[]): boolean {
  const isResource = (term: TermId): boolean =>
    terms.kind(term) === TermKind.Iri || terms.kind(term) === TermKind.Blank;
  return isResource(subject) && terms.kind(predicate) === TermKind.Iri && (!graph || isResource(graph));
}

/** A term of a template, with each of its variables and blank nodes filled in. Nothing if that makes no term. */
function filledIn(terms: Dictionary, term: RDF.Term, fill: (atom: RDF.Term) => TermId | undefined): TermId | undefined {
  if (term.termType !== 'Quad') return fill(term);
  const parts = [term.subject, term.predicate, term.object].map((part) => filledIn(terms, part, fill) ?? DEFAULT_GRAPH);
  return parts[2] !== DEFAULT_GRAPH && isWellFormed(terms, parts)
    ? terms.triple(parts[0], parts[1], parts[2])
    : undefined;
}

/** Deletes and then inserts what the templates give for each solution. */
export async function modify(statements: Statements, modification: Modification, pace: Pace): Promise<void> {
  const { terms, asserted } = statements;
  const { deleted, inserted, solutions } = modification;
  const written = new AsWritten(statements);
  const ids = new Map<RDF.Term, TermId>();
  const idOf = (term: RDF.Term | undefined): TermId | undefined => {
    if (term && !ids.has(term)) ids.set(term, terms.intern(term));
    return term && ids.get(term);
  };
  const bound = (term: RDF.Term, solution: Solution): TermId | undefined =>
    filledIn(terms, term, (atom) => idOf(isVariable(atom) ? solution.get(atom.value) : atom));
  const checked = new Set<TermId>();
  const quadOf = (parts: (TermId | undefined)[]): Quad | undefined => {
    const quad = parts as unknown as Quad;
    if (parts.includes(undefined) || !isWellFormed(terms, quad)) return undefined;
    if (!checked.has(quad[3])) checkWritable(terms.term(quad[3]));
    checked.add(quad[3]);
    return quad;
  };
  const namesOf = (term: RDF.Term, id: TermId, graph: TermId): TermId[] =>
    term.termType === 'Variable' ? written.namesOf(id, graph) : [id];

  const doomed: { quad: Quad; isExact: boolean }[] = [];
  const sightings: Sighting[] = [];
  // A literal that is copied from one statement to another keeps its spelling.
  const copied = new Set(inserted.flatMap(([, , object]) => (object.termType === 'Variable' ? [object.value] : [])));
  const origins = triplesIn(modification.where).filter(
    ({ predicate, object }) => isTerm(predicate) && isVariable(object) && copied.has(object.value),
  );
  const originsOf = (variable: string, solution: Solution): Sighting[] =>
    origins.flatMap(({ subject, predicate, object }) => {
      const [s, p, o] = [subject, predicate as RDF.Term, object].map((term) => bound(term, solution));
      if (object.value !== variable || !s || !p || !o || !written.spellings.mayVary(o)) return [];
      return written.namesOf(s, DEFAULT_GRAPH).map((name) => [name, p, o] as const);
    });
  for (const solution of solutions) {
    for (const template of deleted) {
      const quad = quadOf(template.map((term) => bound(term, solution)));
      if (!quad) continue;
      for (const subject of namesOf(template[0], quad[0], quad[3])) {
        for (const object of namesOf(template[2], quad[2], quad[3])) {
          // A literal that is spelt out means itself if it is there, and otherwise whatever a query would show as it.
          const isExact =
            template[2].termType !== 'Variable' && asserted.find(subject, quad[1], object, quad[3]) !== undefined;
          doomed.push({ quad: [subject, quad[1], object, quad[3]], isExact });
          if (!isExact) sightings.push([subject, quad[1], object]);
        }
      }
    }
    for (const variable of copied) sightings.push(...originsOf(variable, solution));
    if (pace.due(8 * deleted.length + 1)) await pace.breathe();
  }
  await written.learn(sightings, pace);

  for (const {
    quad: [subject, predicate, object, graph],
    isExact,
  } of doomed) {
    const others = isExact ? [] : written.valuesOf([subject, predicate, object]);
    for (const value of [object, ...others]) asserted.delete(subject, predicate, value, graph);
  }

  let scope: string | undefined;
  let blankCount = 0;
  for (const solution of solutions) {
    const blanks = new Map<string, TermId>();
    const made = (term: RDF.Term): TermId | undefined => {
      if (term.termType === 'Variable') {
        const [original] = originsOf(term.value, solution).flatMap((sighting) => written.valuesOf(sighting));
        return original ?? bound(term, solution);
      }
      if (term.termType !== 'BlankNode') return idOf(term);
      scope ??= terms.blankScope();
      if (!blanks.has(term.value)) blanks.set(term.value, terms.blank(`${scope}n${blankCount++}`));
      return blanks.get(term.value);
    };
    for (const template of inserted) {
      const quad = quadOf(template.map((term) => filledIn(terms, term, made)));
      if (quad) asserted.add(...quad);
      if (pace.due(8)) await pace.breathe();
    }
  }
}
