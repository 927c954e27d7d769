import { OxowlError } from '../../../base/errors.js';
import type { TermId } from '../../term-id.js';
import { XSD } from '../../vocabulary.js';
import type { Document } from '../document.js';
// The logical clauses, by section 5 of "OBO Flat File Format 1.4 Syntax and Semantics".
import { AXIOMS } from '../structural/axioms.js';
import { EXPRESSIONS } from '../structural/expressions.js';
import type { Item, Sort } from '../structural/items.js';
import type { Triples } from '../structural/triples.js';
import type { Annotations } from './annotations.js';
import type { Clause } from './clause.js';
import { Identifiers } from './identifiers.js';

export interface Stanza {
  readonly type: 'Term' | 'Typedef' | 'Instance';
  readonly line: number;
  readonly clauses: Clause[];
}

const CHARACTERISTICS: Readonly<Record<string, string>> = {
  is_transitive: 'Transitive',
  is_symmetric: 'Symmetric',
  is_asymmetric: 'Asymmetric',
  is_reflexive: 'Reflexive',
  is_functional: 'Functional',
  is_inverse_functional: 'InverseFunctional',
};
const BETWEEN_CLASSES: Readonly<Record<string, string>> = {
  is_a: 'SubClassOf',
  equivalent_to: 'EquivalentClasses',
  disjoint_from: 'DisjointClasses',
};
const BETWEEN_RELATIONS: Readonly<Record<string, string>> = {
  is_a: 'SubObjectPropertyOf',
  equivalent_to: 'EquivalentObjectProperties',
  disjoint_from: 'DisjointObjectProperties',
  inverse_of: 'InverseObjectProperties',
};

/**
 * States what stanzas say. A relation's IRI and its kind may be told by a `[Typedef]` at the end of the file, so whatever
 * uses a relation waits until then.
 */
export class Stanzas {
  /** What a stanza has that names none itself. */
  defaultNamespace: string | undefined;
  private readonly waiting: { line: number; state(): void }[] = [];
  private readonly metadata = new Set<string>();
  private readonly classLevel = new Set<string>();

  constructor(
    private readonly document: Document,
    private readonly out: Triples,
    private readonly ids: Identifiers,
    private readonly annotations: Annotations,
  ) {}

  read({ type, line, clauses }: Stanza): void {
    const [first, second] = clauses.filter(({ tag }) => tag === 'id');
    if (!first || second)
      throw this.document.error(`this [${type}] has ${first ? 'more than one' : 'no'} id`, second?.line ?? line);
    const id = this.at(first.line, () => first.word());
    this.at(first.line, () => first.finish());
    const others = clauses.filter((clause) => clause !== first);
    if (type === 'Typedef') this.learn(id, others);
    const state = (): void => this.state(type, id, others);
    if (type === 'Typedef') this.waiting.push({ line, state });
    else this.at(line, state);
  }

  end(): void {
    // What waits may add more that waits.
    for (const { line, state } of this.waiting) this.at(line, state);
  }

  /** `property_value: relation "text" datatype`, or `property_value: relation identifier`. */
  propertyValue(subject: TermId, clause: Clause): void {
    const { ids, annotations, out } = this;
    const relation = clause.hasQuoted ? clause.quoted() : clause.word();
    const isQuoted = clause.hasQuoted;
    const text = isQuoted ? clause.quoted() : clause.word();
    const datatype = clause.hasWord ? ids.of(clause.word()) : isQuoted ? XSD.string : undefined;
    this.later(clause, () => {
      const value = datatype === undefined ? ids.relation(text) : out.terms.literal(text, datatype);
      out.state(subject, annotations.used(ids.relation(relation)), value, annotations.of(clause));
    });
  }

