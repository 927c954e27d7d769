import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { KnowledgeBase, type Plugin } from '../../../src/index.js';
import { BUILT_IN_PLUGINS } from '../../../src/library/built-in-plugins.js';
import { inferred, parse, select, show } from '../../library/turtle.js';
import { open, usually } from '../trig.js';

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

describe('the order', () => {
  const value = (text: string) => `[ owl:onProperty :rate ; owl:hasValue "${text}" ]`;
  const RATE = ':rate a owl:FunctionalProperty . :Export rdfs:subClassOf :Order . :o a :Export .';
  const pairs = (list) => list.map(({ before, after, reasons }) => `${before.label} ${after.label} ${reasons}`);

  test('a dependency by name does not cancel specificity, and the report says that it gave way', async () => {
    const trig = `${RATE} ${usually(':full', ':Order', value('full'))}
      ${usually(':zero', ':Export', value('zero'), `ox:unless ${value('half')}`)}`;
    expect(await inferred(trig)).toContain(':o :rate "zero"');
    const { order, dropped } = await (await open(trig)).defaults();
    expect([pairs(order), pairs(dropped)]).toEqual([[':zero :full specificity'], [':full :zero exceptions-first']]);
  });

  test('specificity does not cancel a chain of overrides', async () => {
    const { order, dropped } = await (
      await open(`${RATE} ${usually(':a', ':Order', ':A', 'ox:overrides :b')} ${usually(':b', ':X', ':B', 'ox:overrides :c')}
        ${usually(':c', ':Export', ':C')}`)
    ).defaults();
    expect([pairs(order), pairs(dropped)]).toEqual([[':a :b overrides', ':b :c overrides'], [':c :a specificity']]);
  });

  test('overriding a default overrides its exceptions', async () => {
    const trig = `${usually(':birds', ':Bird', ':Flier', 'ox:exception :Penguin')}
      ${usually(':jets', ':Jet', ':Flier', 'ox:overrides :birds')} :x a :Penguin, :Jet .`;
    expect(await inferred(trig)).toEqual([':x a :Flier']);
  });

  test('exceptions go first only for the individuals that some extension makes exceptions', async () => {
    const trig = `${usually(':a', ':Item', ':A')} ${usually(':b', ':Item', ':B', 'ox:unless :U')} :A owl:disjointWith :B .
      [ owl:intersectionOf ( :A :Odd ) ] rdfs:subClassOf :U . :odd a :Item, :Odd . :plain a :Item .`;
    expect(await inferred(trig)).toEqual([':odd a :A', ':odd a :U']);
  });

  test('the gun stays loaded, however long the wait, but only if the exception is named', async () => {
    const yale = readFileSync('datasets/yale-shooting.ttl', 'utf8').replace(/@prefix.*/g, '');
    const wait = Array.from({ length: 120 }, (_, at) => `:w${at + 1} :after :w${at} .`).join(' ');
    expect(await inferred(yale)).toContain(':s3 a :Dead');
    expect(await inferred(`${yale} ${wait} :w0 a :Alive, :Loaded . :w120 a :AfterFiring .`)).toEqual(
      expect.arrayContaining([':w119 a :Alive', ':w120 a :Dead']),
    );
    expect(await inferred(yale.replace('; ox:unless :Hit', ''))).not.toContain(':s3 a :Dead');
  }, 60_000);
});

