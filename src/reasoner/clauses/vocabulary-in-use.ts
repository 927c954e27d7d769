import type { Ontology } from '../../owl/ontology.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import { type Usage, usageOf } from './usage.js';

/** The names that the axioms and the data rows use, be they in the signature or not. */
export interface VocabularyInUse {
  readonly classes: Set<TermId>;
  readonly objectProperties: Set<TermId>;
  readonly dataProperties: Set<TermId>;
  /** What each axiom uses. A top property does not count where it only stands above another. */
  readonly usages: readonly Usage[];
}

const RECENT = 64;

export function vocabularyInUse(ontology: Ontology): VocabularyInUse {
  const { quads, terms } = ontology.dataset;
  const [classes, objectProperties, dataProperties] = [new Set<TermId>(), new Set<TermId>(), new Set<TermId>()];
  // Rows repeat a few names, so a small cache spares most of them the sets.
  const recent = new Int32Array(RECENT);
  const { assertions } = ontology;
  for (let at = 0; at < assertions.length; at++) {
    const predicate = quads.predicate(assertions[at]);
    const object = quads.object(assertions[at]);
    const isData = terms.kind(object) === TermKind.Literal;
    const code = predicate === RDF.type ? object * 4 : predicate * 4 + (isData ? 1 : 2);
    const slot = (code + (code >> 2)) % RECENT;
    if (recent[slot] === code || predicate === OWL.sameAs || predicate === OWL.differentFrom) continue;
    recent[slot] = code;
    if (predicate === RDF.type) classes.add(object);
    else (isData ? dataProperties : objectProperties).add(predicate);
  }

  // Many class assertions often share one expression.
  const byFiller = new Map<object, Usage>();
  const usages = ontology.axioms.map((axiom) => {
    const known = axiom.type === 'ClassAssertion' ? byFiller.get(axiom.filler) : undefined;
    if (known) return known;
    const usage = usageOf(axiom);
    if (axiom.type === 'ClassAssertion') byFiller.set(axiom.filler, usage);
    if (axiom.type === 'SubPropertyOf' && axiom.sup.iri === OWL.topObjectProperty) usage.objectProperties.pop();
    if (axiom.type === 'SubDataPropertyOf' && axiom.sup === OWL.topDataProperty) usage.dataProperties.pop();
    for (const name of usage.classes) classes.add(name);
    for (const name of usage.objectProperties) objectProperties.add(name);
    for (const name of usage.dataProperties) dataProperties.add(name);
    if (axiom.type === 'PropertyAssertion' || axiom.type === 'NegativePropertyAssertion') {
      (terms.kind(axiom.object) === TermKind.Literal ? dataProperties : objectProperties).add(axiom.property);
    }
    return usage;
  });
  return { classes, objectProperties, dataProperties, usages };
}
