import type { Pace } from '../../src/base/pace.js';
import { type Ontology, placed } from '../../src/owl/ontology.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import type { Contexts } from '../../src/reasoner/extension-points.js';
import { bridgeContexts } from './bridge-contexts.js';
import { derivationByBridge } from './derivations.js';
import type { Network } from './network.js';

/** Gives each context what bridges bring to it, their warnings included. `dataset` is the whole input. */
export async function followBridges(
  dataset: Dataset,
  network: Network,
  assume: (ontology: Ontology) => Ontology,
  pace: Pace,
): ReturnType<Contexts['bridge']> {
  const derivationOf: Ontology['derivationOf'] = (axiom) => {
    const origin = bridging.imports.get(axiom);
    return origin && derivationByBridge(dataset, network, axiom, origin);
  };
  const bridging = await bridgeContexts(network, pace, (ontology) => assume({ ...ontology, derivationOf }));
  const { contexts, reaches } = bridging;
  // What a source lacks, its targets may lack too.
  const gaps = contexts.map(({ isConsistent, ontology, reasoner, warnings }) =>
    (isConsistent ? [...ontology.warnings, ...placed(ontology, [...reasoner.warnings, ...warnings])] : []).filter(
      ({ incomplete }) => incomplete,
    ),
  );
  return new Map(
    contexts.map(({ name, reasoner }, position) => {
      const feeding = new Set(
        network.bridges.filter(({ target }) => reaches(target, position)).map(({ source }) => source),
      );
      network.contexts[position].noted.push(...[...feeding].flatMap((source) => gaps[source]));
      const sources = contexts.filter((_, source) => source !== position && reaches(source, position));
      return [name, { reasoner, sources: sources.map((source) => source.name) }];
    }),
  );
}
