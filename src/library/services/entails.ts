import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { completenessOf, type Warning } from '../../base/warning.js';
import { placed, subjectOf } from '../../owl/ontology.js';
import { lendPrefixes, readQuestion, readTurtle } from '../../owl/questions/read-question.js';
import { warnOfUnknownNames } from '../../owl/questions/unknown-names.js';
import { Dataset } from '../../rdf/dataset.js';
import { entails as follows, type Verdict, weakest } from '../../reasoner/entailment/entails.js';
import type { Documents } from '../../statements/loading/documents.js';
import type { Conclusion, Entailment } from '../answers.js';
import { mainPart } from '../consistency.js';
import type { EntailsOptions } from '../options.js';
import { readInput } from '../read-input.js';
import { readOptionsOf } from '../reasoning.js';
import type { Revision } from '../revision.js';
import { brokenContextWarningsOf, premiseWarningsOf } from '../warnings.js';

async function readConclusion(
  { rest, options: { base, allowHosts } }: Revision,
  conclusion: Conclusion,
  pace: Pace,
): Promise<Documents> {
  const input = rest.input.dataset;
  if (typeof conclusion === 'string') {
    return { dataset: await readTurtle(input, conclusion, { name: 'the conclusion', base }, pace), warnings: [] };
  }
  demand(
    typeof conclusion === 'object' && conclusion && ('files' in conclusion || 'quads' in conclusion),
    'a conclusion is Turtle, { files } or { quads }',
  );
  const dataset = new Dataset(input.terms);
  const warnings = await readInput(dataset, { base, allowHosts, ...conclusion }, pace);
  return { dataset: lendPrefixes(input, dataset), warnings };
}

/** The statements of a conclusion that stand in the graph of a context are asked of that context. */
export async function entails(
  revision: Revision,
  conclusion: Conclusion,
  { typically }: EntailsOptions,
  pace: Pace,
): Promise<Entailment> {
  const read = await readConclusion(revision, conclusion, pace);
  const verdicts: Verdict[] = [];
  const warnings: Warning[] = [];
  for (const [context, dataset] of revision.route(read.dataset)) {
    const asked = context === undefined ? revision : revision.inContext(context);
    const part = await mainPart(asked, pace);
    await part.settle(pace);
    const { reasoner, input } = part;
    const own = readQuestion(reasoner.ontology, dataset, readOptionsOf(revision.options));
    const question = { ...own, warnings: [...read.warnings, ...own.warnings] };
    const defeasible = typically ? part.defeasible : undefined;
    const verdict = await (defeasible?.entails(part, question, pace) ?? follows(reasoner.ontology, question, pace));
    const hint =
      asked.contexts.length > 0
        ? ' outside the contexts; to ask one, name it with --context or put the statements in its graph'
        : '';
    const place = context === undefined ? hint : ` in ${subjectOf(input)}`;
    verdicts.push(verdict.answer === 'not entailed' ? { ...verdict, reason: verdict.reason + place } : verdict);
    warnings.push(
      ...premiseWarningsOf(part),
      ...brokenContextWarningsOf(asked),
      ...question.warnings,
      ...placed(input, verdict.warnings),
    );
  }
  const { answer, reason } = weakest(verdicts);
  if (answer !== 'entailed') warnings.push(...(await warnOfUnknownNames(revision.dataset, read.dataset, pace)));
  return { answer, reason, ...completenessOf(warnings) };
}
