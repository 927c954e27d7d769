import { expect, test } from 'vitest';
import { bridgeContexts } from '../../../plugins/contexts/bridge-contexts.js';
import type { Network } from '../../../plugins/contexts/network.js';
import { Pace } from '../../../src/base/pace.js';
import type { Statement } from '../../../src/owl/axioms.js';
import { complementOf, THING } from '../../../src/owl/expressions.js';
import type { Ontology } from '../../../src/owl/ontology.js';
import { Dataset } from '../../../src/rdf/dataset.js';
import { Reasoner } from '../../../src/reasoner/reasoner.js';
import { writeStatement, writeStatements } from '../../oracle/functional-syntax.js';
import { mentionedIn, ontologyOf, type Specimen } from '../../oracle/specimen.js';
import { freshDictionary, localName, NAMES } from '../../oracle/vocabulary.js';
import {
  ancestorsOf,
  type Claim,
  type RandomNetwork,
  randomClaims,
  randomNetwork,
  refuted,
  SHAPES,
} from './distributed-models.js';

// In a long campaign, check each `missing` by hand: with inverses and counting, a rare countermodel is infinite.
const CASES = Number(process.env.ORACLE_CASES ?? 12);
const FIRST_SEED = Number(process.env.ORACLE_SEED ?? 1);

function networkOf({ contexts, bridges }: RandomNetwork): Network {
  const terms = freshDictionary();
  const read = (specimen: Specimen, brought: Specimen = []): Ontology => {
    const ontology = ontologyOf(specimen);
    const dataset = Object.assign(new Dataset(terms), { quads: ontology.dataset.quads });
    return { ...ontology, dataset, signature: ontologyOf([...specimen, ...brought]).signature };
  };
  const locals = contexts.map((specimen, position) => {
    const [arriving, leaving] = [
      bridges.filter(({ target }) => target === position),
      bridges.filter(({ source }) => source === position),
    ];
    const counterparts = arriving.flatMap(({ kind, to }) =>
      kind === 'correspondence' ? [{ type: 'ClassAssertion', individual: to, filler: THING }] : [],
    );
    const own = [...specimen, ...counterparts] as Specimen;
    const known = mentionedIn(own).individuals;
    return {
      name: NAMES.key,
      ontology: read(own, arriving.map(({ to }) => ({ to })) as never),
      strangers: leaving.flatMap(({ kind, from }) =>
        kind === 'correspondence' && !known.includes(from) ? [from] : [],
      ),
    };
  });
  return { rest: read([]), contexts: locals, bridges };
}

async function follows(ontology: Ontology, claim: Claim): Promise<boolean> {
  const denials = claim.map((statement): Statement => {
    if (statement.type === 'ClassAssertion') return { ...statement, filler: complementOf(statement.filler) };
    if (statement.type !== 'SubClassOf') return { ...statement, type: 'NegativePropertyAssertion' } as Statement;
    const filler = { type: 'And', operands: [statement.sub, complementOf(statement.sup)] } as const;
    return { type: 'ClassAssertion', individual: ontology.dataset.terms.blank('witness'), filler };
  });
  const axioms = [...ontology.axioms, ...denials.map((denial) => ({ ...denial, rows: [] }))];
  return !(await new Reasoner({ ...ontology, axioms }).isConsistent(new Pace({ timeout: 20 })));
}

function describe({ contexts, bridges }: RandomNetwork): string {
  const end = (value: unknown) =>
    JSON.stringify(value, (key, id) =>
      typeof id === 'number' && key !== 'count' ? localName(id as never) : id.type === 'Class' ? localName(id.iri) : id,
    );
  return [
    ...contexts.flatMap((specimen, position) => [`context ${position}`, ...writeStatements(specimen)]),
    ...bridges.map(({ kind, source, target, from, to }) => `${kind} ${source}:${end(from)} ${target}:${end(to)}`),
  ].join('\n');
}

test.each(Object.keys(SHAPES) as (keyof typeof SHAPES)[])(
  'in a %s, a context concludes what holds in all small distributed models, or is warned that it may not',
  async (shape) => {
    const counts = { judged: 0, brought: 0 };
    for (let seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
      const network = randomNetwork(shape, `${shape} ${seed}`);
      const read = networkOf(network);
      const { contexts } = await bridgeContexts(read, new Pace({ timeout: 60 }));
      const position = contexts.length - 1;
      const ancestors = [...ancestorsOf(network, position)];
      // Past an inconsistent context there is no distributed model, and its bridges are ignored.
      const broken = ancestors.find((each) => !contexts[each].isConsistent);
      const judged = broken ?? position;
      const claims = broken === undefined ? randomClaims(`${seed}`) : [[]];
      const derived = new Set<Claim>();
      for (const claim of claims) if (await follows(contexts[judged].ontology, claim)) derived.add(claim);
      const report = (fault: string, some: readonly Claim[]) =>
        some
          .slice(0, 1)
          .map(
            (claim) =>
              `${shape} ${seed}: ${fault} in ${judged}: ${claim.map(writeStatement).join(' or ')}\n${describe(network)}`,
          )
          .join();

      const isComplete = ancestors.every(
        (each) => contexts[each].warnings.length + contexts[each].reasoner.warnings.length === 0,
      );
      let open = claims;
      for (const [size, more] of [
        [1, 0],
        [2, 0],
        [3, 1],
        [5, 0],
        [4, 4],
        [6, 3],
        [1, 4],
        [2, 5],
        [9, 3],
      ]) {
        const sizes = contexts.map((_, each) => size + (each === judged ? 0 : more));
        const found = refuted(network, judged, open, sizes);
        expect(
          report(
            'unsound',
            found.filter((claim) => derived.has(claim)),
          ),
        ).toBe('');
        open = open.filter((claim) => !found.includes(claim));
        if (size >= 5 && (!isComplete || open.every((claim) => derived.has(claim)))) break;
      }
      // A source with a bounded domain needs sizes of its own.
      for (let n = 0; isComplete && n < 6 ** contexts.length && open.some((claim) => !derived.has(claim)); n++) {
        const sizes = contexts.map((_, each) => [1, 2, 3, 4, 6, 8][Math.floor(n / 6 ** each) % 6]);
        const found = refuted(
          network,
          judged,
          open.filter((claim) => !derived.has(claim)),
          sizes,
        );
        open = open.filter((claim) => !found.includes(claim));
      }
      if (!isComplete || broken !== undefined) continue;
      expect(
        report(
          'missing',
          open.filter((claim) => !derived.has(claim)),
        ),
      ).toBe('');
      counts.judged++;
      for (const claim of derived) if (!(await follows(read.contexts[position].ontology, claim))) counts.brought++;
    }
    if (process.env.ORACLE_CASES) console.log(shape, counts);
    expect(counts.brought).toBeGreaterThan(0);
  },
  CASES * 20_000,
);
