// Records under a key of two properties, with known duplicates and conflicts.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expectSameSet } from './answers.js';

export const EX = 'http://example.org/';

const SCHEMA = `@prefix : <${EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
:accountKey a owl:ICAssertion ; owl:onClass :Account ; owl:byProperty :branch, :number .
:opened a owl:DatatypeProperty, owl:FunctionalProperty .
`;

const record = (name, account, opened) =>
  `:r${name} a :Account ; :branch "B${account % 997}" ; :number ${Math.floor(account / 997)} ; :opened ${opened} .\n`;
const yearOf = (account) => 1950 + (account % 70);
const findingOf = (kind, names) => [kind, ...names.map((name) => `${EX}r${name}`).sort()].join(' ');

function writeRecords(file, count, recordOf) {
  writeFileSync(file, SCHEMA);
  for (let start = 0; start < count; start += 50_000) {
    appendFileSync(
      file,
      Array.from({ length: Math.min(50_000, count - start) }, (_, i) => recordOf(start + i)).join(''),
    );
  }
}

/** A tenth of the records repeat another, and a thousandth repeat one with another year. Returns the findings. */
export function writeAccounts(file, count) {
  const [duplicates, conflicts] = [count / 10, count / 1000];
  const originals = count - duplicates - conflicts;
  const findings = new Set();
  writeRecords(file, count, (name) => {
    if (name < originals) return record(name, name, yearOf(name));
    // 7919 is a prime, so no record is repeated twice.
    const account = ((name - originals) * 7919) % originals;
    const isConflict = name >= originals + duplicates;
    findings.add(findingOf(isConflict ? 'conflict' : 'duplicate', [account, name]));
    return record(name, account, yearOf(account) + Number(isConflict));
  });
  return findings;
}

/** All records have the same key. Returns the one finding. */
export function writeOneAccount(file, count) {
  writeRecords(file, count, (name) => record(name, 0, 1950));
  return new Set([findingOf('duplicate', [...Array(count).keys()])]);
}

/** Compares a report in JSON with the planted findings. */
export function expectFindings(report, planted) {
  const { findings } = JSON.parse(readFileSync(report, 'utf8'));
  const found = findings.map(({ kind, individuals }) => [kind, ...individuals.toSorted()].join(' '));
  expectSameSet('findings', new Set(found), planted);
  if (found.length !== planted.size) throw new Error(`${found.length - planted.size} findings are repeated`);
}
