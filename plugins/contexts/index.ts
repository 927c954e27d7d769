import type { BuiltInPlugin, Contexts } from '../../src/reasoner/extension-points.js';
import { declareContexts, VOCABULARY } from './declarations.js';
import { byContext } from './questions.js';
import { readNetwork } from './read-network.js';

/** `ox:Context`: named graphs with a logic of their own, and the bridges between them. */
export const contexts: BuiltInPlugin = {
  name: 'contexts',
  vocabulary: VOCABULARY,
  divide: declareContexts,
  split(input, assume) {
    const network = readNetwork(input);
    if (!network) return undefined;
    let bridged: Awaited<ReturnType<Contexts['bridge']>> | undefined;
    return {
      rest: network.rest,
      ontologies: network.contexts.map(({ ontology }) => ontology),
      async bridge(pace) {
        bridged ??= await (await import('./follow-bridges.js')).followBridges(
          input.triples.dataset,
          network,
          assume,
          pace,
        );
        return bridged;
      },
      route: (conclusion) => byContext(network, conclusion),
    };
  },
};
