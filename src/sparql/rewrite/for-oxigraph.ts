// The last pass, after slicing. It keeps Oxigraph's optimizer from its slips, and spells the terms that a query cannot.
import type * as RDF from '@rdfjs/types';
import { groupBy } from '../../base/multimap.js';
import { isAccepted, labelInOxigraph } from '../../oxigraph/strict-terms.js';
import { literal, namedNode, variable } from '../../rdf/data-factory.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { QuadTable } from '../../rdf/quad-table.js';
import {
  bgp,
  bind,
  filter,
  freshVariables,
  group,
  inGraph,
  isVariable,
  operation,
  type Pattern,
  type Select,
  select,
  type Table,
  table,
  typed,
  union,
} from '../syntax/tree.js';
import { nodesOf, replaceMembers } from '../syntax/walk.js';
import { NO_MATCH } from './paths.js';

/** The graph, and the property, by which a table finds a term that only loading can bring into Oxigraph. */
const TERMS = namedNode('urn:oxowl:helper:terms');
/** Oxigraph may scan bare VALUES once for each solution, and never does that to a subquery. */
const FEW_ROWS = 8;

/** A term as it is, a blank node by its label, or anything else by a helper statement. */
type Spelling = 'term' | 'label' | 'helper';

function spellingOf(term: RDF.Term | undefined): Spelling {
  if (!term || term.termType === 'BlankNode') return term ? 'label' : 'term';
  const hasBlank = term.termType === 'Quad' && nodesOf(term).some(({ termType }) => termType === 'BlankNode');
  return isAccepted(term) && !hasBlank ? 'term' : 'helper';
}

class Tables {
  readonly helpers = new QuadTable();
  private readonly fresh = freshVariables('key');

  constructor(private readonly terms: Dictionary) {}

  /** Oxigraph lets no VALUES in a LATERAL have a variable of its left side, so there every term is looked up. */
  pattern(written: Table, isLateral: boolean): Pattern {
    const { variables, rows } = written;
    const spell = (term: RDF.Term | undefined): Spelling => (term && isLateral ? 'helper' : spellingOf(term));
    if (variables.length === 0) return written;
    if (!isLateral && rows.every((row) => row.every((term) => spell(term) === 'term'))) {
      return rows.length <= FEW_ROWS ? written : select(variables, [written]);
    }
    const shapes = [...groupBy(rows, (row) => row.map(spell).join()).values()];
    if (shapes.length === 0) return table([], []);
    return select(variables, [union(shapes.map((alike) => this.ofOneShape(variables, alike, alike[0].map(spell))))]);
  }

  private ofOneShape(variables: readonly string[], rows: Table['rows'], spellings: readonly Spelling[]): Pattern {
    const columns = variables.map((name, at) =>
      spellings[at] === 'term' && rows.some((row) => row[at]) ? variable(name) : this.fresh(),
    );
    const cells = rows.map((row) =>
      row.map((term, at) => (spellings[at] === 'term' ? term : this.keyOf(term as RDF.Term, spellings[at]))),
    );
    const lookUps = spellings.flatMap((spelling, at): Pattern[] => {
      const [key, target] = [columns[at], variable(variables[at])];
      if (spelling === 'helper') return [inGraph(TERMS, [bgp([{ subject: key, predicate: TERMS, object: target }])])];
      // Oxigraph's BNODE gives the stored node of that label. It hashes a join only on what cannot be unbound.
      return spelling === 'label' ? [bind(operation('coalesce', operation('bnode', key), key), target)] : [];
    });
    return group([
      table(
        columns.map(({ value }) => value),
        cells,
      ),
      ...lookUps,
    ]);
  }

  private keyOf(term: RDF.Term, spelling: Spelling): RDF.Term {
    if (spelling === 'label') return literal(labelInOxigraph(term.value));
    const { terms } = this;
    const id = terms.intern(term);
    const key = namedNode(`${TERMS.value}:${id}`);
    this.helpers.add(terms.intern(key), terms.intern(TERMS), id, terms.intern(TERMS));
    return key;
  }
}

function guarded(pattern: Pattern): Pattern {
  // It would take the filter of a nested group for that of the OPTIONAL, which sees the left side.
  if (pattern.type === 'optional' && !pattern.patterns.some(({ type }) => type === 'filter')) {
    return { ...pattern, patterns: [...pattern.patterns, filter(typed(true, 'boolean'))] };
  }
  // Where it can tell that nothing matches, it would drop the one group that there is without GROUP BY.
  if (pattern.type === 'query' && pattern.group?.length === 0) {
    return { ...pattern, where: [union([group(pattern.where), NO_MATCH])] };
  }
  return pattern;
}

/** The query to print, and the statements to load beside its slice. */
export function forOxigraph(query: Select, terms: Dictionary): { query: Select; helpers: QuadTable } {
  const tables = new Tables(terms);
  const lateral = new Set(nodesOf(nodesOf(query).filter(({ type }) => type === 'lateral')));
  let patterns = replaceMembers([query], (pattern) =>
    pattern.type === 'table' ? tables.pattern(pattern, lateral.has(pattern)) : guarded(pattern),
  );
  if (tables.helpers.size > 0) {
    patterns = replaceMembers(patterns, (pattern) =>
      pattern.type === 'graph' && isVariable(pattern.name)
        ? group([pattern, filter(operation('!', operation('sameterm', pattern.name, TERMS)))])
        : pattern,
    );
  }
  return { query: patterns[0] as Select, helpers: tables.helpers };
}
