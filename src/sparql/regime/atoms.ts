import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../../base/errors.js';
import { groupBy } from '../../base/multimap.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { isAnonymous, isIri, isVariable, type Triple } from '../syntax/tree.js';
import { mentionedIn, nodesOf } from '../syntax/walk.js';

/** What a variable ranges over. A `range` is a class or a datatype, and a `value` an individual or a literal. */
type Sort = 'class' | 'range' | 'property' | 'individual' | 'value';

/** 1 where a larger class makes the statement weaker, -1 where it makes it stronger, and 0 where neither is sure. */
type Polarity = 1 | 0 | -1;

export interface VariableRole {
  readonly sort: Sort;
  readonly polarity: Polarity;
  /** Whether it stands inside an expression or a list. */
  readonly isNested: boolean;
  /** The one of `owl:Thing` and `owl:Nothing` that says something in its place. */
  readonly telling?: 'top' | 'bottom';
}

/** One axiom in a basic graph pattern, with variables. */
export interface QueryAtom {
  /** The local name of its predicate, or of its class if it is a declaration or a characteristic. */
  readonly kind: string;
  readonly subject: RDF.Term;
  readonly object: RDF.Term;
  /** The members of the object, if that is a list. */
  readonly members: readonly RDF.Term[];
  /** Its own triple, and then those that spell its expressions. */
  readonly triples: readonly Triple[];
  /** The triples about each blank node that stands for an expression or a list. */
  readonly nodes: ReadonlyMap<string, readonly Triple[]>;
  readonly roles: ReadonlyMap<string, VariableRole>;
  /** Pairs of a property and a term, or a side, that must both be about individuals or both about literals. */
  readonly agreements: readonly (readonly [RDF.Term, RDF.Term | 'object' | 'data'])[];
}

const MAX_DEPTH = 50;
const DECLARATIONS = /^(Class|ObjectProperty|DatatypeProperty|NamedIndividual|Thing)$/;
const CHARACTERISTICS =
  /^(Functional|InverseFunctional|Transitive|Symmetric|Asymmetric|Reflexive|Irreflexive)Property$/;
const CARDINALITY = /^(min|max)?(qualified)?cardinality$/i;
const CONSTRUCTORS =
  /^(onProperty|onClass|onDataRange|(some|all)ValuesFrom|hasValue|hasSelf|\w*[cC]ardinality|(intersection|union|complement|one|datatypeComplement)Of|onDatatype|withRestrictions|first|rest)$/;
const HOMES: readonly [RegExp, string][] = [
  [/^(type|first|rest|nil)$/, NAMESPACES.rdf],
  [/^(subClassOf|subPropertyOf|domain|range|Datatype)$/, NAMESPACES.rdfs],
];

/** The local name of a term of RDF, RDFS or OWL, or else the empty string. */
export function builtInName(term: unknown): string {
  if (!isIri(term)) return '';
  const name = term.value.slice(term.value.indexOf('#') + 1);
  return term.value === (HOMES.find(([names]) => names.test(name))?.[1] ?? NAMESPACES.owl) + name ? name : '';
}

export const isDeclaration = ({ kind }: QueryAtom): boolean => DECLARATIONS.test(kind);

/** The named variables that a query looks into, or tests for being blank. They stand for nodes, not for classes. */
export function inspectedVariables(query: unknown): Set<string> {
  const terms = nodesOf(query).flatMap((node): unknown[] => {
    if (node.operator === 'isblank') return node.args;
    return nodesOf(node.predicate).some((step) => CONSTRUCTORS.test(builtInName(step))) ? [node.subject] : [];
  });
  return new Set(terms.flatMap((term) => (isVariable(term) && !isAnonymous(term) ? term.value : [])));
}

