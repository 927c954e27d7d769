import { OxowlError } from '../../../base/errors.js';
import { DEFAULT_GRAPH, type TermId } from '../../term-id.js';
import { NAMESPACES, RDFS, XSD } from '../../vocabulary.js';
import type { Item } from '../structural/items.js';
import type { Triples } from '../structural/triples.js';
import type { Clause, Xref } from './clause.js';
import { type Identifiers, OBO, OBO_IN_OWL } from './identifiers.js';

/** The tags whose property is not just their name in the namespace of oboInOwl. */
const PROPERTIES: Readonly<Record<string, string>> = {
  name: `${NAMESPACES.rdfs}label`,
  comment: `${NAMESPACES.rdfs}comment`,
  remark: `${NAMESPACES.rdfs}comment`,
  is_obsolete: `${NAMESPACES.owl}deprecated`,
  def: `${OBO}IAO_0000115`,
  replaced_by: `${OBO}IAO_0100001`,
  is_anti_symmetric: `${OBO}IAO_0000427`,
  expand_expression_to: `${OBO}IAO_0000424`,
  expand_assertion_to: `${OBO}IAO_0000425`,
  namespace: `${OBO_IN_OWL}hasOBONamespace`,
  alt_id: `${OBO_IN_OWL}hasAlternativeId`,
  subset: `${OBO_IN_OWL}inSubset`,
  xref: `${OBO_IN_OWL}hasDbXref`,
  'format-version': `${OBO_IN_OWL}hasOBOFormatVersion`,
};
const SCOPES: Readonly<Record<string, string>> = {
  EXACT: 'Exact',
  NARROW: 'Narrow',
  BROAD: 'Broad',
  RELATED: 'Related',
};

/** States the clauses that say nothing in logic, as annotations. */
export class Annotations {
  constructor(
    private readonly out: Triples,
    private readonly ids: Identifiers,
  ) {}

  text(text: string): TermId {
    return this.out.terms.literal(text, XSD.string);
  }

  propertyOf(tag: string): TermId {
    return this.used(Object.hasOwn(PROPERTIES, tag) ? this.out.terms.iri(PROPERTIES[tag]) : this.ids.property(tag));
  }

  /** The qualifiers that a clause has left, as annotations of its axiom. */
  of({ qualifiers }: Clause): Item[] {
    return qualifiers.map(([name, value]) => this.item(this.propertyOf(name), this.text(value)));
  }

  add(subject: TermId, tag: string, value: TermId, annotations: readonly Item[] = []): void {
    this.out.state(subject, this.propertyOf(tag), value, annotations);
  }

  /** `true` or `false`. */
  flag(clause: Clause): boolean {
    const word = clause.word();
    if (word !== 'true' && word !== 'false')
      throw new OxowlError('syntax', `${clause.tag}: expected true or false but found "${word.slice(0, 60)}"`);
    return word === 'true';
  }

  /** Reads a clause that has no other meaning. */
  read(subject: TermId, clause: Clause): void {
    const [tag, value, own = []] = this.valueOf(clause);
    clause.finish();
    this.add(subject, tag, value, [...own, ...this.of(clause)]);
  }

  /** `EXACT`, as the property for such a synonym. */
  scope(word: string): string {
    if (!Object.hasOwn(SCOPES, word))
      throw new OxowlError(
        'syntax',
        `expected one of ${Object.keys(SCOPES).join(', ')} but found "${word.slice(0, 60)}"`,
      );
    return `has${SCOPES[word]}Synonym`;
  }

  used(property: TermId): TermId {
    this.out.use({ sort: 'annotation property', id: property });
    return property;
  }

  private valueOf(clause: Clause): [tag: string, value: TermId, annotations?: Item[]] {
    const { tag } = clause;
    const oldScope = /^(exact|narrow|broad|related)_synonym$/.exec(tag)?.[1];
    if (tag === 'synonym' || oldScope) {
      const text = this.text(clause.quoted());
      const scope = this.scope(oldScope?.toUpperCase() ?? (clause.hasWord ? clause.word('[') : 'RELATED'));
      const types = clause.hasWord ? [this.item(this.propertyOf('hasSynonymType'), this.ids.of(clause.word('[')))] : [];
      return [scope, text, [...types, ...this.references(clause.xrefs())]];
    }
    if (tag === 'def' || tag.startsWith('expand_'))
      return [tag, this.text(clause.quoted()), this.references(clause.xrefs())];
    if (/^xref(_analog|_unk)?$/.test(tag)) {
      let id = clause.word();
      while (clause.hasWord) id += ` ${clause.word()}`;
      return ['xref', this.text(id), clause.hasQuoted ? [this.item(RDFS.label, this.text(clause.quoted()))] : []];
    }
    if (tag === 'subset' || tag === 'replaced_by') return [tag, this.ids.of(clause.word())];
    if (/^is_|^builtin$/.test(tag)) return [tag, this.out.terms.literal(String(this.flag(clause)), XSD.boolean)];
    return [tag, this.text(clause.text())];
  }

  private references(xrefs: readonly Xref[]): Item[] {
    return xrefs.map(({ id, description }) =>
      this.item(
        this.propertyOf('xref'),
        this.text(id),
        description === undefined ? [] : [this.item(RDFS.label, this.text(description))],
      ),
    );
  }

  private item(property: TermId, value: TermId, annotations: readonly Item[] = []): Item {
    const parts = [property, value].map((id): Item => ({ sort: 'IRI', id }));
    return { sort: 'annotation', id: DEFAULT_GRAPH, parts, annotations };
  }
}
