import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { OpenOptions, Plugin } from '../../../src/index.js';
import { folderWith, oxowl } from '../../cli/oxowl.js';
import { PREFIXES, show } from '../../library/turtle.js';
import { open, usually } from '../trig.js';

const bridge = (name: string, types: string, from: string, to: string, more = '', way = 'gh') =>
  `${name} a ${types} ; ox:fromContext :${way[0]} ; ox:from ${from} ; ox:toContext :${way[1]} ; ox:to ${to} ${more && `; ${more}`} .`;
const mostly = (name: string, from: string, to: string, more?: string, way?: string) =>
  bridge(name, 'ox:Into, ox:Default', from, to, more, way);
const pair = (from: string, to: string, way?: string) => bridge('[]', 'ox:Correspondence', from, to, '', way);

const CONTEXTS = ':g a ox:Context . :h a ox:Context . :k a ox:Context .';
const BIRDS = `${CONTEXTS} ${pair(':sparrow', ':x')} ${pair(':parrot', ':y')} ${pair(':myna', ':z')}
  :g { :Parrot rdfs:subClassOf :Bird . :sparrow a :Bird . :parrot a :Parrot . :myna a :Bird, :Trained . }
  :h { :Speaker owl:equivalentClass [ owl:complementOf :Silent ] . }`;
const QUIET = mostly(':quiet', ':Bird', ':Silent', 'ox:exception :Parrot ; ox:unless :Trained');

async function typesIn(context: string, trig: string, options?: OpenOptions): Promise<string[]> {
  const { quads } = await (await open(trig, options)).materialize();
  return [...quads]
    .filter(({ graph, predicate }) => show(graph) === context && predicate.value.endsWith('#type'))
    .map(show)
    .sort();
}

test.each([
  [
    'holds for counterparts, is reversed by an exception, and passes an exempt one by',
    QUIET,
    [':x a :Silent', ':y a :Speaker'],
  ],
  ["gives way to the target's strict knowledge", `${QUIET} :h { :x a :Speaker . :y a :Silent }`, []],
  [
    'may have expressions, and no name',
    mostly(
      '[]',
      '[ owl:unionOf ( :Bird :Bat ) ]',
      '[ owl:complementOf :Speaker ]',
      'ox:unless [ owl:unionOf ( :Parrot :Trained ) ]',
    ),
    [':x a :Silent'],
  ],
  [
    'has no exception outside its start',
    mostly(':quiet', ':Trained', ':Silent', 'ox:exception :Parrot'),
    [':z a :Silent'],
  ],
  [
    "reads only the source's strict knowledge",
    `${QUIET} :g { ${usually(':d', ':Bird', ':Trained')} } ${mostly(':tame', ':Trained', ':Tame')}`,
    [':x a :Silent', ':y a :Speaker', ':z a :Tame'],
  ],
  ['ties for the counterpart of a bird and a parrot', `${QUIET} ${pair(':parrot', ':x')}`, [':y a :Speaker']],
  [
    'goes before one with a wider start',
    `${mostly(':quiet', ':Bird', ':Silent')} ${mostly(':loud', ':Parrot', ':Speaker')}`,
    [':x a :Silent', ':y a :Speaker', ':z a :Silent'],
  ],
  [
    'ties with a default of the target',
    `${QUIET} :h { ${usually(':d', ':Pet', ':Speaker')} :x a :Pet }`,
    [':y a :Speaker'],
  ],
  [
    'can override a default of the target',
    `${QUIET} :quiet ox:overrides :d . :h { ${usually(':d', ':Pet', ':Speaker')} :x a :Pet }`,
    [':x a :Silent', ':y a :Speaker'],
  ],
  [
    'can be overridden, exceptions included',
    `${QUIET} :h { ${usually(':d', ':Pet', ':Silent', 'ox:overrides :quiet')} :y a :Pet }`,
    [':x a :Silent', ':y a :Silent'],
  ],
  [
    "enables the target's defaults",
    `${QUIET} :h { ${usually(':d', ':Silent', ':Calm')} }`,
    [':x a :Calm', ':x a :Silent', ':y a :Speaker'],
  ],
  [
    'starts from what strict bridges brought',
    `${QUIET} ${bridge('[]', 'ox:Into', ':Talker', ':Parrot', '', 'kg')} ${pair(':t', ':sparrow', 'kg')} :k { :t a :Talker }`,
    [':x a :Speaker', ':y a :Speaker'],
  ],
])('a default bridge %s', async (_, trig, expected) => {
  expect(await typesIn(':h', `${BIRDS} ${trig}`)).toEqual(expected);
});

test('what a default bridge concludes goes no further, and is off with the other defaults', async () => {
  const relay = `${BIRDS} ${QUIET} ${bridge('[]', 'ox:Into', ':Silent', ':Mute', '', 'hk')} ${pair(':x', ':u', 'hk')}`;
  expect(await typesIn(':k', relay)).toEqual([]);
  expect(await typesIn(':h', relay, { defaults: false })).toEqual([]);
});

test('an inconsistent source stops its target, or with keepGoing sends nothing', async () => {
  const trig = `${BIRDS} ${QUIET} :g { :myna a owl:Nothing }`;
  await expect((await (await open(trig)).inContext(':h')).materialize()).rejects.toMatchObject({
    code: 'inconsistent',
  });
  expect(await typesIn(':h', trig, { keepGoing: true })).toEqual([]);
});

