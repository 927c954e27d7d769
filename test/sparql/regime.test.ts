import { describe, expect, test, vi } from 'vitest';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { open, PREFIXES, select, show } from '../library/turtle.js';

const some = (property: string, filler: string) => `[ owl:onProperty ${property} ; owl:someValuesFrom ${filler} ]`;
const only = (property: string, filler: string) => `[ owl:onProperty ${property} ; owl:allValuesFrom ${filler} ]`;
const many = (count: number, text: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => text(i)).join('\n');

const OWNER = some(':owns', ':Pet');
const PETS = `
  :Dog rdfs:subClassOf :Pet . :Cat rdfs:subClassOf :Pet ; owl:disjointWith :Dog . :Puppy rdfs:subClassOf :Dog .
  :Breeder rdfs:subClassOf ${some(':owns', ':Puppy')} . :Person rdfs:subClassOf :Agent .
  :owns rdfs:domain :Person ; owl:inverseOf :ownedBy . :age rdfs:range xsd:int .
  :ann :owns :rex ; :age 40 . :rex a :Dog . :tom a :Cat . :bob a :Breeder ; :age 12 . :cy a :Person ; :age 70 .`;
const ask = async (data: string, pattern: string, options = {}) =>
  select(await open(data, options), `SELECT * { ${pattern} }`);

describe('class expressions', () => {
  test.each([
    [`?x a ${OWNER}`, [':ann', ':bob']],
    ['?x a [ owl:unionOf ( :Cat :Dog ) ]', [':rex', ':tom']],
    ['?x a :Pet , [ owl:complementOf :Cat ]', [':rex']],
    [`?x a ${some('[ owl:inverseOf :owns ]', ':Agent')}`, [':rex']],
    ['?x a [ owl:onProperty :owns ; owl:hasValue ?y ]', [':ann :rex']],
    ['?x a [ owl:intersectionOf ( :Breeder [ owl:onProperty :age ; owl:hasValue ?y ] ) ]', [':bob "12"']],
    [
      `?x a ${some(':age', '[ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 18 ] ) ]')}`,
      [':ann', ':cy'],
    ],
    [`:ann a ${some(':owns', '?c')}`, [':Dog', ':Pet', 'owl:Thing']],
    [`?x a ${some('?p', ':Puppy')}`, [':bob :owns']],
    [
      `?x a ${some('?p', '?c')} FILTER(?x = :rex)`,
      [':rex :ownedBy :Agent', ':rex :ownedBy :Person', ':rex :ownedBy owl:Thing'],
    ],
    [`?x a _:c . ?y a _:c . _:c owl:complementOf :Cat`, [':rex :rex']],
    [`?x a _:c . FILTER(?x != :ann) _:c owl:onProperty :owns ; owl:minCardinality 1`, [':bob']],
    [`?x :age ?n ; :owns [ a [ owl:complementOf :Cat ] ]`, [':ann "40"']],
    [`?c rdfs:subClassOf ${OWNER}`, [':Breeder']],
    [`${OWNER} rdfs:subClassOf ?c`, [':Agent', ':Person']],
    [
      `?c rdfs:subClassOf ${some('?p', '?d')} FILTER(?d != owl:Thing)`,
      [':Breeder :owns :Dog', ':Breeder :owns :Pet', ':Breeder :owns :Puppy'],
    ],
    ['?c owl:equivalentClass [ owl:intersectionOf ( :Dog :Pet ) ]', [':Dog']],
    [`?x a ${some(':unheardOf', ':Pet')}`, []],
    [`:bob a ${OWNER}`, ['']],
    [`:cy a ${OWNER}`, []],
  ])('%s is answered by entailment', async (pattern, rows) => {
    expect(await ask(PETS, pattern)).toEqual(rows);
  });

  test('an expression that has no meaning is refused', async () => {
    await expect(ask(PETS, '?x a [ owl:onProperty :owns ; owl:minCardinality "few" ]')).rejects.toThrow(
      /cardinality "few", not a whole number from 0 to \d+$/,
    );
  });

  test('counting a transitive property is refused, and a variable passes over it', async () => {
    const data =
      ':above a owl:TransitiveProperty . :a :above :b ; :near :b ; a [ owl:onProperty :near ; owl:maxCardinality 1 ] .';
    await expect(ask(data, '?x a [ owl:onProperty :above ; owl:maxCardinality 1 ]')).rejects.toMatchObject({
      code: 'incomplete',
    });
    expect(await ask(data, '?x a [ owl:onProperty ?p ; owl:maxCardinality 1 ]')).toEqual([':a :near']);
  });

  test('the data bears on the schema through nominals', async () => {
    const data = ':Fan rdfs:subClassOf [ owl:onProperty :likes ; owl:hasValue :rex ] . :rex a :Dog .';
    expect(await ask(data, `?c rdfs:subClassOf ${some(':likes', ':Dog')}`)).toEqual([':Fan']);
  });
});