/** Parts a basic graph pattern into the axioms that the reasoner must answer, and the triples that are matched. */
export function findAtoms(
  triples: readonly Triple[],
  inspected: ReadonlySet<string>,
): { atoms: QueryAtom[]; rest: Triple[] } {
  const described = triples.filter(({ subject }) => isAnonymous(subject));
  const about = groupBy(described, ({ subject }) => subject.value);
  const read = triples.flatMap((triple) => new AtomReader(about).read(triple) ?? []);
  let atoms = read.filter(({ triples: [own] }) => !read.some((other) => other.triples.includes(own, 1)));
  atoms = atoms.filter(({ roles }) => ![...roles].some(([name, { isNested }]) => isNested && inspected.has(name)));
  for (;;) {
    const taken = new Set(atoms.flatMap((atom) => atom.triples));
    const rest = triples.filter((triple) => !taken.has(triple));
    // A blank node of which anything else is asked is a node of the graph.
    const used = new Set(mentionedIn(rest));
    for (const { roles } of atoms) for (const name of roles.keys()) used.add(name);
    const whole = atoms.filter(({ nodes }) => ![...nodes.keys()].some((node) => used.has(node)));
    if (whole.length === atoms.length) return { atoms, rest };
    atoms = whole;
  }
}

/** Reads one atom. Its methods say whether what they met is a whole expression. */
class AtomReader {
  private readonly nodes = new Map<string, readonly Triple[]>();
  private readonly roles = new Map<string, VariableRole>();
  private readonly agreements: QueryAtom['agreements'][number][] = [];
  private readonly path: string[] = [];
  private readonly seen = new Set<string>();
  private members: readonly RDF.Term[] = [];

  constructor(private readonly about: ReadonlyMap<string, readonly Triple[]>) {}

  read(triple: Triple): QueryAtom | undefined {
    const { subject, predicate, object } = triple;
    if (/^(sourceIndividual|members|distinctMembers)$/.test(builtInName(predicate))) return this.axiomNode(triple);
    const name = builtInName(object);
    const isTyping = builtInName(predicate) === 'type' && (DECLARATIONS.test(name) || CHARACTERISTICS.test(name));
    const kind = isTyping ? name : builtInName(predicate);
    const isWhole = isTyping ? this.typing(kind, subject) : this.axiom(kind, subject, object);
    return isWhole ? this.atom(triple, kind, subject, object) : undefined;
  }

  /** An axiom that RDF writes as a blank node. A negative assertion has its property as its one member. */
  private axiomNode(own: Triple): QueryAtom | undefined {
    const node = own.subject as RDF.Term;
    const others = (isAnonymous(node) && this.about.get(node.value)?.filter((each) => each !== own)) || [];
    const objects = new Map(others.map(({ predicate, object }) => [builtInName(predicate), object as RDF.Term]));
    const kind = builtInName(objects.get('type'));
    if (objects.size < others.length) return undefined;
    this.nodes.set(node.value, others);
    if (builtInName(own.predicate) === 'sourceIndividual') {
      const property = objects.get('assertionProperty');
      const target = objects.get('targetIndividual') ?? objects.get('targetValue');
      if (!property || !target || objects.size !== (kind === 'NegativePropertyAssertion' ? 3 : 2)) return undefined;
      this.members = [property];
      this.agreements.push([property, objects.has('targetValue') ? 'data' : 'object']);
      const isWhole =
        this.leaf(own.object, 'individual') && this.leaf(property, 'property') && this.value(target, property);
      return isWhole ? this.atom(own, 'NegativePropertyAssertion', own.object, target) : undefined;
    }
    const passes: Record<string, ((member: RDF.Term) => boolean) | undefined> = {
      AllDisjointClasses: (member) => this.class(member, -1),
      AllDisjointProperties: (member) => this.property(member),
      AllDifferent: (member) => this.leaf(member, 'individual'),
    };
    const passing = objects.size === 1 && kind.startsWith('All') ? passes[kind] : undefined;
    const isWhole = passing && this.listed(own.object, passing) && this.members.length > 1;
    return isWhole ? this.atom(own, kind, node, own.object) : undefined;
  }

  private atom(triple: Triple, kind: string, subject: RDF.Term, object: RDF.Term): QueryAtom {
    const { nodes, roles, agreements, members } = this;
    return {
      kind,
      subject,
      object,
      members,
      triples: [triple, ...[...nodes.values()].flat()],
      nodes,
      roles,
      agreements,
    };
  }

  private typing(kind: string, subject: RDF.Term): boolean {
    if (CHARACTERISTICS.test(kind)) return this.property(subject);
    return this.leaf(subject, kind === 'Class' ? 'class' : kind.endsWith('Property') ? 'property' : 'individual');
  }

