import { appendTo } from '../../src/base/multimap.js';
import type { Key } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';

export const FINDING_KINDS = [
  'inconsistency',
  'conflict',
  'large-group',
  'missing-value',
  'multiple-values',
  'duplicate',
  'near-duplicate',
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** A value of the property at a position in a key. There is no `value` where one is missing. */
export interface KeyValue {
  readonly key: Key;
  readonly position: number;
  readonly value?: TermId;
}

/** What is wrong with, or worth knowing about, one group of names. */
export interface RawFinding {
  readonly kind: FindingKind;
  readonly keys: readonly Key[];
  readonly individuals: readonly TermId[];
  readonly values: readonly KeyValue[];
  /** The statements behind it. For a contradiction they include a justification. */
  readonly statements: readonly Unit[];
  /** Why the group looks like a fault in the data, if it does. */
  readonly suspicion?: string;
}

/** The values of a tuple that has one for each property of the key. */
export function keyValues(key: Key, tuple: readonly TermId[]): KeyValue[] {
  return tuple.map((value, position) => ({ key, position, value }));
}

/** One finding for all those of one kind about the same individuals. */
export function oneForEachGroup(findings: readonly RawFinding[]): RawFinding[] {
  const groups = new Map<string, RawFinding[]>();
  for (const finding of findings) {
    appendTo(groups, `${finding.kind} ${finding.individuals.toSorted((a, b) => a - b)}`, finding);
  }
  return [...groups.values()].map((group) =>
    group.length === 1
      ? group[0]
      : {
          ...group[0],
          keys: [...new Set(group.flatMap(({ keys }) => keys))],
          values: group.flatMap(({ values }) => values),
          statements: [...new Set(group.flatMap(({ statements }) => statements))],
        },
  );
}

export const failsValidation = ({ kind }: { readonly kind: FindingKind }): boolean => !kind.endsWith('duplicate');
