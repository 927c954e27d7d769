import type { Characteristic } from '../../src/owl/axioms.js';
import type { ClassExpression } from '../../src/owl/expressions.js';

export type AxiomKind =
  | Characteristic
  | ('SubClassOf' | 'GeneralInclusion' | 'Definition' | 'EquivalentClasses' | 'DisjointClasses' | 'DisjointUnion')
  | (
      | 'SubPropertyOf'
      | 'Chain'
      | 'EquivalentProperties'
      | 'DisjointProperties'
      | 'InverseProperties'
      | 'Domain'
      | 'Range'
    )
  | ('SubDataPropertyOf' | 'EquivalentDataProperties' | 'DisjointDataProperties' | 'FunctionalDataProperty')
  | ('DataDomain' | 'DataRange' | 'DatatypeDefinition' | 'HasKey' | 'ICAssertion' | 'InverseFunctionalData');

export type AssertionKind =
  | ('Type' | 'ComplexType' | 'Link' | 'NegativeLink' | 'Value' | 'NegativeValue')
  | ('SameIndividual' | 'DifferentIndividuals');

type Weights<Kind extends string> = Partial<Record<Kind, number>>;

/** What random ontologies of one kind are made of. Each gets a random part of it. */
export interface Profile {
  /** At most this many of each. */
  readonly size: { classes: number; properties: number; individuals: number; axioms: number; assertions: number };
  readonly constructors: Weights<ClassExpression['type']>;
  readonly axioms: Weights<AxiomKind>;
  readonly assertions: Weights<AssertionKind>;
  /** The chances of an inverse property, and of a top or bottom one. */
  readonly inverses: number;
  readonly extremes?: number;
  /** Whether each side of an inclusion keeps to the constructors that need no reasoning by cases there. */
  readonly horn?: boolean;
  /** Whether the assertions are repeated, nearly alike, about further individuals. */
  readonly lookAlikes?: boolean;
  /** At most this many SWRL rules. */
  readonly rules?: number;
}

const SIZE = { classes: 5, properties: 2, individuals: 4, axioms: 9, assertions: 7 };

const ALC = { And: 3, Or: 4, Not: 2, Some: 5, All: 4 };
const COUNTING = { Min: 3, Max: 4, Exact: 1 };
const NOMINALS = { OneOf: 4, HasValue: 2 };
const DATA = { DataSome: 5, DataAll: 4, DataHasValue: 3, DataMin: 3, DataMax: 3, DataExact: 1 };

const CLASS_AXIOMS = { SubClassOf: 12, GeneralInclusion: 5, Definition: 6, DisjointClasses: 2, Domain: 1, Range: 1 };
const CASE_AXIOMS = { EquivalentClasses: 1, DisjointUnion: 1 };
const HIERARCHY = { SubPropertyOf: 3, InverseProperties: 0.7, EquivalentProperties: 0.4, Symmetric: 0.7 };
const FUNCTIONS = { Functional: 1.5, InverseFunctional: 1.5 };
const CHAINS = { Chain: 4, Transitive: 2 };
const SROIQ_AXIOMS = { Reflexive: 0.7, Irreflexive: 0.7, Asymmetric: 0.7, DisjointProperties: 1 };
const DATA_AXIOMS = {
  ...{ SubDataPropertyOf: 2, EquivalentDataProperties: 0.7, DisjointDataProperties: 1.5, FunctionalDataProperty: 2 },
  ...{ DataDomain: 1, DataRange: 3, DatatypeDefinition: 0.5 },
};
const KEYS = { HasKey: 2, ICAssertion: 1, InverseFunctionalData: 0.4 };

const FACTS = { Type: 6, ComplexType: 2, Link: 7 };
const IDENTITY = { SameIndividual: 0.5, DifferentIndividuals: 1.5, NegativeLink: 0.7 };
const VALUES = { Value: 5, NegativeValue: 0.7 };

