import type { DeclaredBridge } from '../../src/owl/declared.js';
import type { ClassExpression } from '../../src/owl/expressions.js';
import { renderExpression } from '../../src/owl/manchester.js';
import type { Dataset } from '../../src/rdf/dataset.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { DefaultBridge } from './network.js';

/** A default bridge, with the default that stands for it in its target. `dataset` is the whole input. */
export function defaultBridgeOf(
  dataset: Dataset,
  { fromContext: context, byDefault }: Required<DeclaredBridge>,
  joining: Omit<DefaultBridge, 'kind' | 'standIn'>,
  inSource: (node: TermId) => ClassExpression,
): DefaultBridge {
  const { name, from, to, rows } = joining;
  // Each use of a class is an object of its own, by which the rules are told apart.
  const classesOf = (nodes: readonly TermId[]): ClassExpression[] => nodes.map((node) => ({ ...inSource(node) }));
  const [prerequisite, exceptions] = [{ ...from }, classesOf(byDefault.exceptions)];
  const counterparts = [prerequisite, ...exceptions].map(
    (stated): ClassExpression => ({
      type: 'Class',
      iri: dataset.terms.helper(`[a counterpart of ${renderExpression(dataset, stated)}]`),
    }),
  );
  return {
    ...joining,
    kind: 'default',
    standIn: {
      type: 'Default',
      name,
      prerequisite,
      conclusion: to,
      unless: classesOf(byDefault.unless),
      exceptions,
      overrides: byDefault.overrides,
      classes: [to],
      rows: [],
      bridge: { context, dataset, rows, counterparts, wider: new Map(), exemptions: [] },
    },
  };
}
