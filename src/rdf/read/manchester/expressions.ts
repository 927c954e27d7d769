import type { TermId } from '../../term-id.js';
import { NAMESPACES, OWL, RDF, RDFS, XSD } from '../../vocabulary.js';
import type { Document } from '../document.js';
import { MAX_NESTING, tooDeep } from '../limits.js';
import { EXPRESSIONS } from '../structural/expressions.js';
import type { Item } from '../structural/items.js';
import { type Triples, typedLiteral } from '../structural/triples.js';
import { checkLength, type Token, type Tokens } from './tokens.js';

/** What the names of a text stand for. */
export interface Names {
  /** For a word, an IRI or a label. */
  resolve(token: Token): TermId;
  /** Whether it is known to be a data property, or a datatype. */
  isDataProperty(name: TermId): boolean;
  isDatatype(name: TermId): boolean;
}

/** A step of the grammar. It yields the steps that it needs and gets their results, so that no depth needs the stack. */
type Step = Generator<Step, Item, Item>;

const RESTRICTIONS: Readonly<Record<string, string>> = {
  some: 'SomeValuesFrom',
  only: 'AllValuesFrom',
  value: 'HasValue',
  self: 'HasSelf',
  min: 'MinCardinality',
  max: 'MaxCardinality',
  exactly: 'ExactCardinality',
};
const FACETS: Readonly<Record<string, string>> = {
  '<=': 'maxInclusive',
  '<': 'maxExclusive',
  '>=': 'minInclusive',
  '>': 'minExclusive',
  length: 'length',
  minlength: 'minLength',
  maxlength: 'maxLength',
  pattern: 'pattern',
  totaldigits: 'totalDigits',
  fractiondigits: 'fractionDigits',
};
const NUMBERS: readonly (readonly [RegExp, string])[] = [
  [/^[+-]?\d+$/, 'integer'],
  [/^[+-]?\d*\.\d+$/, 'decimal'],
  [/^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?(?=f$)/i, 'float'],
  [/^[+-]?(?:\d+(?:\.\d+)?|\.\d+)e[+-]?\d+$/i, 'double'],
  [/^(?:true|false)$/, 'boolean'],
];
const CONNECTIVES = ['and', 'or', 'that'];

const HEADINGS = new Set(
  `annotations subclassof superclassof equivalentto disjointwith disjointunionof haskey domain range characteristics
   subpropertyof superpropertyof inverseof inverses subpropertychain types facts sameas differentfrom`
    .split(/\s+/)
    .map((name) => `${name}:`),
);

/** A word such as `SubClassOf:`, which begins a frame or a section. */
export const isHeading = ({ kind, text }: Token): boolean =>
  kind === 'word' && text.endsWith(':') && HEADINGS.has(text.toLowerCase());

const isName = (token: Token): boolean =>
  token.kind === 'iri' || token.kind === 'label' || (token.kind === 'word' && !isHeading(token));

const isData = ({ sort }: Item): boolean => sort === 'data range' || sort === 'literal';

/**
 * Reads class expressions, data ranges and their parts, and states them as RDF. The syntax does not tell the two kinds
 * apart: declarations do, or else the literals and datatypes in them.
 */
export class Expressions {
  constructor(
    private readonly tokens: Tokens,
    private readonly names: Names,
    private readonly document: Document,
    private readonly out: Triples,
  ) {}

  /** A class expression, or a data range if it must be one or looks like one. */
  description(mustBeData = false): Item {
    const steps = [this.disjunction(mustBeData)];
    for (let result: Item | undefined; ; ) {
      const { done, value } = steps[steps.length - 1].next(result as Item);
      if (!done && steps.push(value) > 3 * MAX_NESTING) throw tooDeep();
      if (!done) continue;
      result = value;
      steps.pop();
      if (steps.length === 0) return result;
    }
  }

  name(what = 'a name'): Item {
    if (!isName(this.tokens.peek())) throw this.tokens.unexpected(what);
    return { sort: 'IRI', id: this.names.resolve(this.tokens.next()) };
  }

  property(): Item {
    const { tokens } = this;
    let isInverse = false;
    let open = 0;
    for (; this.isAtInverse(); isInverse = !isInverse) {
      tokens.next();
      if (tokens.accept('(')) open++;
    }
    const { id } = this.name('a property');
    for (; open > 0; open--) tokens.expect(')');
    return { sort: 'object property', id, isInverse };
  }

  individual(): Item {
    const { kind, text } = this.tokens.peek();
    if (kind !== 'word' || !text.startsWith('_:')) return this.name('an individual');
    return { sort: 'anonymous individual', id: this.document.labelledBlank(this.tokens.next().text.slice(2)) };
  }

  /** An individual or a literal. */
  value(): Item {
    const { tokens, document } = this;
    const { terms } = document;
    const { kind, text } = tokens.peek();
    if (kind === 'word') {
      const [pattern, datatype] = NUMBERS.find(([each]) => each.test(text)) ?? [];
      if (!pattern) return this.individual();
      tokens.next();
      return {
        sort: 'literal',
        id: terms.literal(pattern.exec(text)?.[0] ?? text, terms.iri(NAMESPACES.xsd + datatype)),
      };
    }
    if (kind !== 'string') return this.name('an individual or a literal');
    tokens.next();
    if (tokens.accept('^^')) return { sort: 'literal', id: typedLiteral(terms, text, this.name('a datatype').id) };
    const language = tokens.peek().kind === 'language' ? document.language(tokens.next().text) : '';
    return { sort: 'literal', id: terms.literal(text, undefined, language) };
  }

