import { OxowlError } from '../../../base/errors.js';
import { TermKind } from '../../term-id.js';
import { NAMESPACES, OWL } from '../../vocabulary.js';
import type { Document } from '../document.js';
import { AXIOMS } from '../structural/axioms.js';
import { EXPRESSIONS } from '../structural/expressions.js';
import type { Item, Sort } from '../structural/items.js';
import type { Triples } from '../structural/triples.js';
import { Expressions, isHeading } from './expressions.js';
import type { DocumentNames } from './names.js';
import { checkLength, type Tokens } from './tokens.js';

/** Annotations on annotations are read by recursion. */
const MAX_ANNOTATION_NESTING = 256;

/** The keywords that begin a frame about one entity. */
export const ENTITY_FRAMES: Readonly<Record<string, Sort>> = {
  'class:': 'class',
  'datatype:': 'data range',
  'objectproperty:': 'object property',
  'dataproperty:': 'data property',
  'annotationproperty:': 'annotation property',
  'individual:': 'individual',
};

/** Those that begin one axiom about a list: its name in functional syntax, and the method that reads a member. */
export const LIST_FRAMES: Readonly<Record<string, readonly [string, 'description' | 'property' | 'individual']>> = {
  'equivalentclasses:': ['EquivalentClasses', 'description'],
  'disjointclasses:': ['DisjointClasses', 'description'],
  'equivalentproperties:': ['EquivalentObjectProperties', 'property'],
  'disjointproperties:': ['DisjointObjectProperties', 'property'],
  'sameindividual:': ['SameIndividual', 'individual'],
  'differentindividuals:': ['DifferentIndividuals', 'individual'],
};

const CHARACTERISTICS = [
  'Functional',
  'InverseFunctional',
  'Reflexive',
  'Irreflexive',
  'Symmetric',
  'Asymmetric',
  'Transitive',
];

/** An axiom by its name in functional syntax. Those about data properties give the same RDF as those about others. */
type Axiom = readonly [name: string, ...items: Item[]];

/** Reads one frame. Only what the text declares, or cannot mean otherwise, is declared: the rest is typed by its use. */
export class Frame {
  readonly expressions: Expressions;

  constructor(
    private readonly tokens: Tokens,
    private readonly names: DocumentNames,
    document: Document,
    private readonly out: Triples,
  ) {
    this.expressions = new Expressions(tokens, names, document, out);
  }

  /** The annotations that come next, if any do. */
  annotations(depth = 0): Item[] {
    const { tokens } = this;
    const all: Item[] = [];
    if (depth > MAX_ANNOTATION_NESTING)
      throw new OxowlError('limit', `annotations are nested more than ${MAX_ANNOTATION_NESTING} deep`);
    while (tokens.accept('annotations:')) {
      for (const annotation of tokens.list(() => this.annotation(this.annotations(depth + 1)), ','))
        all.push(annotation);
    }
    return all;
  }

  list(keyword: string): void {
    const [name, method] = LIST_FRAMES[keyword];
    const annotations = this.annotations();
    AXIOMS[name].map(
      this.out,
      this.tokens.list(() => this.expressions[method](), ','),
      annotations,
    );
  }

  entity(sort: Sort): void {
    const { tokens, out, expressions } = this;
    const annotations = this.annotations();
    const method =
      sort === 'class'
        ? 'description'
        : sort === 'object property'
          ? 'property'
          : sort === 'individual'
            ? 'individual'
            : 'name';
    const subject = { ...expressions[method](), sort };
    if (out.terms.kind(subject.id) === TermKind.Iri && !subject.isInverse) {
      this.names.declare(sort, subject.id);
      out.use(subject);
      const isBuiltIn = [NAMESPACES.rdf, NAMESPACES.rdfs, NAMESPACES.owl, NAMESPACES.xsd].some((each) =>
        out.terms.value(subject.id).startsWith(each),
      );
      if (!isBuiltIn || annotations.length > 0) out.declare(subject, annotations);
    }
    const sections = this.sectionsOf(subject);
    while (tokens.peek().kind !== 'end') {
      const heading = Object.keys(sections).find((each) => tokens.accept(`${each.toLowerCase()}:`));
      if (!heading)
        throw tokens.unexpected(
          `a new frame, or one of ${Object.keys(sections)
            .map((each) => `${each}:`)
            .join(' ')}`,
        );
      tokens.list(() => {
        const own = this.annotations();
        const [name, ...items] = sections[heading]();
        if (name === 'HasKey') out.state(subject.id, OWL.hasKey, out.listOf(items), own);
        else AXIOMS[name].map(out, items, own);
      }, ',');
    }
  }

