import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import type { Signature } from '../ontology.js';
import { Part } from './built-ins.js';
import { Used } from './census.js';
import { Edges } from './edges.js';
import type { Group, SchemaGraph } from './schema-graph.js';
import { isEverything, Side, type Sorts } from './sorts.js';
import { NO_TRIPLE, type Triple } from './triples.js';
import { isW3cBound } from './w3c-axioms.js';

// Bits beside those of `Side`.
const ANNOTATION = 4;
/** Some axiom other than an inclusion between annotation properties needs its values. */
const MEANINGFUL = 8;
/** Some triple gives it a value. */
const STATED = 16;
const IN_HIERARCHY = 32;
const INVERSE_FUNCTIONAL = 64;
const MENTIONED = 128;
/** An inverse, a chain, a restriction or reflexivity may give it values that no triple states. */
const DERIVED = 256;
const SYMMETRIC = 512;
const TRANSITIVE = 1024;
/** Some triple gives it a literal. */
const STATED_LITERAL = 2048;

const BUILT_IN_SIDES = new Map([
  [OWL.topObjectProperty, Side.Object],
  [OWL.bottomObjectProperty, Side.Object],
  [OWL.topDataProperty, Side.Data],
  [OWL.bottomDataProperty, Side.Data],
]);

const PROPERTY_TYPES = new Set([
  RDF.Property,
  OWL.ObjectProperty,
  OWL.DatatypeProperty,
  OWL.AnnotationProperty,
  OWL.OntologyProperty,
  OWL.DeprecatedProperty,
  OWL.AllDisjointProperties,
]);
const ABOUT_PROPERTIES = new Set([
  RDFS.subPropertyOf,
  RDFS.domain,
  RDFS.range,
  OWL.equivalentProperty,
  OWL.propertyDisjointWith,
  OWL.inverseOf,
  OWL.propertyChainAxiom,
]);

/** What a key or a rule tells about a property. Its values have a meaning in any case. */
export interface PropertyUse {
  readonly property: TermId;
  /** The bits of `Side`. */
  readonly sides?: number;
  /** Set if it is given values: the properties that those may come from. */
  readonly sources?: readonly TermId[];
  /** The properties with which it shares a value. */
  readonly alike?: readonly TermId[];
}

export function isTopOrBottomProperty(term: TermId): boolean {
  return BUILT_IN_SIDES.has(term);
}

/**
 * Types properties by their declarations and their use. A property on both sides is two relations, one to
 * individuals and one to literals.
 *
 * Values of the kind that a declaration does not expect are strays. They pass to superproperties and have a domain,
 * but are not counted, so they contradict nothing.
 */
export class PropertyKinds {
  private readonly graph: SchemaGraph;
  private readonly sorts: Sorts;
  /** The sides that each property is declared on. */
  private readonly declared: Uint8Array;
  /** The sides that its values and axioms point to, and the bits above. */
  private readonly bits: Uint16Array;
  private readonly allSides: Uint8Array;
  private readonly up = new Edges();
  private readonly down = new Edges();
  /** From a property to those that are likely of its kind. */
  private readonly alike = new Edges();
  /** The properties that the schema mentions, in order. */
  readonly mentioned: TermId[] = [];

