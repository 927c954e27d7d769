// Random data and queries. Each query comes with its meaning by the SPARQL algebra, worked out in the plainest way, and
// shares no code with oxowl or Oxigraph. Terms are their texts, and a graph is a list of triples.
import type { Random } from '../oracle/random.js';

type Solution = Record<string, string>;
type Graph = string[][];
/** `given` is what EXISTS puts in for variables. */
type Meaning = (graph: Graph, given: Solution) => Solution[];
type Test = (solution: Solution, graph: Graph) => boolean | undefined;

const NODES = [':a', ':b', ':c', ':d', ':g', '_:m', '_:n'];
const CONSTANTS = [':a', ':b', ':c', ':g', ':absent'];
const PREDICATES = [':p', ':q', ':r'];
const SPELLINGS = { 1: ['1', '01', '"1"^^xsd:int'], 2: ['2', '+2'], '"x"': ['"x"'] };
const VALUES = Object.keys(SPELLINGS);
const VARIABLES = ['?a', '?b', '?c', '?g'];

const isVariable = (term: string) => term[0] === '?';
const distinct = (rows: Solution[]) => [...new Map(rows.map((row) => [keyOf(row), row])).values()];
const fits = (a: Solution, b: Solution) => Object.keys(a).every((name) => !(name in b) || a[name] === b[name]);
const join = (left: Solution[], right: Solution[]) => {
  if (left.length * right.length > 40_000) throw new TooMany();
  return left.flatMap((a) => right.filter((b) => fits(a, b)).map((b) => ({ ...a, ...b })));
};
const only = (row: Solution, names: string[]) =>
  Object.fromEntries(Object.entries(row).filter(([name]) => names.includes(name)));
const rankOf = (term = '') =>
  `${term === '' ? 0 : term[0] === '_' ? 1 : term[0] === ':' ? 2 : term[0] === '"' ? 4 : 3}${/^\d/.test(term) ? term.padStart(9, '0') : term}`;

export class TooMany extends Error {}
export const keyOf = (row: Solution) => Object.entries(row).sort().flat().join(' ');

function bound(pattern: string[], terms: string[]): Solution[] {
  const row: Solution = {};
  for (const [at, term] of pattern.entries()) {
    if ((isVariable(term) ? (row[term] ?? terms[at]) : term) !== terms[at]) return [];
    if (isVariable(term)) row[term] = terms[at];
  }
  return [row];
}

export class RandomQueries {
  readonly trig: string;
  private readonly graphs = new Map<string, Graph>();
  private fresh = 0;
  /** Inside EXISTS, where the standard leaves the meaning of some patterns open. */
  private correlated = 0;

  /** With `anything`, queries may have patterns whose meaning is open, and their `meaning` is not to be used. */
  constructor(
    private readonly random: Random,
    private readonly anything = false,
  ) {
    const lines = Array.from({ length: random.between(6, 28) }, () => {
      const graph = random.pick(['', '', ':g', ':h']);
      const triple = [random.pick(NODES), random.pick(PREDICATES), random.pick([...NODES, ...VALUES])];
      for (const name of new Set(['', graph])) {
        const triples = this.graphs.get(name) ?? [];
        if (!triples.some((other) => other.join() === triple.join())) this.graphs.set(name, [...triples, triple]);
      }
      return `${graph} { ${triple.map((term) => this.spelt(term)).join(' ')} }`;
    });
    this.trig = lines.join('\n');
  }

  query(): { text: string; solutions(): Solution[] } {
    const { text, meaning } = this.select(2, true);
    return { text, solutions: () => meaning(this.graphs.get('') as Graph, {}) };
  }

  private spelt(term: string): string {
    return term in SPELLINGS ? this.random.pick(SPELLINGS[term]) : term;
  }

  private term(constants: string[], share = 0.25): string {
    return this.random.pick(this.random.chance(share) ? constants : VARIABLES);
  }

