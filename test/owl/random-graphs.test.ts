import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OxowlError } from '../../src/base/errors.js';
import { constantsOf, forEachPart, propertiesOf } from '../../src/owl/parts.js';
import { TermKind } from '../../src/rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../src/rdf/vocabulary.js';
import { read } from './turtle.js';

const prefixed = (prefix: string, names: object) => Object.keys(names).map((name) => `${prefix}:${name}`);
const builtIn = [...prefixed('owl', OWL), ...prefixed('rdfs', RDFS), ...prefixed('rdf', RDF)];
const own = fc.constantFrom(':a', ':b', ':c', '_:x', '_:y', '_:z');
const resource = fc.oneof(
  { arbitrary: own, weight: 6 },
  { arbitrary: fc.constantFrom(...builtIn, 'xsd:int'), weight: 1 },
);
const term = fc.oneof(
  { arbitrary: resource, weight: 5 },
  { arbitrary: fc.constantFrom('1', 'true', '"s"', 'xsd:int'), weight: 1 },
);
const object = fc.oneof(
  term,
  term,
  fc.array(term, { maxLength: 3 }).map((members) => `( ${members.join(' ')} )`),
);
const predicate = fc.oneof(
  fc.constantFrom(...builtIn.filter((name) => /:[a-z]/.test(name))),
  fc.constantFrom('a', 'rdfs:subClassOf', 'owl:equivalentClass', 'rdfs:range', 'owl:onProperty', ':a', ':b'),
);
const triple = fc.oneof(
  fc.tuple(resource, predicate, object),
  fc.tuple(own, predicate, object),
  fc.tuple(own, fc.constant('a'), fc.constantFrom(...builtIn)),
);

test('any graph in the vocabulary of OWL is refused as malformed, or gives well-formed axioms', async () => {
  const isWellFormed = fc.asyncProperty(fc.array(triple, { minLength: 4, maxLength: 14 }), async (triples) => {
    const result = await read(triples.map((terms) => `${terms.join(' ')} .`).join('\n')).catch((error) => error);
    if (result instanceof OxowlError && result.code === 'malformed') return;
    if (result instanceof Error) throw result;
    const { axioms, dataset } = result.ontology;
    const isLiteral = (id) => dataset.terms.kind(id) === TermKind.Literal;
    const check = (part) => {
      const holdsLiterals = part.type === 'DataOneOf' || part.type === 'DataHasValue';
      const constants = 'subject' in part ? [part.subject] : constantsOf(part);
      expect(constants.filter((id) => isLiteral(id) !== holdsLiterals)).toEqual([]);
      expect([...propertiesOf(part), ...('iri' in part ? [part.iri] : [])].filter(isLiteral)).toEqual([]);
    };
    for (const axiom of axioms) {
      expect(axiom.rows.length).toBeGreaterThan(0);
      check(axiom);
      forEachPart(axiom, check);
    }
  });
  await fc.assert(isWellFormed, { seed: 1, numRuns: Number(process.env.RUNS ?? 1000) });
});