describe('schema patterns', () => {
  test.each([
    ['?c owl:disjointWith :Cat', [':Dog', ':Puppy']],
    [':ownedBy rdfs:range ?c', [':Agent', ':Person']],
    ['?p rdfs:domain :Agent', [':owns']],
    [':age rdfs:range ?d', ['xsd:int', 'xsd:integer']],
    ['?p rdfs:range xsd:decimal', [':age']],
    ['?p owl:inverseOf ?q', [':ownedBy :owns', ':owns :ownedBy']],
    ['?p rdfs:subPropertyOf [ owl:inverseOf :owns ]', [':ownedBy']],
    [':tom owl:differentFrom ?x', [':rex']],
    ['?x owl:differentFrom ?y', [':rex :tom', ':tom :rex']],
    ['?p a owl:DatatypeProperty', [':age']],
    ['?p a owl:ObjectProperty', [':ownedBy', ':owns']],
    ['?c a owl:Class ; rdfs:subClassOf :Dog', [':Puppy']],
    ['?x a owl:NamedIndividual , :Pet', [':rex', ':tom']],
  ])('%s is answered by entailment', async (pattern, rows) => {
    expect(await ask(PETS, pattern)).toEqual(rows);
  });

  test.each([
    [
      ':p a owl:FunctionalProperty . :q rdfs:subPropertyOf :p . :r owl:inverseOf :p .',
      '?p a owl:FunctionalProperty',
      [':p', ':q'],
    ],
    [':p a owl:FunctionalProperty . :r owl:inverseOf :p .', '?p a owl:InverseFunctionalProperty', [':r']],
    [
      ':p a owl:FunctionalProperty , owl:DatatypeProperty . :q rdfs:subPropertyOf :p .',
      '?p a owl:FunctionalProperty',
      [':p', ':q'],
    ],
    [':p owl:propertyChainAxiom ( :p :p ) . :q owl:inverseOf :q .', '?p a owl:TransitiveProperty', [':p']],
    [':q owl:inverseOf :q . :a :p :b .', '?p a owl:SymmetricProperty', [':q']],
    [':p a owl:AsymmetricProperty . :a :q :b .', '?p a owl:IrreflexiveProperty', [':p']],
    [
      ':p owl:propertyDisjointWith :q . :r rdfs:subPropertyOf :q . :a :p :b .',
      ':p owl:propertyDisjointWith ?q',
      [':q', ':r'],
    ],
    [':p a owl:TransitiveProperty ; rdfs:subPropertyOf :q .', '?p owl:propertyChainAxiom ( :p :p )', [':p', ':q']],
    [':C owl:unionOf ( :A :B ) . :A owl:disjointWith :B .', '?c owl:disjointUnionOf ( :B :A )', [':C']],
    [
      ':p rdfs:range :A . :A owl:disjointWith :B . :a a :A . :b a :B .',
      '[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetIndividual ?y',
      [':b'],
    ],
    [
      ':p rdfs:range xsd:string . :a :p "x" .',
      '[] owl:sourceIndividual ?x ; owl:assertionProperty :p ; owl:targetValue 1',
      [':a'],
    ],
    [
      ':A owl:disjointWith :B , :C . :B owl:disjointWith :C .',
      '[] a owl:AllDisjointClasses ; owl:members ( :A :B ?c )',
      [':C'],
    ],
    [
      ':a owl:differentFrom :b , :c . :c owl:differentFrom :b .',
      '[] a owl:AllDifferent ; owl:members ( :a :b ?x )',
      [':c'],
    ],
  ])('from %s follows %s', async (data, pattern, rows) => {
    expect(await ask(data, pattern)).toEqual(rows);
  });

  test('a stray literal does not make an object property a data property', async () => {
    const data =
      ':p a owl:ObjectProperty ; rdfs:range :A . :A rdfs:subClassOf :B . :a :p "stray" . :q rdfs:domain :A .';
    expect(await ask(data, '?p a owl:DatatypeProperty')).toEqual([]);
    expect(await ask(data, ':p rdfs:range ?c')).toEqual([':A', ':B']);
  });

  test('trivial values need tautologies', async () => {
    const data = `${PETS} :Catdog rdfs:subClassOf :Cat , :Dog .`;
    expect(await ask(data, `?c rdfs:subClassOf ${OWNER}`)).toEqual([':Breeder']);
    expect(await ask(data, `?c rdfs:subClassOf ${OWNER}`, { tautologies: true })).toEqual([
      ':Breeder',
      ':Catdog',
      'owl:Nothing',
    ]);
    expect(await ask(data, ':owns rdfs:range ?c', { tautologies: true })).toEqual(['owl:Thing']);
    expect(await ask(data, `:cy a ${only(':owns', '?c')}`)).toEqual([]);
  });
});