  private annotation(annotations: readonly Item[]): Item {
    const property: Item = { sort: 'annotation property', id: this.expressions.name('an annotation property').id };
    this.out.use(property);
    return EXPRESSIONS.Annotation.map(this.out, [property, this.expressions.value()], annotations);
  }

  /** For each section that the frame may have, the way to read one of its entries. */
  private sectionsOf(subject: Item): Record<string, () => Axiom> {
    const { tokens, expressions } = this;
    const description = (): Item => expressions.description();
    const property = (): Item => expressions.property();
    const Annotations = (): Axiom => {
      const [name, value] = this.annotation([]).parts as Item[];
      return ['AnnotationAssertion', name, subject, value];
    };
    const ofProperty = {
      Annotations,
      Domain: (): Axiom => ['ObjectPropertyDomain', subject, description()],
      Range: (): Axiom => ['ObjectPropertyRange', subject, expressions.description(subject.sort === 'data property')],
      SubPropertyOf: (): Axiom => ['SubObjectPropertyOf', subject, property()],
      SuperPropertyOf: (): Axiom => ['SubObjectPropertyOf', property(), subject],
    };
    const ofReasoned = {
      ...ofProperty,
      EquivalentTo: (): Axiom => ['EquivalentObjectProperties', subject, property()],
      DisjointWith: (): Axiom => ['DisjointObjectProperties', subject, property()],
      Characteristics: (): Axiom => {
        const allowed = subject.sort === 'data property' ? CHARACTERISTICS.slice(0, 1) : CHARACTERISTICS;
        const found = allowed.find((each) => tokens.accept(each.toLowerCase()));
        if (!found) throw tokens.unexpected(allowed.join(', '));
        return [`${found}ObjectProperty`, subject];
      },
    };
    switch (subject.sort) {
      case 'class':
        return {
          Annotations,
          SubClassOf: () => ['SubClassOf', subject, description()],
          SuperClassOf: () => ['SubClassOf', description(), subject],
          EquivalentTo: () => ['EquivalentClasses', subject, description()],
          DisjointWith: () => ['DisjointClasses', subject, description()],
          DisjointUnionOf: () => ['DisjointUnion', subject, ...tokens.list(description, ',')],
          HasKey: () => ['HasKey', ...this.keyProperties()],
        };
      case 'data range':
        return { Annotations, EquivalentTo: () => ['DatatypeDefinition', subject, expressions.description(true)] };
      case 'object property':
        return {
          ...ofReasoned,
          InverseOf: () => ['InverseObjectProperties', subject, property()],
          SubPropertyChain: () => [
            'SubObjectPropertyOf',
            EXPRESSIONS.ObjectPropertyChain.map(this.out, tokens.list(property, 'o'), []),
            subject,
          ],
        };
      case 'data property':
        return ofReasoned;
      case 'annotation property':
        return ofProperty;
      default:
        return {
          Annotations,
          Types: () => ['ClassAssertion', description(), subject],
          Facts: () => this.fact(subject),
          SameAs: () => ['SameIndividual', subject, expressions.individual()],
          DifferentFrom: () => ['DifferentIndividuals', subject, expressions.individual()],
        };
    }
  }

  /** The grammar has spaces between them, and the OWL API commas. */
  private keyProperties(): Item[] {
    const { tokens, expressions } = this;
    const properties = [expressions.property()];
    while (tokens.accept(',') || !(tokens.peek().kind === 'end' || isHeading(tokens.peek())))
      checkLength(properties.push(expressions.property()));
    return properties;
  }

  private fact(subject: Item): Axiom {
    const { tokens, expressions } = this;
    const isNegative = !this.names.isDeclared('not') && tokens.accept('not');
    const [property, value] = [expressions.property(), expressions.value()];
    if (value.sort === 'literal' && property.isInverse)
      throw new OxowlError('syntax', 'an inverse property cannot have a literal as its value');
    return [
      `${isNegative ? 'Negative' : ''}${value.sort === 'literal' ? 'Data' : 'Object'}PropertyAssertion`,
      property,
      subject,
      value,
    ];
  }
}