  private axiom(kind: string, subject: RDF.Term, object: RDF.Term): boolean {
    // Without an expression, these are among the materialized triples.
    const hasExpression = (): boolean => this.nodes.size > 0;
    switch (kind) {
      case 'type':
        return this.leaf(subject, 'individual') && this.class(object, 1) && hasExpression();
      case 'subClassOf':
        return this.class(subject, -1) && this.class(object, 1) && hasExpression();
      case 'equivalentClass':
        return this.class(subject, 0) && this.class(object, 0) && hasExpression();
      case 'disjointWith':
        return this.class(subject, -1) && this.class(object, -1);
      case 'disjointUnionOf':
        return this.leaf(subject, 'class') && this.listed(object, (member) => this.class(member, 0));
      case 'domain':
        return this.property(subject) && this.class(object, 1);
      case 'range':
        return this.property(subject) && this.class(object, 1, subject);
      case 'subPropertyOf':
      case 'equivalentProperty':
        return this.property(subject) && this.property(object) && hasExpression();
      case 'inverseOf':
        return this.leaf(subject, 'property') && this.property(object);
      case 'propertyDisjointWith':
        return this.property(subject) && this.property(object);
      case 'propertyChainAxiom':
        return this.property(subject) && this.listed(object, (member) => this.property(member));
      case 'differentFrom':
        return this.leaf(subject, 'individual') && this.leaf(object, 'individual');
      default:
        return false;
    }
  }

  private leaf(term: RDF.Term, sort: Sort, polarity: Polarity = 0, telling?: VariableRole['telling']): boolean {
    if (!isVariable(term)) return isIri(term) || (sort === 'value' && term.termType === 'Literal');
    if (this.partsOf(term).length > 0) return false;
    const role: VariableRole = { sort, polarity, isNested: this.path.length > 0, telling };
    const other = this.roles.get(term.value) ?? role;
    const sorts = [sort, other.sort].sort().join();
    const common = { 'class,range': 'class' as const, 'individual,value': 'individual' as const }[sorts];
    this.roles.set(term.value, {
      sort: common ?? sort,
      polarity: other.polarity === polarity ? polarity : 0,
      isNested: role.isNested || other.isNested,
      telling: other.telling === telling ? telling : undefined,
    });
    return other.sort === sort || common !== undefined;
  }

  private partsOf(term: RDF.Term, names = CONSTRUCTORS): Triple[] {
    const triples = isAnonymous(term) ? this.about.get(term.value) : undefined;
    return triples?.filter(({ predicate }) => names.test(builtInName(predicate))) ?? [];
  }

  /** Takes a blank node with its parts and its typing as syntax, and looks inside. */
  private enter({ value }: RDF.Term, parts: readonly Triple[], inside: () => boolean): boolean {
    if (this.path.includes(value)) return false;
    if (this.path.length > MAX_DEPTH)
      throw new OxowlError('limit', `expressions in a query nest at most ${MAX_DEPTH} deep`);
    const isTyping = ({ predicate, object }: Triple): boolean =>
      builtInName(predicate) === 'type' &&
      isIri(object) &&
      /^http:\/\/www.w3.org\/.*#(Class|Restriction|Datatype|DataRange|List|ObjectProperty)$/.test(object.value);
    this.nodes.set(value, [...parts, ...(this.about.get(value) ?? []).filter(isTyping)]);
    this.path.push(value);
    const isWhole = inside();
    this.path.pop();
    return isWhole;
  }

  private property(term: RDF.Term): boolean {
    const parts = this.partsOf(term, /^inverseOf$/);
    if (parts.length === 0) return this.leaf(term, 'property');
    this.agreements.push([parts[0].object, 'object']);
    return parts.length === 1 && this.enter(term, parts, () => this.leaf(parts[0].object, 'property'));
  }

