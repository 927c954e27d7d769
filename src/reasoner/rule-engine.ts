import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Axiom } from '../owl/axioms.js';
import type { Atom } from './clauses/clause-set.js';
import type { Role } from './clauses/roles.js';
import type { ConceptType } from './saturation/concept-type.js';
import type { Individual, Target } from './saturation/individuals.js';
import type { Outline } from './saturation/outline.js';
import type { RuleFiring, Saturation } from './saturation/saturation.js';
import type { Model } from './tableau/model.js';

/** What a probe finds for a type: see `Probe`. */
export interface TypeSolutions {
  readonly outlines: readonly Outline[];
  readonly anchors: readonly [Role, Individual][];
  readonly hasDetours: boolean;
}

/** What still holds of an individual whatever an update takes away from its neighbours. */
export interface Assured {
  has(atom: Atom): boolean;
  hasEdge(role: Role, target: Target): boolean;
}

/**
 * Applies users' rules inside one saturation. The tableau never sees a rule. Instead the engine is shown each model,
 * and turns the matches that rest on a choice into axioms. A result that rests on a model counts once `ground` has
 * none to add; until then the work is done again with those axioms.
 */
export interface RuleEngine extends RuleFiring {
  readonly warnings: readonly Warning[];
  /** Whether a match may rest on a choice. */
  readonly hasCases: boolean;
  /** Notes the facts of the model that a rule reads, and that are not known. */
  observe(model: Model, pace: Pace): Promise<void>;
  /** Whether a rule could tell the solutions from the type, so that each individual needs its own. */
  canSee(solutions: TypeSolutions, type: ConceptType): boolean;
  /** The axioms for the matches in what was observed that the ontology lacks. */
  ground(pace: Pace): Promise<Axiom[]>;
  /** Visits what rules concluded from those facts of an individual that are not assured: an atom, or a link. */
  forEachConclusion(
    individual: Individual,
    assured: Assured,
    visit: (subject: Individual, atom: Atom | undefined, object: Individual) => void,
    pace: Pace,
  ): void;
}

/** Nothing if the ontology has no rules. */
export function rulesOf({ rules }: Saturation): RuleEngine | undefined {
  return rules as RuleEngine | undefined;
}