  constructor(graph: SchemaGraph, sorts: Sorts, uses: readonly PropertyUse[], elsewhere: Signature | undefined) {
    this.graph = graph;
    this.sorts = sorts;
    const declared = new Uint8Array(graph.termCount);
    const bits = new Uint16Array(graph.termCount);
    this.declared = declared;
    this.bits = bits;
    for (const [property, side] of BUILT_IN_SIDES) declared[property] = side;
    for (const group of graph.groups()) this.learnFromGroup(group);
    for (const use of uses) this.learnFromUse(use);
    if (elsewhere) this.adopt(elsewhere);

    const isOpen = (property: TermId): boolean => !BUILT_IN_SIDES.has(property);
    for (const property of this.mentioned) {
      const values = this.sidesOfValues(property);
      bits[property] |= declared[property] | (isOpen(property) ? values : 0) | (values ? STATED : 0);
      if (values & Side.Data) bits[property] |= STATED_LITERAL;
      if (!this.isAnnotation(property)) bits[property] |= MEANINGFUL;
    }
    this.up.spread(bits, Side.Both | STATED | STATED_LITERAL | DERIVED | SYMMETRIC | TRANSITIVE, isOpen);
    this.down.spread(bits, MEANINGFUL);
    this.inheritSides(isOpen);

    this.allSides = new Uint8Array(bits.length);
    for (const property of this.mentioned) {
      const inAxiom = this.isAnnotation(property) && bits[property] & (MEANINGFUL | IN_HIERARCHY);
      this.allSides[property] = inAxiom ? Side.Both : bits[property] & Side.Both || Side.Both;
    }
    this.up.spread(this.allSides, Side.Both, isOpen);
  }

  /** The sides on which the property exists. */
  sides(property: TermId): number {
    return this.allSides[property] || this.declared[property] || this.sidesOfValues(property) || Side.Both;
  }

  /** Its sides less that of strays. */
  properSides(property: TermId): number {
    return this.declared[property] || this.sides(property);
  }

  /** The sides whose values a cardinality counts. Where nothing tells the kind, either side would give the same. */
  countedSides(property: TermId): number {
    return this.declared[property] || this.bits[property] & Side.Both || this.sidesOfValues(property) || Side.Object;
  }

  /** Whether anything points to literals as its values. */
  takesLiterals(property: TermId): boolean {
    return (this.bits[property] & Side.Data) !== 0;
  }

  /** Whether a triple gives a literal to it, or to a property below it. */
  hasLiterals(property: TermId): boolean {
    return (this.bits[property] & STATED_LITERAL) !== 0;
  }

  /** Whether it is declared as an annotation property, or is a built-in one. */
  isAnnotationProperty(property: TermId): boolean {
    return (this.bits[property] & ANNOTATION) !== 0 || this.graph.builtIns.part(property) === Part.Annotation;
  }

  /** Whether it is an annotation property and nothing else. */
  isAnnotation(property: TermId): boolean {
    return this.isAnnotationProperty(property) && this.declared[property] === 0;
  }

  /** Whether the schema gives its values a meaning, or that of a property above it. */
  isMeaningful(property: TermId): boolean {
    return (this.bits[property] & MEANINGFUL) !== 0;
  }

  isInHierarchy(property: TermId): boolean {
    return (this.bits[property] & IN_HIERARCHY) !== 0;
  }

  canHaveValues(property: TermId): boolean {
    return (this.bits[property] & (STATED | DERIVED)) !== 0 || this.sidesOfValues(property) !== 0;
  }

  /** Whether it may have values that neither it nor a property below it states, beyond those of the given closures. */
  canGainValues(property: TermId, beyond: { symmetry: boolean; transitivity: boolean }): boolean {
    const ways = DERIVED | (beyond.symmetry ? 0 : SYMMETRIC) | (beyond.transitivity ? 0 : TRANSITIVE);
    return (this.bits[property] & ways) !== 0 && this.canHaveValues(property);
  }

  /** Whether a domain or range of an annotation property says nothing that reasoning should act on. */
  isIdleBound(triple: Triple): boolean {
    const { triples, builtIns } = this.graph;
    const [property, bound] = [triples.subject(triple), triples.object(triple)];
    if (isEverything(bound) || bound === RDFS.Literal) return true;
    // These are read like the user's own properties.
    if (this.sorts.of(bound) === Side.Data) return builtIns.part(property) !== Part.Plain;
    return (
      builtIns.has(property) &&
      builtIns.has(bound) &&
      (builtIns.isSyntax(property) || isW3cBound(triples.terms, property, bound))
    );
  }

