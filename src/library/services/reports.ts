import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { type Completeness, completenessOf, type Warning } from '../../base/warning.js';
import { contextOf, within } from '../../owl/ontology.js';
import type { Reasoner } from '../../reasoner/reasoner.js';
import type { Consistency } from '../answers.js';
import { type DefaultsReport, loadDefaultsReport, loadKeysReport, type ValidationReport } from '../built-in-plugins.js';
import { inconsistentParts, isUsable, whenConsistent } from '../consistency.js';
import type { ValidateOptions } from '../options.js';
import type { Revision } from '../revision.js';
import { brokenContextWarning, checkStrictness, reasoningWarningsOf } from '../warnings.js';
export async function check(revision: Revision, pace: Pace): Promise<Consistency> {
  const completeness = (): Completeness => completenessOf(reasoningWarningsOf(revision));
  const broken = await inconsistentParts(revision, pace);
  if (broken.length > 0) {
    const reasons: string[] = [];
    for (const part of broken) reasons.push(within(part.input, (await part.whyInconsistent(pace)).reason));
    const why = { ...(await broken[0].whyInconsistent(pace)), reason: reasons.join('\n') };
    return { answer: 'inconsistent', ...why, ...contextOf(broken[0].input), ...completeness() };
  }
  for (const part of await revision.parts(pace)) {
    try {
      await part.requireExtension(pace);
    } catch (error) {
      if (!(error instanceof OxowlError && error.code === 'no-extension')) throw error;
      return { answer: 'inconsistent', reason: error.message, ...contextOf(part.input), ...completeness() };
    }
  }
  const rest = completeness();
  if (rest.complete) return { answer: 'consistent', ...rest };
  return { answer: 'unknown', reason: 'no contradiction was found, but part of the input was left out', ...rest };
}

export async function validate(
  revision: Revision,
  { similar }: ValidateOptions,
  pace: Pace,
): Promise<ValidationReport> {
  const broken: Warning[] = [];
  for (const part of await revision.influences(pace)) {
    if (part.input.context !== undefined && !(await part.whole?.isConsistent(pace)))
      broken.push(brokenContextWarning(part));
  }
  const ontologies = (await revision.parts(pace)).map(({ whole }) => (whole as Reasoner).ontology);
  const report = await (await loadKeysReport()).validationReport(
    ontologies,
    broken,
    { similar, maxGroup: revision.settings.maxGroup },
    pace,
  );
  if (report.conforms) checkStrictness(revision, report.warnings);
  return report;
}

export function reportOnDefaults(revision: Revision, pace: Pace): Promise<DefaultsReport> {
  return whenConsistent(revision, pace, async () => {
    const parts = await revision.parts(pace);
    for (const part of parts) if (await isUsable(part, pace)) await part.typical(pace);
    const conclusions = parts.flatMap(({ withDefaults }) => withDefaults?.conclusions ?? []);
    return (await loadDefaultsReport()).defaultsReport(conclusions, completenessOf(reasoningWarningsOf(revision)));
  });
}
