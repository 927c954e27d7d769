import { namedNode, quad, Store } from 'oxigraph';
import { describe, expect, test } from 'vitest';
import { KnowledgeBase, materialize, type OpenOptions, type Plugin } from '../../../src/index.js';
import { PREFIXES, parse, select, show } from '../../library/turtle.js';
import { open } from '../trig.js';

const CONTEXTS = ':g a ox:Context . :h a ox:Context . :k a ox:Context .';
const bridge = (kind: string, from: string, to: string, way = 'gh') =>
  `[] a ox:${kind} ; ox:fromContext :${way[0]} ; ox:from ${from} ; ox:toContext :${way[1]} ; ox:to ${to} .`;
const into = (from: string, to: string, way?: string) => bridge('Into', from, to, way);
const onto = (from: string, to: string, way?: string) => bridge('Onto', from, to, way);
const pair = (from: string, to: string, way?: string) => bridge('Correspondence', from, to, way);
const either = (...classes: string[]) => `[ owl:unionOf ( ${classes.join(' ')} ) ]`;
const inGraph = (statement) => `${show(statement.graph)} ${show(statement)}`;

/** The inferred quads of one context, and what may be missing. */
async function concluded(context: string, parts: readonly string[], options: OpenOptions = {}) {
  const { quads, warnings } = await (await open([CONTEXTS, ...parts].join('\n'), options)).materialize();
  const triples = [...quads]
    .filter(({ graph }) => show(graph) === context)
    .map(show)
    .sort();
  return [...triples, ...warnings.filter(({ incomplete }) => incomplete).map(({ code }) => `warning: ${code}`)];
}

const SIMPLE = [
  into(':A', ':B'),
  pair(':x', ':y'),
  ':g { :x a :S . :S rdfs:subClassOf :A } :h { :B rdfs:subClassOf :C }',
];

describe('reading', () => {
  test.each([
    [into(':A', ':B', 'gz'), /the bridge from :A to :B names :z, which is not declared an ox:Context/],
    [into(':A', ':B', 'gg'), /joins :g to itself/],
    [':b a ox:Into ; ox:fromContext :g ; ox:from :A ; ox:toContext :h .', /the bridge :b has no ox:to$/],
    [into(':A, :B', ':C'), /more than one ox:from/],
    [into('"A"', ':C'), /has "A" as its ox:from/],
    [':b ox:from :A .', /the bridge :b is not declared an ox:Into/],
    [bridge('Into, ox:Correspondence', ':A', ':B'), /is both an ox:Into and an ox:Correspondence/],
    [
      `${onto(':p', ':q')} :g { :x :p :y }`,
      /ox:Onto from :p to :q must join classes, but :p is an object property in :g/,
    ],
    [`${bridge('Identical', ':A', ':q')} :h { :x :q :y }`, /must join classes, but :q is an object property in :h/],
    [`${into(':p', ':q')} :g { :x :p 1 }`, /:p is a data property in :g/],
    [`${into(':A', ':q')} :g { :x a :A } :h { :x :q :y }`, /:A is a class in :g and :q is an object property in :h/],
    [`${into(':x', ':y')} :g { :x a :A }`, /:x is an individual in :g/],
    [`${pair(':A', ':y')} :g { :x a :A }`, /must join individuals, but :A is a class in :g/],
    [pair(either(':A', ':B'), ':y'), /must join individuals/],
    [into('rdf:type', ':q'), /rdf:type is built in/],
    [into('[ owl:onProperty :p ]', ':B'), /has an end that cannot be read/],
    [into('[]', ':B'), /has an end that cannot be read/],
    ['ox:inferred a ox:Context .', /cannot be a context/],
    [':b a ox:Into ; ox:formContext :g .', /did you mean ox:fromContext/],
  ])('%s is refused by name', async (trig, message) => {
    await expect(open(CONTEXTS + trig)).rejects.toMatchObject({
      code: 'malformed',
      message: expect.stringMatching(message),
    });
  });

  test('one name may be a different key or default in each context', async () => {
    const rules = (
      key: string,
      conclusion: string,
    ) => `:key a owl:ICAssertion ; owl:onClass :A ; owl:byProperty ${key} .
      :d a ox:Default ; ox:prerequisite :A ; ox:conclusion ${conclusion} . :x a :A ; :p 1 . :y a :A ; :p 1 .`;
    const parts = [`:g { ${rules(':p', ':B')} } :h { ${rules(':q', ':C')} }`];
    expect(await concluded(':g', parts)).toEqual([':x a :B', ':x owl:sameAs :y', ':y a :B', ':y owl:sameAs :x']);
    expect(await concluded(':h', parts)).toEqual([':x a :C', ':y a :C']);
  });

  test('a bridge may stand in a context, and is no data there', async () => {
    const inside = `:h { ${SIMPLE[0]} ${SIMPLE[1]} :d a ox:Default ; ox:conclusion :Seen }`;
    expect(await concluded(':h', [inside, SIMPLE[2]])).toEqual([':y a :B', ':y a :C', ':y a :Seen']);
  });

  test.each([
    ['unknown-bridge-end', into(':Typo', ':B')],
    ['empty-context', ''],
    ['outside-contexts', ':d a ox:Default ; ox:conclusion :A .'],
    ['missing-import', ':o a owl:Ontology . :g { :own owl:imports :o }'],
  ])('a likely slip gives the warning %s', async (code, trig) => {
    expect((await open(CONTEXTS + trig)).warnings.map((warning) => warning.code)).toContain(code);
  });

  test("a user's plugin can declare contexts and bridges", async () => {
    const plugin: Plugin = {
      name: 'feeds',
      divide(input) {
        for (const statement of input.match(null, input.namedNode('http://example.org/feeds'))) {
          const [fromContext, toContext] = [statement.graph, statement.object];
          for (const graph of [fromContext, toContext]) input.declareContext(graph);
          input.claim([statement]);
          const ends = { from: statement.subject, to: statement.subject };
          input.declareBridge({
            name: input.blankNode(),
            kind: 'Identical',
            fromContext,
            toContext,
            ...ends,
            sources: [statement],
          });
        }
      },
    };
    const kb = await open(':g { :A :feeds :h ; rdfs:subClassOf :B . :B :feeds :h }', { plugins: [plugin] });
    expect([...(await kb.materialize()).quads].map(inGraph)).toEqual([':h :A rdfs:subClassOf :B']);
  });
});

