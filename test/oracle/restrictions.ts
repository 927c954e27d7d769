import type { PropertyExpression } from '../../src/owl/expressions.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { nodesOf, type Specimen } from './specimen.js';

const same = (a: PropertyExpression, b: PropertyExpression) => a.iri === b.iri && a.inverse === b.inverse;

/** The properties that a statement or expression needs to be simple. */
function needingSimplicity(node): PropertyExpression[] {
  if (['Min', 'Max', 'Exact', 'Self'].includes(node.type)) return [node.property];
  if (node.type === 'DisjointProperties' || (node.type === 'Key' && !node.namedOnly)) return node.properties;
  const limits = ['Functional', 'InverseFunctional', 'Asymmetric', 'Irreflexive'];
  return limits.includes(node.characteristic) ? [node.property] : [];
}

/** Whether the property hierarchy is regular, and only simple properties stand where OWL 2 DL asks for them. */
export function meetsGlobalRestrictions(specimen: Specimen): boolean {
  const inclusions: [TermId, TermId][] = [];
  const strictlyBelow: [TermId, TermId][] = [];
  const composite = [OWL.topObjectProperty, OWL.bottomObjectProperty];
  for (const axiom of specimen) {
    if (axiom.type === 'EquivalentProperties' || axiom.type === 'InverseProperties') {
      const members = axiom.type === 'InverseProperties' ? [axiom.first, axiom.second] : axiom.properties;
      for (const a of members) for (const b of members) inclusions.push([a.iri, b.iri]);
    } else if (axiom.type === 'Characteristic' && axiom.characteristic === 'Transitive') {
      composite.push(axiom.property.iri);
    } else if (axiom.type === 'SubPropertyOf' && axiom.chain.length === 1) {
      inclusions.push([axiom.chain[0].iri, axiom.sup.iri]);
    } else if (axiom.type === 'SubPropertyOf') {
      const { chain, sup } = axiom;
      composite.push(sup.iri);
      if (chain.length === 2 && chain.every((link) => same(link, sup))) continue;
      const others = same(chain[0], sup)
        ? chain.slice(1)
        : same(chain[chain.length - 1], sup)
          ? chain.slice(0, -1)
          : chain;
      for (const link of others) strictlyBelow.push([link.iri, sup.iri]);
    }
  }
  const above = (start: TermId[], edges: [TermId, TermId][]) => {
    const reached = new Set(start);
    for (const property of reached) for (const [sub, sup] of edges) if (sub === property) reached.add(sup);
    return reached;
  };
  if (strictlyBelow.some(([sub, sup]) => above([sup], [...inclusions, ...strictlyBelow]).has(sub))) return false;
  const nonSimple = above(composite, inclusions);
  return [...nodesOf(specimen)].flatMap(needingSimplicity).every(({ iri }) => !nonSimple.has(iri));
}
