import type { Triple } from './triples.js';

/** What was read to make an expression or an axiom, and what was wrong with it. Parts may be shared. */
export class Trace {
  readonly triples: Triple[];
  readonly parts: Trace[] = [];
  /** Why some part could not be read, as the start of a sentence. */
  readonly faults: string[] = [];

  constructor(...triples: Triple[]) {
    this.triples = triples;
  }

  addAll(triples: readonly Triple[]): void {
    for (const triple of triples) this.triples.push(triple);
  }

  /** The triples and faults of this and all its parts. */
  flatten(): { triples: readonly Triple[]; faults: readonly string[] } {
    if (this.parts.length === 0) return this;
    const triples: Triple[] = [];
    const faults: string[] = [];
    // A set also visits what is added to it on the way.
    const all = new Set<Trace>([this]);
    for (const trace of all) {
      for (const triple of trace.triples) triples.push(triple);
      for (const fault of trace.faults) faults.push(fault);
      for (const part of trace.parts) all.add(part);
    }
    return { triples, faults };
  }
}