describe('what bridges carry', () => {
  const BOTH = [into(':A', ':P'), into(':B', ':Q'), ':h { :P rdfs:subClassOf :R . :Q rdfs:subClassOf :R }'];
  const inH = async (...parts: string[]) => concluded(':h', parts);

  test('a disjunction about an individual carries over', async () => {
    expect(await inH(...BOTH, pair(':x', ':y'), `:g { :x a ${either(':A', ':B')} }`)).toEqual([':y a :R']);
  });

  test('so does one about two individuals, or about two links', async () => {
    const across = `:g { :x :p :z ; a ${either(':A', '[ owl:onProperty :p ; owl:allValuesFrom :B ]')} }`;
    const pairs = [pair(':x', ':y'), pair(':z', ':w'), pair(':u', ':v')];
    expect(await inH(...BOTH, ...pairs, across, ':h { :y a [ owl:complementOf :P ] }')).toEqual([':w a :Q', ':w a :R']);
    const links = ':g { :x a [ owl:onProperty :p ; owl:someValuesFrom [ owl:oneOf ( :z :u ) ] ] }';
    const target = ':h { :w a :T . :v a :T . [ owl:onProperty :q ; owl:someValuesFrom :T ] rdfs:subClassOf :R }';
    expect(await inH(into(':p', ':q'), ...pairs, links, target)).toEqual([':y a :R']);
  });

  test('individuals that look alike are told apart by their links', async () => {
    const source = `:g { :S rdfs:subClassOf ${either(':A', '[ owl:onProperty :p ; owl:allValuesFrom :B ]')} .
      :x a :S ; :p :z . :u a :S ; :p :t . :z a :S . :t a :S }`;
    const pairs = [pair(':x', ':y'), pair(':z', ':y'), pair(':u', ':v')];
    expect(await inH(...BOTH, ...pairs, source)).toEqual([':y a :R']);
  });

  test('a disjunction over a data value carries over', async () => {
    const is = (value: number, name: string) =>
      `[ owl:onProperty :n ; owl:hasValue ${value} ] rdfs:subClassOf ${name} .`;
    const source = `:g { :x a [ owl:onProperty :n ; owl:someValuesFrom [ owl:oneOf ( 1 2 ) ] ] . ${is(1, ':A')} ${is(2, ':B')} }`;
    expect(await inH(...BOTH, pair(':x', ':y'), source)).toEqual([':y a :R']);
  });

  test('individuals that a key merges share their counterparts, which stay apart', async () => {
    const source = ':g { :K owl:hasKey ( :id ) . :x a :K, :A ; :id 1 . :z a :K ; :id 1 }';
    expect(await inH(into(':A', ':P'), pair(':x', ':y'), pair(':z', ':w'), source)).toEqual([':w a :P', ':y a :P']);
  });

  test('a key that fires in one case only takes part in the disjunction', async () => {
    const source = `:g { :K owl:hasKey ( :id ) . :x a ${either(':A', ':K')} ; :id 1 . :z a :K, :B ; :id 1.0 }`;
    expect(await inH(...BOTH, pair(':x', ':y'), source)).toEqual([':y a :R']);
  });

  test('inferred links carry over, the other way round for an inverse, and only between counterparts', async () => {
    const source = ':g { :p a owl:TransitiveProperty . :x :p :m . :m :p :z }';
    const pairs = [pair(':x', ':y'), pair(':z', ':w')];
    expect(await inH(into(':p', ':q'), into('[ owl:inverseOf :p ]', ':r'), ...pairs, source)).toEqual([
      ':w :r :y',
      ':y :q :w',
    ]);
  });

  test('a link passes through contexts that never mention its property', async () => {
    const pairs = ['gh', 'hk'].flatMap((way) => [pair(':x', ':x', way), pair(':z', ':z', way)]);
    expect(await concluded(':k', [into(':q', ':r', 'hk'), into(':p', ':q'), ...pairs, ':g { :x :p :z }'])).toEqual([
      ':x :r :z',
    ]);
  });

  test('both ends may be class expressions', async () => {
    const rule = into(
      '[ owl:onProperty :age ; owl:someValuesFrom xsd:integer ]',
      '[ owl:onProperty :q ; owl:hasValue :v ]',
    );
    expect(await inH(rule, pair(':x', ':y'), ':g { :x :age 3 }')).toEqual([':y :q :v']);
    expect([...(await (await open(CONTEXTS + rule)).classifyProperties()).object.nodes.keys()]).toHaveLength(1);
  });

  test('an unsatisfiable start empties what it covers, and owl:Thing covers every counterpart', async () => {
    const source = ':g { :A rdfs:subClassOf owl:Nothing . :B a owl:Class }';
    const parts = [onto(':A', ':P'), onto(':B', ':Q'), into('owl:Thing', ':R'), pair(':stranger', ':y'), source];
    expect(await inH(...parts)).toEqual([':P rdfs:subClassOf owl:Nothing', ':Q rdfs:subClassOf :R', ':y a :R']);
  });

  test('nested covers carry over without multiplying', async () => {
    const nodes = Array.from({ length: 127 }, (_, n) => n + 1);
    const tree = nodes.slice(0, 63).map((n) => `:A${n} owl:disjointUnionOf ( :A${2 * n} :A${2 * n + 1} ) .`);
    const leaves = nodes.slice(63).map((n) => `:B${n} rdfs:subClassOf :Leaf .`);
    const rules = nodes.map((n) => bridge('Identical', `:A${n}`, `:B${n}`));
    const triples = await inH(...rules, `:g { ${tree.join('')} } :h { ${leaves.join('')} }`);
    expect(triples.filter((triple) => /^:B1 |^warning/.test(triple))).toEqual([':B1 rdfs:subClassOf :Leaf']);
  });

  test('a loop that every instance has carries over with an onto rule', async () => {
    const self = (property: string) => `[ owl:onProperty ${property} ; owl:hasSelf true ]`;
    const graphs = `:g { :A rdfs:subClassOf ${self(':p')} } :h { :y a :P }`;
    expect(await inH(onto(':A', ':P'), into(':p', ':q'), graphs)).toEqual([':y :q :y']);
  });

  test('default conclusions stay at home, and defaults see what arrives', async () => {
    const rule = (prerequisite: string, conclusion: string) =>
      `[] a ox:Default ; ox:prerequisite ${prerequisite} ; ox:conclusion ${conclusion}`;
    const graphs = `:g { :x a :A . ${rule(':A', ':B')} } :h { ${rule(':P', ':S')} }`;
    expect(await inH(into(':A', ':P'), into(':B', ':Q'), pair(':x', ':y'), graphs)).toEqual([':y a :P', ':y a :S']);
  });

  test('knowledge goes round a cycle until nothing is new', async () => {
    const steps = [1, 2, 3].flatMap((n) => [into(`:A${n}`, `:B${n}`), into(`:B${n}`, `:A${n + 1}`, 'hg')]);
    const parts = [...steps, pair(':x', ':y'), pair(':y', ':x', 'hg'), ':g { :x a :A1 }'];
    expect(await concluded(':g', parts)).toEqual([':x a :A2', ':x a :A3', ':x a :A4']);
  });

  test('thousands of individuals that look alike each get their disjunction', async () => {
    const each = (line: (n: number) => string) => Array.from({ length: 3000 }, (_, n) => line(n)).join('\n');
    const source = `:g { :S rdfs:subClassOf ${either(':A', ':B')} . :A owl:hasKey ( :id ) .
      ${each((n) => `:x${n} a ${n % 2 ? ':S' : ':T'} ; :id ${n} ; :p :x0 .`)} }`;
    const triples = await inH(
      ...BOTH,
      each((n) => pair(`:x${n}`, `:y${n}`)),
      source,
    );
    expect(triples).toHaveLength(1500);
    expect(triples.filter((triple) => !/^:y\d*[13579] a :R$/.test(triple))).toEqual([]);
  });

  test.each([
    [
      'paths that meet again',
      [
        into(':A', ':A'),
        into(':A', ':R', 'hk'),
        into(':B', ':R', 'gk'),
        pair(':x', ':x', 'hk'),
        pair(':x', ':x', 'gk'),
      ],
    ],
    ['a cycle', [into(':A', ':A'), into(':A', ':B', 'hg'), pair(':x', ':x', 'hg')]],
    [
      'a nominal below an onto rule',
      [onto(':N', ':P'), into(':A', ':A'), ':g { :N rdfs:subClassOf [ owl:oneOf ( :x ) ] }'],
    ],
  ])('with %s, what may be missing is announced', async (_, parts) => {
    const source = `:g { :x a ${either(':A', ':B')} }`;
    expect(await concluded(':k', [...parts, pair(':x', ':x'), source])).toEqual(['warning: undecided-bridge']);
  });
});