  /** `ends` gives where it leads from a term, each as often as the standard says. */
  private path(depth: number): { text: string; ends(graph: Graph, from: string, isForward: boolean): string[] } {
    const { random } = this;
    const along = (graph: Graph, from: string, isForward: boolean, test: (predicate: string) => boolean) =>
      graph
        .filter((triple) => triple[isForward ? 0 : 2] === from && test(triple[1]))
        .map((triple) => triple[isForward ? 2 : 0]);
    const predicate = random.pick(PREDICATES);
    const kind =
      depth === 0 ? 'link' : random.pick(['link', '^', '/', '|', '*', '+', '?', ...(this.anything ? ['!'] : [])]);
    if (kind === 'link') return { text: predicate, ends: (...rest) => along(...rest, (other) => other === predicate) };
    if (kind === '!') return { text: `!(${predicate}|^:q)`, ends: () => [] };
    const [a, b] = [this.path(depth - 1), this.path(depth - 1)];
    if (kind === '^')
      return { text: `^(${a.text})`, ends: (graph, from, isForward) => a.ends(graph, from, !isForward) };
    if (kind === '|')
      return { text: `(${a.text}|${b.text})`, ends: (...rest) => [...a.ends(...rest), ...b.ends(...rest)] };
    if (kind === '/') {
      // Its middle is a variable, and so a node of the graph. A link comes first, to leave no doubt about that.
      const step = (graph: Graph, from: string, isForward: boolean) =>
        along(graph, from, isForward, (other) => other === predicate);
      const ends = (graph: Graph, from: string, isForward: boolean) =>
        isForward
          ? step(graph, from, true).flatMap((middle) => b.ends(graph, middle, true))
          : b.ends(graph, from, false).flatMap((middle) => step(graph, middle, false));
      return { text: `(${predicate}/(${b.text}))`, ends };
    }
    const ends = (graph: Graph, from: string, isForward: boolean) => {
      const reached = new Set(a.ends(graph, from, isForward));
      for (const node of kind === '?' ? [] : reached)
        for (const next of a.ends(graph, node, isForward)) reached.add(next);
      return [...(kind === '+' ? reached : reached.add(from))];
    };
    return { text: `(${a.text})${kind}`, ends };
  }

  private triple(): { text: string; meaning: Meaning } {
    const [subject, object] = [this.term(CONSTANTS, 0.2), this.term([...CONSTANTS, ...VALUES])];
    // Whether a value from outside counts as a constant in a path of length zero is open too.
    if (this.random.chance(0.8) || (this.correlated > 0 && !this.anything)) {
      const pattern = [subject, this.term(PREDICATES, 0.85), object];
      return {
        text: pattern.map((term) => this.spelt(term)).join(' '),
        meaning: (graph) => graph.flatMap((triple) => bound(pattern, triple)),
      };
    }
    const { text, ends } = this.path(2);
    const isForward = isVariable(object) || !isVariable(subject);
    const [from, to] = isForward ? [subject, object] : [object, subject];
    const meaning: Meaning = (graph) =>
      (isVariable(from) ? [...new Set(graph.flatMap(([s, , o]) => [s, o]))] : [from]).flatMap((start) =>
        ends(graph, start, isForward).flatMap((end) => bound([from, to], [start, end])),
      );
    return { text: `${subject} ${text} ${this.spelt(object)}`, meaning };
  }

