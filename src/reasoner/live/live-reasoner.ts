import type { Pace } from '../../base/pace.js';
import type { Ontology } from '../../owl/ontology.js';
import type { Row } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import { classify } from '../classification.js';
import { compile, storesPaths } from '../clauses/compile.js';
import { SaturatedFacts } from '../facts.js';
import { ClassTests } from '../gap/class-tests.js';
import { Fit } from '../gap/fit.js';
import { type Probe, probe, rolesInPaths } from '../gap/probe.js';
import { Surveyor } from '../gap/survey.js';
import { classifyProperties } from '../property-classification.js';
import { satisfiabilityIn } from '../reasoner.js';
import type { Facts, Hierarchy, PropertyHierarchies } from '../results.js';
import { rulesOf } from '../rule-engine.js';
import type { ConceptType } from '../saturation/concept-type.js';
import { type Individual, NO_EDGE } from '../saturation/individuals.js';
import { Saturation } from '../saturation/saturation.js';
import { Tableau } from '../tableau/tableau.js';
import { Changes } from './changes.js';
import { Overdeletion } from './overdeletion.js';
import { Reliance } from './reliance.js';
import { type StatedFact, StatedFacts } from './stated-facts.js';

/**
 * Keeps the facts of a consistent ontology up to date while its data changes. It serves as long as each individual is
 * settled by the saturation, or by a solution for its type. Calls must not overlap.
 */
export class LiveReasoner {
  /** These never change. */
  classes!: Hierarchy;
  properties!: PropertyHierarchies;
  private current!: SaturatedFacts;
  private stated!: StatedFacts;
  private readonly saturation: Saturation;
  private readonly tests: ClassTests;
  private readonly tableau: Tableau;
  private readonly fit: Fit;
  private readonly reliance: Reliance;
  private readonly changes: Changes;
  private readonly isInPaths: Uint8Array;
  /** For each type that was met: whether it is open, and what probing it showed. */
  private readonly isOpen = new Map<ConceptType, boolean>();
  private readonly probes = new Map<ConceptType, Probe>();

  private constructor(saturation: Saturation) {
    this.saturation = saturation;
    this.tests = new ClassTests(saturation.program.classTests);
    this.tableau = new Tableau(saturation);
    this.fit = new Fit(saturation);
    this.reliance = new Reliance(saturation);
    this.changes = new Changes(saturation);
    this.isInPaths = rolesInPaths(saturation.program);
    this.tableau.observer = (state) => this.reliance.observe(state);
  }

  /** Nothing if the ontology is inconsistent, or needs reasoning by cases across individuals: use a `Reasoner` then. */
  static async of(ontology: Ontology, pace: Pace): Promise<LiveReasoner | undefined> {
    const program = compile(ontology);
    const { hasNominals, keys } = program.clauses;
    // Stored paths can depend on facts that are arbitrarily far away.
    if (storesPaths(program)) return undefined;
    const saturation = await Saturation.of(program, pace);
    const live = new LiveReasoner(saturation);
    const { reliance, tests } = live;
    saturation.watcher = live.changes;
    if (!(await live.settle(saturation.individuals.representatives(), pace))) return undefined;
    live.changes.take();

    const surveyor = new Surveyor(saturation);
    surveyor.tableau.observer = live.tableau.observer;
    if (!(await surveyor.solve({ root: await saturation.conceptTypes.saturate([], pace) }, pace)) || reliance.isOnData)
      return undefined;
    live.classes = await classify(surveyor, tests, pace);
    live.properties = await classifyProperties(
      surveyor,
      (statements, expressions) => {
        reliance.isOnData ||= expressions.length > 0 && (hasNominals || keys.length > 0);
        return satisfiabilityIn(ontology, pace)(statements, expressions);
      },
      pace,
    );
    if (!reliance.stillHolds() || rulesOf(saturation)?.hasCases) return undefined;
    // A run about classes may have read that two individuals differ.
    if (
      hasNominals &&
      program.clauses.rules.some(({ source }) => source.head.some(({ type }) => type === 'DifferentIndividualsAtom'))
    )
      return undefined;
    live.current = new SaturatedFacts(saturation, tests);
    live.stated = new StatedFacts(program, saturation.individuals);
    return live;
  }

  /** Always current. Reading `individuals` takes time in proportion to all of them; the rest does not. */
  get facts(): Facts {
    return this.current;
  }

