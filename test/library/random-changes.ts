import { Random } from '../oracle/random.js';

const AXIOMS = [
  ':A rdfs:subClassOf :B',
  ':B rdfs:subClassOf :C',
  ':A owl:disjointWith :D',
  ':p rdfs:domain :A',
  ':q rdfs:range :C',
  ':p rdfs:subPropertyOf :q',
  ':p owl:inverseOf :r',
  ':q a owl:TransitiveProperty',
  ':r a owl:FunctionalProperty',
  ':id a owl:InverseFunctionalProperty',
  ':id a owl:DatatypeProperty',
  ':id rdfs:range xsd:integer',
  ':p a owl:ObjectProperty',
  ':D a owl:Class',
  ':note a owl:AnnotationProperty',
  ':note rdfs:subPropertyOf rdfs:seeAlso',
];
/** Those with blank nodes stay as they are. */
const FIXED = [
  ':B owl:hasKey ( :code )',
  '[] a owl:ICAssertion ; owl:onClass :C ; owl:byProperty :code, :p',
  ':D owl:equivalentClass [ owl:onProperty :q ; owl:someValuesFrom :B ]',
  ':C rdfs:subClassOf [ owl:onProperty :r ; owl:allValuesFrom :B ]',
  ':B rdfs:subClassOf [ owl:onProperty :code ; owl:hasValue "b" ]',
  ':C rdfs:subClassOf [ owl:unionOf ( :A :D ) ]',
];
const EXOTIC = [':usually a ox:Default ; ox:prerequisite :B ; ox:conclusion :D', ':g a ox:Context'];
const NAMES = [':a', ':b', ':c', ':d', ':e', ':A'];

function factFrom(pick, spellings) {
  const [s, o] = [pick(NAMES), pick(NAMES)];
  return pick([
    `${s} a ${pick([':A', ':B', ':C', ':D', 'owl:NamedIndividual'])}`,
    `${s} a ${pick([':A', ':B', ':C'])}`,
    `${s} ${pick([':p', ':q', ':r'])} ${o}`,
    `${s} ${pick([':p', ':q', ':r'])} ${o}`,
    `${s} :id ${pick(['1', '2', '3', spellings ? '"01"^^xsd:int' : '1'])}`,
    `${s} :code ${pick(['"x"', '"y"', '"x"@en', '"no"^^xsd:int', o])}`,
    `${s} ${pick(['owl:sameAs', 'owl:sameAs', 'owl:differentFrom'])} ${o}`,
    `${s} ${pick([':note', 'rdfs:seeAlso', 'rdfs:label'])} ${pick([o, '"n"'])}`,
  ]);
}

const inGraph = (statement) => (statement.includes('|') ? `GRAPH :g { ${statement.slice(1)} }` : `${statement} .`);

/** Facts about other individuals keep most names in use, so that most changes are to plain data. */
const BALLAST =
  ':z a :B, :C, owl:NamedIndividual ; :q :y ; :id 9 ; :code "z" ; :note :y, "n" ; rdfs:label "z" . :x :p :w ; :r :v';

/**
 * A random ontology with its options, and random updates to it. A state is a set of statements, so several `spellings`
 * of one value are only for a store that tells them apart.
 */
export function randomChanges(seed, { spellings = true } = {}) {
  const random = new Random(`history ${seed}`);
  const chance = (probability) => random.chance(probability);
  const pick = (items) => random.pick(items);
  const options = { sameAs: seed % 2 ? 'canonical' : 'all', tautologies: chance(0.25) };
  const fixed = [...FIXED.filter(() => chance(0.3)), ...EXOTIC.filter(() => chance(0.08))];
  const fact = () => (chance(0.2) ? '|' : '') + factFrom(pick, spellings);
  return {
    options,
    chance,
    first: new Set(AXIOMS.filter(() => chance(0.6))),
    documentOf: (statements) => [...fixed, BALLAST, ...statements].map(inGraph).join('\n'),
    change(present) {
      const next = new Set(present);
      const operations = Array.from({ length: pick([1, 1, 2, 4]) }, () => {
        const facts = [...next].filter((each) => !AXIOMS.includes(each));
        const statement = chance(0.04) ? pick(AXIOMS) : facts.length > 3 && chance(0.4) ? pick(facts) : fact();
        const isThere = next.delete(statement);
        if (!isThere) next.add(statement);
        return `${isThere ? 'DELETE' : 'INSERT'} DATA { ${inGraph(statement)} }`;
      });
      return { next, operations };
    },
  };
}
