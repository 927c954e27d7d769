import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import { assertionOf, type Key, type Statement } from '../owl/axioms.js';
import type { Ontology } from '../owl/ontology.js';
import { constantsOf } from '../owl/parts.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Row } from '../rdf/quad-table.js';
import { TermKind } from '../rdf/term-id.js';
import { Explainer } from '../reasoner/explanation/explainer.js';
import { denialOf } from '../reasoner/explanation/goals.js';
import { completenessOf, type Explanation, type Explanations } from './answers.js';
import { blanksIn } from './blank-labels.js';
import { explanationOf, rowStatement } from './input-statements.js';
import { demand } from './options.js';
import type { Reasoning } from './reasoning.js';

/** The rows of the input that are the question's only triple. */
function assertedRows({ quads }: Dataset, { quads: asked }: Dataset): Row[] {
  const rows: Row[] = [];
  if (asked.size !== 1) return rows;
  const [subject, predicate, object] = [asked.subject(0), asked.predicate(0), asked.object(0)];
  for (let row = 0; row < quads.size; row++) {
    if (quads.subject(row) === subject && quads.object(row) === object && quads.predicate(row) === predicate)
      rows.push(row);
  }
  return rows;
}

function claimsOf({ dataset: { quads }, axioms, assertions, annotations }: Ontology): Statement[] {
  // Beside an axiom, an annotation is only a remark on it.
  const rows = [...assertions, ...(axioms.length + assertions.length === 0 ? annotations : [])];
  return [...axioms, ...rows.map((row) => assertionOf(quads.subject(row), quads.predicate(row), quads.object(row)))];
}

/** The ontology with the annotations that can be carried over to a claim, as facts. */
function withAnnotations(ontology: Ontology, explainer: Explainer, claims: readonly Statement[]): Explainer {
  const { quads } = ontology.dataset;
  const properties = new Set(
    claims
      .flatMap((claim) =>
        claim.type === 'PropertyAssertion' ? explainer.index.told.below({ iri: claim.property, inverse: false }) : [],
      )
      .map(({ iri }) => iri),
  );
  const rows = ontology.annotations.filter((row) => properties.has(quads.predicate(row)));
  if (rows.length === 0) return explainer;
  const assertions = new Int32Array(ontology.assertions.length + rows.length);
  assertions.set(ontology.assertions);
  assertions.set(rows, ontology.assertions.length);
  return new Explainer({ ...ontology, assertions: assertions.sort() });
}

/** Up to `max` minimal sets of statements from which the question follows. The ontology must be consistent. */
async function justify(
  plain: Explainer,
  question: Ontology,
  max: number,
  pace: Pace,
): Promise<{ explanations: Explanation[]; warnings: readonly Warning[] }> {
  const { ontology } = plain.units;
  const { dataset } = ontology;
  const claims = claimsOf(question);
  const unread = question.warnings.find(({ incomplete }) => incomplete);
  demand(!unread, `the triple cannot be explained: ${unread?.message}`);
  demand(question.dataset.quads.size > 0, `give one triple to explain, as 'S P O'`);
  const explainer = withAnnotations(ontology, plain, claims);
  const { units } = explainer;

  const asserted = assertedRows(dataset, question.dataset);
  const own = asserted.find((row) => units.ontology.assertions.includes(row));
  const first = own ?? [...units.schema, ...units.dataAxioms].find((unit) => asserted.includes(units.rows(unit)[0]));
  const isPlain = first === undefined || (units.rows(first).length > 1 && claims.length === 0);
  if (asserted.length > 0 && isPlain) {
    const explanations = [{ statements: [rowStatement(dataset, asserted[0])], declarations: [], minimal: true }];
    return { explanations, warnings: [] };
  }
  const provable = claims.filter((claim): claim is Exclude<Statement, Key> => claim.type !== 'Key');
  demand(provable.length === claims.length, 'a key cannot be explained; oxowl entails says whether it follows');
  const blanks = claims.flatMap(constantsOf).filter((term) => dataset.terms.kind(term) === TermKind.Blank);
  const known = blanks.length > 0 ? blanksIn(dataset) : undefined;
  demand(
    blanks.every((blank) => known?.has(blank)),
    'a blank node to explain must be one of the input, by its label; oxowl entails reads one as "something"',
  );
  if (claims.length === 0) return { explanations: [], warnings: [] };

  const definitions = provable.filter((claim) => 'defines' in claim);
  const denial = [
    ...definitions,
    ...denialOf(
      ontology,
      provable.filter((claim) => !('defines' in claim)),
    ),
  ];
  const found = await explainer.findSeveral({ denial }, max, pace, first === undefined ? undefined : [first]);
  const explanations = found.map((justification) => explanationOf(units, justification));
  return { explanations, warnings: found.length < max ? explainer.warnings : [] };
}

export function explainTriple(
  reasoning: Reasoning,
  question: Ontology,
  max: number,
  pace: Pace,
): Promise<Explanations> {
  return reasoning.whenConsistent(pace, async () => {
    const { explainer } = await reasoning.audit(reasoning.ontology);
    const { explanations, warnings } = await justify(explainer, question, max, pace);
    const rest = completenessOf([...reasoning.warnings, ...warnings]);
    if (explanations.length > 0) return { answer: 'entailed', explanations, ...rest };
    const isSure = rest.warnings.every(({ code, incomplete }) => !incomplete || code === 'set-aside');
    return { answer: isSure ? 'not entailed' : 'unknown', explanations, ...rest };
  });
}

export async function explainContradictions(reasoning: Reasoning, max: number, pace: Pace): Promise<Explanations> {
  const { ontology, reasoner } = reasoning.whole;
  const isConsistent = await reasoner.isConsistent(pace);
  const rest = completenessOf([...ontology.warnings, ...reasoner.warnings]);
  if (isConsistent) return { answer: rest.complete ? 'consistent' : 'unknown', explanations: [], ...rest };
  const explanations = await (await reasoning.audit(ontology)).contradictions(reasoner, max, pace);
  return { answer: 'inconsistent', explanations, ...rest };
}