  /**
   * The rows are of the kind in `Ontology.assertions`. Inserted ones have been appended to the dataset's table, and
   * deleted ones stay readable in it. A statement that stands in two rows holds until both are deleted.
   *
   * Returns every name whose types, links (or the names of their values) or other names may have changed, those that
   * are no longer individuals included. Returns nothing if the change is contradictory, uses a class or a property
   * that is new, or cannot be confined; after that, or after a rejection, this reasoner must not be used again.
   */
  async update(inserted: readonly Row[], deleted: readonly Row[], pace: Pace): Promise<TermId[] | undefined> {
    const { saturation, stated, changes } = this;
    const { individuals } = saturation;
    if (!inserted.every((row) => this.isKnown(row))) return undefined;
    const known = individuals.count;
    for (const row of inserted) stated.insert(row);
    for (const row of deleted) stated.delete(row);
    for (let individual = known; individual < individuals.count; individual++) saturation.forget(individual);
    const { quads } = saturation.program.ontology.dataset;
    const differences = [...inserted, ...deleted].filter((row) => quads.predicate(row) === OWL.differentFrom);
    if (
      differences.some(
        (row) => this.reliance.includes(stated.subjectOf(row)) || this.reliance.includes(stated.objectOf(row)),
      )
    )
      return undefined;

    // Building anew the end with fewer edges takes in a deletion and an insertion alike.
    const starts = [...inserted, ...deleted].flatMap((row) => {
      const [subject, object] = [stated.subjectOf(row), stated.objectOf(row)];
      if (object < 0) return [subject];
      const ends = [subject, object].sort(
        (a, b) => individuals.degree(individuals.find(a)) - individuals.degree(individuals.find(b)),
      );
      return ends.filter(
        (end, at) => at === 0 || !stated.exists(end) || saturation.typeOf(individuals.find(end)).label.length === 0,
      );
    });
    const overdeletion = new Overdeletion(saturation, stated, pace);
    await this.rebuild(await overdeletion.from(starts), overdeletion, pace);
    if (!(await this.settle([], pace))) return undefined;
    const changed = changes.take();
    this.current.refresh(changed, (individual) => stated.exists(individual));
    return [...changed]
      .map((individual) => individuals.term(individual))
      .filter((name) => name !== saturation.program.hub);
  }

  private isKnown(row: Row): boolean {
    const { signature, dataset } = this.saturation.program.ontology;
    const [predicate, object] = [dataset.quads.predicate(row), dataset.quads.object(row)];
    const { classAtoms } = this.saturation.program;
    if (predicate === RDF.type) return classAtoms.has(object);
    if (dataset.terms.kind(object) === TermKind.Literal) return signature.dataProperties.has(predicate);
    return predicate === OWL.sameAs || predicate === OWL.differentFrom || signature.objectProperties.has(predicate);
  }

  /** The second half of "delete and rederive": cuts the individuals out, and puts them back as they were asserted. */
  private async rebuild(doomed: ReadonlySet<Individual>, overdeletion: Overdeletion, pace: Pace): Promise<void> {
    const { saturation, stated, changes } = this;
    const { individuals } = saturation;
    const members = [...doomed].flatMap((individual) => individuals.equalsOf(individual));
    const neighbours = new Set<Individual>();
    for (const individual of doomed) {
      for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
        const target = individuals.target(edge);
        changes.onEdge(individual, individuals.role(edge), target);
        if (target >= 0 && !doomed.has(target)) neighbours.add(target);
      }
    }
    for (const neighbour of neighbours) {
      individuals.removeEdges(neighbour, (target) => doomed.has(target));
      saturation.resend(neighbour);
    }
    for (const individual of doomed) individuals.removeEdges(individual, () => true);
    for (const individual of doomed) individuals.dissolve(individual);
    for (const member of members) {
      saturation.forget(member);
      changes.onRebuilt(member);
    }
    for (const member of members) {
      if (!stated.exists(member)) continue;
      saturation.addAtoms(member, (await overdeletion.baseOf(member)).closure);
      for (const fact of stated.of(member)) this.restate(member, fact);
      if (pace.due(64)) await pace.breathe();
    }
  }

  private restate(individual: Individual, fact: StatedFact): void {
    const { saturation } = this;
    const { individuals } = saturation;
    if (fact.kind === 'edge')
      saturation.addEdge(individual, fact.role, fact.target < 0 ? fact.target : individuals.find(fact.target));
    else if (fact.kind === 'same') saturation.equate(individual, fact.other);
    else if (fact.kind === 'group' && !individuals.join(individual, fact.group)) saturation.clash(individual);
    else if (fact.kind === 'different' && individuals.separate([individual, individuals.find(fact.other)]) >= 0)
      saturation.clash(individual);
  }

  /** Runs the saturation, and tells whether it and the probes settle these individuals and those that it visits. */
  private async settle(first: readonly Individual[], pace: Pace): Promise<boolean> {
    const { saturation, changes, fit } = this;
    for (let open = first; ; ) {
      await saturation.run(pace);
      const rules = rulesOf(saturation);
      if (saturation.clashes.length > 0 || rules?.hasCases || rules?.warnings.length) return false;
      changes.spreadMerges();
      const todo = new Set([...open, ...changes.visited].map((individual) => saturation.individuals.find(individual)));
      const news: [Individual, number][] = [];
      const unsolved: Individual[] = [];
      changes.visited.clear();
      for (const individual of todo) {
        if (pace.due(8)) await pace.breathe();
        const type = saturation.typeOf(individual);
        if (!this.isOpen.has(type))
          this.isOpen.set(type, type.label.length > 0 && (type.loose || this.tests.hasDoubts(type)));
        if (!this.isOpen.get(type) && fit.holds(individual, type)) continue;
        const found = this.probes.get(type) ?? (await probe(this.tableau, type, this.tests, this.isInPaths, pace));
        this.probes.set(type, found);
        for (const atom of found.entailed) news.push([individual, atom]);
        if (
          found.isEntangled ||
          found.hasDetours ||
          rules?.canSee(found, type) ||
          found.outlines.length === 0 ||
          !found.outlines.every((outline) => fit.holds(individual, outline))
        )
          unsolved.push(individual);
      }
      // What the probes found may yet settle the others.
      if (!this.reliance.stillHolds() || news.length === 0) return unsolved.length === 0 && this.reliance.stillHolds();
      for (const [individual, atom] of news) saturation.addAtom(individual, atom);
      open = [...unsolved, ...news.map(([individual]) => individual)];
    }
  }
}
