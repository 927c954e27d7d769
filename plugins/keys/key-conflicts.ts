import type { Pace } from '../../src/base/pace.js';
import type { Key, Statement } from '../../src/owl/axioms.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts } from '../../src/reasoner/results.js';
import type { KeyAudit } from './key-audit.js';
import { mayMerge } from './may-merge.js';
import { keyValues, type RawFinding } from './raw-finding.js';
import { relaxed } from './relaxation.js';

/** Names that a key merges on the way to a contradiction. */
interface Merge<Name = TermId> {
  readonly key: Key;
  readonly names: readonly Name[];
  /** False if it only leads to another key's merge, and is harmless by itself. */
  readonly isLast: boolean;
}

export interface Diagnosis {
  /** At least one. Each has the key that is to blame first. */
  readonly conflicts: readonly RawFinding[];
  /** The statements that give the records the key values that they share. */
  values(): Promise<Unit[]>;
}

const MAX_SHAPES = 20_000;
/** Each data statement of a justification is tried by itself only if there are at most this many. */
const MAX_TRIED = 64;

/** Tells from a justification that has keys in it which individuals they would merge. */
export class KeyConflicts {
  private readonly keys: KeyAudit;
  private readonly byShape = new Map<string, Merge<number>[]>();

  constructor(keys: KeyAudit) {
    this.keys = keys;
  }

  /** `site` is where the contradiction showed, and `isUsable` tells the statements that are still in play. */
  async diagnose(
    justification: readonly Unit[],
    site: readonly TermId[],
    isUsable: (unit: Unit) => boolean,
    pace: Pace,
  ): Promise<Diagnosis> {
    const { keys } = this;
    const merges = await this.mergesOf(justification, pace);
    const conflicts: RawFinding[] = [];
    const stated: Unit[][] = [];
    const inferred: Merge[] = [];
    for (const merge of merges.filter(({ isLast }) => isLast)) {
      const { key } = merge;
      const individuals = await this.wholeGroup(merge, justification, site, isUsable, pace);
      const matches = keys.stated.matches(individuals, key, this.literalsOnly);
      const rows = matches.flatMap((match) => match.rows);
      const hasAll = (name: TermId): boolean => keys.stated.of(name, key).every(({ length }) => length > 0);
      stated.push(rows);
      if (!individuals.every(hasAll) || !justification.some((unit) => rows.includes(unit))) inferred.push(merge);
      conflicts.push({
        kind: 'conflict',
        keys: [key],
        individuals,
        values: matches.flatMap(({ values }) => keyValues(key, values)),
        statements: [...new Set([...justification, ...rows])],
      });
    }
    const values = async (): Promise<Unit[]> => {
      const behind: Unit[][] = [];
      for (const merge of inferred) behind.push(await this.behindValues(merge, justification, pace));
      return [...stated, ...behind].flat();
    };
    return { conflicts, values };
  }

  /** Where key values are inferred: the data of a justification without which a record would have fewer of them. */
  private async behindValues({ key, names }: Merge, justification: readonly Unit[], pace: Pace): Promise<Unit[]> {
    const { explainer, probes } = this.keys;
    const data = justification.filter((unit) => explainer.units.isData(unit));
    const countValues = async (without?: Unit): Promise<number> => {
      const facts = await this.realizeRelaxed(
        justification.filter((unit) => unit !== without && !explainer.units.isKey(unit)),
        pace,
      );
      const individuals = names.flatMap((name) => facts.representative(name) ?? []);
      return individuals.flatMap((individual) => probes.values(facts, individual, key).flat()).length;
    };
    const all = data.length <= MAX_TRIED ? await countValues() : 0;
    const behind: Unit[] = [];
    for (const unit of all > 0 ? data : []) if ((await countValues(unit)) < all) behind.push(unit);
    return behind;
  }

  /** Which individuals are equal is not known while there is a contradiction, so any two pass for equal. */
  private readonly literalsOnly = (value: TermId): number => {
    const { units, index } = this.keys.explainer;
    return units.ontology.dataset.terms.kind(value) === TermKind.Literal ? index.valueOf(value) : 0;
  };