describe('keeping going', () => {
  const EUROS = `:currency a owl:FunctionalProperty . :p a :Order .
    ${usually(':euros', ':Order', '[ owl:onProperty :currency ; owl:hasValue "EUR" ]')}`;
  const facts = async (trig: string) =>
    (await inferred(trig, { keepGoing: true })).filter((line) => !line.includes('rdfs:'));

  test.each([
    ['two values', ':o a :Order ; :currency "USD", "CHF" .'],
    ['two values, of which one is the default', ':o a :Order ; :currency "EUR", "CHF" .'],
    ['a value out of range', ':currency rdfs:range xsd:string . :o a :Order ; :currency 978 .'],
    [
      'a value outside an enumeration',
      ':currency rdfs:range [ owl:oneOf ( "EUR" "USD" ) ] . :o a :Order ; :currency "XXX" .',
    ],
    [
      'a class that implies a value',
      ':Swiss rdfs:subClassOf [ owl:onProperty :currency ; owl:hasValue "CHF" ] ; owl:disjointWith :Free . :o a :Order, :Swiss, :Free .',
    ],
    [
      'a statement about a neighbour',
      `:Swiss rdfs:subClassOf [ owl:onProperty :placed ; owl:allValuesFrom [ owl:onProperty :currency ; owl:hasValue "CHF" ] ] ;
        owl:disjointWith :Greek . :c a :Swiss, :Greek ; :placed :o . :o a :Order . :d :placed :p .`,
    ],
    [
      'a denial',
      `[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :o ; owl:assertionProperty :currency ; owl:targetValue "EUR" .
        :o a :Order ; :currency "EUR" .`,
    ],
  ])('what is set aside still blocks a default: %s', async (_, trig) => {
    expect(await facts(`${EUROS} ${trig}`)).toEqual([':p :currency "EUR"']);
  });

  test('a link blocks, and so does an exempt class', async () => {
    const trig = `${usually(':d', ':Order', '[ owl:onProperty :in ; owl:hasValue :euro ]')} :in a owl:FunctionalProperty .
      [] a owl:AllDifferent ; owl:members ( :euro :yen :won ) . :o a :Order ; :in :yen, :won .`;
    expect(await facts(trig)).toEqual([]);
    const outOfRange = `${trig.replace(':in :yen, :won', ':in :xxx')} :in rdfs:range [ owl:oneOf ( :euro :yen ) ] .`;
    expect(await inferred(outOfRange, { keepGoing: true, uniqueNames: true })).not.toContain(':o :in :euro');
    expect(await facts(`${TAXED} :Export owl:disjointWith :Home . :e a :Home .`)).toEqual([':o a :Taxed']);
  });

  test('what is set aside blocks no other default, and enables none', async () => {
    const trig = `${EUROS} ${usually(':d', ':A', ':C')} :A owl:disjointWith :B . :p a :A, :B . :q a :A, :B .
      :e a ox:Default ; ox:conclusion :Seen .`;
    expect(await facts(trig)).toEqual([':p :currency "EUR"', ':p a :Seen']);
  });

  test('explain names the statement', async () => {
    const kb = await open(`${EUROS} :o a :Order ; :currency "USD", "CHF" .`, { keepGoing: true });
    expect((await kb.explain(':o :currency "EUR"')).blocked).toMatchObject([
      { by: 'set-aside', statements: [{ text: expect.stringMatching(/:currency "(USD|CHF)"/) }] },
    ]);
  });

  test('a context without an extension keeps its strict conclusions, and check still fails', async () => {
    const kb = await open(`:g a ox:Context . :g { ${NO_EXTENSION} :Item rdfs:subClassOf :Thing }`, { keepGoing: true });
    const { quads, warnings } = await kb.materialize();
    expect([...quads].map(show)).toEqual([':x a :Thing']);
    expect(warnings).toMatchObject([
      { code: 'no-extension', incomplete: true, message: expect.stringMatching(/^in the context :g, no/) },
    ]);
    expect((await kb.check()).answer).toBe('inconsistent');
    await expect((await open(NO_EXTENSION, { keepGoing: true })).materialize()).rejects.toMatchObject({
      code: 'no-extension',
    });
  });
});

describe('what is typical of a class', () => {
  const BIRDS = `:Sparrow rdfs:subClassOf :Bird . :Parrot rdfs:subClassOf :Bird . :Never rdfs:subClassOf owl:Nothing .
    ${usually(':silent', ':Bird', '[ owl:complementOf :Speaker ]', 'ox:exception :Parrot')}`;

  test.each([
    [':Sparrow owl:disjointWith :Speaker', 'entailed'],
    [':Speaker owl:disjointWith :Sparrow', 'not entailed'],
    [':Parrot owl:disjointWith :Speaker', 'not entailed'],
    [':Parrot rdfs:subClassOf :Speaker', 'entailed'],
    [':Parrot owl:equivalentClass [ owl:intersectionOf ( :Parrot :Speaker ) ]', 'entailed'],
    ['[ owl:intersectionOf ( :Sparrow :Speaker ) ] rdfs:subClassOf owl:Nothing', 'not entailed'],
    [':Never rdfs:subClassOf owl:Nothing', 'entailed'],
  ])('entails and explain agree that %s is typically %s', async (triple, answer) => {
    const kb = await open(BIRDS);
    const results = [await kb.entails(triple, { typically: true }), await kb.explain(triple, { typically: true })];
    expect(results).toMatchObject([{ answer }, { answer }]);
    expect(JSON.stringify(results)).not.toContain('helper');
  });

  test('explain stays strict about classes unless it is asked, and then names a blocked default', async () => {
    const kb = await open(BIRDS);
    expect((await kb.explain(':Sparrow owl:disjointWith :Speaker')).answer).toBe('not entailed');
    expect((await kb.explain(':Parrot owl:disjointWith :Speaker', { typically: true })).blocked).toMatchObject([
      { by: 'exception', individual: '[a fresh :Parrot]' },
    ]);
  });

  test('messages speak of a fresh instance', async () => {
    const kb = await open(NO_EXTENSION.replace(':x a :Item .', ''));
    await expect(kb.entails(':Item rdfs:subClassOf owl:Nothing', { typically: true })).rejects.toMatchObject({
      code: 'no-extension',
      message: expect.stringContaining('for [a fresh :Item], whatever'),
    });
    const both = '[ owl:intersectionOf ( :Rush :Bulk ) ] rdfs:subClassOf :Air';
    expect((await (await open(TIE)).entails(both, { typically: true })).warnings).toMatchObject([
      { message: expect.stringContaining('tie for [a fresh :Rush and :Bulk], so') },
    ]);
  });
});

describe('seeing what happened', () => {
  test('the report has the order with its reasons, and each tie with its rivals and individuals', async () => {
    const kb = await open(
      `${TIE} :y a :Rush, :Bulk . :z a :Rush . :Small a owl:Class . ${usually(':post', ':Small', ':Post', 'ox:overrides :air')}`,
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
