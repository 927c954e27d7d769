import type { Pace } from '../../base/pace.js';
import type { Statement } from '../../owl/axioms.js';
import type { Expression } from '../../owl/parts.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import type { Surroundings } from '../splicing/surroundings.js';
import { isDeclaration, type QueryAtom, type VariableRole } from './atoms.js';
import { candidatesFor, tooMany, triviality } from './candidates.js';
import { type Binding, Instance, readExpressions } from './instantiate.js';
import type { GraphKnowledge } from './knowledge.js';
import { Pruning } from './pruning.js';
import { isAboutIndividuals, openVariable, questionsFor, questionsWhether } from './questions.js';
import { hasOnePointModel, somePart } from './syntactic-checks.js';

const MAX_ANSWERS = 2_000_000;
/** A round ends with a rank once it has this many questions, so that its failures prune the next. */
const SMALL_ROUND = 128;
const LARGE_ROUND = 4096;
/** With more declared names than this, the rest of the query is asked which of them matter. */
const MANY_NAMES = 2000;

/** The values of an atom's variables, in the order of its roles, for which it follows. */
export async function solve(
  atom: QueryAtom,
  knowledge: GraphKnowledge,
  surroundings: Surroundings,
  pace: Pace,
): Promise<TermId[][]> {
  if (isDeclaration(atom)) return solveDeclaration(atom, knowledge, surroundings, pace);
  if (await isOutOfReach(atom, knowledge, pace)) return [];
  const open = openVariable(atom);
  const tried = new Map([...atom.roles].filter(([name]) => name !== open?.value));
  const isTrivial = await triviality(knowledge, atom.roles, pace);
  const examiner = await knowledge.examiner(isAboutIndividuals(atom), pace);
  const individuals = open && isAboutIndividuals(atom) ? await knowledge.individuals(pace) : undefined;
  const canPrune = [...tried.values()].some(({ polarity }) => polarity !== 0);
  const pruning = new Pruning(
    tried,
    canPrune ? await (await knowledge.reasoning.strict(pace)).classify(pace) : undefined,
  );
  const roles = [...atom.roles];
  const rows: TermId[][] = [];

  const ask = async (round: readonly Instance[]): Promise<void> => {
    if (round.length === 0) return;
    readExpressions(round);
    const instances = round.filter((instance) => isLegal(instance));
    const questions = instances.map((instance) => (open ? questionsFor(instance, open) : questionsWhether(instance)));
    const answers = await examiner.ask(questions.flat(), pace);
    let next = 0;
    for (const [at, { binding }] of instances.entries()) {
      const found = questions[at].flatMap(() => answers[next++]);
      if (found.length === 0 && questions[at].length > 0) pruning.fail(binding);
      for (const value of individuals ? new Set(found.flatMap(individuals.namesOf)) : found) {
        const row = roles.map(([name]) => binding.get(name) ?? value);
        if (!roles.some(([, role], column) => isTrivial(role, row[column]))) rows.push(row);
      }
      if (rows.length > MAX_ANSWERS) throw tooMany([...atom.roles.keys()], rows.length, MAX_ANSWERS, 'answers or more');
      if (pace.due(found.length + 1)) await pace.breathe();
    }
  };

  // A trivial value is worth asking about only where its failure prunes others.
  const isWanted = (binding: Binding): boolean =>
    [...binding].every(([name, value]) => {
      const role = tried.get(name) as VariableRole;
      return !isTrivial(role, value) || (value === OWL.Thing && role.polarity > 0);
    });
  const ranked = (await candidatesFor(tried, knowledge, surroundings, pace))
    .filter(isWanted)
    .map((binding) => ({ instance: new Instance(atom, binding, knowledge), rank: pruning.rank(binding) }))
    .sort((a, b) => a.rank - b.rank);
  let round: Instance[] = [];
  for (const [at, { instance, rank }] of ranked.entries()) {
    if (round.length >= LARGE_ROUND || (round.length >= SMALL_ROUND && rank !== ranked[at - 1].rank)) {
      pace.report('answering', at, ranked.length);
      await ask(round);
      round = [];
    }
    if (pace.due(8)) await pace.breathe();
    if (!instance.isWellSorted) continue;
    if (pruning.isHopeless(instance.binding)) pruning.fail(instance.binding);
    else round.push(instance);
  }
  await ask(round);
  return rows;
}

