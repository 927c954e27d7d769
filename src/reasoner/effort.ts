import type { Stall } from '../base/errors.js';
import type { Axiom } from '../owl/axioms.js';
import { renderAxiom } from '../owl/manchester.js';
import { constantsIn, namesIn } from '../owl/parts.js';
import type { Dataset } from '../rdf/dataset.js';
import { shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';

const MAX_AXIOMS = 3;
const MAX_AXIOM_LENGTH = 300;
/** An axiom is left out if it had less than this share of what the dearest one had. */
const MIN_SHARE = 0.05;

/** What a piece of work is about. */
export interface Topic {
  readonly kind: 'class' | 'property' | 'individual';
  readonly name: TermId;
}

/** Where an engine stands, and where its time has gone. It is sampled at each pause, so the work itself pays nothing. */
export class Effort implements Stall {
  topic: Topic | undefined;
  private readonly dataset: Dataset;
  private readonly samples = new Map<Axiom, number>();

  constructor(dataset: Dataset) {
    this.dataset = dataset;
  }

  /** Notes the axioms that are at work in this sample. */
  charge(axioms: Iterable<Axiom | undefined>): void {
    for (const axiom of new Set(axioms)) if (axiom) this.samples.set(axiom, (this.samples.get(axiom) ?? 0) + 1);
  }

  get subject(): string | undefined {
    const { topic } = this;
    if (!topic || this.isHelper(topic.name)) return undefined;
    return `the ${topic.kind} ${shortName(this.dataset, topic.name)}`;
  }

  get axioms(): string[] {
    const ranked = [...this.samples].sort((a, b) => b[1] - a[1]);
    const texts: string[] = [];
    for (const [axiom, count] of ranked) {
      if (texts.length === MAX_AXIOMS || count < MIN_SHARE * ranked[0][1]) break;
      if ([...namesIn(axiom), ...constantsIn(axiom)].some((name) => this.isHelper(name))) continue;
      const text = renderAxiom(this.dataset, axiom);
      texts.push(text.length > MAX_AXIOM_LENGTH ? `${text.slice(0, MAX_AXIOM_LENGTH)}…` : text);
    }
    return texts;
  }

  /** Whether reasoning made the name up for one of its questions. */
  private isHelper(name: TermId): boolean {
    return this.dataset.terms.caption(name) !== undefined;
  }
}
