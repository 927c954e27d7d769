import type { Key, Statement } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { ExpressionSource, named } from './expression-source.js';
import { hasModel } from './model-finder.js';
import type { AssertionKind, AxiomKind, Profile } from './profiles.js';
import { Random } from './random.js';
import { meetsGlobalRestrictions } from './restrictions.js';
import { randomRule } from './rules.js';
import type { Specimen } from './specimen.js';
import { NAMES } from './vocabulary.js';

function key(origin: Key['origin'], source: ExpressionSource, random: Random): Key {
  const data = () => ({ iri: random.pick(source.dataProperties), inverse: false });
  if (origin === 'InverseFunctional') {
    const property = data();
    return {
      type: 'Key',
      name: property.iri,
      origin,
      namedOnly: false,
      onClass: named(OWL.Thing),
      properties: [property],
    };
  }
  const properties = Array.from({ length: random.pick([1, 1, 1, 2]) }, () =>
    random.chance(0.5) ? data() : source.property(),
  );
  const onClass = random.chance(0.25) ? named(OWL.Thing) : source.any(random.between(0, 1), 'left');
  return { type: 'Key', name: NAMES.key, origin, namedOnly: origin === 'hasKey', onClass, properties };
}

function axiom(type: AxiomKind, source: ExpressionSource, random: Random): Statement {
  const depth = random.pick([1, 1, 2, 2, 3]);
  const className = random.pick(source.classes);
  const classes = () => random.shuffled(source.classes).filter((other) => other !== className);
  switch (type) {
    case 'SubClassOf':
      return { type, sub: source.name(), sup: random.chance(0.2) ? source.name() : source.complex(depth, 'right') };
    case 'GeneralInclusion':
      return { type: 'SubClassOf', sub: source.complex(depth, 'left'), sup: source.any(1, 'right') };
    case 'Definition': {
      // Half of the definitions use only later names, and so are not cyclic.
      const usable = random.chance(0.5) ? source.classes : source.classes.filter((other) => other > className);
      return {
        type: 'EquivalentClasses',
        classes: random.shuffled([named(className), source.complex(depth, 'both', usable)]),
      };
    }
    case 'EquivalentClasses':
      return { type, classes: source.several(() => source.any(1, 'both')) };
    case 'DisjointClasses':
      return { type, classes: [named(className), ...source.several(() => source.any(1, 'left', classes())).slice(1)] };
    case 'DisjointUnion': {
      const others = classes();
      return { type, iri: className, classes: source.several(() => source.any(1, 'both', others.splice(0, 1))) };
    }
    case 'SubPropertyOf':
      return { type, chain: [source.property()], sup: source.property() };
    case 'Chain':
      return { type: 'SubPropertyOf', chain: source.several(() => source.property()), sup: source.property() };
    case 'EquivalentProperties':
    case 'DisjointProperties':
      return { type, properties: source.several(() => source.property()) };
    case 'InverseProperties':
      return { type, first: source.property(), second: source.property() };
    case 'Domain':
    case 'Range':
      return { type, property: source.property(), filler: source.any(2, 'right') };
    case 'SubDataPropertyOf':
      return {
        type,
        sub: source.dataProperty(),
        sup: random.chance(0.05) ? OWL.topDataProperty : source.dataProperty(),
      };
    case 'EquivalentDataProperties':
    case 'DisjointDataProperties':
      return { type, properties: source.several(() => source.dataProperty()) };
    case 'FunctionalDataProperty':
      return { type, property: source.dataProperty() };
    case 'DataDomain':
      return { type, property: source.dataProperty(), filler: source.any(2, 'right') };
    case 'DataRange':
      return { type, property: source.dataProperty(), filler: source.range() };
    case 'DatatypeDefinition':
      return { type, iri: NAMES.datatype, range: source.range() };
    case 'HasKey':
      return key('hasKey', source, random);
    case 'ICAssertion':
      return key('ICAssertion', source, random);
    case 'InverseFunctionalData':
      return key('InverseFunctional', source, random);
    default:
      return { type: 'Characteristic', characteristic: type, property: source.property() };
  }
}

