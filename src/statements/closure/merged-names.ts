import { grown } from '../../base/int-list.js';
import type { Ontology } from '../../owl/ontology.js';
import { QuadTable, type Row } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import type { Facts } from '../../reasoner/results.js';
import { type Quad, quadAt } from '../quad-set.js';

/** Whether every name of a merged individual has its facts, or only the least IRI. */
export type SameAsMode = 'all' | 'canonical';

/** The individuals that have more than one name. */
export class MergedNames {
  /** The names of each such individual. The first is the canonical one: the least IRI, if it has an IRI. */
  readonly groups: (readonly TermId[])[] = [];
  /** For each term, one more than its position in `groups`, or zero. */
  private groupNumbers: Int32Array;

  constructor(
    private readonly ontology: Ontology,
    facts: Facts,
  ) {
    this.groupNumbers = new Int32Array(ontology.dataset.terms.size);
    for (let id = 1 as TermId; id < this.groupNumbers.length; id++) {
      const individual = facts.representative(id) ?? id;
      if (individual !== id && this.groupNumbers[id] === 0) this.addGroup(facts.names(individual));
    }
  }

  /**
   * Follows facts that have changed for some names, after which `groups` holds former groups too. Returns the names
   * whose group is another now, or nothing if one such group has or had `limit` names or more.
   */
  regroup(changed: readonly TermId[], facts: Facts, limit: number): TermId[] | undefined {
    const regrouped = new Set<TermId>();
    const formed: (readonly TermId[])[] = [];
    const seen = new Set<TermId>();
    for (const name of changed) {
      if (seen.has(name)) continue;
      const individual = facts.representative(name);
      const after = individual === undefined ? [name] : facts.names(individual);
      const before = this.groupOf(name) ?? [name];
      const isSame =
        after.length === before.length && (after.length === 1 || after.every((each) => this.groupOf(each) === before));
      for (const each of after) seen.add(each);
      if (isSame) continue;
      for (const each of after) {
        const former = this.groupOf(each) ?? [each];
        if (Math.max(former.length, after.length) >= limit) return undefined;
        regrouped.add(each);
      }
      formed.push(after);
    }
    const { size } = this.ontology.dataset.terms;
    if (size > this.groupNumbers.length) this.groupNumbers = grown(this.groupNumbers, size);
    for (const name of regrouped) this.groupNumbers[name] = 0;
    for (const names of formed) if (names.length > 1) this.addGroup(names);
    return [...regrouped];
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
    for (let row = 0, next = 0; row < quads.size; row++) {
      const isAssertion = assertions[next] === row;
      if (isAssertion) next++;
      const [subject, predicate, object, graph] = this.renamed(quads, row, isAssertion);
      renamed.add(subject, predicate, object, graph);
    }
    return renamed;
  }

  renamed(quads: QuadTable, row: Row, isAssertion: boolean): Quad {
    const [subject, predicate, object, graph] = quadAt(quads, row);
    if (!isAssertion) return [this.unlessPunned(subject), predicate, this.unlessPunned(object), graph];
    const canonical = this.canonical(subject);
    if (predicate === OWL.sameAs) return [subject === canonical ? object : subject, predicate, canonical, graph];
    return [canonical, predicate, predicate === RDF.type ? object : this.canonical(object), graph];
  }

  private unlessPunned(name: TermId): TermId {
    return this.groupOf(name) && this.isPunned(name) ? name : this.canonical(name);
  }

  private addGroup(names: readonly TermId[]): void {
    const { terms } = this.ontology.dataset;
    const isLess = (a: TermId, b: TermId): boolean =>
      terms.kind(a) === TermKind.Iri && (terms.kind(b) !== TermKind.Iri || terms.value(a) < terms.value(b));
    const least = names.reduce((best, name) => (isLess(name, best) ? name : best));
    this.groups.push([least, ...names.filter((name) => name !== least)]);
    for (const name of names) this.groupNumbers[name] = this.groups.length;
  }
}
