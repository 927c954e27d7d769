import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import type { Hierarchy } from '../../reasoner/results.js';
import type { VariableRole } from './atoms.js';
import type { Binding } from './instantiate.js';

const keyOf = (binding: Binding, name?: string, value?: TermId): string =>
  Array.from(binding, ([other, own]) => (other === name ? value : own)).join();

/** Orders bindings from the weakest statement to the strongest, and knows which of them a failure has settled. */
export class Pruning {
  private readonly failed = new Set<string>();
  /** For each variable and class, the classes that make the statement weaker in its place. */
  private readonly weaker = new Map<string, ReadonlyMap<TermId, readonly TermId[]>>();

  constructor(roles: ReadonlyMap<string, VariableRole>, hierarchy: Hierarchy | undefined) {
    const above = new Map(Array.from(hierarchy?.above ?? [], ([name, sups]) => [name, [...sups, OWL.Thing]]));
    const below = new Map(Array.from([OWL.Thing, ...above.keys()], (name) => [name, [OWL.Nothing]]));
    for (const [sub, sups] of above) for (const sup of sups) below.get(sup)?.push(sub);
    for (const [name, { polarity }] of roles) if (polarity !== 0) this.weaker.set(name, polarity > 0 ? above : below);
  }

  /** A statement ranks after all that are strictly weaker. */
  rank(binding: Binding): number {
    return [...this.weaker].reduce(
      (sum, [name, weaker]) => sum + (weaker.get(binding.get(name) as TermId)?.length ?? 0),
      0,
    );
  }

  fail(binding: Binding): void {
    this.failed.add(keyOf(binding));
  }

  /** Whether a weaker statement has no answer, so that this one has none. */
  isHopeless(binding: Binding): boolean {
    return [...this.weaker].some(([name, weaker]) =>
      weaker.get(binding.get(name) as TermId)?.some((other) => this.failed.has(keyOf(binding, name, other))),
    );
  }
}