describe('the asserted structure', () => {
  test.each([
    ['[] owl:onProperty ?p', [':owns']],
    ['?c rdfs:subClassOf [ owl:someValuesFrom ?x ]', [':Breeder :Puppy']],
    ['?c rdfs:subClassOf [ owl:onProperty ?p ; ?condition :Puppy ]', [':Breeder :owns owl:someValuesFrom']],
    [
      '{ SELECT ?c ?x { ?c rdfs:subClassOf ?r . ?r owl:onProperty :owns ; owl:someValuesFrom ?x } }',
      [':Breeder :Puppy'],
    ],
    [':Breeder rdfs:subClassOf [ owl:onProperty :owns ; owl:someValuesFrom :Pet ; rdfs:label ?label ]', []],
  ])('%s is matched as written', async (pattern, rows) => {
    expect(await ask(PETS, pattern)).toEqual(rows);
  });

  test('a filler that the query looks into is a node', async () => {
    const data = `:A rdfs:subClassOf ${some(':p', '[ owl:complementOf :B ]')} .`;
    const query = `SELECT ?b { :A rdfs:subClassOf ${some(':p', '?f')} OPTIONAL { ?f owl:complementOf ?b } }`;
    expect(await select(await open(data), query)).toEqual([':B']);
  });

  test('an asserted triple always matches', async () => {
    expect(await ask('rdfs:label rdfs:range rdfs:Literal . :p rdfs:range owl:Thing .', '?p rdfs:range ?c')).toEqual([
      ':p owl:Thing',
      'rdfs:label rdfs:Literal',
    ]);
  });

  test('a graph that is no context holds only what was asserted in it', async () => {
    const kb = await open(`:g { ${PETS} :dee a ${OWNER} }`);
    expect(await select(kb, `SELECT ?x { GRAPH :g { ?x a ${OWNER} } }`)).toEqual([':dee']);
    expect(await select(kb, `SELECT ?x FROM :g { ?x a ${OWNER} }`)).toEqual([':dee']);
    expect(await select(kb, `SELECT ?x { ?x a ${OWNER} }`, { defaultGraphs: ['http://example.org/g'] })).toEqual([
      ':dee',
    ]);
    expect(await select(kb, `SELECT ?x { ?x a ${OWNER} }`, { infer: false })).toEqual([':dee']);
    expect(await select(kb, `SELECT ?x { ?x a ${OWNER} }`)).toEqual([':ann', ':bob', ':dee']);
  });
});

