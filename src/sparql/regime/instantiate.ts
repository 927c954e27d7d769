import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../../base/errors.js';
import type { ClassExpression, DataRange, PropertyExpression } from '../../owl/expressions.js';
import { readOntology } from '../../owl/read-ontology.js';
import { Dataset } from '../../rdf/dataset.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF as RDF_TERMS, RDFS } from '../../rdf/vocabulary.js';
import { builtInName, type QueryAtom } from './atoms.js';
import type { GraphKnowledge } from './knowledge.js';
import { SpareNames } from './spare-names.js';

export type Binding = ReadonlyMap<string, TermId>;

/** What a node stands for where a class or a data range may. */
export type Filler =
  | { readonly class: ClassExpression; readonly range?: undefined }
  | { readonly class?: undefined; readonly range: DataRange };

/** An atom with values for its variables. */
export class Instance {
  readonly expressions = new Map<string, Filler>();

  constructor(
    readonly atom: QueryAtom,
    readonly binding: Binding,
    readonly knowledge: GraphKnowledge,
  ) {}

  /** Undefined for an expression, and for the variable that is left open. */
  id(term: RDF.Term): TermId {
    const { terms } = this.knowledge.reasoning.ontology.dataset;
    return term.termType === 'Variable' ? (this.binding.get(term.value) as TermId) : terms.intern(term);
  }

  property(term: RDF.Term): PropertyExpression {
    const [inversion] = (term.termType === 'Variable' && this.atom.nodes.get(term.value)) || [];
    return { iri: this.id(inversion?.object ?? term), inverse: inversion !== undefined };
  }

  isOnSide(term: RDF.Term, side: 'object' | 'data'): boolean {
    const { iri, inverse } = this.property(term);
    return this.knowledge.isOnSide(iri, side) && !(inverse && side === 'data');
  }

  /** The same, but for stray values of the kind that a declaration does not expect. */
  isProperlyOn(term: RDF.Term, side: 'object' | 'data'): boolean {
    const counted = this.knowledge.reasoning.ontology.signature.counted?.get(this.property(term).iri);
    return this.isOnSide(term, side) && (counted ?? side) === side;
  }

  /** Whether its variables give no data property a class, and no object property a datatype or a literal. */
  get isWellSorted(): boolean {
    const isFixed = (term: RDF.Term | string): boolean => typeof term === 'string' || term.termType !== 'Variable';
    return this.atom.agreements.every(([property, other]) => {
      if (isFixed(property) && isFixed(other)) return true;
      if (typeof other === 'string') return this.isOnSide(property, other);
      const id = this.id(other);
      return id === undefined || this.isOnSide(property, this.knowledge.isData(id) ? 'data' : 'object');
    });
  }

  filler(term: RDF.Term): Filler {
    const expression = term.termType === 'Variable' && this.expressions.get(term.value);
    return expression || this.named(this.id(term));
  }

  named(iri: TermId): Filler {
    if (!this.knowledge.isData(iri)) return { class: { type: 'Class', iri: iri === RDFS.Resource ? OWL.Thing : iri } };
    return { range: this.knowledge.reasoning.ontology.signature.datatypes?.get(iri) ?? { type: 'Datatype', iri } };
  }
}

/** Reads the class expressions and data ranges of many instances of one atom, as the input's are read. */
export function readExpressions(instances: readonly Instance[]): void {
  const [{ atom, knowledge }] = instances;
  const isExpression = ({ termType, value }: RDF.Term): boolean =>
    termType === 'Variable' &&
    atom.nodes.has(value) &&
    !/^(inverseOf|first)$/.test(builtInName(atom.nodes.get(value)?.[0].predicate));
  const roots = (atom.members.length > 0 ? atom.members : [atom.subject, atom.object]).filter(isExpression);
  if (roots.length === 0) return;
  const { signature, dataset: input } = knowledge.reasoning.ontology;
  const { terms } = input;
  const dataset = new Dataset(terms);
  const { quads } = dataset;
  dataset.beginSource('the query');
  for (const [prefix, iri] of input.prefixes) dataset.prefixes.set(prefix, iri);
  const spare = new SpareNames(terms);
  const carrier = spare.iri();
  const holders = new Map<TermId, readonly [Instance, string]>();
  for (const instance of instances) {
    const nodes = new Map(Array.from(atom.nodes.keys(), (name) => [name, spare.blank()]));
    const idOf = (term: RDF.Term): TermId =>
      (term.termType === 'Variable' && nodes.get(term.value)) || instance.id(term);
    for (const { subject, predicate, object } of atom.triples.slice(1)) {
      if (builtInName(object) === atom.kind) continue;
      quads.add(idOf(subject), idOf(predicate as RDF.Term), idOf(object));
    }
    // As the filler of a restriction, a class and a data range are read alike.
    for (const root of roots) {
      const [holder, restriction] = [spare.iri(), spare.blank()];
      holders.set(holder, [instance, root.value]);
      quads.add(holder, RDFS.subClassOf, restriction);
      quads.add(restriction, OWL.onProperty, carrier);
      quads.add(restriction, OWL.someValuesFrom, idOf(root));
    }
  }
  // The reader takes a datatype that it does not know for a class, unless a declaration says otherwise.
  const named = new Set(Array.from({ length: quads.size }, (_, row) => quads.object(row)));
  if (atom.agreements.length > 0) {
    for (const datatype of knowledge.datatypes) {
      if (named.has(datatype) && !signature.datatypes?.has(datatype))
        quads.add(datatype, RDF_TERMS.type, RDFS.Datatype);
    }
  }
  const { axioms, warnings } = readOntology(dataset, { signature });
  for (const axiom of axioms) {
    if (axiom.type !== 'SubClassOf' || axiom.sub.type !== 'Class') continue;
    const { sub, sup } = axiom;
    const [instance, name] = holders.get(sub.iri) ?? [];
    if (name === undefined || (sup.type !== 'Some' && sup.type !== 'DataSome')) continue;
    instance?.expressions.set(name, sup.type === 'Some' ? { class: sup.filler } : { range: sup.filler as DataRange });
    holders.delete(sub.iri);
  }
  const gap = warnings.find(({ incomplete }) => incomplete);
  if (!gap && holders.size === 0) return;
  const reason = gap?.message.replace(/, so .* left out$/, '') ?? 'it is neither a class nor a data range';
  throw new OxowlError('usage', `an expression in the query cannot be read: ${reason}`);
}