  private async mergesOf(justification: readonly Unit[], pace: Pace): Promise<Merge[]> {
    const { text, terms } = this.keys.explainer.shapes.of(justification);
    const known = this.byShape.get(text);
    if (known) return known.map((merge) => ({ ...merge, names: merge.names.map((number) => terms[number]) }));
    const merges = await this.findMerges(justification, pace);
    const numbers = new Map(terms.map((term, number) => [term, number]));
    if (this.byShape.size < MAX_SHAPES && merges.every(({ names }) => names.every((name) => numbers.has(name)))) {
      const numbered = merges.map((merge) => ({
        ...merge,
        names: merge.names.map((name) => numbers.get(name) as number),
      }));
      this.byShape.set(text, numbered);
    }
    return merges;
  }

  private async findMerges(justification: readonly Unit[], pace: Pace): Promise<Merge[]> {
    const { explainer, probes } = this.keys;
    const { units } = explainer;
    const used = this.keys.among(justification);
    const withoutKeys = justification.filter((unit) => !units.isKey(unit));
    const facts = await this.realizeRelaxed(justification, pace);
    const individuals = [...facts.individuals] as TermId[];
    const merges: Merge[] = [];
    for (const individual of individuals) {
      const names = facts.names(individual);
      if (new Set(names.map((name) => this.keys.assertedClass(name))).size < 2) continue;
      const key = used.find((each) => probes.applies(facts, individual, each));
      const merged = [{ type: 'SameIndividual', individuals: names }] as const;
      if (key) merges.push({ key, names, isLast: await explainer.isContradictory(withoutKeys, merged, pace) });
    }
    if (merges.some(({ isLast }) => isLast)) return merges;
    if (merges.length > 0) return merges.map((merge) => ({ ...merge, isLast: true }));
    // The key merges by cases, or merges what has no name.
    const key = used.find((each) => individuals.some((one) => probes.isInstance(facts, one, each))) ?? used[0];
    const instances = individuals.filter((individual) => probes.isInstance(facts, individual, key));
    const spokenOf = units.individuals(justification.filter((unit) => units.isData(unit)));
    const names = instances.flatMap((individual) => facts.names(individual)).filter((name) => spokenOf.has(name));
    return [{ key, names: names.length > 0 ? names : [...spokenOf], isLast: true }];
  }

  /** A justification needs only two records of a group. The others are at the site, or have the same values. */
  private async wholeGroup(
    { key, names }: Merge,
    justification: readonly Unit[],
    site: readonly TermId[],
    isUsable: (unit: Unit) => boolean,
    pace: Pace,
  ): Promise<readonly TermId[]> {
    const { keys } = this;
    const { units, index, modules } = keys.explainer;
    const atSite = new Set(site);
    const isAtSite = names.length > 1 && names.every((name) => atSite.has(name));
    if (isAtSite && atSite.size === names.length) return names;
    const candidates = isAtSite
      ? site
      : [...new Set([...names, ...names.flatMap((name) => keys.stated.rivals(name, key))])];
    const sets = keys.assertedSets(candidates);
    sets.join(names);
    for (const match of keys.stated.matches(candidates, key, this.literalsOnly)) sets.join(match.names);
    const matching = candidates.filter((name) => sets.find(name) === sets.find(names[0]));
    const members = new Set(isAtSite ? matching : names);
    const doubtful = (isAtSite ? candidates : matching).filter((name) => !members.has(name));
    if (doubtful.length === 0) return [...members];

    const about = [...doubtful, ...names].flatMap((name) => index.about(name)).filter(isUsable);
    const data = [...new Set([...justification.filter((unit) => units.isData(unit)), ...about])];
    const isFair = (unit: Unit): boolean =>
      justification.includes(unit) || !(units.isKey(unit) || units.axioms(unit).some(isFunctional));
    const facts = await this.realizeRelaxed([...modules.of(data, [], isFair), ...data], pace);
    const merged = new Set(names.map((name) => facts.representative(name)));
    return [...members, ...doubtful.filter((name) => merged.has(facts.representative(name)))];
  }

  private realizeRelaxed(statements: readonly Unit[], pace: Pace): Promise<Facts> {
    const { explainer, probes } = this.keys;
    return new Reasoner(relaxed(probes.extend(explainer.units.subset(statements)))).realize(pace);
  }
}

function isFunctional(axiom: Statement): boolean {
  return axiom.type === 'Characteristic' && mayMerge(axiom);
}