  private sidesOfValues(property: TermId): number {
    const uses = this.graph.census.uses[property];
    return (uses & Used.WithIndividual ? Side.Object : 0) | (uses & Used.WithLiteral ? Side.Data : 0);
  }

  private note(property: TermId, bits: number): void {
    if (!this.graph.isResource(property)) return;
    if (!(this.bits[property] & MENTIONED)) this.mentioned.push(property);
    this.bits[property] |= MENTIONED | (BUILT_IN_SIDES.has(property) ? bits & ~Side.Both : bits);
  }

  private include(sub: TermId, sup: TermId, bits: number): void {
    const { builtIns } = this.graph;
    this.note(sub, bits);
    this.note(sup, bits);
    if (builtIns.isSyntax(sub) || builtIns.isSyntax(sup)) return;
    this.up.add(sub, sup);
    this.down.add(sup, sub);
    this.alike.add(sup, sub);
  }

  private sidesOfFiller(filler: TermId): number {
    return isEverything(filler) ? 0 : this.sorts.of(filler);
  }

  private learnFromUse({ property, sides = 0, sources, alike }: PropertyUse): void {
    this.note(property, sides | MEANINGFUL | (sources ? DERIVED | (sides & Side.Data ? STATED_LITERAL : 0) : 0));
    for (const source of sources ?? []) this.up.add(source, property);
    if (alike) this.liken([property, ...alike]);
  }

  private learnFromGroup({ term, isType, triples: found }: Group): void {
    const { triples, builtIns } = this.graph;
    if (isType) {
      if (!PROPERTY_TYPES.has(term) && builtIns.part(term) !== Part.Characteristic) return;
      for (const triple of found) this.learnFromType(triples.subject(triple), term);
    } else if (term === OWL.onProperty || term === OWL.assertionProperty) {
      this.learnFromRestrictions(found, term === OWL.onProperty ? MEANINGFUL | DERIVED : MEANINGFUL);
    } else if (ABOUT_PROPERTIES.has(term)) {
      for (const triple of found) this.learnFromAxiom(triple);
    }
  }

  private learnFromRestrictions(found: readonly Triple[], bits: number): void {
    const { cells } = this.graph.triples;
    for (let i = 0; i < found.length; i++) {
      const property = cells[found[i] * 4 + 2] as TermId;
      const news = this.sidesOfRestriction(cells[found[i] * 4] as TermId) | bits;
      if ((this.bits[property] & news) !== news) this.note(property, news);
    }
  }

  private learnFromAxiom(triple: Triple): void {
    const { graph } = this;
    const subject = graph.triples.subject(triple);
    const object = graph.triples.object(triple);
    const linked = Side.Object | MEANINGFUL | DERIVED;
    switch (graph.triples.predicate(triple)) {
      case RDFS.subPropertyOf:
        this.include(subject, object, IN_HIERARCHY);
        break;
      case OWL.equivalentProperty:
        this.include(subject, object, MEANINGFUL);
        this.include(object, subject, MEANINGFUL);
        break;
      case OWL.propertyDisjointWith:
        this.liken([subject, object]);
        break;
      case RDFS.domain:
        this.note(subject, this.isIdleBound(triple) ? 0 : MEANINGFUL);
        break;
      case RDFS.range:
        this.note(subject, this.sidesOfFiller(object) | (this.isIdleBound(triple) ? 0 : MEANINGFUL));
        break;
      case OWL.inverseOf:
        this.note(subject, linked);
        this.note(object, linked);
        break;
      case OWL.propertyChainAxiom:
        this.note(subject, linked);
        for (const link of graph.membersAt(triple)) this.note(link, Side.Object | MEANINGFUL);
        break;
    }
  }

