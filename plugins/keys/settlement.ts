import type { Pace } from '../../src/base/pace.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Explainer, Found } from '../../src/reasoner/explanation/explainer.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { Blame, type Purpose } from './blame.js';
import type { KeyAudit } from './key-audit.js';
import { KeyConflicts } from './key-conflicts.js';
import { oneForEachGroup, type RawFinding } from './raw-finding.js';

/** What is left of an ontology once its contradictions are set aside. */
export interface Settlement {
  readonly ontology: Ontology;
  /** Has found `ontology` consistent. */
  readonly reasoner: Reasoner;
  readonly findings: readonly RawFinding[];
  readonly setAside: ReadonlySet<Unit>;
}

/** A contradiction in which no data takes part, so that nothing can be set aside. */
export interface BrokenSchema {
  readonly justification: readonly Unit[];
}

/** How many statements around a site are searched, beyond its own. What lies further waits for a pass of its own. */
const REACH = 4096;
const SMALL_BATCH = 16;

/**
 * Sets data statements aside until the rest is consistent. Each pass over all the data finds the sites of
 * contradictions, and each site is then settled among the few statements around it. `adapt` prepares an ontology for a
 * pass. `first` is a reasoner for the whole, so prepared, if there already is one.
 */
export function settle(
  keys: KeyAudit,
  purpose: Purpose,
  adapt: (ontology: Ontology) => Ontology,
  pace: Pace,
  first?: Reasoner,
): Promise<Settlement | BrokenSchema> {
  return new Settler(keys, purpose, pace).run(adapt, first);
}

class Settler {
  private readonly explainer: Explainer;
  private readonly conflicts: KeyConflicts;
  private readonly blame: Blame;
  private readonly pace: Pace;
  private readonly findings: RawFinding[] = [];
  private readonly setAside = new Set<Unit>();
  /** What was set aside before this pass. All its sites start from there, so that their order does not matter. */
  private excluded: ReadonlySet<Unit> = new Set();
  private explained = new Set<TermId>();
  private broken: BrokenSchema | undefined;

  constructor(keys: KeyAudit, purpose: Purpose, pace: Pace) {
    this.explainer = keys.explainer;
    this.conflicts = new KeyConflicts(keys);
    this.blame = new Blame(keys, purpose);
    this.pace = pace;
  }

  async run(adapt: (ontology: Ontology) => Ontology, first: Reasoner | undefined): Promise<Settlement | BrokenSchema> {
    const { setAside, pace } = this;
    let ontology = adapt(this.explainer.units.ontology);
    let reasoner = first ?? new Reasoner(ontology);
    while (!(await reasoner.isConsistent(pace))) {
      await this.pass(await reasoner.findClashes(pace));
      if (this.broken) return this.broken;
      ontology = adapt(this.explainer.units.without(setAside));
      reasoner = new Reasoner(ontology);
    }
    return { ontology, reasoner, findings: oneForEachGroup(this.findings), setAside };
  }

  private async pass(sites: readonly (readonly TermId[])[]): Promise<void> {
    const { explainer, pace } = this;
    const excluded = new Set(this.setAside);
    this.excluded = excluded;
    this.explained = new Set();
    for (const [done, site] of sites.entries()) {
      pace.report('explaining contradictions', done, sites.length);
      if (site.every((name) => this.explained.has(name))) continue;
      const found = await explainer.find({ seeds: site, excluded, reach: REACH + 64 * site.length }, pace);
      if (found) await this.settleSite(site, found);
      if (this.broken) return;
    }
    if (this.setAside.size > excluded.size) return;
    const found = await explainer.find({ seeds: sites[0], excluded }, pace);
    if (!found) throw new Error('a contradiction was met, and then not found again');
    await this.settleSite(sites[0] ?? [], found);
  }

  private async settleSite(site: readonly TermId[], found: Found): Promise<void> {
    const { explainer, pace } = this;
    const { units, index } = explainer;
    const gone = new Set<Unit>();
    const isUsable = (unit: Unit): boolean => !gone.has(unit) && !this.excluded.has(unit);
    let justification: readonly Unit[] | undefined = found.justification;
    for (let rest = found.neighbourhood; justification; ) {
      if (!justification.some((unit) => units.isData(unit))) {
        this.broken = { justification };
        return;
      }
      const blamed = justification.some((unit) => units.isKey(unit))
        ? await this.reportConflict(justification, site, isUsable)
        : await this.reportInconsistency(justification, site, isUsable);
      for (const unit of index.withCopies(blamed)) {
        gone.add(unit);
        this.setAside.add(unit);
      }
      rest = rest.filter(isUsable);
      justification = rest.length <= REACH ? await explainer.within(rest, {}, pace) : undefined;
    }
  }

  /** Returns the statements to set aside. */
  private async reportConflict(
    justification: readonly Unit[],
    site: readonly TermId[],
    isUsable: (unit: Unit) => boolean,
  ): Promise<Unit[]> {
    const diagnosis = await this.conflicts.diagnose(justification, site, isUsable, this.pace);
    for (const conflict of diagnosis.conflicts) this.report(conflict);
    return this.blame.forConflict(justification, diagnosis);
  }

  private async reportInconsistency(
    justification: readonly Unit[],
    site: readonly TermId[],
    isUsable: (unit: Unit) => boolean,
  ): Promise<Unit[]> {
    const { units } = this.explainer;
    const all = [justification, ...(await this.variantsOf(justification, site, isUsable))];
    for (const statements of all) {
      const individuals = [...units.individuals(statements.filter((unit) => units.isData(unit)))];
      this.report({ kind: 'inconsistency', keys: [], individuals, values: [], statements });
    }
    return all.flatMap((statements) => this.blame.forInconsistency(statements, all.length));
  }

  private report(finding: RawFinding): void {
    this.findings.push(finding);
    for (const name of finding.individuals) this.explained.add(name);
  }

  /**
   * The justifications that have another statement at the site in place of one of these. Of three birth dates, any
   * two are a contradiction, and the third must not win for having come last.
   */
  private async variantsOf(
    justification: readonly Unit[],
    site: readonly TermId[],
    isUsable: (unit: Unit) => boolean,
  ): Promise<(readonly Unit[])[]> {
    const { explainer, pace } = this;
    const { units, index, modules } = explainer;
    const data = justification.filter((unit) => units.isData(unit));
    if (data.length > SMALL_BATCH) return [];
    const [own, involved] = [new Set(index.withCopies(data)), units.individuals(data)];
    const about = new Set(site.filter((name) => involved.has(name)).flatMap((name) => index.about(name)));
    const others = [...about].filter((unit) => isUsable(unit) && !own.has(unit));
    const variants: (readonly Unit[])[] = [];
    const tryBatch = async (rest: readonly Unit[], batch: readonly Unit[]): Promise<void> => {
      const both = [...rest, ...batch];
      if (batch.length > SMALL_BATCH) {
        const schema = modules.of(both, [], (unit) => !units.isKey(unit));
        if (!(await explainer.isContradictory([...schema, ...both], [], pace))) return;
      } else {
        const variant = await explainer.within(both, {}, pace);
        if (!variant || variant.some((unit) => units.isKey(unit))) return;
        if (batch.length === 1) return void variants.push(variant);
      }
      await tryBatch(rest, batch.slice(0, batch.length >> 1));
      await tryBatch(rest, batch.slice(batch.length >> 1));
    };
    for (const replaced of others.length > 0 ? data : []) {
      const rest = data.filter((unit) => unit !== replaced);
      if (!(await explainer.within(rest, {}, pace))) await tryBatch(rest, others);
    }
    return variants;
  }
}
