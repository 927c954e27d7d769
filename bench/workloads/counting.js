// Materializing plates of wells that differ by their numbers, baskets with large cardinalities and a hall of rows and
// seats, beside a tenth of them. Then finding and explaining a team with one member too many, likewise.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { oxowl } from '../programs.js';

const EX = 'http://example.org/';
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const HEAD = `@prefix : <${EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:number a owl:DatatypeProperty, owl:FunctionalProperty .`;
const WELLS = 120;

const range = (count) => Array.from({ length: count }, (_, index) => index);
const counted = (kind, count, property, filler) =>
  `[ owl:onProperty ${property} ; owl:${kind}ualifiedCardinality ${count} ; owl:onClass ${filler} ]`;

/** Every second plate has each number twice, and so may have too few wells. All numbers grow with the size. */
function stock(size) {
  const wells = (plate) =>
    range(WELLS).map(
      (well) => `:p${plate} :well :w${plate}_${well} . :w${plate}_${well} :number ${well >> (plate % 2)} .`,
    );
  return [
    HEAD,
    `:Large owl:equivalentClass ${counted('minQ', 100, ':well', 'owl:Thing')} .`,
    `:Basket rdfs:subClassOf ${counted('maxQ', 100 * size, ':holds', 'owl:Thing')} ,`,
    `  ${counted('minQ', 60 * size, ':holds', ':Apple')} , ${counted('minQ', 70 * size, ':holds', ':Ripe')} .`,
    `:Sweet owl:equivalentClass ${counted('minQ', 30 * size, ':holds', '[ owl:intersectionOf ( :Apple :Ripe ) ]')} .`,
    ':inRow a owl:FunctionalProperty . :standsIn a owl:FunctionalProperty .',
    `:Row rdfs:subClassOf [ owl:onProperty :inHall ; owl:hasValue :hall ] , ${counted('q', 30, '[ owl:inverseOf :inRow ]', ':Seat')} .`,
    ':Seat rdfs:subClassOf [ owl:onProperty :inRow ; owl:someValuesFrom :Row ] , [ owl:onProperty :standsIn ; owl:hasValue :hall ] .',
    `:hall a ${counted('q', size, '[ owl:inverseOf :inHall ]', ':Row')} .`,
    `:Full owl:equivalentClass ${counted('q', 30 * size, '[ owl:inverseOf :standsIn ]', ':Seat')} .`,
    ...range(size).flatMap((each) => [...wells(each), `:b${each} a :Basket ; :holds :a${each} . :a${each} a :Apple .`]),
  ].join('\n');
}

function team(size) {
  const members = range(size + 1).map((member) => `:team :member :m${member} . :m${member} :number ${member} .`);
  return [HEAD, `:team a [ owl:onProperty :member ; owl:maxCardinality ${size} ] .`, ...members].join('\n');
}

export default function counting(scratch) {
  const written = (name, size, text) => {
    const [data, output] = ['ttl', 'out'].map((extension) => join(scratch, `${name}${size}.${extension}`));
    writeFileSync(data, text(size));
    return { size, data, output };
  };
  const stocks = [1000, 100].map((size) => written('stock', size, stock));
  const teams = [10_000, 1000].map((size) => written('team', size, team));
  const materialize = ({ data, output }) => ({ command: oxowl('materialize', data, '--format', 'nt'), output });
  const check = ({ data, output }) => ({ command: oxowl('check', data), output, exit: 1 });
  return {
    runners: {
      oxowl: materialize(stocks[0]),
      'a tenth': materialize(stocks[1]),
      'team of 10,000': check(teams[0]),
      'team of 1,000': check(teams[1]),
    },
    async check() {
      const typed = (name, type) => `<${EX}${name}> ${TYPE} <${EX}${type}> .`;
      for (const { size, output } of stocks) {
        const expected = range(size).flatMap((each) => [
          typed(`b${each}`, 'Sweet'),
          ...(each % 2 === 0 ? [typed(`p${each}`, 'Large')] : []),
        ]);
        const types = await linesOf(output, (line) => line.includes(TYPE));
        expectSameSet('inferred types', types, new Set([typed('hall', 'Full'), ...expected]));
      }
      for (const { size, output } of teams) {
        const report = readFileSync(output, 'utf8');
        if (report.includes('not minimal') || report.split(':member :m').length !== size + 2)
          throw new Error(`the explanation does not list the ${size + 1} members`);
      }
    },
  };
}
