import type * as RDF from '@rdfjs/types';
import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { completenessOf, type Warning } from '../../base/warning.js';
import { type Ontology, placed } from '../../owl/ontology.js';
import { lendPrefixes, readQuestion, readTriple } from '../../owl/questions/read-question.js';
import { warnOfUnknownNames } from '../../owl/questions/unknown-names.js';
import { Dataset } from '../../rdf/dataset.js';
import { explainerOf } from '../../reasoner/explanation/explainer.js';
import type { BlockedDefault, Explanation } from '../../reasoner/explanation/explanation.js';
import { explanationsOf, hasItsBlanks, justify } from '../../reasoner/explanation/justify.js';
import type { Reasoner } from '../../reasoner/reasoner.js';
import type { Explanations } from '../answers.js';
import { isUsable, whenConsistent } from '../consistency.js';
import type { ExplainOptions } from '../options.js';
import { readInput } from '../read-input.js';
import { type Reasoning, readOptionsOf } from '../reasoning.js';
import type { Revision } from '../revision.js';
import { reasoningWarningsOf } from '../warnings.js';

/** The warnings of what `keepGoing` left out. */
const DELIBERATE_GAPS = ['set-aside', 'inconsistent-context', 'no-extension'];

export function explain(
  revision: Revision,
  triple: RDF.BaseQuad | string | undefined,
  { max = 1, typically }: ExplainOptions,
  pace: Pace,
): Promise<Explanations> {
  demand(Number.isInteger(max) && max > 0, 'max must be a whole number above 0');
  if (triple === undefined) return explainContradictions(revision, max, pace);
  const graph = typeof triple === 'string' || !triple?.graph ? undefined : revision.terms.find(triple.graph);
  const asked = graph !== undefined && revision.contexts.includes(graph) ? revision.inContext(graph) : revision;
  return whenConsistent(asked, pace, () => explainTriple(asked, triple, { max, typically }, pace));
}

async function questionFor(
  { reasoner: { ontology } }: Reasoning,
  triple: RDF.BaseQuad | string,
  { options }: Revision,
  pace: Pace,
): Promise<Ontology> {
  const input = ontology.dataset;
  const dataset =
    typeof triple === 'string'
      ? await readTriple(input, triple, options.base, pace)
      : lendPrefixes(input, new Dataset(input.terms));
  if (typeof triple !== 'string') await readInput(dataset, { quads: [triple] }, pace);
  return readQuestion(ontology, dataset, readOptionsOf(options));
}

/** A triple that does not hold outside the contexts is looked for in each of them. */
async function explainTriple(
  revision: Revision,
  triple: RDF.BaseQuad | string,
  { max, typically }: { max: number; typically?: boolean },
  pace: Pace,
): Promise<Explanations> {
  const parts = await revision.parts(pace);
  const explanations: Explanation[] = [];
  const blocked: BlockedDefault[] = [];
  const warnings: Warning[] = [];
  for (const part of parts) {
    if (explanations.length >= max || !(await isUsable(part, pace))) continue;
    const question = await questionFor(part, triple, revision, pace);
    if (parts.length > 1 && !hasItsBlanks(part.input.dataset, question)) continue;
    const wanted = { max: max - explanations.length, typically };
    let attempt = await justify(part.reasoner.ontology, question, wanted.max, pace);
    if (attempt.explanations.length === 0)
      attempt = (await part.defeasible?.explain(part, question, wanted, pace)) ?? attempt;
    explanations.push(...attempt.explanations);
    blocked.push(...(attempt.blocked ?? []));
    warnings.push(...placed(part.input, attempt.warnings));
  }
  if (explanations.length === 0) {
    const { dataset } = await questionFor(parts[0], triple, revision, pace);
    warnings.push(...(await warnOfUnknownNames(revision.dataset, dataset, pace)));
  }
  const rest = completenessOf([...reasoningWarningsOf(revision), ...warnings]);
  if (explanations.length > 0) return { answer: 'entailed', explanations, ...rest };
  const isSure = rest.warnings.every(({ code, incomplete }) => !incomplete || DELIBERATE_GAPS.includes(code));
  return { answer: isSure ? 'not entailed' : 'unknown', explanations, ...(blocked.length > 0 && { blocked }), ...rest };
}

async function explainContradictions(revision: Revision, max: number, pace: Pace): Promise<Explanations> {
  const explanations: Explanation[] = [];
  const warnings: Warning[] = [];
  for (const { whole, input } of await revision.influences(pace)) {
    const reasoner = whole as Reasoner;
    const isConsistent = await reasoner.isConsistent(pace);
    warnings.push(...input.warnings, ...placed(input, reasoner.warnings));
    const wanted = max - explanations.length;
    if (isConsistent || wanted === 0) continue;
    const explainer = explainerOf(reasoner.ontology);
    const found = await explainer.findSeveral({ seeds: reasoner.clashes.slice(0, wanted).flat() }, wanted, pace);
    explanations.push(...(await explanationsOf(explainer, found, [], pace)));
  }
  const rest = completenessOf(warnings);
  if (explanations.length > 0) return { answer: 'inconsistent', explanations, ...rest };
  // Defaults without an extension are no contradiction, but must not pass for consistent.
  for (const part of await revision.parts(pace)) await part.requireExtension(pace);
  return { answer: rest.complete ? 'consistent' : 'unknown', explanations, ...rest };
}
