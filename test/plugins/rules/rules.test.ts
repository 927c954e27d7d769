import { join } from 'node:path';
import { Store } from 'oxigraph';
import { describe, expect, onTestFinished, test } from 'vitest';
import { attach, KnowledgeBase } from '../../../src/index.js';
import { folderWith, oxowl } from '../../cli/oxowl.js';
import { PREFIXES, select, show } from '../../library/turtle.js';
import { usually } from '../trig.js';

const manchester = (frames: string) => `Prefix: : <http://example.org/>\nOntology:\n${frames}`;
const filesOf = (frames: string, data: string) => {
  const folder = folderWith({ 'rules.omn': manchester(frames), 'data.trig': PREFIXES + data });
  return [join(folder, 'rules.omn'), join(folder, 'data.trig')];
};
const open = (frames: string, data: string, options = {}) =>
  KnowledgeBase.open({ files: filesOf(frames, data), ...options });

async function run(frames: string, data: string, options = {}) {
  const { quads, warnings, complete } = await (await open(frames, data, options)).materialize();
  return { triples: [...quads].map(show).sort(), messages: warnings.map(({ message }) => message), complete };
}
const inferred = async (frames: string, data: string, options = {}) => {
  const { triples, complete } = await run(frames, data, options);
  expect(complete).toBe(true);
  return triples;
};

/** A rule with one class atom on each side, in SWRL's RDF vocabulary. */
const swrl = (name: string, from: string, to: string) => {
  const term = (local: string) => `<http://www.w3.org/2003/11/swrl#${local}>`;
  const atom = (type: string) =>
    `( [ a ${term('ClassAtom')} ; ${term('classPredicate')} ${type} ; ${term('argument1')} :v ] )`;
  return `:v a ${term('Variable')} . ${name} a ${term('Imp')} ; ${term('body')} ${atom(from)} ; ${term('head')} ${atom(to)} .`;
};