export const PROFILES: Record<string, Profile> = {
  horn: {
    size: { ...SIZE, classes: 6, properties: 3, axioms: 13 },
    constructors: { ...ALC, Max: 2, Min: 1, HasValue: 1, OneOf: 0.5, Self: 0.5, DataHasValue: 0.5, DataSome: 0.5 },
    axioms: { ...CLASS_AXIOMS, ...HIERARCHY, ...FUNCTIONS, ...CHAINS, ...SROIQ_AXIOMS, SubDataPropertyOf: 0.5 },
    assertions: { ...FACTS, ...IDENTITY, Value: 1 },
    inverses: 0.25,
    horn: true,
  },
  alc: { size: SIZE, constructors: ALC, axioms: { ...CLASS_AXIOMS, ...CASE_AXIOMS }, assertions: FACTS, inverses: 0 },
  counting: {
    size: SIZE,
    constructors: { ...ALC, Min: 5, Max: 7, Exact: 2 },
    axioms: { ...CLASS_AXIOMS, ...CASE_AXIOMS, ...HIERARCHY, ...FUNCTIONS, Transitive: 0.5 },
    assertions: { ...FACTS, ...IDENTITY },
    inverses: 0.35,
  },
  nominals: {
    size: { ...SIZE, classes: 4, assertions: 5 },
    constructors: { ...ALC, ...COUNTING, OneOf: 6, HasValue: 5 },
    axioms: { ...CLASS_AXIOMS, ...CASE_AXIOMS, ...HIERARCHY, ...FUNCTIONS },
    assertions: { ...FACTS, ...IDENTITY, ComplexType: 7 },
    inverses: 0.4,
  },
  chains: {
    size: { ...SIZE, classes: 4, properties: 4, axioms: 11 },
    constructors: { And: 1, Or: 1.5, Not: 0.5, Some: 8, All: 4, HasValue: 1.5, Self: 0.7, Max: 0.5 },
    axioms: { ...CLASS_AXIOMS, ...HIERARCHY, Chain: 16, Transitive: 4, Reflexive: 0.5, Functional: 1 },
    assertions: { ...FACTS, NegativeLink: 1 },
    inverses: 0.35,
  },
  properties: {
    size: { ...SIZE, classes: 3, properties: 4 },
    constructors: { ...ALC, ...NOMINALS, Self: 5, Max: 2, Min: 1 },
    axioms: {
      ...CLASS_AXIOMS,
      ...HIERARCHY,
      ...FUNCTIONS,
      ...CHAINS,
      Domain: 3,
      Range: 3,
      Reflexive: 2,
      Irreflexive: 2,
      Asymmetric: 2,
      DisjointProperties: 4,
    },
    assertions: { ...FACTS, ...IDENTITY, NegativeLink: 2 },
    inverses: 0.3,
    extremes: 0.12,
  },
  data: {
    size: { ...SIZE, classes: 4, properties: 1, individuals: 3 },
    constructors: { And: 2, Or: 2, Not: 1, Some: 1, All: 1, OneOf: 0.5, ...DATA },
    axioms: { ...CLASS_AXIOMS, ...DATA_AXIOMS, Functional: 0.5 },
    assertions: { ...FACTS, ...VALUES, Link: 2, SameIndividual: 0.5 },
    inverses: 0.2,
    extremes: 0.04,
  },
  keys: {
    size: { ...SIZE, classes: 3, axioms: 7, assertions: 11 },
    constructors: { ...ALC, HasValue: 3, OneOf: 1, DataHasValue: 4, DataSome: 3, DataAll: 1, DataMin: 1 },
    axioms: {
      ...CLASS_AXIOMS,
      ...DATA_AXIOMS,
      ...HIERARCHY,
      Transitive: 1,
      HasKey: 16,
      ICAssertion: 6,
      InverseFunctionalData: 2,
    },
    assertions: { ...FACTS, ...IDENTITY, ...VALUES, Value: 8 },
    inverses: 0.2,
  },
  abox: {
    size: { ...SIZE, individuals: 3, axioms: 7, assertions: 6 },
    constructors: { ...ALC, Max: 2, Min: 1, HasValue: 0.5, OneOf: 0.3, DataSome: 0.5, DataHasValue: 0.5 },
    axioms: { ...CLASS_AXIOMS, ...CASE_AXIOMS, ...HIERARCHY, Functional: 1, Transitive: 1, Chain: 1, HasKey: 0.5 },
    assertions: {
      ...FACTS,
      ComplexType: 0.5,
      DifferentIndividuals: 1,
      SameIndividual: 0.2,
      NegativeLink: 0.3,
      Value: 1,
    },
    inverses: 0.25,
    lookAlikes: true,
  },
  rules: {
    size: { ...SIZE, classes: 4, axioms: 5, assertions: 9 },
    constructors: { ...ALC, Or: 8, Max: 2, Min: 0.5, OneOf: 2, HasValue: 2, DataHasValue: 0.7 },
    axioms: { ...CLASS_AXIOMS, ...CASE_AXIOMS, ...HIERARCHY, Functional: 1.5, Transitive: 1, Chain: 1, HasKey: 1 },
    assertions: { ...FACTS, ...IDENTITY, ComplexType: 4, Value: 1 },
    inverses: 0.2,
    rules: 4,
  },
  ruledCrowds: {
    size: { ...SIZE, classes: 4, individuals: 2, axioms: 4, assertions: 5 },
    constructors: { ...ALC, Or: 8, Max: 1, HasValue: 1.5, DataHasValue: 1 },
    axioms: { ...CLASS_AXIOMS, ...CASE_AXIOMS, ...HIERARCHY, Transitive: 0.7 },
    assertions: { ...FACTS, ComplexType: 0.5, Value: 1 },
    inverses: 0.2,
    lookAlikes: true,
    rules: 3,
  },
  everything: {
    size: { ...SIZE, properties: 3, axioms: 13, assertions: 8 },
    constructors: {
      ...ALC,
      ...COUNTING,
      ...NOMINALS,
      Self: 1.5,
      ...DATA,
      DataSome: 2,
      DataAll: 2,
      DataMin: 1,
      DataMax: 1,
    },
    axioms: {
      ...CLASS_AXIOMS,
      ...CASE_AXIOMS,
      ...HIERARCHY,
      ...FUNCTIONS,
      ...CHAINS,
      ...SROIQ_AXIOMS,
      ...DATA_AXIOMS,
      ...KEYS,
    },
    assertions: { ...FACTS, ...IDENTITY, ...VALUES },
    inverses: 0.3,
    extremes: 0.04,
  },
};
