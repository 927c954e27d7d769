import { describe, expect, test } from 'vitest';
import { KnowledgeBase, type Plugin } from '../../../src/index.js';
import { BUILT_IN_PLUGINS } from '../../../src/library/built-in-plugins.js';
import { inferred, parse, select, show } from '../../library/turtle.js';
import { open } from '../trig.js';

const usually = (name: string, prerequisite: string, conclusion: string, more = '') =>
  `${name} a ox:Default ; ox:prerequisite ${prerequisite} ; ox:conclusion ${conclusion} ${more && `; ${more}`} .`;

const TAXED = `${usually(':taxed', ':Order', ':Taxed', 'ox:unless :Export')} :o a :Order . :e a :Order, :Export .`;
const TIE = `${usually(':air', ':Rush', ':Air')} ${usually(':sea', ':Bulk', ':Sea')}
  :Air owl:disjointWith :Sea ; rdfs:subClassOf :Freight . :Sea rdfs:subClassOf :Freight . :x a :Rush, :Bulk .`;
const NO_EXTENSION = `${usually(':a', ':Item', ':A', 'ox:unless :B')} ${usually(':b', ':Item', ':B', 'ox:unless :C')}
  ${usually(':c', ':Item', ':C', 'ox:unless :A')} :x a :Item .`;

describe('reading', () => {
  test.each([
    [':d a ox:Default .', /the default :d has no ox:conclusion/],
    [':d a ox:Default ; ox:conclusion :A, :B .', /:d has more than one ox:conclusion/],
    [usually(':d', ':A, :B', ':C'), /:d has more than one ox:prerequisite \(:A, :B\)/],
    [':d ox:conclusion :A .', /:d has ox:conclusion but is not declared an ox:Default/],
    [usually(':d', ':A', '"B"'), /:d has a conclusion that cannot be read: "B" is not a class/],
    [usually(':d', ':A', 'xsd:string'), /xsd:string is a data range/],
    [usually(':d', '[]', ':B'), /:d has a prerequisite that cannot be read/],
    [usually(':d', ':A', '[ owl:onProperty :p ]'), /:d has a conclusion that cannot be read/],
    [usually(':d', ':A', ':B', 'ox:unless ( :C :D )'), /:d has a list as its ox:unless/],
    [usually(':d', ':A', ':B', 'ox:overrides :e'), /:d overrides :e, which is no default/],
    [
      `:g a ox:Context . :g { ${usually(':d', ':A', ':B', 'ox:overrides :e')} } ${usually(':e', ':A', ':C')}`,
      /:d overrides :e, .* another context/,
    ],
    [usually('[]', ':A', ':B, :C'), /the default about :B has more/],
    [':d a ox:Default ; ox:conclusoin :A .', /ox:conclusoin is not in the ox: vocabulary.*did you mean ox:conclusion/],
    [':d a ox:default .', /did you mean ox:Default/],
    [usually(':d', 'ox:Thing', ':B'), /ox:prerequisite ox:Thing has an ox: term/],
    [':d a ox:conclusion .', /ox:conclusion has no meaning in :d rdf:type/],
    [':d ox:Default :A .', /ox:Default has no meaning/],
    [':Rule rdfs:subClassOf ox:Default .', /ox:Default has no meaning in :Rule rdfs:subClassOf/],
  ])('%s is refused by name', async (trig, message) => {
    await expect(open(trig)).rejects.toMatchObject({ code: 'malformed', message: expect.stringMatching(message) });
  });

  test('a declaration and what is said about it are not data', async () => {
    const trig = ':d a ox:Default ; ox:conclusion :Seen ; :author :ada . :x a :A .';
    expect(await inferred(trig)).toEqual([':x a :Seen']);
  });

  test('the vocabulary file describes every term, and changes nothing when it is read along', async () => {
    const kb = await KnowledgeBase.open({ files: ['vocabulary/ox.ttl'], quads: parse(TAXED) });
    expect([...(await kb.materialize()).quads].map(show)).toEqual([':o a :Taxed']);
    expect(kb.warnings).toEqual([]);
    const described = await select(kb, 'SELECT ?term { ?term rdfs:comment ?text }');
    const declaring = BUILT_IN_PLUGINS.flatMap(({ vocabulary }) => vocabulary?.terms ?? []);
    expect(declaring).toContain('overrides');
    expect(described).toEqual(expect.arrayContaining(declaring.map((name) => `ox:${name}`)));
  });

  test('the names that oxowl writes can be read back', async () => {
    const trig = 'ox:inferred { :x a :A } ox:defaults { :x a :B } ox:inferred :size 1 . [] ox:kind "duplicate" .';
    expect(await inferred(`${trig} :A rdfs:subClassOf :C .`)).toEqual([':x a :C']);
  });

  test("a user's plugin can declare a default", async () => {
    const plugin: Plugin = {
      name: 'mostly',
      read(input) {
        for (const statement of input.match(null, input.namedNode('http://example.org/mostly'))) {
          input.claim([statement]);
          const { subject: prerequisite, object: conclusion } = statement;
          input.declareDefault({ name: input.blankNode(), prerequisite, conclusion, sources: [statement] });
        }
      },
    };
    expect(await inferred(':A :mostly :B . :x a :A .', { plugins: [plugin] })).toEqual([':x a :B']);
  });
});

