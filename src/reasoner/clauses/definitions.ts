import type { Axiom } from '../../owl/axioms.js';
import { type ClassExpression, THING } from '../../owl/expressions.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import { Usage } from './usage.js';

interface Definition {
  readonly expression: ClassExpression;
  readonly source: Axiom;
}

/**
 * The classes that can be read as abbreviations: each with one expression that it is equivalent to, such that no
 * class depends on itself. A class comes after those that its expression uses.
 */
export function acyclicDefinitions(axioms: readonly Axiom[]): Map<TermId, Definition> {
  const offered = offeredDefinitions(axioms);
  const definitions = new Map<TermId, Definition>();
  const started = new Set<TermId>();
  const finished = new Set<TermId>();
  const stack: { name: TermId; definition: Definition; uses: TermId[] }[] = [];
  const usage = new Usage();
  const start = (name: TermId): void => {
    const definition = offered.get(name);
    if (!definition || started.has(name)) return;
    started.add(name);
    usage.classes.clear();
    usage.add({ type: 'SubClassOf', sub: definition.expression, sup: THING });
    stack.push({ name, definition, uses: [...usage.classes] });
  };
  for (const root of offered.keys()) {
    for (start(root); stack.length > 0; ) {
      const { name, definition, uses } = stack[stack.length - 1];
      const used = uses.pop();
      if (used !== undefined && (!started.has(used) || finished.has(used))) {
        start(used);
        continue;
      }
      // A class that closes a cycle stays an ordinary name.
      if (used === undefined) definitions.set(name, definition);
      finished.add(name);
      stack.pop();
    }
  }
  return definitions;
}

function offeredDefinitions(axioms: readonly Axiom[]): Map<TermId, Definition> {
  const offered = new Map<TermId, Definition>();
  const offer = (name: TermId, expression: ClassExpression, source: Axiom): void => {
    if (name !== OWL.Thing && name !== OWL.Nothing && !offered.has(name)) offered.set(name, { expression, source });
  };
  for (const axiom of axioms) {
    if (axiom.type === 'DisjointUnion') offer(axiom.iri, { type: 'Or', operands: axiom.classes }, axiom);
    if (axiom.type !== 'EquivalentClasses') continue;
    const expression = axiom.classes.find((member) => member.type !== 'Class');
    if (!expression) continue;
    for (const member of axiom.classes) if (member.type === 'Class') offer(member.iri, expression, axiom);
  }
  return offered;
}