  private at<Result>(line: number, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw this.document.placed(error, line);
    }
  }

  private later(clause: Clause, state: () => void): void {
    clause.finish();
    this.waiting.push({ line: clause.line, state });
  }

  /** Notes what other stanzas must know of a relation. */
  private learn(id: string, clauses: readonly Clause[]): void {
    const wordsOf = (wanted: string): string[] =>
      clauses.filter(({ tag }) => tag === wanted).map((clause) => clause.firstWord);
    if (wordsOf('is_metadata_tag').includes('true')) this.metadata.add(id);
    if (wordsOf('is_class_level').includes('true')) this.classLevel.add(id);
    const xrefs = Identifiers.isPrefixed(id) ? [] : wordsOf('xref').filter(Identifiers.isPrefixed);
    const meant = xrefs.find((xref) => /^(BFO|RO):/.test(xref)) ?? xrefs[0];
    if (meant !== undefined) this.ids.shorthands.set(id, meant);
  }

  private state(type: Stanza['type'], id: string, clauses: readonly Clause[]): void {
    const { annotations, out } = this;
    const subject = type === 'Typedef' ? this.relation(id) : this.named(type === 'Term' ? 'class' : 'individual', id);
    out.declare(subject, []);
    annotations.add(subject.id, 'id', annotations.text(id));
    if (type === 'Typedef' && this.ids.shorthands.has(id))
      annotations.add(subject.id, 'shorthand', annotations.text(id));
    if (this.defaultNamespace !== undefined && !clauses.some(({ tag }) => tag === 'namespace')) {
      annotations.add(subject.id, 'namespace', annotations.text(this.defaultNamespace));
    }
    const isDefining = (tag: string): boolean => type === 'Term' && (tag === 'intersection_of' || tag === 'union_of');
    for (const tag of ['intersection_of', 'union_of'].filter(isDefining))
      this.define(
        subject,
        id,
        clauses.filter((clause) => clause.tag === tag),
      );
    for (const clause of clauses.filter(({ tag }) => !isDefining(tag))) {
      this.at(clause.line, () => {
        if (clause.tag === 'property_value') this.propertyValue(subject.id, clause);
        else if (clause.tag === 'relationship') this.relationship(subject, clause);
        else if (!(type === 'Typedef' ? this.ofRelation(subject, id, clause) : this.ofEntity(subject, clause)))
          annotations.read(subject.id, clause);
      });
    }
  }

  private named(sort: Sort, id: string): Item {
    const item = { sort, id: this.ids.of(id) };
    this.out.use(item);
    return item;
  }

  private relation(id: string): Item {
    const item = {
      sort: this.metadata.has(id) ? 'annotation property' : 'object property',
      id: this.ids.relation(id),
    } as const;
    this.out.use(item);
    return item;
  }

  private make(name: string, ...items: Item[]): Item {
    return EXPRESSIONS[name].map(this.out, items, []);
  }

  private axiom(name: string, items: readonly Item[], clause: Clause): void {
    AXIOMS[name].map(this.out, items, this.annotations.of(clause));
  }

  /** The subject of a clause. With `gci_relation` and `gci_filler` it holds only of the instances that have that link. */
  private narrowed(subject: Item, clause: Clause): Item {
    const [relation, filler] = [clause.qualifier('gci_relation'), clause.qualifier('gci_filler')];
    if (relation === undefined && filler === undefined) return subject;
    if (relation === undefined || filler === undefined)
      throw new OxowlError('syntax', 'gci_relation and gci_filler go together');
    return this.make(
      'ObjectIntersectionOf',
      subject,
      this.make('ObjectSomeValuesFrom', this.relation(relation), this.named('class', filler)),
    );
  }

  /** Returns false for a clause that says nothing in logic. */
  private ofEntity(subject: Item, clause: Clause): boolean {
    const isInstance = subject.sort === 'individual';
    if (isInstance ? clause.tag !== 'instance_of' : !Object.hasOwn(BETWEEN_CLASSES, clause.tag)) return false;
    const other = this.named('class', clause.word());
    const state = (): void => {
      if (isInstance) this.axiom('ClassAssertion', [other, subject], clause);
      else this.axiom(BETWEEN_CLASSES[clause.tag], [this.narrowed(subject, clause), other], clause);
    };
    clause.finish();
    if (clause.qualifiers.length > 0) this.later(clause, state);
    else state();
    return true;
  }

  private relationship(subject: Item, clause: Clause): void {
    const [relation, target] = [clause.word(), clause.word()];
    this.later(clause, () => {
      const { ids, annotations, out } = this;
      if (subject.sort === 'class' && !this.metadata.has(relation)) {
        this.axiom('SubClassOf', [this.narrowed(subject, clause), this.restriction(relation, target, clause)], clause);
      } else if (subject.sort === 'individual' || this.metadata.has(relation)) {
        out.state(subject.id, this.relation(relation).id, ids.relation(target), annotations.of(clause));
      } else this.leaveOut(clause, out.terms.text(subject.id), false);
    });
  }

  /** ∃R.C, unless the qualifiers of the clause say otherwise. */
  private restriction(relation: string, target: string, clause: Clause): Item {
    const property = this.relation(relation);
    if (this.classLevel.has(relation))
      return this.make('ObjectHasValue', property, { sort: 'individual', id: this.ids.of(target) });
    const filler = this.named('class', target);
    const [exact, least, most] = ['cardinality', 'minCardinality', 'maxCardinality'].map((name) => {
      const count = clause.qualifier(name);
      if (count !== undefined && !/^\d+$/.test(count))
        throw new OxowlError('syntax', `the ${name} "${count.slice(0, 60)}" is not a whole number`);
      return count;
    });
    const [isOnly, isSome] = ['all_only', 'all_some'].map((name) => clause.qualifier(name) === 'true');
    const counting = (name: string, count: string): Item =>
      this.make(name, { sort: 'number', id: this.out.terms.literal(count, XSD.nonNegativeInteger) }, property, filler);
    if (Number(exact ?? most) === 0)
      return this.make('ObjectAllValuesFrom', property, this.make('ObjectComplementOf', filler));
    if (exact !== undefined) return counting('ObjectExactCardinality', exact);
    const parts = [
      ...(least === undefined ? [] : [counting('ObjectMinCardinality', least)]),
      ...(most === undefined ? [] : [counting('ObjectMaxCardinality', most)]),
    ];
    if (parts.length === 0 && (isSome || !isOnly)) parts.push(this.make('ObjectSomeValuesFrom', property, filler));
    if (isOnly && (least ?? most) === undefined) parts.push(this.make('ObjectAllValuesFrom', property, filler));
    return parts.length > 1 ? this.make('ObjectIntersectionOf', ...parts) : parts[0];
  }

  /** All the `intersection_of` clauses of a term, or all its `union_of`, make one definition. */
  private define(subject: Item, id: string, clauses: readonly Clause[]): void {
    if (clauses.length === 0) return;
    const [{ tag, line }] = clauses;
    if (clauses.length === 1) return void this.leaveOut(clauses[0], `${id}, which has only one`, true);
    const operands = clauses.map((clause) =>
      this.at(clause.line, () => {
        const [first, second] = [clause.word(), clause.hasWord ? clause.word() : undefined];
        clause.finish();
        return () =>
          this.at(clause.line, () =>
            second === undefined ? this.named('class', first) : this.restriction(first, second, clause),
          );
      }),
    );
    const state = (): void => {
      const whole = EXPRESSIONS[tag === 'union_of' ? 'ObjectUnionOf' : 'ObjectIntersectionOf'].map(
        this.out,
        operands.map((operand) => operand()),
        [],
      );
      AXIOMS.EquivalentClasses.map(
        this.out,
        [subject, whole],
        clauses.flatMap((clause) => this.annotations.of(clause)),
      );
    };
    this.waiting.push({ line, state });
  }

  /** Returns false for a clause that says nothing in logic. */
  private ofRelation(subject: Item, id: string, clause: Clause): boolean {
    const { tag } = clause;
    const chain = (...links: Item[]): Item[] => [this.make('ObjectPropertyChain', ...links), subject];
    const other = (): Item => this.relation(clause.word());
    if (subject.sort === 'annotation property' && tag !== 'is_a') return false;
    let axiom: [string, Item[]] | undefined;
    if (subject.sort === 'annotation property') {
      const parent = this.annotations.used(this.ids.relation(clause.word()));
      axiom = ['SubAnnotationPropertyOf', [subject, { sort: 'annotation property', id: parent }]];
    } else if (Object.hasOwn(BETWEEN_RELATIONS, tag)) axiom = [BETWEEN_RELATIONS[tag], [subject, other()]];
    else if (tag === 'domain' || tag === 'range') {
      axiom = [
        tag === 'domain' ? 'ObjectPropertyDomain' : 'ObjectPropertyRange',
        [subject, this.named('class', clause.word())],
      ];
    } else if (tag === 'transitive_over') axiom = ['SubObjectPropertyOf', chain(subject, other())];
    // OWL cannot say the other direction of `equivalent_to_chain`.
    else if (tag === 'holds_over_chain' || tag === 'equivalent_to_chain')
      axiom = ['SubObjectPropertyOf', chain(other(), other())];
    else if (Object.hasOwn(CHARACTERISTICS, tag) && clause.firstWord === 'true') {
      clause.word();
      axiom = [`${CHARACTERISTICS[tag]}ObjectProperty`, [subject]];
    } else if (tag === 'intersection_of' || tag === 'union_of') this.leaveOut(clause, `the relation ${id}`, true);
    if (!axiom) return false;
    clause.finish();
    this.axiom(...axiom, clause);
    return true;
  }

  private leaveOut({ tag }: Clause, subject: string, hasMeaning: boolean): void {
    this.document.warn('untranslated-clause', `OWL has no counterpart of the ${tag} of`, subject, hasMeaning);
  }
}
