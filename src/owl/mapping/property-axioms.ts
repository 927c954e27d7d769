import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import type { Characteristic, Statement } from '../axioms.js';
import type { PropertyExpression } from '../expressions.js';
import { Part } from './built-ins.js';
import { readMembers } from './class-axioms.js';
import type { ClassExpressions } from './class-expressions.js';
import { inverseDefinition, readProperty } from './property-expressions.js';
import { RESTATABLE } from './restatements.js';
import { isEverything, Side } from './sorts.js';
import type { Trace } from './trace.js';
import type { Triple } from './triples.js';
import type { Family } from './warnings.js';

const CHARACTERISTICS = new Map<TermId, Characteristic>([
  [OWL.FunctionalProperty, 'Functional'],
  [OWL.InverseFunctionalProperty, 'InverseFunctional'],
  [OWL.TransitiveProperty, 'Transitive'],
  [OWL.SymmetricProperty, 'Symmetric'],
  [OWL.AsymmetricProperty, 'Asymmetric'],
  [OWL.ReflexiveProperty, 'Reflexive'],
  [OWL.IrreflexiveProperty, 'Irreflexive'],
]);
const BETWEEN_PROPERTIES = new Set([
  RDFS.subPropertyOf,
  OWL.equivalentProperty,
  OWL.propertyDisjointWith,
  OWL.inverseOf,
]);
const ON_A_PROPERTY = new Set([RDFS.domain, RDFS.range, OWL.propertyChainAxiom]);

const EQUIVALENCES = [OWL.sameAs, OWL.equivalentClass, OWL.equivalentProperty];
/** For an object, the built-in properties of which it is true already. */
const ALREADY_TRUE = new Map<TermId, readonly TermId[]>([
  [OWL.TransitiveProperty, [...EQUIVALENCES, RDFS.subClassOf, RDFS.subPropertyOf]],
  [OWL.ReflexiveProperty, [OWL.sameAs]],
  [OWL.IrreflexiveProperty, [OWL.differentFrom]],
  [OWL.SymmetricProperty, [...EQUIVALENCES, OWL.differentFrom, OWL.disjointWith, OWL.inverseOf]],
  [RDFS.subClassOf, [OWL.equivalentClass]],
  [RDFS.subPropertyOf, [OWL.equivalentProperty]],
]);

const LITERALS_AS_LINKS: Family = {
  code: 'literal-as-individual',
  incomplete: false,
  word: (names) => `transitivity and property chains pass over the literals of ${names}: a literal is no individual`,
};

/** The properties of which earlier steps have taken some care. */
interface SpecialProperties {
  /** Inverse-functional ones, for whose literals a plugin declared a key. */
  readonly keyed: ReadonlySet<TermId>;
  /** Those whose triples were repeated with the built-in properties above them. */
  readonly restated: ReadonlySet<TermId>;
  /** Those into which no equivalence may carry literals. */
  readonly shielded: ReadonlySet<TermId>;
}

/** Reads the axioms about properties, once for each side that they apply to. */
export class PropertyAxioms {
  constructor(
    private readonly classes: ClassExpressions,
    private readonly special: SpecialProperties,
  ) {}

  /** What a triple says about properties, or undefined if it is not of that kind. */
  read(triple: Triple, trace: Trace): Statement[] | undefined {
    const { graph, warnings } = this.classes;
    const [subject, object] = [graph.triples.subject(triple), graph.triples.object(triple)];
    const statements = this.statementsOf(triple, trace);
    // A top property has every pair, so next to nothing that is said of it holds for lack of values.
    const isTop = (term: TermId): boolean => term === OWL.topObjectProperty || term === OWL.topDataProperty;
    const isTrue = isEverything(object) || (subject === OWL.topDataProperty && object === RDFS.Literal);
    const hasTop = isTop(subject) || (isTop(object) && graph.triples.predicate(triple) === OWL.equivalentProperty);
    if (statements?.length === 0 && hasTop && !isTrue) {
      warnings.leftOut(
        'outside-owl-dl',
        `${graph.triples.show(triple)} is left out: OWL 2 DL does not allow that of a top property`,
      );
    }
    return statements;
  }

