import type { Pace } from '../../src/base/pace.js';
import type { Key } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { RDF } from '../../src/rdf/vocabulary.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts } from '../../src/reasoner/results.js';
import type { KeyAudit } from './key-audit.js';
import type { KeyValue, RawFinding } from './raw-finding.js';
import { relaxed } from './relaxation.js';

const LINKS_TO_A_HUB = 64;

/** Checks that each instance of an OWL-K key's class has exactly one known value for each of its properties. */
export class Obligations {
  private readonly bound: readonly Key[];

  private constructor(
    private readonly keys: KeyAudit,
    private readonly facts: Facts,
    /** What the statements that were set aside say, about the names in `affected`. */
    private readonly doubted: Facts,
    private readonly affected: ReadonlySet<TermId>,
  ) {
    this.bound = keys.all.filter(({ origin }) => origin === 'ICAssertion');
  }

  /** A record is judged by all that is said of it. A value that was set aside is still not missing. */
  static async of(keys: KeyAudit, facts: Facts, setAside: ReadonlySet<Unit>, pace: Pace): Promise<Obligations> {
    const { units, index, modules } = keys.explainer;
    const affected = units.individuals([...setAside]);
    const data = new Set(setAside);
    for (const name of affected) {
      for (const unit of index.from(name)) data.add(unit);
      for (const unit of index.axiomsAbout(name)) data.add(unit);
      for (const unit of index.to(name).subarray(0, LINKS_TO_A_HUB)) data.add(unit);
    }
    const schema = modules.of([...data], [], (unit) => !units.isKey(unit) && unit !== units.uniqueNames);
    const ontology = relaxed(keys.probes.extend(units.subset(data.size > 0 ? [...schema, ...data] : [])));
    return new Obligations(keys, facts, await new Reasoner(ontology).realize(pace), affected);
  }

  /** The names of which nothing is left but what was set aside. */
  get vanished(): TermId[] {
    return [...this.affected].filter((name) => this.facts.representative(name) === undefined);
  }

  /** Adds the findings about an individual, which has these names. */
  check(individual: TermId | undefined, names: readonly TermId[], findings: RawFinding[]): void {
    const { facts, doubted, affected } = this;
    const { probes } = this.keys;
    const isSound = (key: Key): boolean =>
      !probes.isInstance(facts, individual as TermId, key) || probes.hasOneValueEach(facts, individual as TermId, key);
    if (individual !== undefined && names.length === 1 && !affected.has(individual) && this.bound.every(isSound))
      return;
    const views: [Facts, TermId][] = individual === undefined ? [] : [[facts, individual]];
    const inDoubt = new Set(names.filter((name) => affected.has(name)).map((name) => doubted.representative(name)));
    for (const own of inDoubt) if (own !== undefined) views.push([doubted, own]);
    for (const key of this.bound) {
      if (!views.some(([view, name]) => probes.isInstance(view, name, key))) continue;
      const columns = probes.values(views[0][0], views[0][1], key);
      for (let at = 1; at < views.length; at++) {
        for (const [position, more] of probes.values(views[at][0], views[at][1], key).entries()) {
          for (const value of more) columns[position].push(value);
        }
      }
      if (!columns.every(({ length }) => length === 1)) this.judge(key, names, columns, findings);
    }
  }

  private judge(key: Key, names: readonly TermId[], columns: readonly TermId[][], findings: RawFinding[]): void {
    const { keys, facts } = this;
    const { index, units } = keys.explainer;
    const missing: KeyValue[] = [];
    const multiple: KeyValue[] = [];
    for (const [position, column] of columns.entries()) {
      const distinct = new Map(column.map((value) => [facts.representative(value) ?? index.valueOf(value), value]));
      if (distinct.size === 0) missing.push({ key, position });
      if (distinct.size > 1)
        for (const value of [...distinct.values()].sort((a, b) => a - b)) multiple.push({ key, position, value });
    }
    const report = (kind: RawFinding['kind'], values: KeyValue[], rows: readonly Unit[]): void => {
      findings.push({ kind, keys: [key], individuals: names, values, statements: rows });
    };
    if (missing.length > 0) {
      // Its types show where the record came from. Without any, some other statement does.
      const { quads } = units.ontology.dataset;
      const types = names.flatMap((name) => [...index.from(name)].filter((row) => quads.predicate(row) === RDF.type));
      const placeholders = names.flatMap((name) =>
        missing.flatMap(({ position }) => keys.stated.withPlaceholders(name, key)[position]),
      );
      const rows = [...types, ...placeholders.map(({ row }) => row)];
      report('missing-value', missing, rows.length > 0 ? rows : index.about(names[0]).slice(0, 1));
    }
    if (multiple.length > 0) {
      const positions = new Set(multiple.map(({ position }) => position));
      const stated = names.flatMap((name) => keys.stated.of(name, key).filter((_, at) => positions.has(at)));
      report(
        'multiple-values',
        multiple,
        stated.flat().map(({ row }) => row),
      );
    }
  }
}
