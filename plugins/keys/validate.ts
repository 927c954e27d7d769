import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { Duplicates } from './duplicates.js';
import type { KeyAudit } from './key-audit.js';
import { groupsOf, warnOfLargeGroups } from './large-groups.js';
import { Obligations } from './obligations.js';
import type { RawFinding } from './raw-finding.js';
import { settle } from './settlement.js';
import { warnOfUnboundBlanks } from './unbound-blanks.js';

export interface Validation {
  readonly findings: readonly RawFinding[];
  /** Beyond those of the ontology. */
  readonly warnings: readonly Warning[];
}

/** Every finding about the keys, and every contradiction. */
export async function validate(keys: KeyAudit, pace: Pace): Promise<Validation> {
  const { index } = keys.explainer;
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
  if (keys.all.length === 0) {
    const message = 'there is no key to validate, so only contradictions were looked for';
    return { findings, warnings: [...reasoner.warnings, { code: 'no-keys', message, incomplete: false }] };
  }
  const facts = await reasoner.realize(pace);
  const duplicates = new Duplicates(keys, facts, setAside);
  const obligations = await Obligations.of(keys, facts, setAside, pace);
  const { individuals } = facts;
  for (let at = 0; at < individuals.length; at++) {
    const individual = individuals[at] as TermId;
    const names = facts.names(individual);
    obligations.check(individual, names, findings);
    if (names.length > 1) findings.push(...(await duplicates.among(individual, names, pace)));
    if (!pace.due(names.length)) continue;
    pace.report('validating', at, individuals.length);
    await pace.breathe();
  }
  for (const name of obligations.vanished) obligations.check(undefined, [name], findings);
  const identify = (value: TermId): TermId => facts.representative(value) ?? index.valueOf(value);
  const large = warnOfLargeGroups(keys, groupsOf(findings), identify);
  return { findings, warnings: [...reasoner.warnings, ...large, ...warnOfUnboundBlanks(keys, facts)] };
}