/** Pairs are quadratic, so it pays to see first whether the input can tell anything apart at all. */
async function isOutOfReach(
  { kind, roles, nodes }: QueryAtom,
  { reasoning }: GraphKnowledge,
  pace: Pace,
): Promise<boolean> {
  if (roles.size < 2 || nodes.size > 0) return false;
  if (kind === 'differentFrom') return hasOnePointModel((await reasoning.typical(pace)).ontology);
  return kind === 'disjointWith' && !reasoning.tautologies && hasOnePointModel((await reasoning.strict(pace)).ontology);
}

/** A variable does not take a value that would carry the question out of OWL 2 DL. */
function isLegal({ atom, binding, expressions, knowledge }: Instance): boolean {
  const chosen = [...binding].filter(([name]) => atom.roles.get(name)?.sort === 'property').map(([, value]) => value);
  if (chosen.length === 0) return true;
  const countsComposite = (part: Statement | Expression): boolean =>
    (part.type === 'Self' || part.type === 'Max' || part.type === 'Exact' || (part.type === 'Min' && part.count > 1)) &&
    chosen.includes(part.property.iri) &&
    knowledge.isComposite(part.property.iri);
  return ![...expressions.values()].some((each) => each.class && somePart(each.class, countsComposite));
}

/** A name counts as declared if the input uses it that way. */
async function solveDeclaration(
  { kind, subject }: QueryAtom,
  knowledge: GraphKnowledge,
  surroundings: Surroundings,
  pace: Pace,
): Promise<TermId[][]> {
  const { ontology, tautologies } = knowledge.reasoning;
  const { signature } = ontology;
  const { terms } = ontology.dataset;
  const isOfIndividuals = kind === 'NamedIndividual' || kind === 'Thing';
  const isNamed = (name: TermId): boolean => kind === 'Thing' || terms.kind(name) === TermKind.Iri;
  const kinds = [signature.objectProperties, signature.dataProperties, signature.annotationProperties];
  const isOfOneKind = (name: TermId): boolean => kinds.filter((names) => names.has(name)).length === 1;
  const declared = (names: ReadonlySet<TermId>, ...builtIn: TermId[]): TermId[] => [
    ...[...names].filter((name) => kind === 'Class' || isOfOneKind(name)),
    ...(tautologies ? builtIn : []),
  ];
  let names: TermId[];
  if (kind === 'Class') names = declared(signature.classes, OWL.Thing, OWL.Nothing);
  else if (isOfIndividuals) names = (await knowledge.individuals(pace)).all().filter(isNamed);
  else if (kind === 'DatatypeProperty')
    names = declared(signature.dataProperties, OWL.topDataProperty, OWL.bottomDataProperty);
  else names = declared(signature.objectProperties, OWL.topObjectProperty, OWL.bottomObjectProperty);
  if (subject.termType === 'Variable') {
    const [known] = names.length > MANY_NAMES ? await surroundings.valuesOf([subject.value], MANY_NAMES) : [];
    const wanted = known && new Set(known.rows.map(([term]) => term && terms.find(term)));
    return names.flatMap((name) => (wanted?.has(name) === false ? [] : [[name]]));
  }
  const id = terms.find(subject);
  if (id === undefined) return [];
  const [shown = id] = isOfIndividuals ? (await knowledge.individuals(pace)).namesOf(id).filter(isNamed) : [];
  return names.includes(shown) ? [[]] : [];
}
