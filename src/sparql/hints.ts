import { nearestName } from '../base/nearest-name.js';

import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import { Dataset } from '../rdf/dataset.js';
import { shortName } from '../rdf/short-names.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../rdf/term-id.js';
import { OWL, RDF, RDFS, WELL_KNOWN_IRIS } from '../rdf/vocabulary.js';
import type { Wanted } from '../statements/snapshot.js';
import type { View } from '../statements/view.js';
import { type GraphPattern, isIri, isVariable, type Select } from './syntax/tree.js';
import { mentionedIn, nodesOf, triplesIn, variablesOf } from './syntax/walk.js';

const MOST_WARNINGS = 5;
const GRAPHS = [DEFAULT_GRAPH, undefined];

type Kind = 'class' | 'property';

/** For each kind of name: the predicates whose subjects or objects are such names, and the classes that declare one. */
const USES: Readonly<Record<Kind, { subjectOf: TermId[]; objectOf: TermId[]; declaredAs: TermId[] }>> = {
  class: {
    subjectOf: [RDFS.subClassOf, OWL.equivalentClass, OWL.disjointWith],
    objectOf: [
      RDF.type,
      RDFS.subClassOf,
      OWL.equivalentClass,
      OWL.disjointWith,
      RDFS.domain,
      RDFS.range,
      OWL.someValuesFrom,
      OWL.allValuesFrom,
      OWL.onClass,
    ],
    declaredAs: [OWL.Class, RDFS.Class],
  },
  property: {
    subjectOf: [RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf, RDFS.domain, RDFS.range],
    objectOf: [RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf, OWL.onProperty],
    declaredAs: [OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty, RDF.Property],
  },
};

/** The IRIs that a query uses as classes and as properties. */
function namesIn(query: Select, view: View): Map<string, Kind> {
  const names = new Map<string, Kind>();
  for (const { subject, predicate, object } of triplesIn(query, ({ type }) => type !== 'service')) {
    const steps = nodesOf(predicate).filter(isIri);
    for (const { value } of steps) names.set(value, 'property');
    const [first, last] = [steps[0], steps.at(-1)].map((step) => (step && view.terms.findIri(step.value)) as TermId);
    for (const kind of ['class', 'property'] as const) {
      if (isIri(subject) && USES[kind].subjectOf.includes(first)) names.set(subject.value, kind);
      if (isIri(object) && USES[kind].objectOf.includes(last)) names.set(object.value, kind);
    }
  }
  return names;
}

function isUsed(view: View, iri: string, kind: Kind): boolean {
  const id = view.terms.findIri(iri);
  // The terms of RDF, RDFS and OWL are spelt right, whether or not the input has them.
  if (id === undefined || id <= WELL_KNOWN_IRIS.length) return id !== undefined;
  // The likeliest use comes first, since the query looks that up anyway.
  const uses: Wanted[][] = [
    kind === 'class' ? [undefined, RDF.type, id] : [undefined, id],
    [undefined, undefined, id],
    [id],
    [undefined, id],
  ];
  return uses.some(([subject, predicate, object]) =>
    GRAPHS.some((graph) => view.has(subject, predicate, object, graph)),
  );
}

function namesOf(view: View, kind: Kind): TermId[] {
  const { subjectOf, objectOf, declaredAs } = USES[kind];
  const names = new Set(kind === 'property' ? view.termsAt('predicate') : []);
  const add = (position: number, predicate: TermId, object?: TermId): void => {
    for (const graph of GRAPHS)
      view.some(undefined, predicate, object, graph, (entry) => !names.add(view.term(entry, position)));
  };
  for (const predicate of subjectOf) add(0, predicate);
  for (const predicate of objectOf) add(2, predicate);
  for (const type of declaredAs) add(0, RDF.type, type);
  return [...names].filter((name) => view.terms.kind(name) === TermKind.Iri);
}

/** For each class or property that the input never uses, and that is close to one that it does. */
export async function warnOfMisspeltNames(
  query: Select,
  view: View,
  prefixes: ReadonlyMap<string, string>,
  pace: Pace,
): Promise<Warning[]> {
  const unknown = [...namesIn(query, view)].filter(([iri, kind]) => !isUsed(view, iri, kind));
  const known: Partial<Record<Kind, TermId[]>> = {};
  const warnings: Warning[] = [];
  for (const [iri, kind] of unknown) {
    known[kind] ??= namesOf(view, kind);
    const meant = nearestName(iri, known[kind], (name) => view.terms.value(name));
    await pace.breathe();
    if (meant === undefined) continue;
    const names = new Dataset();
    for (const [prefix, namespace] of prefixes) names.prefixes.set(prefix, namespace);
    const [written, other] = [iri, view.terms.value(meant)].map((each) => shortName(names, names.terms.iri(each)));
    const message = `the input never uses the ${kind} ${written}; did you mean ${other}?`;
    if (warnings.push({ code: 'unknown-name', message, incomplete: false }) === MOST_WARNINGS) break;
  }
  return warnings;
}

/** The name of a graph is bound only after its group, so a filter inside that never sees it. */
export function warnOfUnseenGraphs(query: Select): Warning[] {
  const isOpen = ({ type }: { type?: string }): boolean => !/^(service|exists|lateral)$/.test(type ?? '');
  const graphs = nodesOf(query, isOpen).filter(
    (node): node is GraphPattern => node.type === 'graph' && isVariable(node.name),
  );
  return graphs.flatMap(({ name: { value }, patterns }) => {
    const expressions = nodesOf(patterns, isOpen).filter(({ type }) => type === 'filter' || type === 'bind');
    if (!mentionedIn(expressions).includes(value) || variablesOf(patterns).includes(value)) return [];
    const message = `?${value} is not bound inside GRAPH ?${value} { … }; move the FILTER or BIND that uses it after the closing brace`;
    return [{ code: 'unbound-graph', message, incomplete: false }];
  });
}
