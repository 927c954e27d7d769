import type { Pace } from '../../src/base/pace.js';
import { type Completeness, completenessOf, type Warning } from '../../src/base/warning.js';
import { contextOf, type Ontology, placed, within } from '../../src/owl/ontology.js';
import { type Finding, FindingWriter } from './finding-writer.js';
import { auditOf } from './key-audit.js';
import { failsValidation } from './raw-finding.js';
import { type Checks, validate } from './validate.js';

export interface ValidationReport extends Completeness {
  /** Whether all findings are duplicates or near-duplicates. */
  readonly conforms: boolean;
  /** Whether no finding is a `conflict` or an `inconsistency`. */
  readonly consistent: boolean;
  readonly findings: readonly Finding[];
}

/** Validates the input outside the contexts, and each context. `noted` are warnings from elsewhere. */
export async function validationReport(
  ontologies: readonly Ontology[],
  noted: readonly Warning[],
  checks: Checks,
  pace: Pace,
): Promise<ValidationReport> {
  const warnings = [...noted];
  const keyless: Warning[] = [];
  let findings: Finding[] = [];
  for (const ontology of ontologies) {
    const audit = auditOf(ontology);
    const result = await validate(audit, checks, pace);
    const own = result.warnings.filter(({ code }) => code !== 'no-keys');
    warnings.push(...ontology.warnings, ...placed(ontology, own));
    keyless.push(...result.warnings.filter(({ code }) => code === 'no-keys'));
    const written = new FindingWriter(audit.explainer.units).all(result.findings);
    for (const finding of ontology.context === undefined ? [] : written)
      Object.assign(finding, contextOf(ontology), { message: within(ontology, finding.message) });
    findings = findings.concat(written);
  }
  if (keyless.length === ontologies.length) warnings.push(keyless[0]);
  return {
    conforms: !findings.some(failsValidation),
    consistent: !findings.some(({ kind }) => kind === 'conflict' || kind === 'inconsistency'),
    ...completenessOf(warnings),
    findings,
  };
}
