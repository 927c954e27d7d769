// Carrying types, links and a disjunction along 100,000 correspondences, beside a tenth of them and beside parsing.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { TYPE } from '../lubm-data.js';
import { n3Parse, oxowl } from '../programs.js';

const EX = 'http://example.org/';

const bridge = (kind, from, to) =>
  `[] a ox:${kind} ; ox:fromContext :one ; ox:from :${from} ; ox:toContext :two ; ox:to :${to} .`;

/** Every other item is printed, and the rest are printed or online. Each cites the next. */
function writeItems(file, count) {
  const each = (line) => Array.from({ length: count }, (_, item) => line(item));
  const lines = [
    `@prefix : <${EX}> . @prefix ox: <urn:oxowl:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .`,
    '@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :one a ox:Context . :two a ox:Context .',
    ...[bridge('Into', 'Printed', 'Print'), bridge('Into', 'Online', 'Page'), bridge('Into', 'cites', 'refersTo')],
    ...each((item) => bridge('Correspondence', `a${item}`, `b${item}`)),
    ':one { :Article rdfs:subClassOf [ owl:unionOf ( :Printed :Online ) ] .',
    ...each((item) => `:a${item} a :${item % 2 ? 'Article' : 'Printed'} ; :cites :a${(item + 1) % count} .`),
    '} :two { :Print rdfs:subClassOf :Document . :Page rdfs:subClassOf :Document . }',
  ];
  writeFileSync(file, lines.join('\n'));
  const fact = (item, predicate, object) => `<${EX}b${item}> <${predicate}> <${EX}${object}> <${EX}two> .`;
  return new Set(
    each((item) => [
      ...(item % 2 ? ['Document'] : ['Document', 'Print']).map((type) => fact(item, TYPE, type)),
      fact(item, `${EX}refersTo`, `b${(item + 1) % count}`),
    ]).flat(),
  );
}

export default function contexts(scratch) {
  const [all, tenth] = [100_000, 10_000].map((count) => {
    const [data, output] = ['trig', 'nq'].map((extension) => join(scratch, `${count}.${extension}`));
    return { data, output, expected: writeItems(data, count) };
  });
  const run = ({ data, output }) => oxowl('materialize', data, '--strict', '-o', output);
  return {
    runners: { oxowl: run(all), 'N3.js parsing': n3Parse(all.data), 'a tenth': run(tenth) },
    async check() {
      for (const { output, expected } of [all, tenth]) expectSameSet('inferred quads', await linesOf(output), expected);
    },
  };
}
