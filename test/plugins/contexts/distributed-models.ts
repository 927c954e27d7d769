import type { Bridge } from '../../../plugins/contexts/network.js';
import { isAssertion, type Statement } from '../../../src/owl/axioms.js';
import { type ClassExpression, NOTHING } from '../../../src/owl/expressions.js';
import { Circuit } from '../../oracle/circuit.js';
import { ExpressionSource, named } from '../../oracle/expression-source.js';
import { generate } from '../../oracle/generator.js';
import { Interpretation } from '../../oracle/interpretation.js';
import { PROFILES } from '../../oracle/profiles.js';
import { Random } from '../../oracle/random.js';
import { not, TRUE } from '../../oracle/solver.js';
import { mentionedIn, type Specimen } from '../../oracle/specimen.js';
import { NAMES } from '../../oracle/vocabulary.js';

export interface RandomNetwork {
  readonly contexts: readonly Specimen[];
  readonly bridges: readonly Bridge[];
}

/** One of the statements holds. */
export type Claim = readonly Statement[];

export const SHAPES = {
  pair: [[0, 1]],
  mirror: [[0, 1]],
  chain: [
    [0, 1],
    [1, 2],
  ],
  'two sources': [
    [0, 2],
    [1, 2],
  ],
  cycle: [
    [0, 1],
    [1, 0],
  ],
  triangle: [
    [0, 1],
    [1, 2],
    [0, 2],
  ],
};

const CLASSES = NAMES.classes.slice(0, 5);
const INDIVIDUALS = NAMES.individuals.slice(0, 4);
const PROPERTIES = NAMES.objectProperties.slice(0, 2);

/** Individuals of few types, with choices that may cross links, and an empty context that is told all about them. */
function mirror(random: Random, seed: string): RandomNetwork {
  const profile = random.pick(Object.values(PROFILES).filter(({ size }) => size.individuals <= 6));
  const schema = generate(profile, seed).filter((axiom) => !isAssertion(axiom) && random.chance(0.4));
  const [start, ...others] = random.shuffled(CLASSES).map(named);
  const property = () => ({ iri: random.pick(PROPERTIES), inverse: random.chance(0.3) });
  const option = (): ClassExpression => {
    const filler = random.chance(0.25) ? NOTHING : random.pick(others);
    return random.chance(0.6) ? random.pick(others) : { type: 'All', property: property(), filler };
  };
  const source: Statement[] = [
    ...schema,
    { type: 'SubClassOf', sub: start, sup: { type: 'Or', operands: [option(), option(), option()] } },
    { type: 'Domain', property: property(), filler: { type: 'Or', operands: [option(), option()] } },
    ...INDIVIDUALS.map(
      (individual): Statement => ({
        type: 'ClassAssertion',
        individual,
        filler: random.chance(0.8) ? start : random.pick(others),
      }),
    ),
    ...INDIVIDUALS.filter(() => random.chance(0.4)).map(
      (subject): Statement => ({
        type: 'PropertyAssertion',
        subject,
        property: property().iri,
        object: random.pick(INDIVIDUALS),
      }),
    ),
  ];
  const ontos = random.pick([0, 0.8]);
  for (const sub of others.filter(() => random.chance(ontos / 2))) {
    source.push({ type: 'SubClassOf', sub, sup: { type: 'Or', operands: [option(), option()] } });
  }
  const same = (kind: string, end: unknown) =>
    ({ kind, name: NAMES.key, source: 0, target: 1, from: end, to: end, rows: [] }) as Bridge;
  const bridges = [
    ...others.map((each) => same('into', each)),
    ...[start, ...others].filter(() => random.chance(ontos)).map((each) => same('onto', each)),
    ...PROPERTIES.map((iri) => same('link', { iri, inverse: false })),
    ...INDIVIDUALS.map((name) => same('correspondence', name)),
  ];
  return { contexts: [source, []], bridges };
}

export function randomNetwork(shape: keyof typeof SHAPES, seed: string): RandomNetwork {
  const random = new Random(seed);
  if (shape === 'mirror') return mirror(random, seed);
  const edges = SHAPES[shape];
  const profiles = Object.values(PROFILES).filter(({ size }) => size.individuals <= 6);
  const contexts = Array.from({ length: Math.max(...edges.flat()) + 1 }, (_, position) => {
    const specimen = generate(random.pick(profiles), `${seed} ${position}`);
    // A target that says little lets what arrives show.
    const share = edges.some(([, target]) => target === position) ? random.pick([0, 0.2, 0.6]) : random.pick([0.6, 1]);
    const [a, b, c] = random.shuffled(CLASSES).map(named);
    const union: ClassExpression = { type: 'Or', operands: [a, b] };
    const choices: Statement[] = [
      { type: 'SubClassOf', sub: c, sup: union },
      { type: 'ClassAssertion', individual: random.pick(INDIVIDUALS), filler: union },
    ];
    return [...specimen.filter(() => random.chance(share)), ...choices.filter(() => random.chance(0.3))];
  });
  const source = new ExpressionSource(random, PROFILES.alc);
  const end = () => (random.chance(0.15) ? source.any(1, 'both') : named(random.pick(CLASSES)));
  const property = (iri: number) => ({ iri, inverse: random.chance(0.15) });
  const bridges = edges.flatMap(([source, target]) => {
    const join = (kind: string, from: unknown, to: unknown) => ({
      kind,
      name: NAMES.key,
      source,
      target,
      from,
      to,
      rows: [],
    });
    const near = <T>(item: T, items: readonly T[]) => (random.chance(0.8) ? item : random.pick(items));
    const ontos = random.pick([0, 0.4]);
    return [
      ...CLASSES.filter(() => random.chance(0.7)).map((name) => join('into', named(name), named(near(name, CLASSES)))),
      ...CLASSES.filter(() => random.chance(ontos)).map((name) =>
        join('onto', named(name), named(near(name, CLASSES))),
      ),
      ...['into', 'onto'].filter(() => random.chance(0.3)).map((kind) => join(kind, end(), end())),
      ...PROPERTIES.filter(() => random.chance(0.4)).map((name) => join('link', property(name), property(name))),
      ...[...INDIVIDUALS, random.pick(INDIVIDUALS)]
        .filter(() => random.chance(0.75))
        .map((name) => join('correspondence', name, near(name, INDIVIDUALS))),
    ] as Bridge[];
  });
  return { contexts, bridges };
}

