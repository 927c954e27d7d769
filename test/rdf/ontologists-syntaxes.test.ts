import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { KnowledgeBase } from '../../src/index.js';
import { renderAxiom } from '../../src/owl/manchester.js';
import { readOntology } from '../../src/owl/read-ontology.js';
import { Dataset } from '../../src/rdf/dataset.js';
import { parseDocument } from '../../src/rdf/read/parse.js';
import { campaign, mutated } from '../fuzz/mutations.js';
import { show } from '../library/turtle.js';
import { cut, datasetOf, EX, folderWith, read, readSaved, statements } from './documents.js';

const sample = (name: string) => readFileSync(`test/rdf/samples/${name}`, 'utf8');
const omn = (frames: string) => `Prefix: : <${EX}>\n${frames}`;
const ofn = (axioms: string) => `Prefix(:=<${EX}>) Ontology(${axioms})`;

async function axiomsOf(text: string) {
  const dataset = await datasetOf(text);
  return readOntology(dataset)
    .axioms.map((axiom) => renderAxiom(dataset, axiom))
    .sort();
}

describe('Manchester syntax', () => {
  test.each([
    [
      'Class: A SubClassOf: B or C and not D',
      'SubClassOf(:A ObjectUnionOf(:B ObjectIntersectionOf(:C ObjectComplementOf(:D))))',
    ],
    ['Class: A SubClassOf: p some B and C', 'SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:p :B) :C))'],
    [
      'Class: A SubClassOf: not p SOME q Only B',
      'SubClassOf(:A ObjectComplementOf(ObjectSomeValuesFrom(:p ObjectAllValuesFrom(:q :B))))',
    ],
    [
      'Class:A SubClassOf:inverse p min 2, p some Self',
      'SubClassOf(:A ObjectMinCardinality(2 ObjectInverseOf(:p))) SubClassOf(:A ObjectHasSelf(:p))',
    ],
    ['Class: p some A SubClassOf: B', 'SubClassOf(ObjectSomeValuesFrom(:p :A) :B)'],
    ['Class: A SubClassOf: value some min', 'SubClassOf(:A ObjectSomeValuesFrom(:value :min))'],
    [
      'Class: A SubClassOf: d some integer[<5,>=-1]',
      'SubClassOf(:A DataSomeValuesFrom(:d DatatypeRestriction(xsd:integer xsd:maxExclusive "5"^^xsd:integer xsd:minInclusive "-1"^^xsd:integer)))',
    ],
    [
      'Class: A SubClassOf: d only not {1} or B',
      'SubClassOf(:A ObjectUnionOf(DataAllValuesFrom(:d DataComplementOf(DataOneOf("1"^^xsd:integer))) :B))',
    ],
    [
      'Class: A SubClassOf: d value 1e3, d value 1.5F',
      'SubClassOf(:A DataHasValue(:d "1e3"^^xsd:double)) SubClassOf(:A DataHasValue(:d "1.5"^^xsd:float))',
    ],
    [
      'Class: A SubClassOf: d min 2 own, d only (not own or xsd:int) DataProperty: d Datatype: own EquivalentTo: {1, 2}',
      `SubClassOf(:A DataMinCardinality(2 :d :own)) SubClassOf(:A DataAllValuesFrom(:d DataUnionOf(DataComplementOf(:own) xsd:int)))
       DatatypeDefinition(:own DataOneOf("1"^^xsd:integer "2"^^xsd:integer))`,
    ],
  ])('%s', async (frames, axioms) => {
    expect(await axiomsOf(omn(frames))).toEqual(await axiomsOf(ofn(axioms)));
  });

  test('a rule is stated as functional syntax states it, with built-ins by any of their names', async () => {
    const variable = (name: string) => `Variable(<urn:swrl:var#${name}>)`;
    const less = `BuiltInAtom(<http://www.w3.org/2003/11/swrlb#lessThan> ${variable('y')} "2"^^xsd:integer)`;
    const swrl = async (text: string) =>
      (await read(text))
        .filter((line) => /swrl|rdf:first/.test(line))
        .map((line) => line.replace(/_:\w+/g, '_'))
        .sort();
    expect(
      await swrl(
        omn(
          'DataProperty: d Rule: d(?x, ?y) ^ lessThan(?y, 2), swrlb:lessThan(?<urn:swrl:var#y>, 2)->SameAs(?x, a), A(?x)',
        ),
      ),
    ).toEqual(
      await swrl(
        ofn(`DLSafeRule(Body(DataPropertyAtom(:d ${variable('x')} ${variable('y')}) ${less} ${less})
          Head(SameIndividualAtom(${variable('x')} :a) ClassAtom(:A ${variable('x')})))`),
      ),
    );
  });

  test.each([
    ['Class: A\n SubClassOf: p some\nClass: B', 3, 'expected a class but found "Class:"'],
    ['Class: A\n SubclassOff: B', 3, /expected a new frame, or one of .*SubClassOf:.* but found "SubclassOff:"/],
    ['Class: A SubClassOf: (B\n\n and C', 4, 'expected ")"'],
    ['Class: A SubClassOf: p min many', 2, 'a whole number'],
    ['\nClass: zoo:A', 3, 'undefined prefix "zoo:"'],
    ['Class: A Annotations: rdfs:label "open\n\n', 2, 'never closed'],
    ['DataProperty: d Characteristics: Transitive', 2, 'expected Functional'],
  ])('%j is refused with its line', async (frames, line, message) => {
    await expect(datasetOf(omn(frames))).rejects.toMatchObject({ code: 'syntax', place: { line } });
    await expect(datasetOf(omn(frames))).rejects.toThrow(message);
  });

  test('nesting 20,000 deep and a list of 100,000 members need no stack', async () => {
    const deep = `Class: A SubClassOf: ${'p some ('.repeat(20_000)}B${')'.repeat(20_000)}`;
    const long = `Class: A EquivalentTo: {${Array.from({ length: 100_000 }, (_, i) => `i${i}`)}}`;
    expect((await datasetOf(omn(`${deep} ${long}`))).quads.size).toBeGreaterThan(260_000);
  });
});

