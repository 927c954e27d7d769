import { describe, expect, test } from 'vitest';
import { REPORT_FORMATS } from '../../../plugins/keys/report-formats.js';
import { inferred, open, PREFIXES, select } from '../../library/turtle.js';
import { Random } from '../../oracle/random.js';

const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('\n');
const merges = async (turtle: string) => (await inferred(turtle)).filter((triple) => triple.includes('owl:sameAs'));
const local = (iri: string) => iri.replace('http://example.org/', ':');
const findings = async (turtle: string, options = {}, more = {}) =>
  (await (await open(turtle, options)).validate(more)).findings.map(
    ({ kind, individuals }) => `${kind} ${individuals.map(local).join(' ')}`,
  );

/** The warnings of materializing, which must be those of validating too. */
async function warnings(turtle: string) {
  const [first, second] = [await open(turtle), await open(turtle)];
  const found = [await first.materialize(), await second.validate()].map((result) =>
    result.warnings.filter(({ code }) => code !== 'no-keys').map(({ message }) => message),
  );
  expect(found[1]).toEqual(found[0]);
  return found[0];
}

const KEYS = {
  hasKey: ':P owl:hasKey ( :id ) .',
  ICAssertion: ':k a owl:ICAssertion ; owl:onClass :P ; owl:byProperty :id .',
  InverseFunctional: ':id a owl:InverseFunctionalProperty .',
};
const EMAIL = ':P owl:hasKey ( :email ) .';
const chain = (count: number) =>
  `:P owl:hasKey ( :email ), ( :phone ) . ${times(count, (i) => `:p${i} a :P ; :email "e${i >> 1}" ; :phone "t${(i + 1) >> 1}" .`)}`;

describe('placeholders', () => {
  test('random records merge as they would without their placeholder values', async () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(`placeholders ${seed}`);
      const [placeholder, ...spellings] = random.pick([
        ['0', '0', '"00"^^xsd:int'],
        ['"N/A"', '"N/A"'],
        [':none', ':none', ':nil'],
      ]);
      const others = placeholder === ':none' ? [':u', ':v'] : ['1', '"1"'];
      const schema = `${random.pick(Object.values(KEYS))} :P owl:hasKey ( :id :part ) . :sub rdfs:subPropertyOf :id .
        :none owl:sameAs :nil . :Q rdfs:subClassOf :P . :R rdfs:subClassOf :P .`;
      const records = Array.from({ length: 6 }, (_, i) => ({
        // A record that is an instance only by cases is compared by the tableau.
        type: `:r${i} a ${random.pick([':P', '[ owl:unionOf ( :Q :R ) ]'])} ; :part ${random.pick(['1', '2'])} .`,
        values: [0, 1].map(() => [
          `:r${i}`,
          random.pick([':id', ':sub']),
          random.pick([...spellings, ...spellings, ...others]),
        ]),
      }));
      const data = (isKept) =>
        records
          .map(
            ({ type, values }) =>
              type +
              values
                .filter(isKept)
                .map((parts) => `${parts.join(' ')} .`)
                .join(''),
          )
          .join('\n');
      const expected = await merges(schema + data(([, , value]) => !spellings.includes(value)));
      const all = `${schema} :id ox:placeholder ${placeholder} . ${data(() => true)}`;
      expect(await merges(all), all).toEqual(expected);
    }
  });

  test.each(Object.entries(KEYS))('a placeholder that only the schema gives is not shared: %s', async (_, key) => {
    const turtle = (
      values: string,
    ) => `${key} :id a owl:DatatypeProperty ; ox:placeholder 0 . :a a :P . :b a :P ; owl:differentFrom :a .
      :P rdfs:subClassOf [ owl:onProperty :id ; owl:someValuesFrom [ owl:oneOf ( ${values} ) ] ] .`;
    expect((await (await open(turtle('0'))).check()).answer).toBe('consistent');
    expect((await (await open(turtle('1'))).check()).answer).toBe('inconsistent');
  });

  test('a key with a placeholder does not entail the key without', async () => {
    for (const value of ['"N/A"', ':none']) {
      const kb = await open(`${EMAIL} :email ox:placeholder ${value} . :a a :P ; :email ${value} .`);
      expect((await kb.entails(`${PREFIXES} ${EMAIL}`)).answer).toBe('not entailed');
      expect((await kb.entails(`${PREFIXES} ${EMAIL} :email ox:placeholder ${value}`)).answer).toBe('entailed');
    }
  });

  test('validation takes a placeholder for no value', async () => {
    const turtle = `${KEYS.ICAssertion} :id ox:placeholder "" . :a a :P ; :id "" . :b a :P ; :id "", "1" .`;
    expect(await findings(turtle)).toEqual(['missing-value :a']);
  });

  test('declaring one undoes the merge, and deleting it merges again', async () => {
    const kb = await open(`${EMAIL} :a a :P ; :email "-" . :b a :P ; :email "-" .`);
    const same = () => select(kb, 'SELECT ?x { :a owl:sameAs ?x }');
    await kb.update(`${PREFIXES} INSERT DATA { :email ox:placeholder "-" }`);
    await kb.update(`${PREFIXES} INSERT DATA { :c a :P ; :email "-" }`);
    expect(await same()).toEqual([]);
    await kb.update(`${PREFIXES} DELETE DATA { :email ox:placeholder "-" }`);
    expect(await same()).toEqual([':b', ':c']);
  });

  test('one that cannot work is refused, or warned of', async () => {
    await expect(open(`${EMAIL} :email ox:placeholder ( "a" "b" ) .`)).rejects.toThrow(
      'separate several values with commas',
    );
    expect(await warnings(`${EMAIL} :emial ox:placeholder "" . :a a :P ; :email "a" .`)).toEqual([
      expect.stringMatching(/no key is on <\S+emial>.* did you mean <\S+email>/),
    ]);
  });
});

