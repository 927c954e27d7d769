import type * as RDF from '@rdfjs/types';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import type { View } from '../../statements/view.js';
import {
  type Expression,
  isIri,
  type Pattern,
  type QueryDataset,
  type Select,
  type Table,
  type Triple,
} from '../syntax/tree.js';
import { mapClauses, mapExpression, mapMembers } from '../syntax/walk.js';

const SAME_AS = `${NAMESPACES.owl}sameAs`;
const TYPE = `${NAMESPACES.rdf}type`;
const SCHEMA_PREDICATE = /#(subClassOf|subPropertyOf|domain|range|equivalent(Class|Property)|disjointWith|inverseOf)$/;

/** Puts each individual under the canonical name that it has in one graph. */
class Renaming {
  constructor(
    private readonly view: View,
    private readonly graph: TermId,
  ) {}

  pattern(pattern: Pattern): Pattern {
    const { view } = this;
    if (pattern.type === 'bgp') return { ...pattern, triples: pattern.triples.map((each) => this.triple(each)) };
    if (pattern.type === 'table') return this.table(pattern);
    // Each context merges individuals in its own way.
    const inner = pattern.type === 'graph' ? new Renaming(view, view.terms.find(pattern.name) ?? DEFAULT_GRAPH) : this;
    const mapped = mapMembers(pattern, (members) => members.map((member) => inner.pattern(member)));
    const expression = (whole: Expression): Expression =>
      mapExpression(whole, (part) => (isIri(part) ? this.term(part) : part));
    if (mapped.type === 'query')
      return { ...mapClauses(mapped, expression), values: mapped.values && this.table(mapped.values) };
    return 'expression' in mapped ? { ...mapped, expression: expression(mapped.expression) } : mapped;
  }

  term(term: RDF.Term): RDF.Term {
    const { view } = this;
    const id = isIri(term) ? view.terms.findIri(term.value) : undefined;
    const canonical = id === undefined ? id : view.canonical(id, this.graph);
    return canonical === undefined || canonical === id ? term : view.terms.term(canonical);
  }

  triple(triple: Triple): Triple {
    const { predicate } = triple;
    const name = isIri(predicate) ? predicate.value : '';
    if (SCHEMA_PREDICATE.test(name)) return triple;
    const [subject, object] = [this.term(triple.subject), this.term(triple.object)];
    if (name === TYPE) return { ...triple, subject };
    if (name !== SAME_AS) return { subject, predicate, object };
    // The only owl:sameAs triples lead from the other names to the canonical one.
    const isBackwards = isIri(subject) && subject === triple.subject && object !== triple.object;
    return isBackwards ? { subject: triple.object, predicate, object: subject } : { ...triple, object };
  }

  private table(table: Table): Table {
    return { ...table, rows: table.rows.map((row) => row.map((term) => term && this.term(term))) };
  }
}

/** Under canonical names, renames the constants of a query so that any name finds the facts. */
export function canonicalNames(
  view: View,
  dataset: QueryDataset | undefined,
): { select(query: Select): Select; term(term: RDF.Term): RDF.Term; triple(triple: Triple): Triple } {
  const only = dataset?.default?.length === 1 ? view.terms.findIri(dataset.default[0]) : undefined;
  const renaming = new Renaming(view, only ?? DEFAULT_GRAPH);
  return {
    select: (query) => (view.isRenamed ? (renaming.pattern(query) as Select) : query),
    term: (term) => renaming.term(term),
    triple: (triple) => renaming.triple(triple),
  };
}
