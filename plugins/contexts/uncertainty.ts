import { appendTo } from '../../src/base/multimap.js';
import type { Statement } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { type Effect, effectsOf } from './effects.js';

/** Everything that some effects can set off. */
interface Spread {
  readonly names: ReadonlySet<TermId>;
  readonly effects: readonly Effect[];
}

/**
 * What can differ between the minimal models of an ontology, judged by the form of its axioms. Whatever is not
 * uncertain holds in all of them or in none, so no disjunction needs it.
 */
export class Uncertainty {
  /** The properties along whose links one individual's choice can bind another's. */
  readonly crossed = new Set<TermId>();
  /** Whether some axiom can reach an individual from afar. */
  readonly isFarReaching: boolean;
  /** Whether choices can bind each other without a link. */
  readonly isGlobal: boolean;
  /** Whether it may be open which individuals are the same. Everything is uncertain then. */
  readonly equates: boolean;
  /** Whether an element can be linked to itself. */
  readonly loops: boolean;
  private readonly effects: Effect[];
  private readonly byInput = new Map<TermId, Effect[]>();
  private readonly uncertain: ReadonlySet<TermId>;
  private readonly valuesMatter: boolean;
  private readonly hasOpenKeys: boolean;

  constructor(axioms: readonly Statement[]) {
    const effects = axioms.flatMap(effectsOf);
    this.effects = effects;
    for (const effect of effects) for (const name of effect.inputs) appendTo(this.byInput, name, effect);
    this.hasOpenKeys = effects.some(({ key }) => key === 'all');
    this.loops = effects.some(({ loops }) => loops);
    // A value that is only known to exist is a choice if anything depends on which it is.
    this.valuesMatter =
      effects.some(({ testsValues, choices }) => testsValues && choices > 0) ||
      (effects.some(({ key }) => key) && effects.some(({ limitsValues }) => limitsValues));
    const spread = this.spread(
      effects.filter(({ choices, values }) => choices > 1 || (values.some && this.valuesMatter)),
    );
    this.uncertain = spread.names;
    this.equates = spread.effects.some(({ equates }) => equates);
    const active = this.equates ? effects : spread.effects;
    this.isFarReaching = effects.some((each) => each.isFarReaching);
    this.isGlobal = active.length > 0 && (this.isFarReaching || active.some(({ key, joins }) => key || joins));
    for (const effect of active) for (const property of effect.crossed) this.crossed.add(property);
    // A link to an unnamed element is crossed by way of the named links that lead up to it.
    for (let size = 0; size < this.crossed.size; ) {
      size = this.crossed.size;
      for (const { outputs, inputs, choices } of effects) {
        if (choices > 0 || ![...outputs].some((name) => this.crossed.has(name))) continue;
        for (const name of inputs) this.crossed.add(name);
      }
    }
  }

  /** Whether the instances of a class or a property can be a matter of choice. */
  has(name: TermId): boolean {
    return this.equates || this.uncertain.has(name);
  }

  /** Whether it can be a matter of choice which named individuals a property links. */
  hasOpenLinks(property: TermId): boolean {
    return this.equates || (this.uncertain.has(property) && (this.isGlobal || this.loops));
  }

  /** Whether a new instance of one of these classes can have a bearing on the individuals, or on another new one. */
  reachesIndividuals(classes: readonly TermId[]): boolean {
    if (!this.isFarReaching && !this.hasOpenKeys) return false;
    const seeds = classes.flatMap((name) => this.byInput.get(name) ?? []);
    const { effects } = this.spread([...seeds, ...this.effects.filter(({ isUnconditional }) => isUnconditional)]);
    return effects.some(
      ({ isFarReaching, values }) =>
        isFarReaching || (this.hasOpenKeys && (values.given || (values.some && this.valuesMatter))),
    );
  }

  private spread(seeds: readonly Effect[]): Spread {
    const names = new Set<TermId>();
    // A set also visits what is added to it on the way.
    const effects = new Set(seeds);
    for (const effect of effects) {
      for (const name of effect.outputs) {
        if (names.has(name)) continue;
        names.add(name);
        for (const next of this.byInput.get(name) ?? []) effects.add(next);
      }
    }
    return { names, effects: [...effects] };
  }
}
