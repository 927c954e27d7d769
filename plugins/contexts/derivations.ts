import { listed } from '../../src/base/wording.js';
import type { Axiom } from '../../src/owl/axioms.js';
import { renderAxiom, renderExpression } from '../../src/owl/manchester.js';
import type { Derivation } from '../../src/owl/ontology.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import { plainName, shortName } from '../../src/rdf/short-names.js';
import { TermKind } from '../../src/rdf/term-id.js';
import type { Import } from './bridge-contexts.js';
import type { Bridge, DefaultBridge, Network } from './network.js';

const BRIDGE_WORDS = {
  into: 'into rule',
  onto: 'onto rule',
  default: 'default bridge',
  link: 'property bridge',
  correspondence: 'correspondence',
};

/** `dataset` is the whole input. */
export function derivationByBridge(dataset: Dataset, network: Network, axiom: Axiom, origin: Import): Derivation {
  const { bridges, premise, source, shown = axiom } = origin;
  const end = (value: Bridge['from']): string => {
    if (typeof value === 'number') return shortName(dataset, value);
    return 'type' in value
      ? renderExpression(dataset, value)
      : (value.inverse ? 'inverse ' : '') + shortName(dataset, value.iri);
  };
  const describe = ({ kind, name, from, to }: Bridge | DefaultBridge): string =>
    `the ${BRIDGE_WORDS[kind]} ${dataset.terms.kind(name) === TermKind.Iri ? `${shortName(dataset, name)} ` : ''}from ${end(from)} to ${end(to)}`;
  const context = network.contexts[bridges[0].source].name;
  return {
    by: 'bridge',
    names: [...new Set(bridges.map(({ name }) => plainName(dataset, name)))],
    context: plainName(dataset, context),
    text: `${renderAxiom(dataset, shown)}, from ${shortName(dataset, context)} by ${listed(bridges.map(describe))}`,
    dataset,
    rows: [...new Set(bridges.flatMap(({ rows }) => rows))],
    premises: [premise],
    source,
  };
}