describe('suspicious groups', () => {
  test('one value that many share is named, with the way to declare it a placeholder', async () => {
    expect(await warnings(EMAIL + times(10, (i) => `:p${i} a :P ; :email "N/A" .`))).toEqual([
      expect.stringMatching(/^10 records share <\S+> "N\/A".*ox:placeholder "N\/A"$/),
    ]);
    expect(await warnings(EMAIL + times(9, (i) => `:p${i} a :P ; :email "N/A" .`))).toEqual([]);
  });

  test.each([
    ['two keys', chain(30), /email> "e0" \(2 records\)/],
    [
      'a functional property',
      `:mother a owl:FunctionalProperty . ${times(29, (i) => `:c${i} :mother :p${i}, :p${i + 1} .`)}`,
      /the one <\S+mother> of <\S+c0>/,
    ],
    [
      'an inverse-functional property',
      `:page a owl:InverseFunctionalProperty . ${times(30, (i) => `:p${i} :page :home .`)}`,
      /page> <\S+home> \(30 records\)/,
    ],
    ['owl:sameAs', times(29, (i) => `:p${i} owl:sameAs :p${i + 1} .`), /owl:sameAs \(30 records\)/],
  ])('a group that forms by %s is warned of, and too large for maxGroup', async (_, turtle, bond) => {
    const [warning, ...others] = await warnings(turtle);
    expect([warning.slice(0, 10), others]).toEqual(['30 records', []]);
    expect(warning).toMatch(bond);
    expect((await findings(turtle, { maxGroup: 29 })).map((each) => each.split(' ').length)).toEqual([31]);
    expect((await (await open(turtle, { maxGroup: 29 })).validate()).conforms).toBe(false);
    expect((await (await open(turtle, { maxGroup: 30 })).validate()).conforms).toBe(true);
    const kb = await open(turtle, { maxGroup: 29 });
    for (const call of [() => kb.materialize(), () => kb.query('ASK {}'), () => kb.realize()]) {
      await expect(call()).rejects.toMatchObject({ code: 'large-group', message: expect.stringMatching(bond) });
    }
  });

  test.each(['""', '" "', '"\\u00a0\\t"', '""@en'])('a merge on %s warns, in every report', async (blank) => {
    const turtle = `${EMAIL} :a a :P ; :email ${blank} . :b a :P ; :email ${blank} . :c a :P ; :email "c" . :d a :P ; :email "c" .`;
    expect(await warnings(turtle)).toEqual([expect.stringContaining('is blank')]);
    const report = await (await open(turtle)).validate();
    expect(report.findings.map(({ suspicious }) => suspicious)).toEqual([true, undefined]);
    for (const write of Object.values(REPORT_FORMATS))
      expect([...write(report, false)].join('')).toContain('they share is blank');
  });

  test('an update gains and loses the warning, and is refused past maxGroup', async () => {
    const record = (name: string, email: string) => `${name} a :P ; :email "${email}" .`;
    const kb = await open(EMAIL + record(':a', '') + record(':x', 'x'), { maxGroup: 2 });
    const change = async (verb: string, data: string) =>
      (await kb.update(`${PREFIXES} ${verb} DATA { ${data} }`)).warnings.map(({ code }) => code);
    expect(await change('INSERT', record(':y', 'x'))).toEqual([]);
    expect(await change('INSERT', record(':b', ''))).toEqual(['blank-key-value']);
    expect(await change('DELETE', record(':b', ''))).toEqual([]);
    await expect(change('INSERT', record(':z', 'x'))).rejects.toMatchObject({ code: 'large-group' });
    expect(await select(kb, 'SELECT ?x { ?x a :P }')).toEqual([':a', ':x', ':y']);
  });

  test('a long chain of a functional property among records with a key is validated, and is no duplicate', async () => {
    const turtle = `${EMAIL} :mother a owl:FunctionalProperty .
      ${times(2000, (i) => `:c${i} :mother :p${i}, :p${i + 1} . :p${i} a :P ; :email "e${i}" .`)}`;
    expect(await (await open(turtle)).validate()).toMatchObject({ findings: [], warnings: [{ code: 'large-group' }] });
  });

  test('two keys on one class are told apart', async () => {
    const [{ message }] = (await (await open(chain(3))).validate()).findings;
    expect(message).toMatch(/the key \( <\S+email> \) of <\S+P> and the key \( <\S+phone> \) of <\S+P>/);
  });
});