describe('an inconsistent context', () => {
  const BROKEN = [...SIMPLE, ':g { :P owl:disjointWith :Q . :bad a :P, :Q } :h { :z a :B }'];

  test('is named, by every service', async () => {
    const kb = await open(CONTEXTS + BROKEN.join(''));
    const error = { code: 'inconsistent', message: expect.stringMatching(/^the context :g is inconsistent/) };
    await expect(kb.materialize()).rejects.toMatchObject(error);
    await expect((await kb.inContext(':h')).classify()).rejects.toMatchObject(error);
    const context = 'http://example.org/g';
    expect(await kb.check()).toMatchObject({ answer: 'inconsistent', context });
    expect(await kb.explain()).toMatchObject({ answer: 'inconsistent', explanations: [{ context }] });
    expect(await kb.validate()).toMatchObject({ conforms: false, findings: [{ kind: 'inconsistency', context }] });
    expect((await (await kb.inContext(':k')).check()).answer).toBe('consistent');
  });

  test('sends nothing when the run keeps going, and itself goes on without the contradiction', async () => {
    const gaps = (triples: string[]) => triples.filter((triple) => triple !== 'warning: set-aside');
    expect(gaps(await concluded(':h', BROKEN, { keepGoing: true }))).toEqual([
      ':z a :C',
      'warning: inconsistent-context',
    ]);
    expect(await concluded(':g', BROKEN, { keepGoing: true })).toContain(':x a :A');
  });

  test('has what it sent round a cycle taken back', async () => {
    const back = [into(':C', ':Bad', 'hg'), pair(':y', ':x', 'hg'), ':g { :Bad owl:disjointWith :S }'];
    expect(await concluded(':h', [...SIMPLE, ...back], { keepGoing: true })).not.toContain(':y a :B');
  });

  test('that a bridge broke has the bridge and its reason in the explanation', async () => {
    const kb = await open(`${CONTEXTS} ${SIMPLE.join('')} :h { :y a [ owl:complementOf :C ] }`);
    const [{ statements }] = (await kb.explain()).explanations;
    expect(statements.filter(({ origin }) => origin)).toMatchObject([
      {
        text: ':y Types: :B, from :g by the into rule from :A to :B and the correspondence from :x to :y',
        origin: { by: 'bridge', context: 'http://example.org/g' },
        because: [{ text: ':S SubClassOf: :A' }, { text: ':x Types: :S' }],
      },
    ]);
  });
});