describe('matching', () => {
  test.each([
    ['a triangle', 'Rule: :p(?x, ?y), :q(?x, ?y) -> :r(?x, ?y)', ':a :p :b, :c ; :q :b .', [':a :r :b']],
    ['an inverse property', 'Rule: inverse (:p)(?x, ?y) -> :r(?x, ?y)', ':a :p :b .', [':b :r :a']],
    ['one variable twice', 'Rule: :p(?x, ?x) -> :A(?x)', ':a :p :a . :b :p :a .', [':a a :A']],
    [
      'a name under another name',
      'Rule: :p(?x, :b) -> :A(?x)',
      ':a :p :c . :c owl:sameAs :b .',
      [':a :p :b', ':a a :A', ':b owl:sameAs :c'],
    ],
    ['a literal by its value', 'Rule: :n(?x, 1) -> :A(?x)', ':a :n "01"^^xsd:int . :b :n 2 .', [':a a :A']],
    [
      'a join on values',
      'Rule: :m(?x, ?v), :n(?y, ?v) -> :r(?x, ?y)',
      ':a :m 1.0 . :b :n 1 . :c :n "1" .',
      [':a :r :b'],
    ],
    [
      'values and individuals of one property',
      'Rule: :p(?x, ?v) -> :q(?x, ?v)',
      ':a :p :b, "01"^^xsd:int .',
      [':a :q "01"', ':a :q :b'],
    ],
    [
      'an annotation',
      'Rule: rdfs:label(?x, ?l), startsWith(?l, "A") -> :A(?x)',
      ':a rdfs:label "Ann" . :b rdfs:label "Bo" .',
      [':a a :A'],
    ],
    ['a data range', 'Rule: :n(?x, ?v), xsd:integer[> 1](?v) -> :A(?x)', ':a :n 2 . :b :n 1, 2.5 .', [':a a :A']],
    ['a blank node', 'Rule: :p(?x, ?y), :B(?y) -> :A(?x)', ':a :p [ a :B ] .', [':a a :A']],
    ['no body', 'Rule: -> :A(:a)', '', [':a a :A']],
    [
      'several solutions',
      'Rule: :s(?x, ?s), tokenize(?t, ?s, ",") -> :t(?x, ?t)',
      ':a :s "x,y" .',
      [':a :t "x"', ':a :t "y"'],
    ],
    [
      'a computed value that other data has in another datatype',
      'Rule: :m(?x, ?i), add(?j, ?i, 1), :n(?y, ?j) -> :r(?x, ?y)',
      ':a :m 1 . :b :n 2 . :c :n 2e0 . :d :n 3 . :e :n 4 . :f :n 5 .',
      [':a :r :b', ':a :r :c'],
    ],
    [
      'a transitive property',
      'ObjectProperty: :in Characteristics: Transitive Rule: :in(?x, ?y), :Top(?y) -> :A(?x)',
      ':a :in :b . :b :in :c . :c a :Top .',
      [':a :in :c', ':a a :A', ':b a :A'],
    ],
    [
      'a bounded recursion',
      'Rule: :n(?x, ?i), lessThan(?i, 3), add(?j, ?i, 1) -> :n(?x, ?j)',
      ':a :n 1 .',
      [':a :n "2"', ':a :n "3"'],
    ],
  ])('%s', async (_, frames, data, triples) => {
    expect(await inferred(frames, data)).toEqual(triples);
  });

  test('a variable does not stand for what is only known to exist, nor for what a question makes up', async () => {
    const kb = await open(
      'Class: :A SubClassOf: :p some :B Rule: :p(?x, ?y) -> :C(?x) Rule: :B(?x) -> :D(?x)',
      ':a a :A .',
    );
    expect(await select(kb, 'SELECT ?t { :a a ?t }')).toEqual([':A']);
    for (const claim of [':B rdfs:subClassOf :D .', ':p rdfs:domain :C .']) {
      expect((await kb.entails(claim)).answer).toBe('not entailed');
      expect((await kb.explain(claim)).answer).toBe('not entailed');
    }
  });

  test('individuals differ only where that follows', async () => {
    const rule = 'Rule: :parent(?a, ?p), :parent(?b, ?p), DifferentFrom(?a, ?b) -> :sibling(?a, ?b)';
    const [data, both] = [':a :parent :p . :b :parent :p .', [':a :sibling :b', ':b :sibling :a']];
    expect(await inferred(rule, data)).toEqual([]);
    expect(await inferred(rule, data, { uniqueNames: true })).toEqual(both);
    const apart = await inferred(rule, `${data} :a a :Boy . :b a :Girl . :Boy owl:disjointWith :Girl .`);
    expect(apart.filter((triple) => triple.includes(':sibling'))).toEqual(both);
  });

  test('each of many that look alike gets the cases of its own links', async () => {
    const frames = `Class: :Pet SubClassOf: :Cat or :Dog
      Rule: :owns(?p, ?a), :Cat(?a) -> :feeds(?p, ?a) Rule: :walks(?p, ?a), :Dog(?a) -> :feeds(?p, ?a)`;
    const numbers = Array.from({ length: 300 }, (_, at) => at);
    const data = numbers.map((at) => `:a${at} a :Pet . :p${at} :owns :a${at} ; :walks :a${at - (at % 2)} .`).join('\n');
    const fed = numbers.filter((at) => at % 2 === 0).map((at) => `:p${at} :feeds :a${at}`);
    expect(await inferred(frames, data, { threads: 2 })).toEqual(fed.sort());
  });
});