test.each([
  ['"Ada B"', '" ada\\tb"', true],
  ['"Côté"', '"COTE"@fr', true],
  ['"Łódź"', '"lodz"', true],
  ['"Straße"', '"STRASSE"', true],
  ['"ada"', '"eda"', false],
  ['"1"', '1', false],
  ['"n/a"', '"N/a "', false],
])('%s and %s are near-duplicates: %s', async (first, second, isNear) => {
  const turtle = `${EMAIL} :email ox:placeholder "N/A" . :a a :P ; :email ${first} . :b a :P ; :email ${second} . :c :email ${first} .`;
  expect(await findings(turtle, {}, { similar: true })).toEqual(isNear ? ['near-duplicate :a :b'] : []);
  expect([await findings(turtle), await merges(turtle)]).toEqual([[], []]);
});

test('a name that only a key has is warned of, until the data has it too', async () => {
  const kb = await open(':Persn owl:hasKey ( :email ), ( :code ) . :a a :Person ; :email "a" ; :code 1 .');
  expect(kb.warnings.map(({ message }) => message)).toEqual(
    ['email', 'code'].map((name) =>
      expect.stringMatching(new RegExp(`${name}.* names the class <\\S+Persn>.*did you mean <\\S+Person>`)),
    ),
  );
  await kb.update(`${PREFIXES} INSERT DATA { :b a :Person }`);
  expect((await kb.update(`${PREFIXES} INSERT DATA { :b a :Persn }`)).warnings).toEqual([]);
  expect(await warnings(':P owl:hasKey ( :emial ) . :a a :P ; :email "a" .')).toEqual([
    expect.stringMatching(/the property <\S+emial>.*did you mean <\S+email>/),
  ]);
});