  private learnFromType(subject: TermId, type: TermId): void {
    const { graph } = this;
    if (type === OWL.ObjectProperty || type === OWL.DatatypeProperty) {
      this.note(subject, 0);
      if (!BUILT_IN_SIDES.has(subject)) this.declared[subject] |= type === OWL.ObjectProperty ? Side.Object : Side.Data;
    } else if (type === OWL.AnnotationProperty || type === OWL.OntologyProperty) this.note(subject, ANNOTATION);
    else if (type === RDF.Property || type === OWL.DeprecatedProperty) this.note(subject, 0);
    else if (type === OWL.FunctionalProperty) this.note(subject, MEANINGFUL);
    else if (type === OWL.InverseFunctionalProperty) this.note(subject, MEANINGFUL | INVERSE_FUNCTIONAL);
    else if (type === OWL.ReflexiveProperty) this.note(subject, Side.Object | MEANINGFUL | DERIVED);
    else if (type === OWL.SymmetricProperty) this.note(subject, Side.Object | MEANINGFUL | SYMMETRIC);
    else if (type === OWL.TransitiveProperty) this.note(subject, Side.Object | MEANINGFUL | TRANSITIVE);
    else if (graph.builtIns.part(type) === Part.Characteristic) this.note(subject, Side.Object | MEANINGFUL);
    else if (type === OWL.AllDisjointProperties) {
      for (const members of graph.about(subject, OWL.members)) this.liken(graph.membersAt(members));
    }
  }

  private liken(properties: readonly TermId[]): void {
    for (const property of properties) {
      this.note(property, MEANINGFUL);
      this.alike.add(property, properties[0]);
      this.alike.add(properties[0], property);
    }
  }

  /** The sides that the fillers and values of a restriction or a negative assertion are on. */
  private sidesOfRestriction(node: TermId): number {
    const { graph } = this;
    let sides = 0;
    const { cells } = graph.triples;
    for (let triple = graph.lastAbout(node); triple !== NO_TRIPLE; triple = graph.before(triple)) {
      const object = cells[triple * 4 + 2] as TermId;
      switch (cells[triple * 4 + 1]) {
        case OWL.onProperty:
          break;
        case OWL.someValuesFrom:
        case OWL.allValuesFrom:
        case OWL.onClass:
        case OWL.onDataRange:
          sides |= this.sidesOfFiller(object);
          break;
        case OWL.hasValue:
        case OWL.targetIndividual:
        case OWL.targetValue:
          sides |= graph.isLiteral(object) ? Side.Data : Side.Object;
          break;
        case OWL.hasSelf:
          sides |= Side.Object;
          break;
      }
    }
    return sides;
  }

  /** Takes over how another ontology typed the names, so that the same triples give the same axioms in both. */
  private adopt({ objectProperties, dataProperties, annotationProperties, counted }: Signature): void {
    const { bits, declared, graph } = this;
    for (const property of annotationProperties) bits[property] |= ANNOTATION;
    for (const property of [...objectProperties, ...dataProperties]) {
      if (!(bits[property] & MENTIONED) && this.sidesOfValues(property) === 0) continue;
      const sides = (objectProperties.has(property) ? Side.Object : 0) | (dataProperties.has(property) ? Side.Data : 0);
      this.note(property, sides);
      if (annotationProperties.has(property) || graph.builtIns.part(property) === Part.Annotation) continue;
      const only = counted?.get(property);
      declared[property] = only ? (only === 'object' ? Side.Object : Side.Data) : sides;
    }
  }

  /** A property that nothing else types is of the kind of those above it, or disjoint with it. */
  private inheritSides(isOpen: (property: TermId) => boolean): void {
    const { bits } = this;
    const untyped = new Set(this.mentioned.filter((property) => (bits[property] & Side.Both) === 0));
    const inherited = new Uint8Array(bits.length);
    for (const property of this.mentioned) inherited[property] = this.declared[property] || bits[property] & Side.Both;
    this.alike.spread(inherited, Side.Both, (property) => untyped.has(property));
    for (const property of untyped) {
      bits[property] |= inherited[property] || (bits[property] & INVERSE_FUNCTIONAL ? Side.Object : 0);
    }
    this.up.spread(bits, Side.Both, isOpen);
  }
}