function assertion(kind: AssertionKind, source: ExpressionSource, random: Random, individuals: TermId[]): Statement {
  const subject = random.pick(individuals);
  const type = kind.startsWith('Negative') ? 'NegativePropertyAssertion' : 'PropertyAssertion';
  switch (kind) {
    case 'Type':
      return { type: 'ClassAssertion', individual: subject, filler: source.name() };
    case 'ComplexType':
      return { type: 'ClassAssertion', individual: subject, filler: source.complex(2, 'right') };
    case 'Link':
    case 'NegativeLink':
      return { type, subject, property: source.property().iri, object: random.pick(individuals) };
    case 'Value':
    case 'NegativeValue':
      return { type, subject, property: source.dataProperty(), object: source.literal() };
    default:
      return { type: kind, individuals: random.shuffled(individuals).slice(0, random.pick([2, 2, 3])) };
  }
}

/** Copies of the assertions about new individuals. A few assertions are lost, and a few individuals shared. */
function lookAlikes(assertions: readonly Statement[], individuals: readonly TermId[], random: Random): Statement[] {
  const unused = NAMES.individuals.filter((name) => !individuals.includes(name));
  return Array.from({ length: random.between(1, 2) }).flatMap(() => {
    const twins = new Map(individuals.map((name) => [name, random.chance(0.2) ? name : (unused.shift() ?? name)]));
    const copies = assertions.filter(() => random.chance(0.88));
    return JSON.parse(JSON.stringify(copies), (_, value) => twins.get(value) ?? value);
  });
}

/** Listing a thing twice among those that are disjoint is legal, but soon makes everything empty. */
function repeatsItself(statement: Statement): boolean {
  if (statement.type !== 'DisjointProperties' && statement.type !== 'DisjointDataProperties') return false;
  return new Set(statement.properties.map((property) => JSON.stringify(property))).size < statement.properties.length;
}

const MAX_WITNESS_SIZE = 6;
const INCONSISTENT_SHARE = 0.4;

/** The same profile and seed always give the same ontology. */
export function generate(profile: Profile, seed: string): Specimen {
  const random = new Random(seed);
  const source = new ExpressionSource(random, profile);
  const amount = (most: number) => random.between(Math.ceil(most * 0.4), most);

  const axioms: Statement[] = [];
  for (const wanted = amount(profile.size.axioms); axioms.length < wanted; ) {
    const next = axiom(random.weighted(profile.axioms), source, random);
    if (meetsGlobalRestrictions([...axioms, next]) && (!repeatsItself(next) || random.chance(0.05))) axioms.push(next);
  }
  for (let wanted = profile.rules ? amount(profile.rules) : 0; wanted > 0; ) {
    const next = randomRule(source, random);
    if (meetsGlobalRestrictions([...axioms, next]) && axioms.push(next)) wanted--;
  }
  const individuals = [...source.individuals, ...[NAMES.earlyBlank, NAMES.lateBlank].filter(() => random.chance(0.15))];
  const assertions: Statement[] = [];
  for (const wanted = random.chance(0.08) ? 0 : amount(profile.size.assertions); assertions.length < wanted; ) {
    const next = assertion(random.weighted(profile.assertions), source, random, individuals);
    if (meetsGlobalRestrictions([...axioms, next])) assertions.push(next);
  }
  if (profile.lookAlikes) assertions.push(...lookAlikes(assertions, individuals, random));
  let specimen: Specimen = [
    ...axioms,
    ...assertions.map((fact) => (random.chance(0.1) ? { ...fact, asAxiom: true } : fact)),
  ];

  // The telling ontologies lie on either side of the edge of inconsistency, so walk back to that edge.
  const staysOver = random.chance(INCONSISTENT_SHARE);
  for (let over = specimen; ; ) {
    if (hasModel(specimen, MAX_WITNESS_SIZE)) return staysOver ? over : specimen;
    over = specimen;
    specimen = specimen.toSpliced(random.between(0, specimen.length - 1), 1);
  }
}
