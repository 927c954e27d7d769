import type { Ontology } from '../owl/ontology.js';
import { QuadTable } from '../rdf/quad-table.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { OWL, RDF } from '../rdf/vocabulary.js';
import type { Facts } from '../reasoner/results.js';

/** Whether every name of a merged individual has its facts, or only the least IRI. */
export type SameAsMode = 'all' | 'canonical';

/** The individuals that have more than one name. */
export class MergedNames {
  /** The names of each such individual. The first is the canonical one: the least IRI, if it has an IRI. */
  readonly groups: (readonly TermId[])[] = [];
  /** For each term, one more than its position in `groups`, or zero. */
  private readonly groupNumbers: Int32Array;

  constructor(
    private readonly ontology: Ontology,
    facts: Facts,
  ) {
    const { terms } = ontology.dataset;
    const isLess = (a: TermId, b: TermId): boolean =>
      terms.kind(a) === TermKind.Iri && (terms.kind(b) !== TermKind.Iri || terms.value(a) < terms.value(b));
    this.groupNumbers = new Int32Array(terms.size);
    for (let id = 1 as TermId; id < this.groupNumbers.length; id++) {
      const individual = facts.representative(id) ?? id;
      if (individual === id || this.groupNumbers[id] !== 0) continue;
      const names = facts.names(individual);
      const least = names.reduce((best, name) => (isLess(name, best) ? name : best));
      this.groups.push([least, ...names.filter((name) => name !== least)]);
      for (const name of names) this.groupNumbers[name] = this.groups.length;
    }
  }

  /** All the names that stand for the same thing as this one, if there are others. */
  groupOf(name: TermId): readonly TermId[] | undefined {
    const number = name < this.groupNumbers.length ? this.groupNumbers[name] : 0;
    return number === 0 ? undefined : this.groups[number - 1];
  }

  canonical(name: TermId): TermId {
    return this.groupOf(name)?.[0] ?? name;
  }

  /** Whether a name is a class or a property too. Equal individuals need not be equal classes. */
  isPunned(name: TermId): boolean {
    const { classes, objectProperties, dataProperties, annotationProperties } = this.ontology.signature;
    return [classes, objectProperties, dataProperties, annotationProperties].some((names) => names.has(name));
  }

  /** The asserted statements with each individual under its canonical name, in their own graphs. */
  renameAsserted(): QuadTable {
    const { dataset, assertions } = this.ontology;
    const { quads } = dataset;
    if (this.groups.length === 0) return quads;
    const renamed = new QuadTable();
    const unlessPunned = (name: TermId): TermId =>
      this.groupOf(name) && this.isPunned(name) ? name : this.canonical(name);
    for (let row = 0, next = 0; row < quads.size; row++) {
      const [subject, predicate, object] = [quads.subject(row), quads.predicate(row), quads.object(row)];
      const graph = quads.graph(row);
      if (assertions[next] !== row) {
        renamed.add(unlessPunned(subject), predicate, unlessPunned(object), graph);
        continue;
      }
      next++;
      const canonical = this.canonical(subject);
      if (predicate === OWL.sameAs) renamed.add(subject === canonical ? object : subject, predicate, canonical, graph);
      else renamed.add(canonical, predicate, predicate === RDF.type ? object : this.canonical(object), graph);
    }
    return renamed;
  }
}
