import type * as RDF from '@rdfjs/types';
import { demand, OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { Dataset } from '../../rdf/dataset.js';
import { PREFIX_NAME } from '../../rdf/lexical.js';
import { readText } from '../../rdf/read/text.js';
import { prefixesOf } from '../../rdf/short-names.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { NAMESPACES, RDFS } from '../../rdf/vocabulary.js';
import type { ClassExpression } from '../expressions.js';
import type { Ontology } from '../ontology.js';
import { type ReadOptions, readOntology } from '../read-ontology.js';
import { blankOfInput } from './blank-labels.js';

const FULL_IRI = /^([a-z][a-z\d+.-]*:\/\/|urn:)\S*$/i;
const CLASS_EXPRESSION = 'the class expression';

// Explanations are in Manchester syntax, and so people try that, or a bare name.
const A_TRIPLE = '":tom a :Cat" or ":Cat rdfs:subClassOf owl:Nothing"';
const A_CLASS = '":Cat" or "[ owl:onProperty :eats ; owl:someValuesFrom :Fish ]"';
const A_NAME = '":name" or "<http://example.org/name>"';

/**
 * A class: a named node, a full IRI, Turtle in the input's prefixes such as `[ owl:complementOf :Cat ]`, or Manchester
 * syntax such as `Pet and not 'house cat'`.
 */
export type ClassDescription = RDF.NamedNode | string;

/** How a question is read: as its premise was, and against this base. */
export type QuestionOptions = ReadOptions & { readonly base?: string };

/** An empty dataset with the dictionary and the prefixes of the input. */
function datasetBeside(input: Dataset): Dataset {
  return lendPrefixes(input, new Dataset(input.terms));
}

/** Gives a question the prefixes of the input that it does not declare itself. */
export function lendPrefixes(input: Dataset, question: Dataset): Dataset {
  for (const [prefix, iri] of prefixesOf(input)) if (!question.prefixes.has(prefix)) question.prefixes.set(prefix, iri);
  return question;
}

/** Reads Turtle in the input's prefixes. The last statement needs no full stop. */
export async function readTurtle(
  input: Dataset,
  text: string,
  { name, base, example = A_TRIPLE }: { name: string; base?: string; example?: string },
  pace: Pace,
): Promise<Dataset> {
  const dataset = datasetBeside(input);
  const declarations = [...dataset.prefixes]
    .filter(([prefix]) => PREFIX_NAME.test(prefix))
    .map(([prefix, iri]) => `@prefix ${prefix}: <${iri}> . `);
  const read = (into: Dataset, ending: string): Promise<unknown> =>
    readText(into, declarations.join('') + text + ending, { name, syntax: 'ttl', base, pace });
  const ending = await read(new Dataset(), '\n.').then(
    () => '\n.',
    () => '',
  );
  await read(dataset, ending).catch((cause: unknown) => {
    if (!(cause instanceof OxowlError && cause.code === 'syntax')) throw cause;
    const reason = cause.message.slice(cause.place ? cause.message.indexOf(': ') + 2 : 0);
    throw new OxowlError('syntax', `${reason}. Write Turtle, such as ${example}`, { place: cause.place, cause });
  });
  return dataset;
}

/** Reads a question that shares the premise's dictionary, with the same meaning for each name. */
export function readQuestion(premise: Ontology, question: Dataset, options: ReadOptions): Ontology {
  return readOntology(question, { ...options, signature: premise.signature });
}

/** A triple to explain. A blank node in it is the input's, by the label in its file or the one that results show. */
export async function readTriple(input: Dataset, text: string, base: string | undefined, pace: Pace): Promise<Dataset> {
  const { terms } = input;
  const known = terms.size;
  const { quads } = await readTurtle(input, text, { name: 'the triple', base }, pace);
  const resolve = (term: TermId): TermId =>
    terms.kind(term) === TermKind.Blank && term >= known ? blankOfInput(input, term) : term;
  const dataset = datasetBeside(input);
  for (let row = 0; row < quads.size; row++) {
    dataset.quads.add(resolve(quads.subject(row)), quads.predicate(row), resolve(quads.object(row)));
  }
  return dataset;
}

/** The expressions, and the premise with whatever definitions they need. */
export async function readClasses(
  premise: Ontology,
  descriptions: readonly ClassDescription[],
  options: QuestionOptions,
  pace: Pace,
): Promise<{ ontology: Ontology; expressions: ClassExpression[] }> {
  let ontology = premise;
  const expressions: ClassExpression[] = [];
  for (const description of descriptions) {
    const { dataset, holder, id } = await readClass(premise, description, options.base, pace);
    if (dataset.terms.kind(id) === TermKind.Iri) {
      expressions.push({ type: 'Class', iri: id });
      continue;
    }
    const { axioms, warnings } = readQuestion(premise, dataset, options);
    const own = axioms.find(
      (axiom) => axiom.type === 'SubClassOf' && axiom.sub.type === 'Class' && axiom.sub.iri === holder,
    );
    const gap = warnings.find(({ incomplete }) => incomplete);
    if (own?.type !== 'SubClassOf' || gap || (own.sup.type === 'Class' && own.sup.iri === id)) {
      throw new OxowlError('malformed', `${description} is not a class expression${gap ? `: ${gap.message}` : ''}`);
    }
    expressions.push(own.sup);
    ontology = { ...ontology, axioms: [...ontology.axioms, ...axioms.filter((axiom) => axiom !== own)] };
  }
  return { ontology, expressions };
}

/** What is a class in Turtle keeps that meaning. Any other text is read as Manchester syntax. */
async function readClass(
  premise: Ontology,
  description: ClassDescription,
  base: string | undefined,
  pace: Pace,
): ReturnType<typeof readTerm> {
  const input = premise.dataset;
  const { terms } = input;
  if (typeof description !== 'string' || /^\s*\[/.test(description))
    return readTerm(input, description, CLASS_EXPRESSION, base, pace);
  const turtle = await readTerm(input, description, CLASS_EXPRESSION, base, pace).catch((error: unknown) => {
    if (!(error instanceof OxowlError && (error.code === 'syntax' || error.code === 'usage'))) throw error;
    return error;
  });
  // To Turtle, a label is a literal and an expression in parentheses is a list.
  if (!(turtle instanceof OxowlError) && terms.kind(turtle.id) !== TermKind.Literal && !/^\s*\(/.test(description))
    return turtle;
  const { readManchesterClass } = await import('./manchester-question.js');
  const [dataset, holder] = [datasetBeside(input), terms.helper()];
  try {
    const id = readManchesterClass(premise, description, dataset, { name: CLASS_EXPRESSION, base, pace });
    dataset.quads.add(holder, RDFS.subClassOf, id);
    return { dataset, holder, id };
  } catch (error) {
    // Valid Turtle that is no class has a code of its own.
    const code = turtle instanceof OxowlError ? turtle.code : 'malformed';
    if (code === 'syntax' || !(error instanceof OxowlError) || error.code !== 'syntax') throw error;
    throw new OxowlError(code, error.message);
  }
}

/** The name of an individual, or of `what` else. */
export async function readName(
  input: Dataset,
  name: RDF.NamedNode | RDF.BlankNode | string,
  { base, what = 'individual' }: { base?: string; what?: string },
  pace: Pace,
): Promise<TermId> {
  const { terms } = input;
  if (typeof name !== 'string' && name?.termType === 'BlankNode') return terms.intern(name);
  const { id } = await readTerm(input, name, `the ${what}`, base, pace);
  demand(terms.kind(id) === TermKind.Iri, `${name} does not name one ${what}`);
  return id;
}

/** Reads one term, as the superclass of a `holder` in a dataset of its own. */
async function readTerm(
  input: Dataset,
  description: ClassDescription,
  name: string,
  base: string | undefined,
  pace: Pace,
): Promise<{ dataset: Dataset; holder?: TermId; id: TermId }> {
  const { terms, prefixes } = input;
  if (typeof description !== 'string' || (FULL_IRI.test(description) && !prefixes.has(description.split(':')[0]))) {
    const iri =
      typeof description === 'string' ? description : description?.termType === 'NamedNode' && description.value;
    demand(iri, `${name} must be a string or an RDF/JS named node`);
    return { dataset: new Dataset(terms), id: terms.iri(iri) };
  }
  const holder = terms.helper();
  const text = `${terms.text(holder)} <${NAMESPACES.rdfs}subClassOf> ${description}`;
  const example = name === CLASS_EXPRESSION ? A_CLASS : A_NAME;
  const dataset = await readTurtle(input, text, { name, base, example }, pace);
  const { quads } = dataset;
  const rows = Array.from({ length: quads.size }, (_, row) => row);
  const named = rows.filter((row) => terms.kind(quads.subject(row)) !== TermKind.Blank);
  demand(named.length === 1, `${name} must be one name or one [ … ], and ${description} is more`);
  return { dataset, holder, id: quads.object(named[0]) };
}
