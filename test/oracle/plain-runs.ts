import type { Pace } from '../../src/base/pace.js';
import { ValueSet } from '../../src/datatypes/value-set.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { shortName } from '../../src/rdf/short-names.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { type Atom, TOP } from '../../src/reasoner/clauses/clause-set.js';
import { type ClassTest, compile } from '../../src/reasoner/clauses/compile.js';
import type { Facts, Hierarchy } from '../../src/reasoner/results.js';
import { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { Kind } from '../../src/reasoner/tableau/graph.js';
import { ROOT } from '../../src/reasoner/tableau/model.js';
import { type Claim, Tableau } from '../../src/reasoner/tableau/tableau.js';

/** Judges answers about an ontology by one tableau run for each claim that could follow. */
export async function plainRuns(ontology: Ontology, pace: Pace) {
  const { dataset, signature } = ontology;
  const program = compile(ontology);
  const { clauses, classTests, classAtoms, literals } = program;
  const saturation = await Saturation.of(program, pace);
  const { individuals } = saturation;
  const tableau = new Tableau(saturation, { conceptTypeBudget: 0 });
  const names = Array.from({ length: individuals.count }, (_, individual) => individuals.term(individual));
  const objects = Array.from(ontology.assertions, (row) => dataset.quads.object(row));
  const values = new Set(
    objects.filter((term) => dataset.terms.kind(term) === TermKind.Literal).map((term) => literals.canonical(term)),
  );
  const find = (name: TermId) => individuals.find(individuals.lookup(name));
  const has = (subject: number, atom: Atom): Claim => ({ subject, atom, kind: Kind.Positive });
  const lacks = (subject: number, atom: Atom): Claim => ({ subject, atom, kind: Kind.Negative });
  const outside = (subject: number, { sufficient, complement }: ClassTest): Claim =>
    complement === undefined ? lacks(subject, sufficient) : has(subject, complement);
  const forAll = (role: number, filler: Atom): Atom => {
    const guard = clauses.fresh();
    clauses.addUniversal(guard, role, filler);
    return guard;
  };

  /** One run over all individuals, with none of the shortcuts of the gap. */
  const hasModel = async (givens: Claim[], root?: ConceptType): Promise<boolean> => {
    tableau.start({ givens, root }, individuals.representatives());
    return saturation.clashes.length === 0 && (await tableau.solve(pace)) !== undefined;
  };

  /** The claims on which the runs differ from these answers. */
  const differences = async (facts: Facts, hierarchy?: Hierarchy): Promise<string[]> => {
    const found: string[] = [];
    const compare = async (claim: TermId[], isClaimed: boolean, denial: Claim[], root?: ConceptType) => {
      if (isClaimed !== (await hasModel(denial, root))) return;
      found.push(`${isClaimed ? 'unsound' : 'missing'}: ${claim.map((term) => shortName(dataset, term)).join(' ')}`);
    };
    for (const name of names) {
      const own = facts.representative(name) as TermId;
      const links = new Set<string>();
      facts.forEachLink(own, (property, value) =>
        links.add(`${property} ${facts.representative(value) ?? literals.canonical(value)}`),
      );
      for (const test of classTests)
        await compare([name, test.name], facts.types(own).includes(test.name), [outside(find(name), test)]);
      const marker = clauses.fresh();
      for (const other of names.filter((each) => each > name)) {
        const denial = [has(find(name), marker), lacks(find(other), marker)];
        await compare([name, other], own === facts.representative(other), denial);
      }
      for (const property of signature.objectProperties) {
        const start = has(find(name), forAll(clauses.roles.ofObjectProperty(property), marker));
        for (const other of names) {
          const isClaimed = links.has(`${property} ${facts.representative(other)}`);
          await compare([name, property, other], isClaimed, [start, lacks(find(other), marker)]);
        }
      }
      for (const property of signature.dataProperties) {
        for (const value of values) {
          const others = clauses.freshRange(ValueSet.ofValues([literals.value(value)]).complement());
          const denial = has(find(name), forAll(clauses.roles.ofDataProperty(property), others));
          await compare([name, property, value], links.has(`${property} ${value}`), [denial]);
        }
      }
    }
    for (const { name } of hierarchy ? classTests : []) {
      const root = new ConceptType(Int32Array.of(TOP, classAtoms.get(name) as Atom));
      for (const test of classTests.filter((each) => each.name !== name)) {
        const isClaimed = hierarchy?.above.get(name)?.includes(test.name) ?? true;
        await compare([name, test.name], isClaimed, [outside(ROOT, test)], root);
      }
    }
    return found;
  };
  return { isConsistent: await hasModel([]), differences };
}
