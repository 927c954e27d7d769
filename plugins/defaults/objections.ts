import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import { type Atom, TOP } from '../../src/reasoner/clauses/clause-set.js';
import type { Surveyor } from '../../src/reasoner/gap/survey.js';
import { type Individual, NO_EDGE } from '../../src/reasoner/saturation/individuals.js';
import { Kind } from '../../src/reasoner/tableau/graph.js';
import type { Claim } from '../../src/reasoner/tableau/tableau.js';
import type { SetAside } from './outcome.js';
import type { Stage } from './stages.js';
import type { Step } from './step.js';
import type { Theory } from './theory.js';

/** What a set-aside statement says. A justification must be consistent with each of these, taken one at a time. */
interface Objection extends Claim {
  readonly statement: SetAside;
}

/** The objections that could block a rule of one stage, by the individuals that they reach. */
export class Objections {
  /** The applications that one of them has blocked. */
  readonly upheld = new Map<Step, SetAside>();
  private readonly reaching = new Map<Individual, Objection[]>();

  private constructor(private readonly theory: Theory) {}

  static async of(theory: Theory, stage: Stage, surveyor: Surveyor, pace: Pace): Promise<Objections> {
    const { setAside, influence, saturation } = theory;
    const objections = new Objections(theory);
    if (setAside.length === 0) return objections;
    const refutes = influence.premisesOf(
      stage.rules.map(({ justificationAtom }) => justificationAtom),
      influence.relevance([]),
    );
    for (const { statement, individual, atom, weakenings } of setAside) {
      const subject = saturation.individuals.find(individual);
      const raise = async (own: Atom): Promise<boolean> => {
        const objection: Objection = { subject, atom: own, kind: Kind.Positive, statement };
        const wishes: Claim[] = [{ subject, atom: TOP, kind: Kind.Positive }];
        const model = await surveyor.solve({ givens: [objection], wishes }, pace);
        for (const reached of model?.activeIndividuals() ?? []) appendTo(objections.reaching, reached, objection);
        return model !== undefined;
      };
      if (refutes.atom(atom) && !(await raise(atom))) for (const weaker of weakenings) await raise(weaker);
    }
    return objections;
  }

  get isEmpty(): boolean {
    return this.reaching.size === 0;
  }

  reach(individual: Individual): boolean {
    return this.reaching.has(individual);
  }

  /** Whether one reaches the individual or a neighbour. */
  areNear(individual: Individual): boolean {
    if (this.isEmpty) return false;
    const { individuals } = this.theory.saturation;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge))
      if (this.reach(individuals.target(edge))) return true;
    return this.reach(individual);
  }

  at(individuals: Iterable<Individual>): Set<Objection> {
    return new Set([...individuals].flatMap((individual) => this.reaching.get(individual) ?? []));
  }
}
