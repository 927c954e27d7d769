import { OxowlError } from '../../src/base/errors.js';
import type { Warning } from '../../src/base/warning.js';
import { counted, listed } from '../../src/base/wording.js';
import type { Key } from '../../src/owl/axioms.js';
import { type Ontology, within } from '../../src/owl/ontology.js';
import type { Row } from '../../src/rdf/quad-table.js';
import { shortName } from '../../src/rdf/short-names.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import type { Facts } from '../../src/reasoner/results.js';
import { type Bond, bondsOf, type Group, groupIn, keyBondsOf } from './bonds.js';
import { auditOf, type KeyAudit } from './key-audit.js';
import { keyName } from './key-name.js';
import type { RawFinding } from './raw-finding.js';
import { isBlankString, LARGE_GROUP } from './suspicion.js';

/** From this size on a group is unusual however many others are like it. */
const HUGE_GROUP = 100;
const TIMES_THE_MEDIAN = 3;
const MOST_WARNINGS = 100;

/** Why a group is more likely a fault in the data than one thing. */
export interface Suspicion {
  readonly group: Group;
  readonly code: 'large-group' | 'blank-key-value';
  /** A sentence by itself, and a short one for the message of a finding. */
  readonly message: string;
  readonly remark: string;
}

/** The groups that would have been merged. */
export function conflictGroups(findings: readonly RawFinding[], identify: Group['identify']): Group[] {
  return findings
    .filter(({ kind }) => kind === 'conflict')
    .map(({ individuals, keys }) => ({ names: individuals, isBoundBy: (key) => keys.includes(key), identify }));
}

/** The groups that are unusually large, the largest first, and those that share a blank key value. */
export function suspicionsOf(keys: KeyAudit, groups: readonly Group[]): Suspicion[] {
  const { ontology } = keys.explainer.units;
  const { terms } = ontology.dataset;
  const sizes = Int32Array.from(groups, ({ names }) => names.length).sort();
  // Twelve monthly exports make groups of twelve the rule.
  const usual = sizes.length >= LARGE_GROUP ? sizes[sizes.length >> 1] * TIMES_THE_MEDIAN : 0;
  const threshold = Math.max(LARGE_GROUP, Math.min(usual, HUGE_GROUP));
  const blanks = blankHolders(keys);
  const suspicions = groups.flatMap((group): Suspicion[] => {
    const { length } = group.names;
    const bonds = group.names.some((name) => blanks.has(name)) ? keyBondsOf(keys, group) : [];
    const blank = bonds.filter(({ values }) => values.some((value) => isBlankString(terms, value)));
    const found: Suspicion[] = [];
    if (length >= threshold) {
      found.push({
        group,
        code: 'large-group',
        message: describeGroup(keys, group),
        remark: `${length} names for one thing are suspiciously many`,
      });
    }
    for (const bond of length >= threshold ? blank.filter(({ size }) => size < length) : blank) {
      const message = `${bond.size} records share ${bond.text()}, which is blank, and makes them one by the key ${keyName(ontology, bond.key as Key)}. ${adviceOn(keys, bond)}`;
      found.push({ group, code: 'blank-key-value', message, remark: '' });
    }
    const remark = [found[0]?.remark, blank.length > 0 && 'a value that they share is blank']
      .filter(Boolean)
      .join(', and ');
    return found.map((each) => ({ ...each, remark }));
  });
  return suspicions.sort((a, b) => b.group.names.length - a.group.names.length || (a.message < b.message ? -1 : 1));
}

export function warningsOfSuspicions(suspicions: readonly Suspicion[]): Warning[] {
  const warnings = suspicions
    .slice(0, MOST_WARNINGS)
    .map(({ code, message }) => ({ code, message, incomplete: false }));
  const rest = suspicions.slice(MOST_WARNINGS);
  if (rest.length === 0) return warnings;
  const message = `${counted(rest.length, 'more suspicious merge is', 'more suspicious merges are')} not shown; oxowl validate marks them`;
  return [...warnings, { code: rest[0].code, message, incomplete: false }];
}

/** The individuals that have a blank string as the value of a key property. */
function blankHolders({ explainer: { units, index } }: KeyAudit): Set<TermId> {
  const { dataset, assertions } = units.ontology;
  const { terms, quads } = dataset;
  const isBlank = (row: Row): boolean =>
    index.keyProperties.has(quads.predicate(row)) && isBlankString(terms, quads.object(row));
  return new Set(Array.from(assertions.filter(isBlank), (row) => quads.subject(row)));
}

/** How many names a group has, what holds them together, and what to do about it. */
export function describeGroup(keys: KeyAudit, group: Group, bonds = bondsOf(keys, group)): string {
  const { ontology } = keys.explainer.units;
  const { names } = group;
  const [strongest] = bonds;
  if (strongest?.key && strongest.size === names.length) {
    return `${names.length} records share ${strongest.text()}, which makes them one by the key ${keyName(ontology, strongest.key)}. ${adviceOn(keys, strongest)}`;
  }
  const [example] = names.map((name) => shortName(ontology.dataset, name)).sort();
  const who = `${names.length} records are merged into one, ${example} among them`;
  if (!strongest)
    return `${who}. No stated value holds them together; oxowl explain shows why two of them are the same`;
  const held = `${who}. They are held together by ${listed(bonds, (bond) => `${bond.text()} (${bond.size} records)`)}`;
  const keyed = bonds.find(({ key }) => key);
  return keyed ? `${held}. ${adviceOn(keys, keyed)}` : held;
}

function adviceOn({ explainer }: KeyAudit, { key, values }: Bond): string {
  const { dataset } = explainer.units.ontology;
  const { terms } = dataset;
  const at = Math.max(
    0,
    values.findIndex((value) => isBlankString(terms, value)),
  );
  const { iri, inverse } = (key as Key).properties[at];
  if (inverse || terms.kind(values[at]) === TermKind.Blank) return 'If a value identifies nothing, remove it';
  return `If a value identifies nothing, declare that, as in ${shortName(dataset, iri)} ox:placeholder ${shortName(dataset, values[at])}`;
}

/** A merged individual of facts that were found for the ontology as it is. */
function mergedIn(ontology: Ontology, facts: Facts, names: readonly TermId[]): Group {
  const isBoundBy = ({ onClass }: Key): boolean =>
    onClass.type !== 'Class' ||
    !ontology.signature.classes.has(onClass.iri) ||
    facts.types(facts.representative(names[0]) as TermId).includes(onClass.iri);
  return groupIn(auditOf(ontology), facts, names, isBoundBy);
}

export function warnOfMerges(ontology: Ontology, facts: Facts, groups: readonly (readonly TermId[])[]): Warning[] {
  const merged = groups.map((names) => mergedIn(ontology, facts, names));
  return warningsOfSuspicions(suspicionsOf(auditOf(ontology), merged));
}

export function refusalOf(ontology: Ontology, facts: Facts, names: readonly TermId[], most: number): Error {
  const description = describeGroup(auditOf(ontology), mergedIn(ontology, facts, names));
  return new OxowlError(
    'large-group',
    within(ontology, `a group may have ${counted(most, 'name')}, but ${description}`),
  );
}