describe('services', () => {
  test('instances rest on defaults, unless those are switched off', async () => {
    const kb = await open(TAXED);
    expect((await kb.instancesOf(':Taxed')).map(show)).toEqual([':o']);
    expect((await kb.instancesOf('[ owl:intersectionOf ( :Taxed :Order ) ]')).map(show)).toEqual([':o']);
    expect(await kb.isInstanceOf(':o', '[ owl:unionOf ( :Taxed :Free ) ]')).toBe(true);
    expect(await kb.isInstanceOf(':e', ':Taxed')).toBe(false);
    expect((await kb.realize()).map(({ classes }) => classes.map(show))).toContainEqual([':Order', ':Taxed']);
    expect(await inferred(TAXED, { defaults: false })).toEqual([]);
  });

  test('the class hierarchy stays strict where a default would bear on it through a nominal', async () => {
    const trig = `${usually(':d', ':A', ':B')} :x a :A . :OnlyX owl:equivalentClass [ owl:oneOf ( :x ) ] .`;
    expect(await inferred(trig)).toEqual([':OnlyX rdfs:subClassOf :A', ':x a :B', ':x a :OnlyX']);
    expect(await (await open(trig)).isSubClassOf(':OnlyX', ':B')).toBe(false);
  });

  test.each([
    [':o a :Taxed', 'entailed'],
    [':e a :Taxed', 'not entailed'],
    [':Order rdfs:subClassOf :Taxed', 'entailed'],
    ['[ owl:intersectionOf ( :Order :Export ) ] rdfs:subClassOf :Taxed', 'not entailed'],
    [':Order owl:equivalentClass :Taxed', 'not entailed'],
    [':Order rdfs:subClassOf :Taxed . :e a :Taxed', 'not entailed'],
  ])('%s is not entailed strictly, and typically it is %s', async (conclusion, answer) => {
    const kb = await open(TAXED);
    expect((await kb.entails(conclusion)).answer).toBe('not entailed');
    expect((await kb.entails(conclusion, { typically: true })).answer).toBe(answer);
  });

  test('typical instances do not compete with each other, and an empty class is typically anything', async () => {
    const kb = await open(`${usually(':d', ':A', ':Boss')} :Boss rdfs:subClassOf [ owl:oneOf ( :boss ) ] .
      :B rdfs:subClassOf :A, :P . :C rdfs:subClassOf :A ; owl:disjointWith :P . :E rdfs:subClassOf :B, :C .`);
    const conclusion = ':B rdfs:subClassOf :Boss . :C rdfs:subClassOf :Boss . :E rdfs:subClassOf :Other .';
    expect((await kb.entails(conclusion, { typically: true })).answer).toBe('entailed');
  });

  test('a default is no conclusion', async () => {
    await expect((await open(TAXED)).entails(usually(':d', ':A', ':B'))).rejects.toMatchObject({ code: 'usage' });
  });

  test('without an extension nothing is materialized, and check says why', async () => {
    const kb = await open(NO_EXTENSION);
    await expect(kb.materialize()).rejects.toMatchObject({ code: 'no-extension' });
    expect(await kb.check()).toMatchObject({ answer: 'inconsistent', reason: expect.stringMatching(/:a, :b, :c/) });
    expect((await (await open(NO_EXTENSION, { defaults: false })).check()).answer).toBe('consistent');
  });

  test('defaults apply to what is left once a contradiction is set aside', async () => {
    const trig = `${TAXED} :A owl:disjointWith :B . :bad a :A, :B .`;
    expect(await inferred(trig, { keepGoing: true })).toEqual([':o a :Taxed']);
  });
});

