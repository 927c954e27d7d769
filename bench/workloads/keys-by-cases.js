// Customers who are each a person or a company, with a key on each, beside a tenth of them. They come in pairs that
// share an email address. Only in every tenth pair does the first have to be a company, since the second is a person
// who is known to be another.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { oxowl } from '../programs.js';

const SCHEMA = `@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Customer rdfs:subClassOf [ owl:unionOf ( :Person :Company ) ] .
:Person owl:disjointWith :Company ; owl:hasKey ( :email ) .
:Company owl:hasKey ( :vat ) .
`;
const SHOP = 'http://example.org/';
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';

/** Returns the inferences that make a customer a company. */
function writeCustomers(file, count) {
  const lines = [SCHEMA];
  const companies = new Set();
  for (let pair = 0; pair < count / 2; pair++) {
    const [first, second] = [`c${2 * pair}`, `c${2 * pair + 1}`];
    for (const name of [first, second]) {
      lines.push(`:${name} a :Customer ; :email "e${pair}" .`);
      if (pair % 3 === 0) lines.push(`:${name} :vat "v${pair}" .`);
    }
    if (pair % 10 !== 0) continue;
    lines.push(`:${second} a :Person ; owl:differentFrom :${first} .`);
    companies.add(`<${SHOP}${first}> ${TYPE} <${SHOP}Company> .`);
  }
  writeFileSync(file, lines.join('\n'));
  return companies;
}

export default function keysByCases(scratch) {
  const [all, tenth] = [200_000, 20_000].map((count) => {
    const [data, output] = ['ttl', 'nt'].map((extension) => join(scratch, `${count}.${extension}`));
    return { data, output, companies: writeCustomers(data, count) };
  });
  const materialize = ({ data, output }) => oxowl('materialize', data, '--strict', '-o', output);
  return {
    runners: { oxowl: materialize(all), 'a tenth': materialize(tenth) },
    async check() {
      for (const { output, companies } of [all, tenth]) {
        const found = await linesOf(output, (line) => /Company>|Person>|sameAs>/.test(line));
        expectSameSet('inferred companies, persons and merges', found, companies);
      }
    },
  };
}