  /** Whether a term is a whole list of at least one member, each of which passes. */
  private listed(head: RDF.Term, passes: (member: RDF.Term) => boolean): boolean {
    const members: RDF.Term[] = [];
    const cells = new Set<string>();
    for (let cell = head; builtInName(cell) !== 'nil'; ) {
      const [first, rest] = [this.partsOf(cell, /^first$/), this.partsOf(cell, /^rest$/)];
      if (first.length !== 1 || rest.length !== 1 || cells.has(cell.value)) return false;
      cells.add(cell.value);
      members.push(first[0].object);
      if (!this.enter(cell, [...first, ...rest], () => passes(first[0].object))) return false;
      cell = rest[0].object;
    }
    if (this.path.length === 0) this.members = members;
    return members.length > 0;
  }

  /** A class expression, or where it is the filler of a `property` perhaps a data range. */
  private class(term: RDF.Term, polarity: Polarity, property?: RDF.Term, telling?: VariableRole['telling']): boolean {
    const parts = this.partsOf(term);
    if (parts.length === 0) {
      if (property) this.agreements.push([property, term]);
      return this.leaf(term, property ? 'range' : 'class', polarity, telling);
    }
    // A shared node is read once for each way in which it is used.
    const use = `${term.value} ${polarity} ${property?.value}`;
    if (this.seen.has(use)) return true;
    const isWhole = this.enter(term, parts, () => this.expression(term, parts, polarity, property));
    this.seen.add(use);
    return isWhole;
  }

  private expression(node: RDF.Term, parts: readonly Triple[], polarity: Polarity, property?: RDF.Term): boolean {
    const objects = new Map(parts.map(({ predicate, object }) => [builtInName(predicate), object as RDF.Term]));
    const shape = [...objects.keys()].sort().join(' ');
    const [only] = objects.values();
    const isOn = (side: 'object' | 'data'): boolean => {
      if (property) this.agreements.push([property, side]);
      return side === 'object' || property !== undefined;
    };
    if (objects.size < parts.length) return false;
    switch (shape) {
      case 'intersectionOf':
      case 'unionOf':
        return this.listed(only, (member) => this.class(member, polarity, property));
      case 'complementOf':
        return isOn('object') && this.class(only, -polarity as Polarity);
      case 'datatypeComplementOf':
        return isOn('data') && this.class(only, 0, property);
      case 'oneOf':
        return this.listed(only, (member) =>
          property ? this.value(member, property) : this.leaf(member, 'individual'),
        );
      case 'onDatatype withRestrictions':
        return (
          isOn('data') &&
          isIri(objects.get('onDatatype')) &&
          this.listed(objects.get('withRestrictions') as RDF.Term, (facet) => this.facet(facet))
        );
      default:
        return (
          isOn('object') && this.partsOf(node, /^(first|rest)$/).length === 0 && this.restriction(objects, polarity)
        );
    }
  }

  private facet(node: RDF.Term): boolean {
    const parts = (isAnonymous(node) && this.about.get(node.value)) || [];
    const isGround = parts.every(({ predicate, object }) => isIri(predicate) && object.termType === 'Literal');
    return parts.length > 0 && isGround && this.enter(node, parts, () => true);
  }

  private value(term: RDF.Term, property: RDF.Term): boolean {
    this.agreements.push([property, term]);
    return this.leaf(term, 'value');
  }

  private restriction(objects: ReadonlyMap<string, RDF.Term>, polarity: Polarity): boolean {
    const property = objects.get('onProperty');
    const qualifier = objects.get('onClass') ?? objects.get('onDataRange');
    const conditions = [...objects].filter(([name]) => !/^on(Property|Class|DataRange)$/.test(name));
    if (!property || conditions.length === 0 || !this.property(property)) return false;
    if (qualifier && !conditions.some(([name]) => CARDINALITY.test(name))) return false;
    return conditions.every(([name, term]) => {
      if (name === 'someValuesFrom') return this.class(term, polarity, property, 'top');
      if (name === 'allValuesFrom') return this.class(term, polarity, property, 'bottom');
      if (name === 'hasValue') return this.value(term, property);
      if (name === 'hasSelf') this.agreements.push([property, 'object']);
      const [, bound, isQualified] = CARDINALITY.exec(name) ?? [];
      if (term.termType !== 'Literal' || (name !== 'hasSelf' && !CARDINALITY.test(name))) return false;
      if (!qualifier) return !isQualified;
      return this.class(qualifier, bound ? ((bound === 'min' ? polarity : -polarity) as Polarity) : 0, property, 'top');
    });
  }
}
