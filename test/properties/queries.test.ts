// OXOWL_FUZZ=50 runs fifty times as many, with new seeds.
import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { Engine } from '../../src/oxigraph/engine.js';
import { placement } from '../../src/oxigraph/slices.js';
import { DEFAULT_GRAPH } from '../../src/rdf/term-id.js';
import { answer } from '../../src/sparql/answer.js';
import { parseQuery } from '../../src/sparql/syntax/parse.js';
import { Statements } from '../../src/statements/statements.js';
import { View } from '../../src/statements/view.js';
import { PREFIXES, parse, show } from '../library/turtle.js';
import { Random } from '../oracle/random.js';
import { keyOf, RandomQueries, TooMany } from '../sparql/random-queries.js';

const TIMES = Number(process.env.OXOWL_FUZZ ?? 0);
const FIRST_SEED = Number(process.env.OXOWL_SEED ?? (TIMES ? Date.now() % 1e9 : 1));
const seeds = (count: number) => Array.from({ length: count * (TIMES || 1) }, (_, at) => FIRST_SEED + at);
const engine = new Engine();

/** The statements come in two transactions, with a sort and a deletion between, as in a store that is in use. */
function viewOf(trig: string): View {
  const statements = new Statements();
  const { terms, asserted } = statements;
  const rowOf = ({ subject, predicate, object, graph }) =>
    asserted.add(...[subject, predicate, object, graph].map((term) => terms.intern(term)));
  const quads = parse(trig);
  const gone = parse(':gone { :a :p :absent } :absent :q :b .').map(rowOf);
  quads.slice(0, 10).forEach(rowOf);
  asserted.snapshot().termsAt('subject');
  statements.commit();
  quads.slice(10).forEach(rowOf);
  for (const row of gone) asserted.deleteRow(row);
  statements.commit();
  return new View(terms, statements.snapshots());
}

function everything(view: View): Int32Array {
  const placements: number[] = [];
  for (const graph of [DEFAULT_GRAPH, undefined]) {
    view.some(
      undefined,
      undefined,
      undefined,
      graph,
      (entry) => !placements.push(placement(entry, graph === undefined)),
    );
  }
  return Int32Array.from(placements).sort();
}

/** `small` 0 takes every shortcut that is meant for large slices. */
async function rowsOf(view: View, text: string, mode: 'slices' | 'shortcuts' | 'everything'): Promise<string[]> {
  const pace = new Pace();
  const result = await answer(
    parseQuery({ text: PREFIXES + text, name: 'q', kind: 'query', base: undefined, prefixes: new Map() }),
    {
      ...{ view, pace, prefixes: new Map(), small: mode === 'shortcuts' ? 0 : Infinity },
      oxigraph: ({ slice, ...rest }) =>
        engine.query(
          { ...rest, slice: mode === 'everything' ? { ...slice, placements: everything(slice.view) } : slice },
          'q',
          false,
          pace,
        ),
    },
  );
  const textOf = (term) => (/integer$/.test(term.datatype?.value) ? term.value : show(term));
  return result.rows.map((row) =>
    keyOf(Object.fromEntries(Array.from(row, ([name, term]) => [`?${name}`, textOf(term)]))),
  );
}

function* cases(count: number, anything: boolean) {
  for (const seed of seeds(count)) {
    const queries = new RandomQueries(new Random(String(seed)), anything);
    const view = viewOf(queries.trig);
    for (let i = 0; i < 10; i++) {
      const query = queries.query();
      yield { ...query, view, story: `seed ${seed}\n${queries.trig}\n${query.text}\n` };
    }
  }
}

function expectedOf(solutions): string[] | undefined {
  try {
    return solutions().map(keyOf).sort();
  } catch (error) {
    if (error instanceof TooMany) return undefined;
    throw error;
  }
}

test('a query has the solutions that the SPARQL algebra gives it', async () => {
  let answered = 0;
  for (const { text, solutions, view, story } of cases(150, false)) {
    const expected = expectedOf(solutions);
    if (!expected) continue;
    answered += Number(expected.length > 0);
    for (const mode of ['everything', 'slices', 'shortcuts'])
      expect((await rowsOf(view, text, mode)).sort(), `${mode}, ${story}`).toEqual(expected);
  }
  expect(answered).toBeGreaterThan(400);
});

test('slices give the answer that everything loaded gives, also where the standard is open', async () => {
  for (const { text: plain, view, story } of cases(150, true)) {
    const text =
      plain.length % 7 === 0 ? plain.replace('{', 'FROM :g FROM :h FROM NAMED :h FROM NAMED :absent {') : plain;
    const expected = (await rowsOf(view, text, 'everything')).sort();
    for (const mode of ['slices', 'shortcuts'])
      expect((await rowsOf(view, text, mode)).sort(), `${mode}, ${story}${text}`).toEqual(expected);
  }
});

test('pages by LIMIT and OFFSET, without an order, together give each solution once', async () => {
  for (const { text, solutions, view, story } of cases(60, false)) {
    // Oxigraph orders the branches of a UNION at random if they have aggregates.
    const expected = text.endsWith('}') && !text.includes('COUNT') ? expectedOf(solutions) : undefined;
    if (!expected) continue;
    const size = Math.ceil((expected.length + 1) / 3);
    const pages = [];
    for (let page = 0; page < 3; page++)
      pages.push(await rowsOf(view, `${text} OFFSET ${page * size} LIMIT ${size}`, 'shortcuts'));
    expect(pages.flat().sort(), story).toEqual(expected);
  }
});