describe('points of view', () => {
  const INPUT = `${CONTEXTS} ${SIMPLE.join('')} :other { :z a :B } :B rdfs:subClassOf :D .`;

  test('the default graph and the inferred graph leave the contexts out, and GRAPH shows each', async () => {
    const kb = await open(INPUT);
    const classes = 'VALUES ?c { :A :B :C :D }';
    expect(await select(kb, `SELECT ?x ?c { ?x a ?c ${classes} }`)).toEqual([':z :B', ':z :D']);
    expect(await select(kb, `SELECT ?g ?x ?c { GRAPH ?g { ?x a ?c } ${classes} }`)).toEqual([
      ':g :x :A',
      ':h :y :B',
      ':h :y :C',
      ':other :z :B',
      'ox:inferred :z :D',
    ]);
    expect(await select(await kb.inContext(':h'), 'SELECT ?x ?c { ?x a ?c }')).toEqual([':y :B', ':y :C']);
    await expect(kb.inContext(':other')).rejects.toMatchObject({
      code: 'usage',
      message: expect.stringMatching(/has :g, :h, :k/),
    });
  });

  test("under canonical names, a constant is renamed as its graph's context merges it", async () => {
    const kb = await open(`${CONTEXTS} :g { :b owl:sameAs :a ; :p 1 } :h { :b :p 2 . :a :p 3 }`, {
      sameAs: 'canonical',
    });
    expect(await select(kb, 'SELECT ?one ?two { GRAPH :g { :b :p ?one } GRAPH :h { :b :p ?two } }')).toEqual([
      '"1" "2"',
    ]);
  });

  test('a conclusion is asked of the context in whose graph it stands', async () => {
    const kb = await open(INPUT);
    const answer = async (trig: string) => (await kb.entails({ quads: parse(trig) })).answer;
    expect(await answer(':h a ox:Context . :h { :y a :C } :g { :x a :A } :z a :D .')).toBe('entailed');
    expect(await answer(':g { :y a :C }')).toBe('not entailed');
    expect(await answer(':y a :C .')).toBe('not entailed');
  });

  test('what a source had to leave out makes a no from its target unknown', async () => {
    const kb = await open(`${INPUT} :g { :own owl:imports :missing }`);
    expect((await (await kb.inContext(':h')).entails(':y a :D')).answer).toBe('unknown');
    expect((await (await kb.inContext(':k')).entails(':y a :D')).answer).toBe('not entailed');
  });

  test('explain finds the context in which a triple holds, unless the quad names one', async () => {
    const kb = await open(INPUT);
    expect((await kb.explain(':y a :C')).explanations).toMatchObject([{ context: 'http://example.org/h' }]);
    expect((await kb.explain(parse(':g { :y a :C }')[0])).answer).toBe('not entailed');
  });

  test('a disjunction about two individuals is explained without helper names', async () => {
    const source = `:g { :x :p :z ; a ${either(':A', '[ owl:onProperty :p ; owl:allValuesFrom :A ]')} }`;
    const kb = await open(
      `${CONTEXTS} ${into(':A', ':P')} ${pair(':x', ':y')} ${pair(':z', ':w')} ${source} :h { :y a [ owl:complementOf :P ] }`,
    );
    const [{ statements }] = (await kb.explain(':w a :P')).explanations;
    expect(statements.find(({ origin }) => origin)?.because).toHaveLength(2);
    expect(JSON.stringify(statements)).not.toContain('helper');
  });

  test('output without graphs warns that it mixes the contexts, and repeats no triple', async () => {
    const kb = await open(`${CONTEXTS} :g { :x a :A . :A rdfs:subClassOf :B } :h { :x a :C . :C rdfs:subClassOf :B }`);
    const { inferred, warnings } = await kb.write(() => {}, { format: 'nt' });
    expect([inferred, warnings.at(-1)?.code]).toEqual([1, 'mixed-contexts']);
    expect((await kb.write(() => {})).inferred).toBe(2);
  });
});

