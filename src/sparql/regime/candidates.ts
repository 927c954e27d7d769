import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import type { Surroundings } from '../splicing/surroundings.js';
import { isVisible } from '../syntax/tree.js';
import type { QueryAtom, VariableRole } from './atoms.js';
import type { Binding } from './instantiate.js';
import type { GraphKnowledge } from './knowledge.js';

/** The combinations of values that one pattern may need. */
const MAX_COMBINATIONS = 250_000;
/** With fewer, asking about all of them costs less than evaluating the rest of the query twice. */
const FEW = 16;

/** Values for some variables. */
interface Relation {
  readonly variables: readonly string[];
  readonly rows: readonly (readonly TermId[])[];
}

/** The names that a variable may take, the trivial ones included. */
async function namesFor({ sort }: VariableRole, knowledge: GraphKnowledge, pace: Pace): Promise<readonly TermId[]> {
  const { classes, objectProperties, dataProperties } = knowledge.reasoning.ontology.signature;
  if (sort === 'property') return [...new Set([...objectProperties, ...dataProperties])];
  if (sort === 'class' || sort === 'range') {
    return [OWL.Thing, OWL.Nothing, ...classes, ...(sort === 'range' ? knowledge.datatypes : [])];
  }
  return [...(await knowledge.individuals(pace)).all(), ...(sort === 'value' ? knowledge.literals() : [])];
}

/** A test for the values that only `tautologies` shows: those of which anything at all can be said in that place. */
export async function triviality(
  knowledge: GraphKnowledge,
  roles: QueryAtom['roles'],
  pace: Pace,
): Promise<(role: VariableRole, value: TermId) => boolean> {
  const isOfClasses = ({ sort }: VariableRole): boolean => sort === 'class' || sort === 'range';
  if (knowledge.reasoning.tautologies || ![...roles.values()].some(isOfClasses)) return () => false;
  const { empty } = await (await knowledge.reasoning.strict(pace)).classify(pace);
  return (role, value) => {
    if (!isOfClasses(role)) return false;
    if (value === OWL.Thing || value === RDFS.Literal) return role.telling !== 'top';
    return value === OWL.Nothing ? role.telling !== 'bottom' : empty.has(value);
  };
}

export function tooMany(variables: readonly string[], count: number, limit: number, unit: string): OxowlError {
  const names = variables.map((name) => (isVisible(name) ? `?${name}` : '[]')).join(', ');
  return new OxowlError(
    'limit',
    `the pattern with ${names} has ${count.toLocaleString('en')} ${unit}, and the limit is ${limit.toLocaleString('en')}. ` +
      'Bind a variable in another pattern or with VALUES, or turn inference off to match only what was asserted',
  );
}

/** The ways to give values to the variables, as far as they fit the rest of the query. */
export async function candidatesFor(
  roles: ReadonlyMap<string, VariableRole>,
  knowledge: GraphKnowledge,
  surroundings: Surroundings,
  pace: Pace,
): Promise<Binding[]> {
  const { terms } = knowledge.reasoning.ontology.dataset;
  const domains = new Map<string, ReadonlySet<TermId>>();
  for (const [name, role] of roles) domains.set(name, new Set(await namesFor(role, knowledge, pace)));
  const all = [...domains.values()].reduce((count, { size }) => count * size, 1);
  const idOf = (name: string, term: RDF.Term): TermId | undefined => {
    // Results spell a literal in their own way.
    if (term.termType === 'Literal') return roles.get(name)?.sort === 'value' ? terms.intern(term) : undefined;
    const id = terms.find(term);
    return id !== undefined && domains.get(name)?.has(id) ? id : undefined;
  };
  const relations: Relation[] = [];
  for (const { variables, rows } of all > FEW ? await surroundings.valuesOf([...roles.keys()], MAX_COMBINATIONS) : []) {
    const ids = rows.map((row) => variables.map((name, at) => idOf(name, row[at] as RDF.Term)));
    const fitting = ids.filter((row): row is TermId[] => !row.includes(undefined));
    relations.push({ variables, rows: [...new Map(fitting.map((row) => [row.join(), row])).values()] });
  }
  for (const [name, domain] of domains) {
    if (relations.some(({ variables }) => variables.includes(name))) continue;
    relations.push({ variables: [name], rows: Array.from(domain, (id) => [id]) });
  }
  const count = relations.reduce((product, { rows }) => product * rows.length, 1);
  if (count > MAX_COMBINATIONS)
    throw tooMany([...roles.keys()], count, MAX_COMBINATIONS, 'combinations of values to try');
  let bindings: Binding[] = count === 0 ? [] : [new Map()];
  for (const { variables, rows } of relations) {
    bindings = bindings.flatMap((binding) =>
      rows.map((row) => new Map([...binding, ...variables.map((name, at) => [name, row[at]] as const)])),
    );
    await pace.breathe();
  }
  return bindings;
}