test.each([
  [bridge(':b', 'ox:Onto, ox:Default', ':Bird', ':Silent'), /cannot be an ox:Default/],
  [`${mostly(':b', ':p', ':q')} :g { :myna :p :parrot }`, /must join classes, being an ox:Default/],
  [mostly(':b', ':Bird', ':Silent', 'ox:conclusion :A'), /ox:from and ox:to take their place/],
  [mostly(':b', ':Bird', ':Silent', 'ox:unless ( :A :B )'), /has a list as its ox:unless/],
  [mostly(':b', ':Bird', ':Silent', 'ox:unless "A"'), /has "A" as its ox:unless/],
  [mostly(':b', ':Bird', ':Silent', 'ox:unless :myna'), /exempts :myna, which is no class in :g/],
  [mostly(':b', ':Bird', ':Silent', 'ox:overrides :e'), /overrides :e, which is no default of :h/],
  [bridge(':b', 'ox:Into', ':Bird', ':Silent', 'ox:unless :Parrot'), /has ox:unless but is not declared an ox:Default/],
])('%s is refused by name', async (trig, message) => {
  await expect(open(`${BIRDS} ${trig}`)).rejects.toMatchObject({
    code: 'malformed',
    message: expect.stringMatching(message),
  });
});

test('an exempt class that the source never mentions is warned of', async () => {
  const { warnings } = await (
    await open(`${BIRDS} ${mostly(':b', ':Bird', ':Silent', 'ox:unless :Parot')}`)
  ).materialize();
  expect(warnings).toContainEqual(
    expect.objectContaining({ code: 'unknown-bridge-end', message: expect.stringContaining(':Parot') }),
  );
});

describe('seeing what happened', () => {
  const texts = (statements) => statements.flatMap(({ text, because = [] }) => [text, ...texts(because)]);

  test("an explanation names the bridge and the correspondence, with the source's reason", async () => {
    const [{ statements }] = (await (await open(`${BIRDS} ${QUIET}`)).explain(':y a :Speaker')).explanations;
    expect(texts(statements).slice(1)).toEqual([
      ':y Types: not :Silent, by the default :quiet (its exception :Parrot)',
      expect.stringMatching(
        /from :g by the default bridge :quiet from :Bird to :Silent and the correspondence from :parrot to :y/,
      ),
      ':Parrot SubClassOf: :Bird',
      ':parrot Types: :Parrot',
    ]);
    expect(statements[1].triples.join()).toContain('<urn:oxowl:exception>');
    expect(JSON.stringify(statements)).not.toContain('helper');
  });

  test.each([
    ['exception', '', ':y', /:quiet is blocked for :y: its exception :Parrot holds of :parrot in the context :g/],
    ['unless', '', ':z', /its ox:unless :Trained holds of :myna/],
    ['strict', ':h { :x a :Speaker }', ':x', /strict knowledge/],
  ])('a bridge that is blocked by %s is named', async (by, more, who, message) => {
    const { blocked } = await (await open(`${BIRDS} ${QUIET} ${more}`)).explain(`${who} a :Silent`);
    expect(blocked).toMatchObject([{ by, message: expect.stringMatching(message) }]);
    expect(blocked?.[0].statements.length).toBeGreaterThan(0);
  });

  test('the report has it among the defaults of the target', async () => {
    const { rules } = await (await open(`${BIRDS} ${QUIET}`)).defaults();
    const [context, fromContext] = ['h', 'g'].map((name) => `http://example.org/${name}`);
    expect(rules).toMatchObject([
      { context, fromContext, prerequisite: ':Bird', unless: [':Trained', ':Parrot'], applied: 1 },
      { isException: true, prerequisite: ':Parrot', conclusion: 'not :Silent', applied: 1 },
    ]);
  });
});

test('a store withdraws the conclusion when the source learns of an exception', async () => {
  const folder = folderWith({
    'birds.trig': PREFIXES + BIRDS + QUIET,
    'more.trig': `${PREFIXES} :g { :sparrow a :Parrot }`,
  });
  const store = ['--store', join(folder, 'store')];
  const ask = async () => (await oxowl(['query', ...store, '-q', 'ASK { GRAPH :h { :x a :Silent } }'])).stdout;
  await oxowl(['load', join(folder, 'birds.trig'), ...store]);
  expect(await ask()).toContain('true');
  await oxowl(['load', join(folder, 'more.trig'), ...store]);
  expect(await ask()).toContain('false');
});

test("a user's plugin can declare one", async () => {
  const plugin: Plugin = {
    name: 'mostly',
    divide(input) {
      const name = (local: string) => input.namedNode(`http://example.org/${local}`);
      for (const statement of input.match(null, name('mostly'))) {
        input.claim([statement]);
        const ends = { fromContext: name('g'), from: statement.subject, toContext: name('h'), to: statement.object };
        const byDefault = { unless: [name('Parrot'), name('Trained')] };
        input.declareBridge({ name: input.blankNode(), kind: 'Into', ...ends, byDefault, sources: [statement] });
      }
    },
  };
  expect(await typesIn(':h', `${BIRDS} :Bird :mostly :Silent .`, { plugins: [plugin] })).toEqual([':x a :Silent']);
});
