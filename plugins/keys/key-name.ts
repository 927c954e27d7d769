import type { Key } from '../../src/owl/axioms.js';
import type { PropertyExpression } from '../../src/owl/expressions.js';
import { renderExpression } from '../../src/owl/manchester.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import { shortName } from '../../src/rdf/short-names.js';
import { TermKind } from '../../src/rdf/term-id.js';

export function propertyName(dataset: Dataset, { iri, inverse }: PropertyExpression): string {
  return `${inverse ? 'inverse ' : ''}${shortName(dataset, iri)}`;
}

/** What messages call a key. Its properties tell it from others without a name on the same class. */
export function keyName({ dataset, axioms }: Ontology, key: Key): string {
  const isNamed = ({ origin, name }: Key): boolean => origin !== 'hasKey' && dataset.terms.kind(name) === TermKind.Iri;
  if (isNamed(key)) return shortName(dataset, key.name);
  const classOf = ({ onClass }: Key): string => renderExpression(dataset, onClass);
  const propertiesOf = ({ properties }: Key): string => properties.map((each) => propertyName(dataset, each)).join(' ');
  const [onClass, properties] = [classOf(key), propertiesOf(key)];
  const hasRival = axioms.some(
    (other) =>
      other.type === 'Key' && !isNamed(other) && classOf(other) === onClass && propertiesOf(other) !== properties,
  );
  return hasRival ? `( ${properties} ) of ${onClass}` : `of ${onClass}`;
}
