import { IntList } from '../../base/int-list.js';
import type { Pace } from '../../base/pace.js';
import type { Ontology } from '../../owl/ontology.js';
import { Dataset } from '../../rdf/dataset.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import { hierarchyOf } from '../classification.js';
import type { Atom } from '../clauses/clause-set.js';
import { compile } from '../clauses/compile.js';
import { SaturatedFacts } from '../facts.js';
import { ClassTests } from '../gap/class-tests.js';
import { Surveyor } from '../gap/survey.js';
import { closeGap } from '../realization.js';
import { Saturation } from '../saturation/saturation.js';
import type { Job, JobResult, Task } from './job.js';
import { packSince, unpackInto } from './packed-terms.js';

type Tell = (subject: TermId, predicate: TermId, object: TermId) => void;

function ontologyOf({ terms, prefixes, assertions, axioms, signature }: Job): Ontology {
  const dataset = new Dataset();
  unpackInto(dataset.terms, terms);
  for (const [prefix, namespace] of prefixes ?? []) dataset.prefixes.set(prefix, namespace);
  const rows = Int32Array.from({ length: assertions.length / 3 }, (_, row) =>
    dataset.quads.add(
      assertions[row * 3] as TermId,
      assertions[row * 3 + 1] as TermId,
      assertions[row * 3 + 2] as TermId,
    ),
  );
  return { dataset, signature, axioms, assertions: rows, annotations: new Int32Array(0), warnings: [] };
}

async function findFacts(surveyor: Surveyor, subjects: readonly TermId[], tell: Tell, pace: Pace): Promise<boolean> {
  const { saturation } = surveyor;
  const tests = new ClassTests(saturation.program.classTests);
  const asked = subjects.map((name) => saturation.individuals.lookup(name));
  if (!(await closeGap(surveyor, tests, pace, asked))) return false;
  const facts = new SaturatedFacts(saturation, tests);
  for (const individual of new Set(subjects.map((name) => facts.representative(name) as TermId))) {
    for (const name of facts.names(individual)) if (name !== individual) tell(individual, OWL.sameAs, name);
    for (const type of facts.types(individual)) tell(individual, RDF.type, type);
    facts.forEachLink(individual, (property, value) => tell(individual, property, value), true);
    if (pace.due(16)) await pace.breathe();
  }
  return true;
}

async function findSubsumers(
  surveyor: Surveyor,
  subjects: readonly TermId[],
  tell: Tell,
  pace: Pace,
): Promise<boolean> {
  const { classAtoms, classTests } = surveyor.saturation.program;
  const atoms = new Map(subjects.map((name) => [name, classAtoms.get(name) as Atom]));
  const { above, empty } = await hierarchyOf(surveyor, atoms, new ClassTests(classTests), 'class', pace);
  for (const [name, sups] of above) for (const sup of sups) tell(name, RDFS.subClassOf, sup);
  for (const name of empty) tell(name, RDFS.subClassOf, OWL.Nothing);
  return true;
}

/** Each tells whether the part has a model. */
const TASKS: Record<Task, typeof findFacts> = {
  consistency: async (surveyor, _subjects, _tell, pace) => (await surveyor.survey(undefined, pace)) !== undefined,
  facts: findFacts,
  subsumers: findSubsumers,
};

/** Reasons about one part by itself. For `subsumers`, the whole must be known to have a model. */
export async function solveJob(job: Job, pace: Pace): Promise<JobResult> {
  const ontology = ontologyOf(job);
  const { terms } = ontology.dataset;
  const termCount = terms.size;
  const program = compile(ontology);
  for (const literal of job.spellings) program.literals.valueInAxiom(literal);
  const surveyor = new Surveyor(await Saturation.of(program, pace));
  const triples = new IntList();
  const tell: Tell = (subject, predicate, object) => {
    triples.push(subject);
    triples.push(predicate);
    triples.push(object);
  };
  const hasModel = await TASKS[job.task](surveyor, job.subjects, tell, pace);
  return {
    isSolved: hasModel && surveyor.tableau.abandonedKeys.size + surveyor.tableau.scarceKeys.length === 0,
    triples: triples.view().slice(),
    terms: packSince(terms, termCount),
  };
}