describe('faults', () => {
  test.each([
    ['Rule: :A(?x) -> :p(?x, ?y)', 'nothing in its body binds ?y'],
    ['Rule: :n(?x, ?v), lessThan(?v, ?w) -> :B(?x)', 'nothing in its body binds ?w'],
    ['Rule: :n(?x, ?v), swrlb:horoscope(?v) -> :B(?x)', 'swrlb:horoscope is no built-in that oxowl knows'],
    ['Rule: :n(?x, ?v), subtract(?w, ?v) -> :B(?x)', 'swrlb:subtract cannot take 2 arguments'],
    ['Rule: :A(?x), :A(?y), notEqual(?x, ?y) -> :B(?x)', '?x stands both for an individual and for a value'],
  ])('%s is left out by name, and the others apply', async (rule, fault) => {
    const { triples, messages, complete } = await run(`${rule} Rule: :A(?x) -> :C(?x)`, ':a a :A ; :n 1 .');
    expect({ triples, complete }).toEqual({ triples: [':a a :C'], complete: false });
    expect(messages).toEqual([expect.stringMatching(/^the SWRL rule number 1 \(in .*rules\.omn\) is left out: /)]);
    expect(messages[0]).toContain(fault);
  });

  test('a rule with a broken list is left out, and not applied with half its body', async () => {
    const broken = swrl(':r', ':A', ':B').replace(/body> \( (.*?\]) \)/, 'body> [ rdf:first $1 ]');
    const { triples, messages } = await run('', `${broken} :a a :A .`);
    expect(triples).toEqual([]);
    expect(messages).toContain('the SWRL rule :r is left out: the list of its swrl:body forks or breaks off');
  });

  test('a value of the wrong kind is told of, and the others match', async () => {
    const { triples, messages } = await run(
      'Rule: :n(?x, ?v), add(?w, ?v, 1) -> :m(?x, ?w)',
      ':a :n "one" . :b :n 1 .',
    );
    expect(triples).toEqual([':b :m "2"']);
    expect(messages).toEqual([expect.stringMatching(/^the rule \[:n.* swrlb:add cannot be applied: .*one/)]);
  });

  test('a pattern that is not supported makes the result incomplete, and one that backtracks badly ends', async () => {
    const data = `:a :s "${'a'.repeat(200)}!" .`;
    expect(await inferred('Rule: :s(?x, ?s), matches(?s, "^(a+)+$") -> :A(?x)', data)).toEqual([]);
    expect(await run('Rule: :s(?x, ?s), matches(?s, "(a)\\\\1") -> :A(?x)', data)).toEqual({
      triples: [],
      messages: [expect.stringContaining('has a back-reference')],
      complete: false,
    });
  });

  test('a misspelt name in a body is told of', async () => {
    const { messages } = await run('Rule: :Custmer(?x) -> :Known(?x)', ':a a :Customer .');
    expect(messages).toEqual([expect.stringMatching(/names the class :Custmer, .*did you mean :Customer\?$/)]);
  });

  test.each([
    'Rule: :n(?x, ?i), add(?j, ?i, 1) -> :n(?x, ?j)',
    'Rule: :n(?x, ?i), :n(?x, ?k), add(?j, ?i, ?k) -> :n(?x, ?j)',
    'Rule: :n(?x, ?i), :n(?y, ?k), xsd:integer[< 2](?k), add(?j, ?i, ?k) -> :n(?x, ?j)',
    'Rule: :n(?x, ?i), stringConcat(?j, ?i, "a") -> :n(?x, ?j)',
    'DataProperty: :m SubPropertyOf: :n Rule: :n(?x, ?i), add(?j, ?i, 1) -> :m(?x, ?j)',
    'Rule: :n(?x, ?i), add(?j, ?i, 1) -> :m(?x, ?j) Rule: :m(?x, ?j) -> :n(?x, ?j)',
  ])('%s is stopped, and named', async (frames) => {
    await expect(run(frames, ':a :n 1 .')).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining('the rule [:n(?x, ?i)'),
    });
  });

  test.each(['owl:Nothing(?x)', '', 'lessThan(?v, 0)', 'xsd:string(?v)', 'DifferentFrom(?x, ?x)'])(
    'the head "%s" is a contradiction, which --keep-going goes past',
    async (head) => {
      const frames = `Rule: :A(?x) -> :B(?x) Rule: :n(?x, ?v), greaterThan(?v, 9) -> ${head}`;
      const data = ':a :n 10 . :b a :A ; :n 1 .';
      const { answer, reason } = await (await open(frames, data)).check();
      expect({ answer, reason }).toEqual({
        answer: 'inconsistent',
        reason: expect.stringContaining('with ?x = :a, ?v = 10'),
      });
      expect((await run(frames, data, { keepGoing: true })).triples).toEqual([':b a :B']);
    },
  );
});

