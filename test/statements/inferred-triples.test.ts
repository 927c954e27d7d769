import { describe, expect, test } from 'vitest';
import { inferred, open, select, show } from '../library/turtle.js';

describe('what is materialized', () => {
  test('types, links and hierarchies are, but nothing asserted in any graph', async () => {
    const trig = `:A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r .
      :x a :A ; :p :y . :g { :x a :B ; :q :y }`;
    expect(await inferred(trig)).toEqual([':A rdfs:subClassOf :C', ':p rdfs:subPropertyOf :r', ':x :r :y', ':x a :C']);
  });

  test('a cycle of subclasses is an equivalence both ways', async () => {
    expect(await inferred(':A rdfs:subClassOf :B . :B rdfs:subClassOf :A .')).toEqual([
      ':A owl:equivalentClass :B',
      ':B owl:equivalentClass :A',
    ]);
  });

  test('equivalent properties are subproperties of each other', async () => {
    expect(await inferred(':p owl:equivalentProperty :q .')).toEqual([
      ':p rdfs:subPropertyOf :q',
      ':q owl:equivalentProperty :p',
      ':q rdfs:subPropertyOf :p',
    ]);
  });

  test('an unsatisfiable class is only said to be below owl:Nothing', async () => {
    const triples = await inferred(':U rdfs:subClassOf :A, :B . :A owl:disjointWith :B . :B rdfs:subClassOf :C .');
    expect(triples).toEqual([':U rdfs:subClassOf owl:Nothing']);
  });

  test('a class above owl:Thing is equivalent to it', async () => {
    expect(await inferred('owl:Thing rdfs:subClassOf :All .')).toEqual(
      expect.arrayContaining([':All owl:equivalentClass owl:Thing', 'owl:Thing owl:equivalentClass :All']),
    );
  });

  test('a property that can have no individual as its value, but has literals, is not empty', async () => {
    const triples = await inferred(':p rdfs:range xsd:string ; rdfs:subPropertyOf :q . :x :p "v" ; :q :y .');
    expect(triples).toEqual([':x :q "v"']);
  });

  test('trivial truths come only with tautologies', async () => {
    const trig = ':x a :A .';
    expect(await inferred(trig)).toEqual([]);
    expect(await inferred(trig, { tautologies: true })).toEqual(
      expect.arrayContaining([
        ':x a owl:Thing',
        ':x owl:sameAs :x',
        ':A rdfs:subClassOf :A',
        ':A owl:equivalentClass :A',
        ':A rdfs:subClassOf owl:Thing',
        'owl:Nothing rdfs:subClassOf :A',
      ]),
    );
    expect(await inferred(trig, { tautologies: true })).not.toContain('owl:Thing rdfs:subClassOf :A');
  });

  test('an annotation is carried to the properties above its own, and its subject is no individual', async () => {
    const trig = ':pref a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:label . :A a owl:Class ; :pref "a" .';
    expect(await inferred(trig)).toEqual([':A rdfs:label "a"']);
    expect(await inferred(trig, { tautologies: true })).not.toContain(':A a owl:Thing');
  });

  test('a subject with many inferences has each once, in the order of the input', async () => {
    const objects = Array.from({ length: 200 }, (_, i) => `:o${i}`);
    const kb = await open(`:p rdfs:subPropertyOf :q . :x :p ${objects}, ${objects.toReversed()} .`);
    expect([...(await kb.materialize()).quads].map(show)).toEqual(objects.map((object) => `:x :q ${object}`));
  });
});

describe('merged individuals', () => {
  const trig = `:b owl:sameAs :c . :b owl:sameAs :a . :g { :c a :C ; rdfs:label "c" . :x :knows :b }`;

  test('every name has every fact, annotations included', async () => {
    const all = await inferred(trig, { all: true });
    for (const name of [':a', ':b', ':c']) {
      expect(all).toEqual(expect.arrayContaining([`${name} a :C`, `${name} rdfs:label "c"`, `:x :knows ${name}`]));
    }
    expect(all.filter((triple) => triple.includes('sameAs'))).toHaveLength(6);
  });

  test('under canonical names the facts stand once, under the least IRI', async () => {
    expect(await inferred(trig, { all: true, sameAs: 'canonical' })).toEqual([
      ':a a :C',
      ':a rdfs:label "c"',
      ':b owl:sameAs :a',
      ':c owl:sameAs :a',
      ':x :knows :a',
    ]);
  });

  test('asserted facts that moved to the canonical name are among the additions', async () => {
    expect(await inferred(trig, { sameAs: 'canonical' })).toEqual([
      ':a a :C',
      ':a rdfs:label "c"',
      ':c owl:sameAs :a',
      ':x :knows :a',
    ]);
  });

  test('renamed facts stay in their graph', async () => {
    const kb = await open(trig, { sameAs: 'canonical' });
    expect(await select(kb, 'SELECT ?x { GRAPH :g { ?x a :C } }')).toEqual([':a']);
  });

  test('an IRI is preferred to a blank node', async () => {
    expect(await inferred('_:a owl:sameAs :z ; a :C .', { all: true, sameAs: 'canonical' })).toEqual([
      ':z a :C',
      '_:a owl:sameAs :z',
    ]);
  });

  test('equal individuals are not equal classes', async () => {
    const punned = ':A owl:sameAs :B . :B rdfs:subClassOf :C . :x a :B .';
    expect(await inferred(punned, { all: true, sameAs: 'canonical' })).toEqual([
      ':B owl:sameAs :A',
      ':B rdfs:subClassOf :C',
      ':x a :B',
      ':x a :C',
    ]);
  });

  test('a huge group is refused by the name of the flag, and is linear with it', async () => {
    const records = Array.from({ length: 50_000 }, (_, i) => `:r${i} a :R ; :id "N/A" .`);
    const keyed = `:R owl:hasKey ( :id ) . ${records.join('\n')}`;
    await expect((await open(keyed)).materialize()).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringMatching(/50,000 names.*--same-as canonical/),
    });
    expect(await (await open(keyed, { sameAs: 'canonical' })).materialize()).toMatchObject({ inferred: 49_999 });
  });
});

describe('with the asserted statements', () => {
  const written = async (format) => {
    const kb = await open(':A rdfs:subClassOf :B . :g { :x a :A, :A } :h { :x a :A }');
    let text = '';
    await kb.write(
      (chunk) => {
        text += Buffer.from(chunk);
      },
      { all: true, format },
    );
    return text
      .split('\n')
      .filter((line) => line.startsWith('<http://example.org/x>'))
      .map((line) => line.split(' ').slice(2, -1).join(' '));
  };

  test('quads keep their graphs, and none is repeated', async () => {
    expect(await written('nq')).toEqual([
      '<http://example.org/A> <http://example.org/g>',
      '<http://example.org/A> <http://example.org/h>',
      '<http://example.org/B> <urn:oxowl:inferred>',
    ]);
  });

  test('a triple that two graphs hold is written once', async () => {
    expect(await written('nt')).toEqual(['<http://example.org/A>', '<http://example.org/B>']);
  });
});