  private statementsOf(triple: Triple, trace: Trace): Statement[] | undefined {
    const { graph } = this.classes;
    const subject = graph.triples.subject(triple);
    const predicate = graph.triples.predicate(triple);
    const object = graph.triples.object(triple);
    const characteristic = predicate === RDF.type ? CHARACTERISTICS.get(object) : undefined;
    if (!characteristic && !BETWEEN_PROPERTIES.has(predicate) && !ON_A_PROPERTY.has(predicate)) return undefined;
    if (triple === inverseDefinition(graph, subject) || this.isAboutSyntax(triple)) return [];
    const property = readProperty(graph, subject, trace);
    if (!property) return [];
    if (characteristic) return this.characteristic(property, characteristic);
    if (predicate === OWL.propertyChainAxiom) return this.chain(property, triple, trace);
    if (ON_A_PROPERTY.has(predicate)) return this.bound(property, triple, trace);
    const other = readProperty(graph, object, trace);
    if (!other) return [];
    if (predicate === OWL.inverseOf) return [{ type: 'InverseProperties', first: property, second: other }];
    if (predicate === OWL.propertyDisjointWith) return this.disjoint([property, other]);
    return this.inclusion(property, other, predicate === OWL.equivalentProperty);
  }

  disjoint(properties: readonly PropertyExpression[]): Statement[] {
    const on = (side: number): PropertyExpression[] => properties.filter((p) => this.properSides(p) & side);
    const [objects, data] = [on(Side.Object), on(Side.Data)];
    const statements: Statement[] = [];
    if (objects.length > 1) statements.push({ type: 'DisjointProperties', properties: objects });
    if (data.length > 1) statements.push({ type: 'DisjointDataProperties', properties: data.map(({ iri }) => iri) });
    return statements;
  }

  private sides({ iri, inverse }: PropertyExpression): number {
    return inverse ? Side.Object : this.classes.kinds.sides(iri);
  }

  private properSides({ iri, inverse }: PropertyExpression): number {
    return inverse ? Side.Object : this.classes.kinds.properSides(iri);
  }

  private inclusion(sub: PropertyExpression, sup: PropertyExpression, isEquivalence: boolean): Statement[] {
    const sides = this.sides(sub) & this.sides(sup);
    const statements: Statement[] = [];
    if (sides & Side.Object) {
      statements.push(
        isEquivalence
          ? { type: 'EquivalentProperties', properties: [sub, sup] }
          : { type: 'SubPropertyOf', chain: [sub], sup },
      );
    }
    if (sides & Side.Data) statements.push(...this.dataInclusion(sub.iri, sup.iri, isEquivalence));
    return statements;
  }

  private dataInclusion(sub: TermId, sup: TermId, isEquivalence: boolean): Statement[] {
    const { shielded } = this.special;
    if (!isEquivalence) return [{ type: 'SubDataPropertyOf', sub, sup }];
    if (shielded.has(sub)) return shielded.has(sup) ? [] : [{ type: 'SubDataPropertyOf', sub, sup }];
    if (shielded.has(sup)) return [{ type: 'SubDataPropertyOf', sub: sup, sup: sub }];
    return [{ type: 'EquivalentDataProperties', properties: [sub, sup] }];
  }

  private characteristic(property: PropertyExpression, characteristic: Characteristic): Statement[] {
    const { graph, kinds, warnings } = this.classes;
    const statements: Statement[] = [];
    const sides = characteristic === 'Functional' ? this.properSides(property) : this.sides(property);
    if (sides & Side.Object) statements.push({ type: 'Characteristic', characteristic, property });
    if (characteristic === 'Functional' && sides & Side.Data) {
      statements.push({ type: 'FunctionalDataProperty', property: property.iri });
    }
    if (characteristic === 'Transitive') this.noteLiteralsAsLinks(property);
    const needsKey = characteristic === 'InverseFunctional' && !property.inverse && kinds.takesLiterals(property.iri);
    if (needsKey && !this.special.keyed.has(property.iri)) {
      const name = graph.triples.name(property.iri);
      warnings.leftOut(
        'unclaimed-vocabulary',
        `${name} is inverse-functional on literals, which needs the keys plugin`,
      );
    }
    return statements;
  }