describe("a user's store", () => {
  function storeOf(trig: string): Store {
    const store = new Store();
    store.load(PREFIXES + trig, { format: 'application/trig' });
    return store;
  }
  const typesIn = (store: Store, graph: string) =>
    (store.query(`${PREFIXES} SELECT * { GRAPH ${graph} { ?x a ?c } }`) as Map<string, never>[])
      .map((row) => `${show(row.get('x'))} ${show(row.get('c'))}`)
      .sort();
  const INPUT = CONTEXTS + SIMPLE.join('');

  test('gains the inferences in each context, and loses them once they are stale', async () => {
    const store = storeOf(`${INPUT} :h { :y a :Own }`);
    const { size } = store;
    expect(await materialize(store)).toMatchObject({ added: 3, removed: 0 });
    expect(typesIn(store, ':h')).toEqual([':y :B', ':y :C', ':y :Own']);
    expect(await materialize(store)).toMatchObject({ asserted: size, added: 0, removed: 0 });
    store.update(`${PREFIXES} DELETE DATA { GRAPH :g { :x a :S } }`);
    expect(await materialize(store)).toMatchObject({ added: 0, removed: 3 });
    expect([typesIn(store, ':h'), store.size]).toEqual([[':y :Own'], size - 1]);
  });

  test('keeps a quad that was once inferred, when its graph is loaded afresh with it', async () => {
    const store = storeOf(INPUT);
    await materialize(store);
    store.update(`${PREFIXES} DROP GRAPH :g ; DROP GRAPH :h ; INSERT DATA { GRAPH :h { :y a :C } }`);
    await materialize(store);
    expect(typesIn(store, ':h')).toEqual([':y :C']);
  });

  test('keeps a quad that is struck from the ledger, and restores one that was deleted', async () => {
    const store = storeOf(INPUT);
    await materialize(store);
    store.update(`${PREFIXES} DELETE DATA { GRAPH :h { :y a :B } } ;
      DELETE { GRAPH ?ledger { :y a :C } } WHERE { GRAPH :h { :h ox:inferencesIn ?ledger } }`);
    await materialize(store);
    expect(typesIn(store, ':h')).toEqual([':y :B', ':y :C']);
    store.update(`${PREFIXES} DROP GRAPH :g`);
    await materialize(store);
    expect(typesIn(store, ':h')).toEqual([':y :C']);
  });

  test('gets inferences about a blank node on that node, in a context that is a blank node too', async () => {
    const store = storeOf('_:g a ox:Context . _:g { [] a :A ; :p 1 . :A rdfs:subClassOf :B }');
    await materialize(store);
    expect(await materialize(store)).toMatchObject({ added: 0, removed: 0 });
    expect(store.query(`${PREFIXES} ASK { ?g a ox:Context GRAPH ?g { ?x a :B ; :p 1 } }`)).toBe(true);
  });

  test('is as it was if writing fails', async () => {
    const store = storeOf(`${INPUT} :h { [] a :B }`);
    await materialize(store);
    store.add(
      quad(
        namedNode('urn:n'),
        namedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#type'),
        namedNode('http://example.org/B'),
        namedNode('http://example.org/h'),
      ),
    );
    const contents = () => store.dump({ format: 'application/n-quads' }).split('\n').sort();
    const before = contents();
    store.add = () => {
      store.add = Store.prototype.add;
      throw new Error('full');
    };
    await expect(materialize(store)).rejects.toMatchObject({ code: 'io' });
    expect(contents()).toEqual(before);
  });

  test('can be dumped and read again without the ledgers becoming data', async () => {
    const store = storeOf(`${INPUT} :C rdfs:subClassOf :Outside .`);
    await materialize(store);
    const kb = await KnowledgeBase.open({ quads: store.match() });
    expect([...(await kb.materialize()).quads]).toEqual([]);
    expect(await select(kb, 'SELECT ?c { :y a ?c }')).toEqual([]);
  });
});