describe('the OBO format', () => {
  const short = (line: string) => line.replace(/<http:\/\/purl.obolibrary.org\/obo\/([^>]*)>/g, '$1');

  test('relations take their IRIs from stanzas that come later, and qualifiers change the axiom', async () => {
    expect(await axiomsOf(sample('body.obo'))).toEqual(
      expect.arrayContaining([
        'B:2 SubClassOf: BFO:0000050 some B:3',
        'B:2 SubClassOf: BFO:0000050 only B:1',
        'B:2 SubClassOf: not B:9',
        'B:2 and (BFO:0000050 some B:4) SubClassOf: B:9',
        'BFO:0000050 Characteristics: Transitive',
      ]),
    );
    expect((await read(sample('body.obo'))).map(short)).toEqual(
      expect.arrayContaining([
        'B_1 rdfs:label "limb"',
        'B_2 body#seen_in B_4',
        'B_old IAO_0100001 B_1',
        'B_1 <http://purl.org/dc/terms/source> B_9',
      ]),
    );
  });

  test('instances are reasoned about, through an import of a neighbouring file', async () => {
    const folder = folderWith({
      'body.obo': sample('body.obo'),
      'mine.obo':
        'ontology: mine\nimport: body.obo\n[Instance]\nid: M:1\ninstance_of: B:2\nrelationship: BFO:0000050 M:2',
    });
    const kb = await KnowledgeBase.open({ files: [`${folder}/mine.obo`] });
    expect((await kb.instancesOf("'limb' and not hand")).map((each) => short(show(each)))).toEqual(['M_2']);
    expect((await kb.instancesOf("'limb'")).map((each) => short(show(each)))).toEqual(['M_1', 'M_2']);
  });

  test('what OWL cannot say is named', async () => {
    const { warnings } = await readSaved({
      'a.obo': '[Term]\nid: A:1\nintersection_of: A:2\n[Typedef]\nid: r\nunion_of: s\n[Annotation]\nid: x',
    });
    expect(
      warnings.map(({ incomplete, message }) => `${incomplete} ${message.replace(/.*counterpart of /, '')}`),
    ).toEqual([
      'true the intersection_of of A:1, which has only one',
      'true the stanzas of the type [Annotation]',
      'true the union_of of the relation r',
    ]);
  });

  test.each([
    ['[Term]\nname: x', 1, 'has no id'],
    ['[Term]\nid: A:1\nis_a A:2', 3, 'expected "tag: value"'],
    ['[Term]\nid: A:1\nis_a: A:2 A:3', 3, 'is_a: expected the end of the line but found "A:3"'],
    ['[Term]\nid: A:1\n\ndef: "open []', 4, 'never closed'],
    ['[Term]\nid: A:1\nrelationship: r A:2 {cardinality="some"}', 3, 'not a whole number'],
    ['ontology: a\nowl-axioms: Ontology(SubClassOf(<urn:a>))', 2, 'owl-axioms: SubClassOf takes 2'],
  ])('%j is refused with its line', async (text, line, message) => {
    await expect(datasetOf(text)).rejects.toMatchObject({
      code: 'syntax',
      place: { line },
      message: expect.stringContaining(message),
    });
  });
});

test.each([
  ['omn', 'zoo.omn', [...'()[]{}<>"\'\\^@#:,? \n1é', ' some ', ' not ', 'Class:', 'Annotations:', '->', '_:']],
  ['obo', 'body.obo', [...'[]{}"\\!:=, \né', '[Term]\n', 'id: ', '{a="b"}', 'is_a: ']],
])('damaged %s is read or refused with a line, the same wherever it is cut', async (syntax, name, marks) => {
  const outcome = async (pieces: string[]) => {
    const dataset = new Dataset();
    try {
      await parseDocument(dataset, pieces, { name: 'text', base: EX, syntax, pace: new Pace() });
      return statements(dataset);
    } catch (error) {
      expect(error).toMatchObject({ code: 'syntax', place: { line: expect.any(Number) } });
      return error.message;
    }
  };
  await fc.assert(
    fc.asyncProperty(
      mutated(fc.constant(sample(name)), marks),
      fc.constantFrom([1], [7, 2], [61]),
      async (text, lengths) => {
        expect(await outcome(cut(text, lengths))).toEqual(await outcome([text]));
      },
    ),
    campaign(150),
  );
});
