import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { bondsOf, type Group, groupIn } from './bonds.js';
import { Duplicates } from './duplicates.js';
import type { KeyAudit } from './key-audit.js';
import { mayMerge } from './may-merge.js';
import { nearDuplicates } from './near-duplicates.js';
import { Obligations } from './obligations.js';
import { keyValues, type RawFinding } from './raw-finding.js';
import { settle } from './settlement.js';
import {
  conflictGroups,
  describeGroup,
  type Suspicion,
  suspicionsOf,
  warningsOfSuspicions,
} from './suspicious-groups.js';
import { warnOfUnboundBlanks } from './unbound-blanks.js';

/** What `validate` looks for beyond the faults. */
export interface Checks {
  /** More names than this for one individual are a `large-group`. */
  readonly maxGroup?: number;
  readonly similar?: boolean;
}

export interface Validation {
  readonly findings: readonly RawFinding[];
  /** Beyond those of the ontology. */
  readonly warnings: readonly Warning[];
}

/** Every finding about the keys, and every contradiction. */
export async function validate(
  keys: KeyAudit,
  { maxGroup = Infinity, similar }: Checks,
  pace: Pace,
): Promise<Validation> {
  const { index, units } = keys.explainer;
  const adapt = (ontology: Ontology): Ontology => keys.probes.extend(ontology);
  const settled = await settle(keys, 'validation', adapt, pace);
  if ('justification' in settled) {
    const message = 'the schema contradicts itself, so the data was not checked';
    return {
      findings: [{ kind: 'inconsistency', keys: [], individuals: [], values: [], statements: settled.justification }],
      warnings: [{ code: 'inconsistent-schema', message, incomplete: true }],
    };
  }
  const { reasoner, setAside } = settled;
  const findings = [...settled.findings];
  const message = 'there is no key to validate, so only contradictions were looked for';
  const keyless = keys.all.length === 0 ? [{ code: 'no-keys', message, incomplete: false }] : [];
  const { axioms, assertions, dataset } = units.ontology;
  const canMerge = axioms.some((axiom) => mayMerge(axiom) || axiom.type === 'SameIndividual');
  if (keyless.length > 0 && !canMerge && !assertions.some((row) => dataset.quads.predicate(row) === OWL.sameAs))
    return { findings, warnings: [...reasoner.warnings, ...keyless] };
  const facts = await reasoner.realize(pace);
  const duplicates = new Duplicates(keys, facts, setAside);
  const obligations = await Obligations.of(keys, facts, setAside, pace);
  const { individuals } = facts;
  const groups: Group[] = [];
  for (let at = 0; at < individuals.length; at++) {
    const individual = individuals[at] as TermId;
    const names = facts.names(individual);
    obligations.check(individual, names, findings);
    if (names.length > 1) {
      const group = groupIn(keys, facts, names, (key) => keys.probes.isInstance(facts, individual, key));
      groups.push(group);
      if (names.length > maxGroup) findings.push(largeGroup(keys, group));
      else if (keys.all.length > 0) findings.push(...(await duplicates.among(individual, names, pace)));
    }
    if (!pace.due(names.length)) continue;
    pace.report('validating', at, individuals.length);
    await pace.breathe();
  }
  for (const name of obligations.vanished) obligations.check(undefined, [name], findings);
  const identify = (value: TermId): TermId => facts.representative(value) ?? index.valueOf(value);
  const suspicions = suspicionsOf(keys, groups.concat(conflictGroups(findings, identify)));
  return {
    findings: marked(findings, suspicions).concat(similar ? await nearDuplicates(keys, facts, pace) : []),
    warnings: [
      ...reasoner.warnings,
      ...keyless,
      ...warningsOfSuspicions(suspicions),
      ...warnOfUnboundBlanks(keys, facts),
    ],
  };
}

function largeGroup(keys: KeyAudit, group: Group): RawFinding {
  const bonds = bondsOf(keys, group);
  return {
    kind: 'large-group',
    keys: keys.all.filter((key) => bonds.some((bond) => bond.key === key)),
    individuals: group.names,
    values: bonds.flatMap(({ key, values }) => (key ? keyValues(key, values) : [])),
    statements: [...new Set(bonds.flatMap(({ rows }) => rows))],
    suspicion: describeGroup(keys, group, bonds),
  };
}

/** The findings, with a remark on each merge that is part of a suspicious group. */
function marked(findings: RawFinding[], suspicions: readonly Suspicion[]): RawFinding[] {
  const [ofMerges, ofConflicts] = [new Map<TermId, string>(), new Map<readonly TermId[], string>()];
  const conflicting = new Set(findings.flatMap(({ kind, individuals }) => (kind === 'conflict' ? [individuals] : [])));
  for (const { group, remark } of suspicions) {
    if (conflicting.has(group.names)) ofConflicts.set(group.names, remark);
    else for (const name of group.names) ofMerges.set(name, remark);
  }
  return findings.map((finding) => {
    const { kind, individuals } = finding;
    const suspicion =
      kind === 'duplicate' ? ofMerges.get(individuals[0]) : kind === 'conflict' && ofConflicts.get(individuals);
    return suspicion ? { ...finding, suspicion } : finding;
  });
}