  private test(depth: number): { text: string; holds: Test } {
    const [name, other] = [this.random.pick(VARIABLES), this.term([...CONSTANTS, ...VALUES], 0.6)];
    const kind = this.random.pick([
      '=',
      '!=',
      'bound',
      'iri',
      'in',
      'product',
      ...(depth > 0 ? ['!', '||', '&&', 'exists', 'exists'] : []),
    ]);
    const of =
      (test: (term: string, row: Solution) => boolean | undefined): Test =>
      (row) =>
        name in row ? test(row[name], row) : undefined;
    if (kind === 'bound') return { text: `BOUND(${name})`, holds: (row) => name in row };
    if (kind === 'iri') return { text: `isIRI(${name})`, holds: of((term) => term[0] === ':') };
    if (kind === 'in')
      return { text: `${name} IN (:a, :absent, "x")`, holds: of((term) => [':a', ':absent', '"x"'].includes(term)) };
    if (kind === 'product')
      return {
        text: `(${name} - 1) * 0.5 < 0.25`,
        holds: of((term) => (/^\d/.test(term) ? Number(term) < 1.5 : undefined)),
      };
    if (kind === '=' || kind === '!=') {
      const holds = of((term, row) =>
        isVariable(other) && !(other in row) ? undefined : (term === (row[other] ?? other)) === (kind === '='),
      );
      return { text: `${name} ${kind} ${this.spelt(other)}`, holds };
    }
    if (kind === 'exists') {
      this.correlated++;
      const { text, meaning } = this.group(depth - 1);
      this.correlated--;
      const isNegated = this.random.chance(0.5);
      return {
        text: `${isNegated ? 'NOT ' : ''}EXISTS ${text}`,
        holds: (row, graph) => meaning(graph, row).length > 0 !== isNegated,
      };
    }
    const [a, b] = [this.test(depth - 1), this.test(depth - 1)];
    if (kind === '!')
      return { text: `!(${a.text})`, holds: (...rest) => ({ true: false, false: true })[String(a.holds(...rest))] };
    const decisive = kind === '||';
    const holds: Test = (...rest) => {
      const both = [a.holds(...rest), b.holds(...rest)];
      return both.includes(decisive) ? decisive : both.includes(undefined) ? undefined : !decisive;
    };
    return { text: `(${a.text}) ${kind} (${b.text})`, holds };
  }

  /** One member of a group, as what it makes of the solutions before it. */
  private member(depth: number): { text: string; after(left: Solution[], graph: Graph, given: Solution): Solution[] } {
    const { random } = this;
    const joined = ({ text, meaning }: { text: string; meaning: Meaning }) => ({
      text,
      after: (left: Solution[], graph: Graph, given: Solution) => join(left, meaning(graph, given)),
    });
    const isSettled = this.correlated === 0 || this.anything;
    const nested = [
      'optional',
      'optional',
      'union',
      'group',
      'graph',
      'graph',
      ...(isSettled ? ['minus', 'select'] : []),
      ...(this.anything ? ['lateral'] : []),
    ];
    const kind = random.pick([
      'triple',
      'triple',
      'triple',
      'triple',
      'triple',
      random.pick(['values', 'bind']),
      ...(depth > 0 ? nested : []),
    ]);
    if (kind === 'triple') return joined(this.triple());
    if (kind === 'values') {
      const names = [...new Set([random.pick(VARIABLES), random.pick(VARIABLES)])];
      const rows = Array.from({ length: random.pick([0, 1, 2, 3, 3, 10]) }, () =>
        names.map(() => random.pick([...CONSTANTS, ...VALUES, 'UNDEF'])),
      );
      const solutions = rows.map((row) =>
        Object.fromEntries(row.map((term, at) => [names[at], term]).filter(([, term]) => term !== 'UNDEF')),
      );
      const text = `VALUES (${names.join(' ')}) { ${rows.map((row) => `(${row.map((term) => this.spelt(term)).join(' ')})`).join(' ')} }`;
      return joined({ text, meaning: () => solutions });
    }
    if (kind === 'bind') {
      const [term, name] = [this.term(CONSTANTS, 0.4), `?v${this.fresh++}`];
      return {
        text: `BIND(${term} AS ${name})`,
        after: (left) =>
          left.map((row) => (isVariable(term) && !(term in row) ? row : { ...row, [name]: row[term] ?? term })),
      };
    }
    if (kind === 'select') {
      const { text, meaning } = this.select(depth - 1, false);
      return joined({ text: `{ ${text} }`, meaning });
    }
    const inner = this.group(depth - 1);
    if (kind === 'group') return joined(inner);
    if (kind === 'lateral') return { text: `LATERAL ${inner.text}`, after: (left) => left };
    if (kind === 'union') {
      const other = this.group(depth - 1);
      return joined({
        text: `${inner.text} UNION ${other.text}`,
        meaning: (...rest) => [...inner.meaning(...rest), ...other.meaning(...rest)],
      });
    }
    if (kind === 'graph') {
      const name = random.pick(['?g', '?g', '?a', ':g', ':h', ':absent']);
      const meaning: Meaning = (_, given) =>
        [...this.graphs].flatMap(([iri, graph]) =>
          iri === '' ? [] : join(bound([name], [iri]), inner.meaning(graph, given)),
        );
      return joined({ text: `GRAPH ${name} ${inner.text}`, meaning });
    }
    if (kind === 'minus') {
      const after = (left: Solution[], graph: Graph) => {
        const right = inner.meaning(graph, {});
        return left.filter((a) => !right.some((b) => fits(a, b) && Object.keys(a).some((name) => name in b)));
      };
      return { text: `MINUS ${inner.text}`, after };
    }
    const after = (left: Solution[], graph: Graph, given: Solution) => {
      const right = inner.unfiltered(graph, given);
      return left.flatMap((row) => {
        const extended = join([row], right).filter((each) => inner.holds(each, graph));
        return extended.length > 0 ? extended : [row];
      });
    };
    return { text: `OPTIONAL ${inner.text}`, after };
  }