/** The contradiction, facts and their disjunctions, and classes below unions. */
export function randomClaims(seed: string): Claim[] {
  const random = new Random(`claims ${seed}`);
  const types = INDIVIDUALS.flatMap((individual) =>
    CLASSES.map((name): Statement => ({ type: 'ClassAssertion', individual, filler: named(name) })),
  );
  const links = INDIVIDUALS.flatMap((subject) =>
    INDIVIDUALS.flatMap((object) =>
      PROPERTIES.map((property): Statement => ({ type: 'PropertyAssertion', subject, property, object })),
    ),
  );
  const some = <T>(items: readonly T[], share: number) => items.filter(() => random.chance(share));
  const covers = CLASSES.flatMap((sub) =>
    [0.3, 0.7, 1].map((share): Claim => {
      const operands = some(CLASSES, share)
        .filter((other) => other !== sub)
        .map(named);
      return [{ type: 'SubClassOf', sub: named(sub), sup: { type: 'Or', operands } }];
    }),
  );
  const clauses = [0.1, 0.1, 0.2, 0.2, 0.3, 0.3, 0.5].flatMap((share) => [some(types, share), some(links, share)]);
  return [[], ...types.map((fact) => [fact]), ...clauses, ...covers];
}

/** The individuals that a context or its end of a bridge mentions. */
function individualsOf({ contexts, bridges }: RandomNetwork, position: number) {
  const ends = bridges.flatMap((bridge) => [
    ...(bridge.source === position ? [{ end: bridge.from }] : []),
    ...(bridge.target === position ? [{ end: bridge.to }] : []),
  ]);
  return mentionedIn([...contexts[position], ...ends, INDIVIDUALS] as Specimen).individuals;
}

export function ancestorsOf({ bridges }: RandomNetwork, position: number): Set<number> {
  const ancestors = new Set([position]);
  for (const each of ancestors) for (const { source, target } of bridges) if (target === each) ancestors.add(source);
  return ancestors;
}

/**
 * The claims that are false at a context in some distributed model, with domains of the given sizes, of the contexts
 * that reach it. It follows the table of bridge rules, and knows nothing of the bridge operator.
 */
export function refuted(
  network: RandomNetwork,
  position: number,
  claims: readonly Claim[],
  sizes: readonly number[],
): Claim[] {
  const circuit = new Circuit();
  const { solver } = circuit;
  const ancestors = ancestorsOf(network, position);
  const local = new Map(
    [...ancestors].map((each) => [each, new Interpretation(sizes[each], individualsOf(network, each), solver)]),
  );
  for (const [each, interpretation] of local)
    for (const axiom of network.contexts[each]) solver.add([interpretation.satisfies(axiom)]);
  const relations = new Map<string, number[][]>();
  for (const bridge of network.bridges) {
    const [source, target] = [local.get(bridge.source), local.get(bridge.target)];
    if (!source || !target) continue;
    const key = `${bridge.source} ${bridge.target}`;
    const r =
      relations.get(key) ??
      Array.from({ length: sizes[bridge.source] }, () =>
        Array.from({ length: sizes[bridge.target] }, () => solver.variable(true)),
      );
    relations.set(key, r);
    const image = (set: readonly number[]) =>
      r[0].map((_, y) =>
        circuit.meets(
          set,
          r.map((row) => row[y]),
        ),
      );
    if (bridge.kind === 'correspondence') {
      solver.add([circuit.subset(target.denoted(bridge.to), image(source.denoted(bridge.from)))]);
    } else if (bridge.kind === 'link') {
      const to = target.links(bridge.to);
      for (const [x, successors] of source.links(bridge.from).entries()) {
        for (const [y, isCounterpart] of r[x].entries())
          solver.add([not(isCounterpart), circuit.subset(image(successors), to[y])]);
      }
    } else {
      const [from, to] = [image(source.instances(bridge.from)), target.instances(bridge.to)];
      solver.add([bridge.kind === 'into' ? circuit.subset(from, to) : circuit.subset(to, from)]);
    }
  }
  const here = local.get(position) as Interpretation;
  const bits = claims.map((claim) => circuit.or(claim.map((statement) => here.satisfies(statement))));
  if (!solver.solve(TRUE, 3000)) return [];
  const found = new Set<Claim>();
  for (const [at, claim] of claims.entries()) {
    if (found.has(claim) || !solver.solve(not(bits[at]), 3000)) continue;
    for (const [other, bit] of bits.entries()) if (!solver.isTrue(bit)) found.add(claims[other]);
  }
  return [...found];
}
