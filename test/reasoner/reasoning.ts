import { keys } from '../../plugins/keys/index.js';
import { rules } from '../../plugins/rules/index.js';
import { Pace } from '../../src/base/pace.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { readOntology } from '../../src/owl/read-ontology.js';
import { Dataset } from '../../src/rdf/dataset.js';
import { readText } from '../../src/rdf/read/text.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Hierarchy } from '../../src/reasoner/results.js';

/** Reads axioms in functional syntax, which keeps nested expressions short. */
export async function axioms(...lines: string[]): Promise<Ontology> {
  const dataset = new Dataset();
  await readText(
    dataset,
    `Prefix(:=<http://example.org/>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>) Ontology(${lines.join('\n')})`,
    { name: 'input.ofn' },
  );
  return readOntology(dataset, { builtIn: [rules], plugins: [keys] });
}

export const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** The reasoner's answers as lines of text. */
export function ask(ontology: Ontology) {
  const reasoner = new Reasoner(ontology);
  const name = (id: TermId) => shortName(ontology.dataset, id);
  const lines = ({ above, empty }: Hierarchy) =>
    [
      ...[...above].flatMap(([sub, sups]) => sups.map((sup) => `${name(sub)} < ${name(sup)}`)),
      ...[...empty].map((sub) => `${name(sub)} is empty`),
    ].sort();
  return {
    reasoner,
    isConsistent: () => reasoner.isConsistent(new Pace()),
    classes: async () => lines(await reasoner.classify(new Pace())),
    properties: async () => Object.values(await reasoner.classifyProperties(new Pace())).flatMap(lines),
    gaps: () => reasoner.warnings.map(({ message }) => message),
    async facts() {
      const facts = await reasoner.realize(new Pace());
      const found: string[] = [];
      for (const individual of facts.individuals as Iterable<TermId>) {
        for (const other of facts.names(individual).slice(1)) found.push(`${name(individual)} = ${name(other)}`);
        for (const type of facts.types(individual)) found.push(`${name(individual)} a ${name(type)}`);
        facts.forEachLink(individual, (property, value) =>
          found.push(`${name(individual)} ${name(property)} ${name(value)}`),
        );
      }
      return found.sort();
    },
  };
}

export const about = async (...lines: string[]) => ask(await axioms(...lines));