  private chain(sup: PropertyExpression, triple: Triple, trace: Trace): Statement[] {
    const { graph, kinds } = this.classes;
    const chain = readMembers(this.classes, triple, trace)?.map((link) => readProperty(graph, link, trace));
    if (!chain?.every((link) => link !== undefined)) return [];
    const last = chain.at(-1);
    if (!last) {
      trace.fault('a property chain is empty');
      return [];
    }
    if (!last.inverse && kinds.countedSides(last.iri) & Side.Data) {
      trace.fault(`a property chain cannot carry the literals of ${graph.triples.name(last.iri)}`);
    } else this.noteLiteralsAsLinks(last);
    return [{ type: 'SubPropertyOf', chain, sup }];
  }

  private noteLiteralsAsLinks({ iri, inverse }: PropertyExpression): void {
    const { graph, kinds, warnings } = this.classes;
    if (!inverse && kinds.hasLiterals(iri)) warnings.addTo(LITERALS_AS_LINKS, graph.triples.name(iri));
  }

  /** A domain holds for values of both kinds. A class as a range says nothing of literals, nor a datatype of IRIs. */
  private bound(property: PropertyExpression, triple: Triple, trace: Trace): Statement[] {
    const { classes } = this;
    const { graph, kinds } = classes;
    const node = graph.triples.object(triple);
    const isVocabulary = kinds.isAnnotation(property.iri) || graph.builtIns.has(property.iri);
    if (isVocabulary && kinds.isIdleBound(triple)) return [];
    const statements: Statement[] = [];
    const sides = this.sides(property);
    if (graph.triples.predicate(triple) === RDFS.domain) {
      const filler = classes.read(node, trace);
      if (sides & Side.Object) statements.push({ type: 'Domain', property, filler });
      if (sides & Side.Data) statements.push({ type: 'DataDomain', property: property.iri, filler });
      return statements;
    }
    const sorts = classes.sorts.of(node) & sides;
    if (sorts & Side.Object) statements.push({ type: 'Range', property, filler: classes.read(node, trace) });
    const filler = sorts & Side.Data ? classes.dataRanges.read(node, trace) : undefined;
    if (filler) statements.push({ type: 'DataRange', property: property.iri, filler });
    return statements;
  }

  /** Whether an axiom is about a property such as `rdf:type`. Warns if anything could have followed from it. */
  private isAboutSyntax(triple: Triple): boolean {
    const { graph, kinds, warnings } = this.classes;
    const { triples, builtIns } = graph;
    const [subject, predicate, object] = [triples.subject(triple), triples.predicate(triple), triples.object(triple)];
    const isRelation = BETWEEN_PROPERTIES.has(predicate);
    if (!builtIns.isSyntax(subject) && !(isRelation && builtIns.isSyntax(object))) return false;
    if (predicate === RDFS.subPropertyOf && this.special.restated.has(subject) && RESTATABLE.includes(object)) {
      const is = (type: TermId): boolean => ALREADY_TRUE.get(type)?.includes(object) === true;
      if (
        kinds.canGainValues(subject, { symmetry: is(OWL.SymmetricProperty), transitivity: is(OWL.TransitiveProperty) })
      ) {
        const message = `${triples.show(triple)} is applied to stated values only, and inferred ones are left out`;
        warnings.leftOut('built-in-vocabulary', message);
      }
      return true;
    }
    const isInferred = (term: TermId): boolean => term === RDF.type || term === OWL.sameAs;
    const hasValues = (term: TermId): boolean => isInferred(term) || kinds.canHaveValues(term);
    const isTrue = ON_A_PROPERTY.has(predicate)
      ? isEverything(object) ||
        (builtIns.has(object) && object !== OWL.Nothing && builtIns.part(subject) !== Part.Identity)
      : (subject === object && predicate !== OWL.propertyDisjointWith) || ALREADY_TRUE.get(object)?.includes(subject);
    const flowsBack = isRelation && predicate !== RDFS.subPropertyOf && hasValues(object);
    if (!isTrue && (hasValues(subject) || flowsBack || predicate === OWL.propertyChainAxiom)) {
      warnings.leftOut(
        'built-in-vocabulary',
        `${triples.show(triple)} is left out: it changes the built-in vocabulary`,
      );
    }
    return true;
  }
}
