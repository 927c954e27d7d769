import type { Key } from '../../src/owl/axioms.js';
import { renderExpression } from '../../src/owl/manchester.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import { shortName } from '../../src/rdf/short-names.js';
import { TermKind } from '../../src/rdf/term-id.js';

/** What messages call a key. */
export function keyName(dataset: Dataset, key: Key): string {
  const isNamed = key.origin !== 'hasKey' && dataset.terms.kind(key.name) === TermKind.Iri;
  return isNamed ? shortName(dataset, key.name) : `of ${renderExpression(dataset, key.onClass)}`;
}