  private group(depth: number): { text: string; meaning: Meaning; unfiltered: Meaning; holds: Test } {
    const members = Array.from({ length: this.random.pick([1, 1, 2, 2, 2, 3]) }, () => this.member(depth));
    const test = this.random.chance(0.3) ? this.test(depth) : undefined;
    const unfiltered: Meaning = (graph, given) =>
      members.reduce((left, { after }) => after(left, graph, given), [given]);
    const holds: Test = test?.holds ?? (() => true);
    const text = `{ ${members.map((each) => each.text).join(' . ')}${test ? ` FILTER (${test.text})` : ''} }`;
    return {
      text,
      unfiltered,
      holds,
      meaning: (graph, given) => unfiltered(graph, given).filter((row) => holds(row, graph)),
    };
  }

  private select(depth: number, isOutermost: boolean): { text: string; meaning: Meaning } {
    const { random } = this;
    const where = this.group(depth);
    const kind = random.pick([
      'plain',
      'distinct',
      'count',
      'count',
      'limit',
      ...(isOutermost ? ['all', 'all', 'all'] : []),
    ]);
    if (kind === 'all') return { text: `SELECT * ${where.text}`, meaning: where.meaning };
    const names = VARIABLES.filter(() => this.random.chance(kind === 'count' ? 0.25 : 0.6));
    if (kind === 'count') {
      const [counted, isDistinct, name] = [
        random.pick(['*', ...VARIABLES]),
        this.random.chance(0.4),
        `?v${this.fresh++}`,
      ];
      const meaning: Meaning = (graph) => {
        const rows = where.meaning(graph, {});
        return (names.length === 0 ? [{}] : distinct(rows.map((row) => only(row, names)))).map((key) => {
          const members = rows.filter((row) => keyOf(only(row, names)) === keyOf(key));
          const values =
            counted === '*' ? members : members.filter((row) => counted in row).map((row) => only(row, [counted]));
          return { ...key, [name]: String((isDistinct ? distinct(values) : values).length) };
        });
      };
      const grouping = names.length > 0 ? `GROUP BY ${names.join(' ')}` : '';
      return {
        text: `SELECT ${names.join(' ')} (COUNT(${isDistinct ? 'DISTINCT ' : ''}${counted}) AS ${name}) ${where.text} ${grouping}`,
        meaning,
      };
    }
    if (names.length === 0) names.push('?a');
    const projected: Meaning = (graph) => where.meaning(graph, {}).map((row) => only(row, names));
    if (kind === 'plain') return { text: `SELECT ${names.join(' ')} ${where.text}`, meaning: projected };
    if (kind === 'distinct')
      return {
        text: `SELECT DISTINCT ${names.join(' ')} ${where.text}`,
        meaning: (...rest) => distinct(projected(...rest)),
      };
    const [offset, limit] = [random.between(0, 1), random.between(1, 3)];
    const rank = (row: Solution) => names.map((name) => rankOf(row[name])).join();
    const meaning: Meaning = (...rest) =>
      projected(...rest)
        .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))
        .slice(offset, offset + limit);
    return {
      text: `SELECT ${names.join(' ')} ${where.text} ORDER BY ${names.join(' ')} OFFSET ${offset} LIMIT ${limit}`,
      meaning,
    };
  }
}
