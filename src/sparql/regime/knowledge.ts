import { appendTo } from '../../base/multimap.js';
import type { Pace } from '../../base/pace.js';
import { isKnownDatatype } from '../../datatypes/value.js';
import type { Ontology } from '../../owl/ontology.js';
import { constantsOf, forEachPart } from '../../owl/parts.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import type { Reasoner } from '../../reasoner/reasoner.js';
import type { MergedNames } from '../../statements/closure/merged-names.js';
import { Examiner } from './examiner.js';

/** What stands behind one graph. Its methods reject if that is inconsistent. */
export interface GraphReasoning {
  /** As it was read: only its names count. */
  readonly ontology: Ontology;
  readonly tautologies: boolean;
  strict(pace: Pace): Promise<Reasoner>;
  /** With what the defaults conclude. */
  typical(pace: Pace): Promise<Reasoner>;
  /** The merged individuals, if results show only their canonical names. */
  renamed(pace: Pace): Promise<MergedNames | undefined>;
}

/** The names that variables range over, and the examiners that know about them. It lasts as long as the data does. */
export class GraphKnowledge {
  private readonly examiners = new Map<Reasoner, Examiner>();
  private knownDatatypes: TermId[] | undefined;
  private knownComposites: Set<TermId> | undefined;

  constructor(readonly reasoning: GraphReasoning) {}

  /** Only facts about individuals rest on defaults. */
  async examiner(isAboutIndividuals: boolean, pace: Pace): Promise<Examiner> {
    const reasoner = await (isAboutIndividuals ? this.reasoning.typical(pace) : this.reasoning.strict(pace));
    const examiner = this.examiners.get(reasoner) ?? new Examiner(reasoner);
    this.examiners.set(reasoner, examiner);
    return examiner;
  }

  /** The individuals, and a function from any name of one to the names that results show for it. */
  async individuals(pace: Pace): Promise<{ all(): TermId[]; namesOf(name: TermId): readonly TermId[] }> {
    const facts = await (await this.reasoning.typical(pace)).realize(pace);
    const renamed = await this.reasoning.renamed(pace);
    const namesOf = (name: TermId): readonly TermId[] => {
      const individual = facts.representative(name);
      if (individual === undefined) return [];
      return renamed ? [renamed.canonical(individual)] : facts.names(individual);
    };
    return { all: () => [...(facts.individuals as Iterable<TermId>)].flatMap(namesOf), namesOf };
  }

  /** The literals that facts and axioms use. */
  literals(): TermId[] {
    const { dataset, assertions, axioms } = this.reasoning.ontology;
    const values = new Set(Array.from(assertions, (row) => dataset.quads.object(row)));
    for (const axiom of axioms) {
      for (const term of constantsOf(axiom)) values.add(term);
      forEachPart(axiom, (part) => {
        for (const term of constantsOf(part)) values.add(term);
      });
    }
    return [...values].filter((term) => dataset.terms.kind(term) === TermKind.Literal);
  }

  /** `rdfs:Literal`, and the datatypes that the input names or defines. */
  get datatypes(): readonly TermId[] {
    if (!this.knownDatatypes) {
      const { dataset, axioms, signature } = this.reasoning.ontology;
      const names = new Set([RDFS.Literal, ...(signature.datatypes?.keys() ?? [])]);
      for (const literal of this.literals()) names.add(dataset.terms.datatype(literal));
      for (const axiom of axioms) {
        forEachPart(axiom, (part) => {
          if (part.type === 'Datatype' || part.type === 'DatatypeRestriction') names.add(part.iri);
        });
      }
      this.knownDatatypes = [...names];
    }
    return this.knownDatatypes;
  }

  /** Whether a term is a literal or a datatype. */
  isData(term: TermId): boolean {
    const { dataset, signature } = this.reasoning.ontology;
    if (signature.classes.has(term)) return false;
    if (dataset.terms.kind(term) === TermKind.Literal) return true;
    return isKnownDatatype(dataset.terms.value(term)) || this.datatypes.includes(term);
  }

  /** Whether a property has values on one side. One that the input does not have is an object property. */
  isOnSide(property: TermId, side: 'object' | 'data'): boolean {
    const { objectProperties, dataProperties } = this.reasoning.ontology.signature;
    const isData =
      dataProperties.has(property) || property === OWL.topDataProperty || property === OWL.bottomDataProperty;
    return side === 'data' ? isData : !isData || objectProperties.has(property);
  }

  /** Whether a property is transitive or chained, or above one that is. OWL 2 DL cannot count its values. */
  isComposite(property: TermId): boolean {
    if (!this.knownComposites) {
      const composites = new Set<TermId>();
      const above = new Map<TermId, TermId[]>();
      for (const axiom of this.reasoning.ontology.axioms) {
        if (axiom.type === 'Characteristic' && axiom.characteristic === 'Transitive')
          composites.add(axiom.property.iri);
        if (axiom.type === 'SubPropertyOf') {
          if (axiom.chain.length > 1) composites.add(axiom.sup.iri);
          else appendTo(above, axiom.chain[0].iri, axiom.sup.iri);
        }
        if (axiom.type !== 'EquivalentProperties' && axiom.type !== 'InverseProperties') continue;
        const ring = 'first' in axiom ? [axiom.first, axiom.second] : axiom.properties;
        for (const [at, { iri }] of ring.entries()) appendTo(above, iri, ring[(at + 1) % ring.length].iri);
      }
      for (const composite of composites) for (const sup of above.get(composite) ?? []) composites.add(sup);
      this.knownComposites = composites;
    }
    return this.knownComposites.has(property);
  }
}
