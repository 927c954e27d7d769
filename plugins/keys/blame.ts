import type { Key } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import type { KeyAudit } from './key-audit.js';
import type { Diagnosis } from './key-conflicts.js';
import type { RawFinding } from './raw-finding.js';

/**
 * `inference` sets aside all that is in doubt, which for a key is its shared values, so that nothing is inferred from it. `validation` sets aside as little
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

  async forConflict(justification: readonly Unit[], diagnosis: Diagnosis): Promise<Unit[]> {
    const { conflicts } = diagnosis;
    const column =
      this.purpose === 'validation' ? conflicts.flatMap((each) => this.oneColumnOf(each, justification)) : [];
    if (column.length > 0) return column;
    const values = await diagnosis.values();
    const needed = new Set(justification);
    // Values that only the schema gives cannot be set aside.
    return values.some((unit) => needed.has(unit)) ? values : this.withoutShared(this.dataOf(justification), 1);
  }

  private dataOf(justification: readonly Unit[]): Unit[] {
    return justification.filter((unit) => this.keys.explainer.units.isData(unit));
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
