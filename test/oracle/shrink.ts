import { OWL, RDFS } from '../../src/rdf/vocabulary.js';
import { named } from './expression-source.js';
import { meetsGlobalRestrictions } from './restrictions.js';
import type { Specimen } from './specimen.js';

/** The fewest members that a list may have. Those of assertions, which have individuals, need two. */
const SHORTEST = { operands: 2, classes: 2, properties: 2, individuals: 1, values: 1, facets: 1, chain: 1 };
const CLASS_TYPES = /^(And|Or|Not|OneOf|Self|(Data)?(Some|All|HasValue|Min|Max|Exact))$/;
const RANGE_TYPES = /^(DatatypeRestriction|Data(OneOf|And|Or|Not))$/;

/** Everything that is one step simpler than a statement or a part of one. */
function* simpler(node): Iterable<object> {
  const isClass = CLASS_TYPES.test(node.type);
  if (isClass || RANGE_TYPES.test(node.type)) {
    yield* isClass ? [named(OWL.Thing), named(OWL.Nothing)] : [{ type: 'Datatype', iri: RDFS.Literal }];
    yield* node.operands ?? [];
    if (node.operand) yield node.operand;
    if (node.filler && !node.type.startsWith('Data')) yield node.filler;
  }
  if (node.type === 'Class' && node.iri !== OWL.Thing && node.iri !== OWL.Nothing) yield named(OWL.Thing);
  if (node.type === 'EquivalentClasses') {
    const [first, second] = node.classes;
    yield* [
      { type: 'SubClassOf', sub: first, sup: second },
      { type: 'SubClassOf', sub: second, sup: first },
    ];
  }
  if (/Exact$/.test(node.type))
    for (const half of ['Min', 'Max']) yield { ...node, type: node.type.replace('Exact', half) };
  if (node.count > 0) yield { ...node, count: node.count - 1 };
  if (node.inverse) yield { ...node, inverse: false };
  if (node.asAxiom) yield { ...node, asAxiom: false };
  for (const [field, child] of Object.entries(node)) {
    if (Array.isArray(child)) {
      const shortest = node.type === 'Key' ? 1 : /Individual/.test(node.type) ? 2 : SHORTEST[field];
      for (const list of simplerLists(child, shortest)) yield { ...node, [field]: list };
    } else if (typeof child === 'object') {
      for (const part of simpler(child)) yield { ...node, [field]: part };
    }
  }
}

function* simplerLists<T>(list: readonly T[], shortest: number): Iterable<T[]> {
  if (list.length > shortest) for (const index of list.keys()) yield list.toSpliced(index, 1);
  for (const [index, item] of list.entries()) {
    if (typeof item === 'object') for (const part of simpler(item)) yield list.with(index, part as T);
  }
}

/** Simplifies an ontology for as long as it `fails`. */
export async function shrink(specimen: Specimen, fails: (candidate: Specimen) => Promise<boolean>): Promise<Specimen> {
  let smallest = specimen;
  // Each round takes up where the last one succeeded, since the candidates before that place have just failed.
  for (let start = 0; ; ) {
    const candidates = [...simplerLists(smallest, 0)].filter(meetsGlobalRestrictions);
    const before = smallest;
    for (let tried = 0; tried < candidates.length && smallest === before; tried++) {
      const index = (start + tried) % candidates.length;
      if (await fails(candidates[index])) [smallest, start] = [candidates[index], index];
    }
    if (smallest === before) return smallest;
  }
}