describe('with the other features', () => {
  const INVOICES = ['datasets/invoices.ttl', 'datasets/invoices-rules.omn'];

  test('an explanation has the rule and its bindings', async () => {
    const kb = await open('Rule: :n(?x, ?i), add(?j, ?i, 1) -> :m(?x, ?j)', ':a :n 1 . :b :n 5 .');
    const [{ statements }] = (await kb.explain(':a :m 2')).explanations;
    expect(statements.map(({ text, bindings }) => [text, bindings])).toEqual([
      ['Rule: :n(?x, ?i), swrlb:add(?j, ?i, 1) -> :m(?x, ?j)', [{ '?x': ':a', '?i': '1', '?j': '2' }]],
      [':a Facts: :n 1', undefined],
    ]);
  });

  test('a rule blocks a default for one of two that look alike, and goes on from the other', async () => {
    const frames = 'Rule: :Open(?s), :in(?s, ?t), :Flooded(?t) -> Rule: :Open(?s), :in(?s, ?t) -> :shopsAt(?t, ?s)';
    const data = `${usually(':d', ':Shop', ':Open')} :s a :Shop ; :in :wet . :t a :Shop ; :in :dry . :wet a :Flooded .`;
    expect(await inferred(frames, data)).toEqual([':dry :shopsAt :t', ':t a :Open']);
  });

  test('a default about a name that nothing else has is told of', async () => {
    const { messages } = await run('', `${usually(':d', ':Shop', ':Open', 'ox:unless :Closd')} :s a :Shop, :Closed .`);
    expect(messages).toEqual([
      'the default :d names the class :Closd, which nothing else mentions; did you mean :Closed?',
    ]);
  });

  test('a rule applies in its own context, and a bridge carries what it gives by cases', async () => {
    const kb = await open(
      '',
      `:g a ox:Context . :h a ox:Context .
      :g { ${swrl(':r', ':A', ':C')} ${swrl(':s', ':B', ':D')} :a a [ owl:unionOf ( :A :B ) ] . }
      :h { :E rdfs:subClassOf :G . :F rdfs:subClassOf :G . :c a :A . }
      [] a ox:Into ; ox:fromContext :g ; ox:toContext :h ; ox:from :C ; ox:to :E .
      [] a ox:Into ; ox:fromContext :g ; ox:toContext :h ; ox:from :D ; ox:to :F .
      [] a ox:Correspondence ; ox:fromContext :g ; ox:toContext :h ; ox:from :a ; ox:to :b .`,
    );
    const { quads, complete } = await kb.materialize();
    expect({ triples: [...quads].map(show), complete }).toEqual({ triples: [':b a :G'], complete: true });
  });

  test('an attached store follows changes to the data and to the rules', async () => {
    const store = new Store();
    store.load(`${PREFIXES} ${swrl(':r', ':A', ':B')} :a a :A .`, { format: 'text/turtle' });
    const kb = await attach(store);
    onTestFinished(() => kb.close());
    const members = (type: string) =>
      store
        .query(`${PREFIXES} SELECT ?x { ?x a ${type} }`, { use_default_graph_as_union: true })
        .map((row) => show(row.get('x')));
    await kb.update(`${PREFIXES} DELETE DATA { :a a :A } ; INSERT DATA { :b a :A }`);
    expect(members(':B')).toEqual([':b']);
    await kb.update(`${PREFIXES} INSERT DATA { ${swrl(':s', ':B', ':C')} }`);
    expect(members(':C')).toEqual([':b']);
    await kb.update(`${PREFIXES} DELETE WHERE { :r ?p ?o }`);
    expect([members(':B'), members(':C')]).toEqual([[], []]);
  });

  test('a store follows updates, and remembers --no-rules', async () => {
    const store = ['--store', join(folderWith({}), 'store')];
    const ask = async () =>
      (
        await oxowl(['query', ...store, '--format', 'csv', '-q', 'SELECT ?i { ?i a :NeedsReview } ORDER BY ?i'])
      ).stdout.match(/invoice\d/g);
    await oxowl(['load', ...store, ...INVOICES]);
    await oxowl(['materialize', ...store]);
    expect(await ask()).toEqual(['invoice1']);
    const kb = await KnowledgeBase.open({ directory: store[1], writable: true });
    await kb.update('DELETE DATA { :invoice1 :count 3 . :invoice3 :count 1 } ; INSERT DATA { :invoice3 :count 11 }');
    await kb.close();
    expect(await ask()).toEqual(['invoice3']);
    const { stderr } = await oxowl(['materialize', ...store, '--no-rules']);
    expect(stderr).toMatch(/the SWRL rules number 1, 2, 3, 4 .* are left out/);
    expect(await ask()).toBeNull();
  });
});