  private isAtInverse(): boolean {
    const { tokens } = this;
    const isOperand = tokens.keyword(1) === '(' || (isName(tokens.peek(1)) && !this.isRestriction(0));
    return /^inv(erse)?$/.test(tokens.keyword()) && isOperand;
  }

  /** Whether the token so far ahead is followed by a keyword such as `some`. */
  private isRestriction(ahead: number): boolean {
    return Object.hasOwn(RESTRICTIONS, this.tokens.keyword(ahead + 1));
  }

  private startsPrimary(ahead = 0): boolean {
    const keyword = this.tokens.keyword(ahead);
    return keyword === '(' || keyword === '{' || (isName(this.tokens.peek(ahead)) && !CONNECTIVES.includes(keyword));
  }

  private make(name: string, items: readonly Item[]): Item {
    return EXPRESSIONS[name].map(this.out, items, []);
  }

  private combined(name: string, operands: readonly Item[], mustBeData: boolean): Item {
    return this.make((mustBeData || operands.some(isData) ? 'Data' : 'Object') + name, operands);
  }

  private *disjunction(mustBeData: boolean): Step {
    const { tokens } = this;
    const alternatives: Item[] = [];
    do {
      const operands = [yield this.primary(mustBeData)];
      while (tokens.accept('and') || tokens.accept('that')) checkLength(operands.push(yield this.primary(mustBeData)));
      checkLength(
        alternatives.push(operands.length > 1 ? this.combined('IntersectionOf', operands, mustBeData) : operands[0]),
      );
    } while (tokens.accept('or'));
    return alternatives.length > 1 ? this.combined('UnionOf', alternatives, mustBeData) : alternatives[0];
  }

  private *primary(mustBeData: boolean): Step {
    const { tokens } = this;
    if (tokens.keyword() === 'not' && this.startsPrimary(1) && !(this.isRestriction(0) && !this.isRestriction(1))) {
      tokens.next();
      return this.combined('ComplementOf', [yield this.primary(mustBeData)], mustBeData);
    }
    if (tokens.accept('(')) {
      const inner = yield this.disjunction(mustBeData);
      tokens.expect(')');
      return inner;
    }
    if (tokens.accept('{')) {
      const members = tokens.list(() => this.value(), ',');
      tokens.expect('}');
      return this.combined('OneOf', members, false);
    }
    if (!mustBeData && (this.isAtInverse() || (isName(tokens.peek()) && this.isRestriction(0))))
      return yield this.restriction();
    if (CONNECTIVES.includes(tokens.keyword()) && this.startsPrimary(1)) throw tokens.unexpected('a class');
    const { id } = this.name(mustBeData ? 'a data range' : 'a class');
    if (tokens.accept('[')) return this.restricted(id);
    return { sort: mustBeData || this.names.isDatatype(id) ? 'data range' : 'class', id };
  }

  private *restriction(): Step {
    const { tokens } = this;
    const property = this.property();
    const keyword = tokens.keyword();
    if (!Object.hasOwn(RESTRICTIONS, keyword)) throw tokens.unexpected('some, only, value, min, max, exactly or Self');
    tokens.next();
    const name = RESTRICTIONS[keyword];
    if (keyword === 'self' || (keyword === 'some' && tokens.peek().text === 'Self' && tokens.accept('self'))) {
      return this.make('ObjectHasSelf', [property]);
    }
    if (keyword === 'value') return this.make('ObjectHasValue', [property, this.value()]);
    const counts: Item[] = [];
    if (name.endsWith('Cardinality')) {
      if (!/^\d+$/.test(tokens.keyword())) throw tokens.unexpected('a whole number');
      counts.push({ sort: 'number', id: this.document.terms.literal(tokens.next().text, XSD.nonNegativeInteger) });
    }
    const fillers =
      counts.length === 0 || this.startsPrimary() ? [yield this.primary(this.names.isDataProperty(property.id))] : [];
    // The OWL API writes a cardinality that has no class with the one that says nothing.
    const isIdle = counts.length > 0 && (fillers[0]?.id === OWL.Thing || fillers[0]?.id === RDFS.Literal);
    if (isIdle)
      this.out.use({ sort: fillers[0].id === OWL.Thing ? 'object property' : 'data property', id: property.id });
    return this.make((fillers.some(isData) ? 'Data' : 'Object') + name, [
      ...counts,
      property,
      ...(isIdle ? [] : fillers),
    ]);
  }

  // xsd:integer[>= 0, < 10]
  private restricted(datatype: TermId): Item {
    const { tokens } = this;
    const { terms } = this.document;
    const facets = tokens.list((): Item[] => {
      const keyword = tokens.keyword();
      const isKnown = Object.hasOwn(FACETS, keyword) || keyword === 'langrange';
      if (!isKnown && !/:/.test(tokens.peek().text)) throw tokens.unexpected('a facet such as >= or length');
      if (isKnown) tokens.next();
      const id = !isKnown
        ? this.name().id
        : keyword === 'langrange'
          ? RDF.langRange
          : terms.iri(NAMESPACES.xsd + FACETS[keyword]);
      const isBare = tokens.peek().kind === 'word';
      const bound = this.value();
      // As in Protégé, the 1.5 of xsd:double[> 1.5] is a double.
      const isFloating = isBare && bound.sort === 'literal' && /#(?:double|float)$/.test(terms.value(datatype));
      return [
        { sort: 'IRI', id },
        isFloating ? { ...bound, id: terms.literal(terms.value(bound.id), datatype) } : bound,
      ];
    }, ',');
    tokens.expect(']');
    return this.make('DatatypeRestriction', [{ sort: 'data range', id: datatype }, ...facets.flat()]);
  }
}
