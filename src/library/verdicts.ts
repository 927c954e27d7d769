import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import {
  type Consistency,
  completenessOf,
  type DefaultsReport,
  type Finding,
  type ValidationReport,
} from './answers.js';
import { plainName } from './derivations.js';
import type { Reasoning } from './reasoning.js';
import type { Viewpoint } from './viewpoint.js';

// The services that speak of every part of the input in one answer.

export function contextOf({ dataset, context }: Reasoning): { context?: string } {
  return context === undefined ? {} : { context: plainName(dataset, context) };
}

export async function check(viewpoint: Viewpoint, pace: Pace): Promise<Consistency> {
  const broken: Reasoning[] = [];
  for (const part of await viewpoint.influences(pace))
    if (!(await part.whole.reasoner.isConsistent(pace))) broken.push(part);
  if (broken.length > 0) {
    const reasons: string[] = [];
    for (const part of broken) {
      const { reason } = await part.whyInconsistent(pace);
      reasons.push(part.context === undefined ? reason : `in ${part.subject}, ${reason}`);
    }
    const why = { ...(await broken[0].whyInconsistent(pace)), reason: reasons.join('\n'), ...contextOf(broken[0]) };
    return { answer: 'inconsistent', ...why, ...completenessOf(viewpoint.warnings) };
  }
  for (const part of await viewpoint.parts(pace)) {
    try {
      await part.typical(pace);
    } catch (error) {
      if (!(error instanceof OxowlError && error.code === 'no-extension')) throw error;
      return {
        answer: 'inconsistent',
        reason: error.message,
        ...contextOf(part),
        ...completenessOf(viewpoint.warnings),
      };
    }
  }
  const rest = completenessOf(viewpoint.warnings);
  if (rest.complete) return { answer: 'consistent', ...rest };
  return { answer: 'unknown', reason: 'no contradiction was found, but part of the input was left out', ...rest };
}

export async function validate(viewpoint: Viewpoint, pace: Pace): Promise<ValidationReport> {
  const parts = await viewpoint.parts(pace);
  const reports: ValidationReport[] = [];
  const warnings: Warning[] = [];
  for (const part of await viewpoint.influences(pace)) {
    const { ontology, reasoner } = part.whole;
    if (part.context !== undefined && !(await reasoner.isConsistent(pace))) {
      const message = `${part.subject} is inconsistent, so its outgoing bridges are ignored`;
      warnings.push({ code: 'inconsistent-context', message, incomplete: true });
    }
    if (!parts.includes(part)) continue;
    const report = await (await part.audit(ontology)).validate(pace);
    const own = new Set(ontology.warnings);
    const noted = report.warnings.filter(({ code }) => code !== 'no-keys');
    warnings.push(...noted.flatMap((warning) => (own.has(warning) ? warning : part.placed([warning]))));
    reports.push(report);
    for (const finding of part.context === undefined ? [] : report.findings) {
      Object.assign(finding, {
        ...contextOf(part),
        message: `in ${part.subject}, ${finding.message}`,
      } satisfies Partial<Finding>);
    }
  }
  const keyless = reports.flatMap((report) => report.warnings.filter(({ code }) => code === 'no-keys'));
  if (keyless.length === reports.length) warnings.push(keyless[0]);
  const conforms = reports.every((report) => report.conforms);
  if (conforms) parts[0].checkStrictness(warnings);
  const consistent = reports.every((report) => report.consistent);
  return { conforms, consistent, ...completenessOf(warnings), findings: reports.flatMap(({ findings }) => findings) };
}

export function reportOnDefaults(viewpoint: Viewpoint, pace: Pace): Promise<DefaultsReport> {
  return viewpoint.whenConsistent(pace, async () => {
    const { reportOn } = await import('./defaults-report.js');
    const reports = [];
    for (const part of await viewpoint.parts(pace)) {
      const outcome = (await viewpoint.isUsable(part, pace)) && (await part.typical(pace)).outcome;
      if (outcome) reports.push(reportOn(outcome, contextOf(part).context ?? null));
    }
    return {
      ...completenessOf(viewpoint.warnings),
      rules: reports.flatMap(({ rules }) => rules),
      order: reports.flatMap(({ order }) => order),
      ties: reports.flatMap(({ ties }) => ties),
    };
  });
}
