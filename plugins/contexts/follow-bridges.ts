import { groupBy } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import { type Ontology, placed } from '../../src/owl/ontology.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import type { Contexts } from '../../src/reasoner/extension-points.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { bridgeContexts } from './bridge-contexts.js';
import { type Arrival, deliverDefaults } from './default-bridges.js';
import { derivationByBridge } from './derivations.js';
import type { Network } from './network.js';

/** Gives each context what bridges bring to it, their warnings included. `dataset` is the whole input. */
export async function followBridges(
  dataset: Dataset,
  network: Network,
  assume: (ontology: Ontology) => Ontology,
  pace: Pace,
): ReturnType<Contexts['bridge']> {
  const arrivals = network.contexts.map((): Arrival => ({ imports: new Map(), defaults: new Map(), warnings: [] }));
  const derivationOf: Ontology['derivationOf'] = (axiom) => {
    const origin = [bridging, ...arrivals].find(({ imports }) => imports.has(axiom))?.imports.get(axiom);
    return origin && derivationByBridge(dataset, network, axiom, origin);
  };
  const bridging = await bridgeContexts(network, pace, (ontology) => assume({ ...ontology, derivationOf }));
  const { contexts, reaches } = bridging;
  // Nothing that a default concludes leaves its context, so default bridges wait until the strict ones are at rest.
  for (const bridges of groupBy(network.defaultBridges, ({ source, target }) => `${source} ${target}`).values()) {
    const [{ source, target }] = bridges;
    if (contexts[source].isConsistent)
      await deliverDefaults(bridges, network, contexts[source].ontology, arrivals[target], pace);
  }
  // What a source lacks, its targets may lack too.
  const gaps = contexts.map(({ isConsistent, ontology, reasoner, warnings }) =>
    (isConsistent ? [...ontology.warnings, ...placed(ontology, [...reasoner.warnings, ...warnings])] : []).filter(
      ({ incomplete }) => incomplete,
    ),
  );
  const reported = new Set(contexts.flatMap(({ reasoner }) => reasoner.warnings.map(({ message }) => message)));
  return new Map(
    contexts.map(({ name, ontology, reasoner }, position) => {
      const { imports, defaults, warnings } = arrivals[position];
      const byDefault = network.defaultBridges.filter(({ target }) => target === position).map(({ source }) => source);
      const feeds = (context: number): boolean => [position, ...byDefault].some((end) => reaches(context, end));
      const feeding = new Set([
        ...network.bridges.filter(({ target }) => feeds(target)).map(({ source }) => source),
        ...byDefault,
      ]);
      network.contexts[position].noted.push(
        ...[...feeding].flatMap((source) => gaps[source]),
        ...warnings.filter(({ message }) => !reported.has(message)),
      );
      const sources = contexts.filter((_, source) => source !== position && feeds(source)).map((source) => source.name);
      if (defaults.size === 0) return [name, { reasoner, sources }];
      const axioms = ontology.axioms.concat([...imports.keys()]);
      const constructs = ontology.constructs?.map((construct) => defaults.get(construct) ?? construct);
      return [name, { reasoner: new Reasoner({ ...ontology, axioms, constructs }), sources }];
    }),
  );
}