describe('in a whole query', () => {
  test.each([
    [
      `SELECT ?x ?c { ?x :age [] OPTIONAL { ?x a ${some(':owns', '?c')} . ?c rdfs:subClassOf :Dog } }`,
      [':ann', ':bob :Puppy', ':cy'],
    ],
    [`SELECT ?x { { ?x a ${OWNER} } UNION { ?x a :Breeder } }`, [':ann', ':bob', ':bob']],
    [`SELECT ?x { ?x a :Person MINUS { ?x a ${OWNER} } }`, [':cy']],
    [`SELECT * { ?x a :Person FILTER NOT EXISTS { ?x a ${OWNER} } }`, [':cy']],
    [`SELECT * { ?x a :Person FILTER EXISTS { ?x a ${some(':owns', '?c')} } }`, [':ann', ':bob']],
    [`SELECT ?x { ?x :age ?n FILTER EXISTS { ?x a ${OWNER} FILTER(?n > 18) } }`, [':ann']],
    [
      `SELECT ?x { ?x a :Person OPTIONAL { ?x :owns ?y } FILTER EXISTS { ?y a [ owl:oneOf ( :tom ) ] } }`,
      [':bob', ':cy'],
    ],
    [`SELECT ?x (EXISTS { ?x a ${OWNER} } AS ?owns) { ?x a :Person }`, [':ann "true"', ':bob "true"', ':cy "false"']],
    [`SELECT ?n { { SELECT (COUNT(*) AS ?n) { ?x a ${OWNER} } } }`, ['"2"']],
    [`SELECT DISTINCT * { [] :age [] . ?x a ${OWNER} }`, [':ann', ':bob']],
    [`SELECT ?x { ?x a ${OWNER} ; :age ?n } GROUP BY ?x HAVING (SUM(?n) > 1) (SUM(?n) < 18)`, [':bob']],
    [`SELECT ?x { ?x a ${OWNER} FILTER((?x = :ann) IN (false)) }`, [':bob']],
    [`SELECT ?x { ?x a ${OWNER} } VALUES ?x { :bob :cy }`, [':bob']],
    [`BASE <http://example.org/a/b> SELECT ?x { ?x a ${some('<../owns>', ':Pet')} }`, [':ann', ':bob']],
  ])('%s', async (query, rows) => {
    expect(await select(await open(PETS), query)).toEqual(rows);
  });

  test('ASK, CONSTRUCT and DESCRIBE see the answers', async () => {
    const kb = await open(PETS);
    const triples = async (query: string) => {
      const result = await kb.query(PREFIXES + query);
      return result.type === 'graph' ? result.quads.map(show).sort() : [];
    };
    expect(await kb.query(`${PREFIXES} ASK { :Puppy owl:disjointWith :Cat }`)).toEqual({ type: 'ask', answer: true });
    expect(await triples(`CONSTRUCT { ?x a :Owner } { ?x a ${OWNER} }`)).toEqual([':ann a :Owner', ':bob a :Owner']);
    expect(await triples('CONSTRUCT WHERE { :ownedBy owl:inverseOf ?p }')).toEqual([':ownedBy owl:inverseOf :owns']);
    expect(await triples('DESCRIBE * { ?x owl:differentFrom :rex }')).toEqual([':tom a :Cat', ':tom a :Pet']);
  });

  test('an empty answer keeps its columns', async () => {
    const result = await (await open(PETS)).query(`${PREFIXES} SELECT * { ?who a ${some('?how', ':Unicorn')} }`);
    expect(result).toEqual({ type: 'select', variables: ['who', 'how'], rows: [] });
  });

  test('a blank node of the data is an answer, and joins', async () => {
    const data = `${PETS} _:someone a :Breeder ; :age 5 .`;
    expect(await ask(data, `?x a ${OWNER} ; :age ?n FILTER(?n < 18)`)).toEqual([':bob "12"', '_:someone "5"']);
    expect(await ask(data, `?x :age 5 FILTER NOT EXISTS { ?x a ${OWNER} }`)).toEqual([]);
  });

  test('odd names and strings stay what they are', async () => {
    const text = String.raw`"\" } \\u0022 \n\u2028 #"`;
    const data = `<http://example.org/100%> a :Breeder ; :age 1 . :a\\#b a :Breeder ; :note ${text} . ${PETS}`;
    expect(await ask(data, `?x a ${OWNER} ; :age 1`)).toEqual([':100%']);
    expect(await ask(data, `:a\\#b a ${OWNER} ; :note ${text}`)).toEqual(['']);
    const literals = await ask(data, '?x a [ owl:unionOf ( [ owl:onProperty :note ; owl:hasValue ?v ] :Unicorn ) ]');
    expect(literals).toEqual([`:a#b ${JSON.stringify('" } \\u0022 \n\u2028 #')}`]);
  });

  test('syntax beyond SPARQL 1.1 gets all that follows too', async () => {
    expect(
      await ask(
        PETS,
        '?p a owl:ObjectProperty LATERAL { SELECT ?p ?c { ?p rdfs:domain ?c } ORDER BY ?c LIMIT 1 } FILTER (?p = :owns)',
      ),
    ).toEqual([':owns :Agent']);
  });

  test.each([
    ['?p rdfs:domain ?c LATERAL { ?c rdfs:subClassOf ?d }', false],
    ['?c owl:hasKey ( :age )', true],
    [`?x a ${OWNER} OPTIONAL { ?c owl:hasKey ( ?p ) }`, true],
    ['?c owl:hasKey ?list', false],
    ['GRAPH ?g { ?c owl:hasKey ( :age ) }', false],
  ])('whether %s may miss what follows is said: %s', async (pattern, mayMiss) => {
    const query = `${PREFIXES} SELECT * { ${pattern} }`;
    const kb = await open(PETS);
    const { warnings = [] } = await kb.query(query);
    expect(warnings).toMatchObject(mayMiss ? [{ code: 'pattern-not-reasoned', incomplete: true }] : []);
    expect(await kb.query(query, { infer: false })).not.toHaveProperty('warnings');
    const strict = await (await open(PETS, { strict: true })).query(query).catch((error) => error);
    expect(strict.code).toBe(mayMiss ? 'incomplete' : undefined);
  });

  test('an update whose pattern may miss what follows says so', async () => {
    const update = `${PREFIXES} INSERT { ?c :has :key } WHERE { ?c owl:hasKey ( :age ) }`;
    expect(await (await open(PETS)).update(update)).toMatchObject({ complete: false });
  });

  test('merged individuals answer under every name, or the canonical one', async () => {
    const data = `${PETS} :robert owl:sameAs :bob .`;
    expect(await ask(data, `?x a ${OWNER}`)).toEqual([':ann', ':bob', ':robert']);
    expect(await ask(data, `?x a ${OWNER}`, { sameAs: 'canonical' })).toEqual([':ann', ':bob']);
    expect(await ask(data, `:robert a ${OWNER} ; :age ?n`, { sameAs: 'canonical' })).toEqual(['"12"']);
  });

  test('instances rest on defaults, and subclasses do not', async () => {
    const data = `${PETS} [] a ox:Default ; ox:prerequisite :Farmer ; ox:conclusion ${some(':owns', ':Dog')} . :fay a :Farmer .`;
    expect(await ask(data, `?x a ${OWNER}`)).toEqual([':ann', ':bob', ':fay']);
    expect(await ask(data, `?x a ${OWNER}`, { defaults: false })).toEqual([':ann', ':bob']);
    expect(await ask(data, `?c rdfs:subClassOf ${OWNER}`)).toEqual([':Breeder']);
  });

  test('each context answers from its own knowledge', async () => {
    const kb = await open(
      `:g a ox:Context . :h a ox:Context . :g { ${PETS} } :h { :bob a :Breeder . :dee :owns [ a :Pet ] } :plain { :eve a ${OWNER} }`,
    );
    expect(await select(kb, `SELECT ?x { GRAPH :h { ?x a ${OWNER} } }`)).toEqual([':dee']);
    expect(await select(kb, `SELECT ?x FROM :g { ?x a ${OWNER} }`)).toEqual([':ann', ':bob']);
    expect(await select(kb, `SELECT * { GRAPH ?g { ?x a ${OWNER} } }`)).toEqual([
      ':g :ann',
      ':g :bob',
      ':h :dee',
      ':plain :eve',
    ]);
    expect(await select(kb, `SELECT * FROM NAMED :h { GRAPH ?g { ?x a ${OWNER} } }`)).toEqual([':h :dee']);
    expect(await select(await kb.inContext('http://example.org/h'), `SELECT ?x { ?x a ${OWNER} }`)).toEqual([':dee']);
  });

  test('the answers follow each update', async () => {
    const kb = await open(PETS);
    const owners = () => select(kb, `SELECT ?n { ?x a ${OWNER} ; :age ?n }`);
    expect(await owners()).toEqual(['"12"', '"40"']);
    await kb.update(`${PREFIXES} INSERT DATA { :cy :owns :tom . [] a :Breeder ; :age 5 }`);
    expect(await owners()).toEqual(['"12"', '"40"', '"5"', '"70"']);
    await kb.update(`${PREFIXES} DELETE DATA { :ann :owns :rex }`);
    expect(await owners()).toEqual(['"12"', '"5"', '"70"']);
    await kb.update(`${PREFIXES} DELETE { ?x :age ?n } WHERE { ?x a ${some(':owns', ':Dog')} ; :age ?n }`);
    expect(await owners()).toEqual(['"70"']);
  });

  test('inconsistent input answers nothing', async () => {
    await expect(ask(`${PETS} :rex a :Cat .`, `?x a ${OWNER}`)).rejects.toMatchObject({ code: 'inconsistent' });
  });
});

