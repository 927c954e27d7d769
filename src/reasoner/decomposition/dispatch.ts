import type { Pace } from '../../base/pace.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import { type Atom, TOP } from '../clauses/clause-set.js';
import type { ClassTests } from '../gap/class-tests.js';
import { openIndividuals } from '../gap/triage.js';
import type { Facts, Subsumers } from '../results.js';
import type { Individual } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import { allot, slices } from './allotment.js';
import { DataParts } from './data-parts.js';
import type { Job, JobRunner } from './job.js';
import { joinFacts } from './joined-facts.js';
import { Parcel } from './parcel.js';
import type { SchemaModules } from './schema-modules.js';
import { emptyShare, farShareOf, type Share, sharesOf } from './shares.js';

/** More jobs than lanes even out parts of unlike hardness. Each compiles its module anew, so a large schema gets fewer. */
const JOBS_PER_LANE = { small: 10, large: 4 };
const SMALL_SCHEMA = 200;

/** Jobs that are cut and ready. Running them gives nothing if one could not be solved. */
export type Plan<Result> = (pace: Pace) => Promise<Result | undefined>;

interface Order {
  readonly parcel: Parcel;
  readonly job: Job;
}

/** Cuts what a saturation leaves to the tableau into jobs, and puts their results together. */
export class Dispatch {
  private readonly parts: DataParts;

  /** The saturation must be at rest, and have met no clash. */
  constructor(
    private readonly saturation: Saturation,
    private readonly modules: SchemaModules,
    private readonly runner: JobRunner,
  ) {
    this.parts = new DataParts(saturation);
  }

  /**
   * The plan gives no result for data without a model, and otherwise true, or with `tests` the facts, which spares the
   * jobs a second search. There is no plan if nothing is gained.
   */
  async consistency(tests: ClassTests | undefined, pace: Pace): Promise<Plan<boolean | Facts> | undefined> {
    if (tests && this.runner.isEager) return this.facts(tests, pace);
    const open = await openIndividuals(this.saturation, undefined, pace);
    if (!this.runner.isEager && new Set(open.map((individual) => this.parts.of(individual))).size < 2) return undefined;
    if (tests) return this.facts(tests, pace);
    const orders = this.sharesWith(open).map((share): Order => {
      const parcel = this.parcel(share);
      return { parcel, job: parcel.job('consistency', []) };
    });
    return this.plan(orders, async () => true);
  }

  /** A part that is too heavy for one lane goes to several, each of which tests only some of its individuals. */
  async facts(tests: ClassTests, pace: Pace): Promise<Plan<Facts> | undefined> {
    const { saturation, runner } = this;
    const open = await openIndividuals(saturation, tests, pace);
    const openNames = new Set(open.map((individual) => saturation.individuals.term(individual)));
    const orders = this.sharesWith(open).flatMap((share) => {
      const parcel = this.parcel(share);
      const weight = share.members.filter((name) => openNames.has(name)).length;
      const count = Math.max(1, Math.round((weight * runner.lanes) / open.length));
      return slices([...share.members, ...share.guests], count, (name) => Number(openNames.has(name))).map(
        (subjects): Order => ({ parcel, job: parcel.job('facts', subjects) }),
      );
    });
    return this.plan(orders, (found, later) => joinFacts(saturation, tests, found, later));
  }

  subsumers(names: readonly TermId[]): Plan<Subsumers> | undefined {
    const { saturation, parts } = this;
    const reachesFar = (name: TermId): boolean =>
      parts.farReaching.has(TOP) || parts.farReaching.has(saturation.program.classAtoms.get(name) as Atom);
    const farShare = names.some(reachesFar) ? farShareOf(saturation, parts) : emptyShare();
    const orders = slices(names, this.jobCount).map((subjects): Order => {
      const parcel = this.parcel(subjects.some(reachesFar) ? farShare : emptyShare(), subjects);
      return { parcel, job: parcel.job('subsumers', subjects) };
    });
    return this.plan(orders, async (found) => {
      const findings: Subsumers = { above: new Map(names.map((name) => [name, []])), empty: new Set() };
      for (const triples of found) {
        for (let at = 0; at < triples.length; at += 3) {
          const [name, sup] = [triples[at] as TermId, triples[at + 2] as TermId];
          if (sup === OWL.Nothing) findings.empty.add(name);
          else findings.above.get(name)?.push(sup);
        }
      }
      for (const name of findings.empty) findings.above.delete(name);
      for (const sups of findings.above.values()) sups.sort((a, b) => a - b);
      return findings;
    });
  }

  private get jobCount(): number {
    return this.runner.lanes * JOBS_PER_LANE[this.modules.axioms.length <= SMALL_SCHEMA ? 'small' : 'large'];
  }

  /** The shares of the parts that have open individuals. The saturation is a model of the others. */
  private sharesWith(open: readonly Individual[]): Share[] {
    const { parts } = this;
    const weights = new Array<number>(parts.count).fill(0);
    for (const individual of open) weights[parts.of(individual)]++;
    return open.length === 0 ? [] : sharesOf(this.saturation, parts, allot(weights, this.jobCount));
  }

  private parcel(share: Share, classes: readonly TermId[] = []): Parcel {
    return new Parcel(this.saturation.program, this.modules.of([...share.names, ...classes]), share);
  }

  private plan<Result>(
    orders: readonly Order[],
    join: (found: Int32Array[], pace: Pace) => Promise<Result>,
  ): Plan<Result> | undefined {
    if (orders.length < (this.runner.isEager ? 1 : 2)) return undefined;
    return async (pace) => {
      const results = await this.runner.run(
        orders.map(({ job }) => job),
        pace,
      );
      if (!results.every(({ isSolved }) => isSolved)) return undefined;
      return join(
        results.map((result, at) => orders[at].parcel.read(result)),
        pace,
      );
    };
  }
}
