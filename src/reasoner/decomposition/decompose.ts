import type { Axiom } from '../../owl/axioms.js';
import { forEachPart } from '../../owl/parts.js';
import type { Row } from '../../rdf/quad-table.js';
import { RowIndex } from '../../rdf/row-index.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import type { Saturation } from '../saturation/saturation.js';
import { allot } from './allotment.js';
import { DataParts } from './data-parts.js';
import { type Module, SchemaModules } from './schema-modules.js';
import { schemaParts } from './schema-parts.js';
import { emptyShare, farShareOf, type Share, sharesOf } from './shares.js';

/** A part as statements of the input, which read as an ontology by themselves. */
export interface StatedPart {
  /** What it answers for. */
  readonly names: readonly TermId[];
  /** All the names of that kind that stand in it. */
  readonly mentions: readonly TermId[];
  readonly axioms: number;
  /** Ascending. */
  readonly rows: Int32Array;
}

export interface StatedParts {
  readonly schema: readonly StatedPart[];
  readonly data: readonly StatedPart[];
  readonly groups: number;
  readonly rest: readonly Row[];
}

function canDependOnData(axiom: Axiom): boolean {
  let depends = axiom.type === 'Key';
  forEachPart(axiom, (part) => {
    if (part.type === 'OneOf' || part.type === 'HasValue') depends = true;
    else if ('property' in part && typeof part.property === 'object')
      depends ||= part.property.iri === OWL.topObjectProperty;
  });
  return depends;
}

/** Splits the schema and the data into at most `count` parts each. The saturation must have met no clash. */
export function decompose(saturation: Saturation, count: number): StatedParts {
  const { program, individuals } = saturation;
  const { ontology } = program;
  const { signature, dataset } = ontology;
  const { quads, terms } = dataset;
  const parts = new DataParts(saturation);
  const modules = new SchemaModules(program.axioms);
  const datatypes = program.axioms.filter(({ type }) => type === 'DatatypeDefinition');

  // Declarations and annotations go wherever their subjects do.
  const isStated = new Uint8Array(quads.size);
  for (const row of ontology.assertions) isStated[row] = 1;
  for (const { rows } of ontology.axioms) if (rows.length > 0) isStated[rows[0]] = 1;
  const others = Int32Array.from(isStated.keys()).filter(
    (row) => !isStated[row] && quads.predicate(row) !== OWL.imports,
  );
  const remarks = new RowIndex(quads, 'subject', terms.size, others);
  const remarksOn = (names: Iterable<TermId>): Row[] => [...names].flatMap((name) => [...remarks.rowsOf(name)]);
  const isPlaced = new Uint8Array(quads.size);

  const moduleOf = (seeds: readonly TermId[], share: Share): Module => {
    const annotating = remarksOn([...seeds, ...share.members]).map((row) => quads.predicate(row));
    return modules.of([...seeds, ...share.names, ...annotating]);
  };
  const partOf = (module: Module, share: Share): Pick<StatedPart, 'axioms' | 'rows'> => {
    const axioms = [...module.axioms, ...share.axioms, ...datatypes];
    const rows = new Set([...share.rows, ...axioms.flatMap((axiom) => axiom.rows)]);
    const subjects = new Set([...module.names, ...share.members]);
    for (const row of rows) if (terms.kind(quads.subject(row)) === TermKind.Blank) subjects.add(quads.subject(row));
    for (const row of remarksOn(subjects)) rows.add(row);
    for (const row of rows) isPlaced[row] = 1;
    return { axioms: module.axioms.length, rows: Int32Array.from(rows).sort() };
  };

  const farShare = farShareOf(saturation, parts);
  const isNamed = (name: TermId): boolean =>
    signature.classes.has(name) || signature.objectProperties.has(name) || signature.dataProperties.has(name);
  const schema = schemaParts(ontology, modules, count).map((names): StatedPart => {
    const own = moduleOf(names, emptyShare());
    const share = own.axioms.some(canDependOnData) ? farShare : undefined;
    const module = share ? moduleOf(names, share) : own;
    return { ...partOf(module, share ?? emptyShare()), names, mentions: [...module.names].filter(isNamed) };
  });

  const weights = new Array<number>(parts.count).fill(0);
  for (const individual of individuals.representatives())
    if (individuals.term(individual) !== program.hub)
      weights[parts.of(individual)] += 1 + individuals.degree(individual);
  const data = sharesOf(saturation, parts, allot(weights, count)).map((share): StatedPart => {
    const { axioms, rows } = partOf(moduleOf([], share), share);
    return { axioms, rows, names: share.members, mentions: [...share.members, ...share.guests] };
  });
  const rest = [...isPlaced.keys()].filter((row) => !isPlaced[row] && quads.predicate(row) !== OWL.imports);
  return { schema, data, groups: weights.filter((weight) => weight > 0).length, rest };
}
