import type { Warning } from '../../src/base/warning.js';
import type { Key } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Facts } from '../../src/reasoner/results.js';
import { LARGE_GROUP } from './group-size.js';
import { auditOf, type KeyAudit } from './key-audit.js';
import { keyName } from './key-name.js';
import type { RawFinding } from './raw-finding.js';

/** From this size on a group is unusual however many others are like it. */
const HUGE_GROUP = 100;
const TIMES_THE_MEDIAN = 3;

/** Names that were merged, or would have been, with a test of whether a key applies to them. */
export interface Group {
  readonly names: readonly TermId[];
  isBoundBy(key: Key): boolean;
}

export function groupsOf(findings: readonly RawFinding[]): Group[] {
  return findings
    .filter(({ kind }) => kind === 'duplicate' || kind === 'conflict')
    .map(({ individuals, keys }) => ({ names: individuals, isBoundBy: (key) => keys.includes(key) }));
}

/** Warns of the key values that merge unusually many records, since they tend to be placeholders. */
export function warnOfLargeGroups(
  keys: KeyAudit,
  groups: readonly Group[],
  identify: (value: TermId) => number,
): Warning[] {
  const { dataset } = keys.explainer.units.ontology;
  const sizes = Int32Array.from(groups, ({ names }) => names.length).sort();
  // Twelve monthly exports make groups of twelve the rule.
  const usual = sizes.length >= LARGE_GROUP ? sizes[sizes.length >> 1] * TIMES_THE_MEDIAN : 0;
  const threshold = Math.max(LARGE_GROUP, Math.min(usual, HUGE_GROUP));
  const large = groups.filter(({ names }) => names.length >= threshold).sort((a, b) => b.names.length - a.names.length);
  return large.flatMap(({ names, isBoundBy }) =>
    keys.all.filter(isBoundBy).flatMap((key) =>
      keys.stated
        .matches(names, key, identify)
        .filter((match) => new Set(match.names.map((name) => keys.assertedClass(name))).size >= threshold)
        .map((match): Warning => {
          const values = match.values.map((value, at) => {
            const { iri, inverse } = key.properties[at];
            return `${inverse ? 'inverse ' : ''}${shortName(dataset, iri)} ${shortName(dataset, value)}`;
          });
          return {
            code: 'large-group',
            message:
              `${match.names.length} records share ${values.join(' and ')}, which makes them one by the key ` +
              `${keyName(dataset, key)}. If that is a placeholder, remove it`,
            incomplete: false,
          };
        }),
    ),
  );
}

/** The same for the merged individuals of some facts, each given by its names. */
export function warnOfLargeMerges(ontology: Ontology, facts: Facts, groups: readonly (readonly TermId[])[]): Warning[] {
  const keys = auditOf(ontology);
  const withTests = groups.map((names) => ({
    names,
    isBoundBy: ({ onClass }: Key) =>
      onClass.type !== 'Class' ||
      !ontology.signature.classes.has(onClass.iri) ||
      facts.types(facts.representative(names[0]) as TermId).includes(onClass.iri),
  }));
  return warnOfLargeGroups(
    keys,
    withTests,
    (value) => facts.representative(value) ?? keys.explainer.index.valueOf(value),
  );
}
