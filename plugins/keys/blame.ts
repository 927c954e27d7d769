import type { Key } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { RDF } from '../../src/rdf/vocabulary.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import type { KeyAudit } from './key-audit.js';
import type { Diagnosis } from './key-conflicts.js';
import type { RawFinding } from './raw-finding.js';

/**
 * `inference` sets aside all that is in doubt, so that nothing is inferred from it. `validation` sets aside as little
 * as it can, so that the other findings about the same records still show.
 */
export type Purpose = 'inference' | 'validation';

/** An individual that this many statements link to is a hub. */
const HUB_LINKS = 32;
const OWN_ROWS = 64;

/** Chooses the statements of a contradiction that are set aside. It always chooses some. */
export class Blame {
  private readonly keys: KeyAudit;
  private readonly purpose: Purpose;

  constructor(keys: KeyAudit, purpose: Purpose) {
    this.keys = keys;
    this.purpose = purpose;
  }

  /** `count` is the number of contradictions at the same site. */
  forInconsistency(justification: readonly Unit[], count: number): Unit[] {
    const data = this.withoutShared(this.dataOf(justification), count);
    return this.purpose === 'validation' ? this.leastMissed(data) : data;
  }

  forConflict(justification: readonly Unit[], { conflicts, bystanders }: Diagnosis): Unit[] {
    const { units } = this.keys.explainer;
    if (this.purpose === 'validation') {
      const rows = conflicts.flatMap((conflict) => this.oneColumnOf(conflict, justification));
      if (rows.length > 0) return rows;
    }
    const data = this.dataOf(justification);
    const members = new Set(conflicts.flatMap(({ individuals }) => individuals));
    const isAbout = (unit: Unit, names: ReadonlySet<TermId>): boolean =>
      [...units.individuals([unit])].some((name) => names.has(name));
    const own = data.filter((unit) => isAbout(unit, members) && !this.isList(unit));
    const others = data.filter((unit) => !isAbout(unit, members) && !isAbout(unit, bystanders));
    const blamed = [...own, ...others.filter((unit) => !this.isShared(unit, 1))];
    return [...(blamed.length > 0 ? blamed : this.withoutShared(data, 1)), ...this.likeRows(own, members)];
  }

  private dataOf(justification: readonly Unit[]): Unit[] {
    return justification.filter((unit) => this.keys.explainer.units.isData(unit));
  }

  /** The same statements about the records of a group that the justification happened not to need. */
  private likeRows(statements: readonly Unit[], members: ReadonlySet<TermId>): Unit[] {
    const { units, index } = this.keys.explainer;
    const { quads } = units.ontology.dataset;
    const spokenOf = units.individuals(statements);
    const rest = [...members].filter((name) => !spokenOf.has(name));
    if (rest.length === 0) return [];
    const kindOf = (row: Unit): TermId =>
      quads.predicate(row) === RDF.type ? quads.object(row) : quads.predicate(row);
    const rows = statements.filter((unit) => unit >= 0);
    const outgoing = new Set(rows.filter((row) => members.has(quads.subject(row))).map(kindOf));
    const incoming = new Set(rows.filter((row) => !members.has(quads.subject(row))).map(kindOf));
    return rest.flatMap((name) => [
      ...index.from(name).filter((row) => outgoing.has(kindOf(row))),
      ...(incoming.size > 0 ? index.to(name).filter((row) => incoming.has(kindOf(row))) : []),
    ]);
  }

  /** The group's values for one property of the key: the one that the fewest other keys need. */
  private oneColumnOf({ keys: [key], individuals }: RawFinding, justification: readonly Unit[]): Unit[] {
    const stated = individuals.map((name) => this.keys.stated.of(name, key));
    const usesOf = (at: number): number =>
      this.keys.all.filter(({ properties }: Key) => properties.some(({ iri }) => iri === key.properties[at].iri))
        .length;
    const positions = key.properties.map((_, at) => at).sort((a, b) => usesOf(a) - usesOf(b));
    for (const at of positions) {
      const rows = stated.flatMap((columns) => columns[at].map(({ row }) => row));
      if (rows.some((row) => justification.includes(row))) return rows;
    }
    return [];
  }

  /** The statements without which the most keys can still apply to their individuals. */
  private leastMissed(data: readonly Unit[]): Unit[] {
    const { units, index, modules } = this.keys.explainer;
    if (this.keys.all.length === 0 || data.length > OWN_ROWS) return [...data];
    const own = [...units.individuals(data)].flatMap((name) => [...index.from(name).subarray(0, OWN_ROWS)]);
    const countKeys = (without: readonly Unit[]): number => {
      const rest = [...own, ...data].filter((unit) => !without.includes(unit));
      return modules.of(rest, []).filter((unit) => units.isKey(unit)).length;
    };
    const counts = data.map((unit) => countKeys([unit]));
    const best = data.filter((_, at) => counts[at] === Math.max(...counts));
    return countKeys(best) === Math.max(...counts) ? best : best.slice(0, 1);
  }

  /** What many sound records rest on stays, if something else can go. */
  private withoutShared(data: readonly Unit[], count: number): Unit[] {
    const choices = [data.filter((unit) => !this.isShared(unit, count)), data.filter((unit) => !this.isList(unit))];
    return choices.find(({ length }) => length > 0) ?? [...data];
  }

  private isShared(unit: Unit, count: number): boolean {
    const { units, index } = this.keys.explainer;
    const isSoundHub = (name: TermId): boolean => index.to(name).length >= Math.max(HUB_LINKS, 2 * count);
    return this.isList(unit) || [...units.individuals([unit])].every(isSoundHub);
  }

  private isList(unit: Unit): boolean {
    if (unit >= 0) return false;
    const statement = this.keys.explainer.units.statement(unit);
    return statement.type === 'DifferentIndividuals' && statement.individuals.length > 2;
  }
}
