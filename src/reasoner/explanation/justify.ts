import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Refutable } from '../../owl/axioms.js';
import { assertionOf, type Statement } from '../../owl/axioms.js';
import { contextOf, type Ontology } from '../../owl/ontology.js';
import { constantsOf } from '../../owl/parts.js';
import { blanksIn } from '../../owl/questions/blank-labels.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { TermKind } from '../../rdf/term-id.js';
import { Explainer, explainerOf } from './explainer.js';
import type { Attempt, Explanation } from './explanation.js';
import { denialOf } from './goals.js';
import { explanationOf, rowStatement } from './input-statements.js';
import { withReasons } from './reasons.js';
import type { Unit } from './units.js';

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

export function claimsOf({ dataset: { quads }, axioms, assertions, annotations }: Ontology): Statement[] {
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

export function denialOfClaims(ontology: Ontology, claims: readonly Refutable[]): Statement[] {
  const stated = claims.filter((claim) => !('defines' in claim));
  return [...claims.filter((claim) => 'defines' in claim), ...denialOf(ontology, stated)];
}

export async function explanationsOf(
  explainer: Explainer,
  found: readonly (readonly Unit[])[],
  denial: readonly Statement[],
  pace: Pace,
): Promise<Explanation[]> {
  const explanations: Explanation[] = [];
  for (const justification of found) {
    const statements = await withReasons(explainer, justification, denial, pace);
    explanations.push({
      ...explanationOf(explainer.units, justification),
      statements,
      ...contextOf(explainer.units.ontology),
    });
  }
  return explanations;
}

/** Up to `max` minimal sets of statements from which the question follows. The ontology must be consistent. */
export async function justify(ontology: Ontology, question: Ontology, max: number, pace: Pace): Promise<Attempt> {
  const { dataset } = ontology;
  const claims = claimsOf(question);
  const unread = question.warnings.find(({ incomplete }) => incomplete);
  demand(!unread, `the triple cannot be explained: ${unread?.message}`);
  demand(question.dataset.quads.size > 0, `give one triple to explain, as 'S P O'`);
  const explainer = withAnnotations(ontology, explainerOf(ontology), claims);
  const { units } = explainer;

  const asserted = assertedRows(dataset, question.dataset);
  const own = asserted.find((row) => units.ontology.assertions.includes(row));
  const first = own ?? [...units.schema, ...units.dataAxioms].find((unit) => asserted.includes(units.rows(unit)[0]));
  const isPlain = first === undefined || (units.rows(first).length > 1 && claims.length === 0);
  if (asserted.length > 0 && isPlain) {
    const explanations = [
      { statements: [rowStatement(dataset, asserted[0])], declarations: [], minimal: true, ...contextOf(ontology) },
    ];
    return { explanations, warnings: [] };
  }
  const provable = claims.filter((claim): claim is Refutable => claim.type !== 'Key' && claim.type !== 'Rule');
  demand(provable.length === claims.length, 'a key cannot be explained; oxowl entails says whether it follows');
  demand(
    hasItsBlanks(dataset, question),
    'a blank node to explain must be one of the input, by its label; oxowl entails reads one as "something"',
  );
  if (claims.length === 0) return { explanations: [], warnings: [] };

  const denial = denialOfClaims(ontology, provable);
  const found = await explainer.findSeveral({ denial }, max, pace, first === undefined ? undefined : [first]);
  const explanations = await explanationsOf(explainer, found, denial, pace);
  return { explanations, warnings: found.length < max ? explainer.warnings : [] };
}

/** Whether each blank node in the question is one of the dataset's. */
export function hasItsBlanks(dataset: Dataset, question: Ontology): boolean {
  const blanks = claimsOf(question)
    .flatMap(constantsOf)
    .filter((term) => dataset.terms.kind(term) === TermKind.Blank);
  const known = blanks.length > 0 ? blanksIn(dataset) : undefined;
  return blanks.every((blank) => known?.has(blank));
}