describe('seeing what happened', () => {
  test('the report has the order with its reasons, and each tie with its rivals and individuals', async () => {
    const kb = await open(
      `${TIE} :y a :Rush, :Bulk . :z a :Rush . ${usually(':post', ':Small', ':Post', 'ox:overrides :air')}`,
    );
    const { rules, order, ties, warnings } = await kb.defaults();
    expect(rules.map(({ label, applied }) => `${label} ${applied}`)).toEqual([':air 1', ':sea 0', ':post 0']);
    expect(order).toMatchObject([{ before: { label: ':post' }, after: { label: ':air' }, reasons: ['overrides'] }]);
    expect(
      ties
        .map(({ defaults, individuals }) =>
          [...defaults, ...individuals].join(' ').replaceAll('http://example.org/', ':'),
        )
        .sort(),
    ).toEqual([':air :sea :x', ':air :sea :y']);
    expect(warnings).toEqual([
      { code: 'tie', incomplete: false, message: expect.stringMatching(/:air and :sea tie for :. and :.,/) },
    ]);
  });

  test('the graph ox:defaults has what rests on a default, and only for a query that names it', async () => {
    const kb = await open(
      `${TAXED} :Taxed rdfs:subClassOf :Billed . :s a :Order, :Vat . :Vat rdfs:subClassOf :Taxed .`,
    );
    const resting = [':o a :Billed', ':o a :Taxed'];
    expect(await select(kb, 'SELECT ?x { GRAPH ox:inferred { ?x a :Taxed } }')).toEqual([':o', ':s']);
    expect(await select(kb, 'SELECT ?s ?p ?o { GRAPH ox:defaults { ?s ?p ?o } }')).toEqual(resting);
    expect(await select(kb, 'SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }')).toEqual(['ox:inferred']);
    const { quads } = await kb.materialize({ onlyDefaults: true });
    expect([...quads].map(show).sort()).toEqual(resting);
    const matched = [];
    for await (const quad of kb.match(null, null, null, [...quads][0].graph)) matched.push(show(quad));
    expect(matched.sort()).toEqual(resting);
  });

  test('a default value of a functional property merges individuals, unless names are unique', async () => {
    const trig = `${usually(':d', ':Order', '[ owl:onProperty :currency ; owl:hasValue :euro ]')}
      :currency a owl:FunctionalProperty . :o a :Order ; :currency :yen .`;
    expect(await inferred(trig)).toContain(':euro owl:sameAs :yen');
    expect(await inferred(trig, { uniqueNames: true })).toEqual([]);
    expect(await inferred(`${trig} :euro owl:differentFrom :yen .`)).toEqual([]);
  });
});

describe('explain', () => {
  const texts = (statements) =>
    statements.flatMap(({ text, because = [] }) => [text, ...texts(because).map((line) => `> ${line}`)]);

  test('a strict explanation is preferred', async () => {
    const kb = await open(`${TAXED} :o a :Vat . :Vat rdfs:subClassOf :Taxed .`);
    const [{ statements }] = (await kb.explain(':o a :Taxed')).explanations;
    expect(texts(statements)).toEqual([':Vat SubClassOf: :Taxed', ':o Types: :Vat']);
  });

  test('each default is named with why its prerequisite holds, and never in a circle', async () => {
    const kb =
      await open(`${usually(':back', ':C', ':D')} ${usually(':second', ':B', ':C')} ${usually(':first', ':A', ':E')}
      :D rdfs:subClassOf :B . :E rdfs:subClassOf :B . :x a :A . :y a :A .`);
    const [{ statements }] = (await kb.explain(':y a :C')).explanations;
    expect(statements[0].origin).toEqual({ by: 'default', names: ['http://example.org/second'] });
    expect(texts(statements)).toEqual([
      ':y Types: :C, by the default :second',
      '> :E SubClassOf: :B',
      '> :y Types: :E, by the default :first',
      '> > :y Types: :A',
    ]);
  });

  test('what follows either way is explained by the tie', async () => {
    const [{ statements }] = (await (await open(TIE)).explain(':x a :Freight')).explanations;
    expect(statements.flatMap(({ origin }) => origin?.by ?? [])).toEqual(['tie']);
  });

  test.each([
    ['unless', TAXED, ':e a :Taxed', /:taxed is blocked for :e: its ox:unless :Export holds/],
    ['exception', `${usually(':d', ':A', ':B', 'ox:exception :E')} :x a :A, :E .`, ':x a :B', /its exception :E holds/],
    [
      'strict',
      `${usually(':d', ':A', ':B')} :B rdfs:subClassOf :C ; owl:disjointWith :N . :x a :A, :N .`,
      ':x a :C',
      /strict knowledge/,
    ],
    ['rival', `${TIE} :sea ox:overrides :air .`, ':x a :Air', /that of :sea, which goes before it \(overrides\)/],
    ['tie', TIE, ':x a :Air', /:air is blocked for :x: it ties with :sea/],
    ['unless', `${TAXED} ${usually(':next', ':Taxed', ':Billed')}`, ':e a :Billed', /:taxed is blocked for :e/],
    [
      'unless',
      `${usually(':d', ':A', '[ owl:onProperty :p ; owl:allValuesFrom :B ]', 'ox:unless :U')} :x a :A, :U ; :p :y .`,
      ':y a :B',
      /:d is blocked for :x/,
    ],
  ])('a default that is blocked by %s is named', async (by, trig, triple, message) => {
    const { answer, blocked } = await (await open(trig)).explain(triple);
    expect(answer).toBe('not entailed');
    expect(blocked).toMatchObject([{ by, message: expect.stringMatching(message) }]);
  });

  test('a blocked default that would not have given the triple is not named', async () => {
    const kb = await open(`${TAXED} :Export owl:disjointWith :Taxed .`);
    expect((await kb.explain(':e a :Other')).blocked).toBeUndefined();
  });
});