describe('the work', () => {
  const CROWD = `:Cat owl:disjointWith :Dog . :tom a :Cat ; :chases :rex , :x0 . :rex a :Dog . ${many(600, (i) => `:x${i} a :Pet .`)}`;

  test('too many candidates are refused, unless the rest of the query binds them', async () => {
    const kb = await open(CROWD);
    await expect(select(kb, 'SELECT * { ?a owl:differentFrom ?b }')).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining('?a, ?b has 362,404 combinations'),
    });
    expect(await select(kb, 'SELECT * { ?a owl:differentFrom ?b . ?a :chases ?b }')).toEqual([':tom :rex']);
    expect(await select(kb, 'SELECT ?b { ?a :chases ?b FILTER NOT EXISTS { ?a owl:differentFrom ?b } }')).toEqual([
      ':x0',
    ]);
  });

  test('where nothing can tell things apart, there are no pairs to try', async () => {
    const data = many(600, (i) => `:x${i} a :C${i} .`);
    expect(await ask(data, '{ ?a owl:differentFrom ?b } UNION { ?a owl:disjointWith ?b }')).toEqual([]);
    const byValue = ':id a owl:FunctionalProperty . :a :id 1 . :b :id 2 .';
    expect(await ask(byValue, '?a owl:differentFrom ?b')).toEqual([':a :b', ':b :a']);
  });

  test('what is outside an OPTIONAL does not narrow what is inside', async () => {
    const query = 'SELECT ?a { VALUES ?b { :x0 } { ?a a :Cat OPTIONAL { ?a owl:differentFrom ?b } } }';
    expect(await select(await open(CROWD), query)).toEqual([]);
  });

  test('a failure settles the classes below it, and an answer is remembered', async () => {
    const kb = await open(
      `:a :p :b . :b a :K0 . ${many(150, (i) => `:K${i} a owl:Class . :L${i} rdfs:subClassOf :K1 .`)}`,
    );
    await select(kb, 'SELECT * {}');
    const tests = vi.spyOn(Reasoner.prototype, 'isSatisfiable');
    const query = `SELECT ?c { :a a ${some(':p', '?c')} }`;
    expect(await select(kb, query)).toEqual([':K0', 'owl:Thing']);
    expect(tests).toHaveBeenCalledTimes(151);
    expect(await select(kb, query)).toEqual([':K0', 'owl:Thing']);
    expect(tests).toHaveBeenCalledTimes(151);
    tests.mockRestore();
  });
});
