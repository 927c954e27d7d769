import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Key, Statement } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Unit } from '../../src/reasoner/explanation/units.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts } from '../../src/reasoner/results.js';
import { functionalBondsOf, groupIn } from './bonds.js';
import type { KeyAudit } from './key-audit.js';
import { mayMerge } from './may-merge.js';
import type { NameSets } from './name-sets.js';
import { type KeyValue, keyValues, type RawFinding } from './raw-finding.js';

/** That a key merged some names. */
interface Link {
  readonly key: Key;
  readonly names: readonly TermId[];
  readonly values: readonly KeyValue[];
  readonly statements: readonly Unit[];
}

const REACH = 4096;

/** Tells the names that keys merged from those that are the same for another reason. */
export class Duplicates {
  private readonly keys: KeyAudit;
  private readonly facts: Facts;
  private readonly setAside: ReadonlySet<Unit>;
  private readonly onlyKeysMerge: boolean;
  private readonly characteristics: readonly Statement[];
  private readonly byShape = new Map<string, Key | undefined>();

  constructor(keys: KeyAudit, facts: Facts, setAside: ReadonlySet<Unit>) {
    this.keys = keys;
    this.facts = facts;
    this.setAside = setAside;
    this.characteristics = keys.explainer.units.ontology.axioms.filter(({ type }) => type === 'Characteristic');
    this.onlyKeysMerge = !keys.explainer.units.ontology.axioms.some(mayMerge);
  }

  /** The findings among all the names of one individual. */
  async among(individual: TermId, names: readonly TermId[], pace: Pace): Promise<RawFinding[]> {
    const { keys, facts } = this;
    const { index } = keys.explainer;
    const sets = keys.assertedSets(names);
    const isApart = (name: TermId): boolean => sets.find(name) !== sets.find(names[0]);
    if (!names.some(isApart)) return [];
    const candidates = keys.all.filter((key) => keys.probes.isInstance(facts, individual, key));
    const links: Link[] = [];
    const identify = (value: TermId): TermId => facts.representative(value) ?? index.valueOf(value);
    for (const key of candidates) {
      const bound = key.namedOnly ? names.filter((name) => keys.isNamed(name)) : names;
      for (const { names: matched, values, rows } of keys.stated.matches(bound, key, identify)) {
        if (matched.every((name) => keys.assertedClass(name) === keys.assertedClass(matched[0]))) continue;
        if (this.setAside.size > 0 && rows.some((row) => this.setAside.has(row))) continue;
        links.push({ key, names: matched, values: keyValues(key, values), statements: rows });
        sets.join(matched);
      }
    }
    if (names.some(isApart) && (candidates.length > 0 || this.onlyKeysMerge)) {
      await this.linkTheRest(individual, names, sets, links, pace);
    }
    return findingsOf(links, names, (name) => sets.find(name), keys);
  }

  /** Explains the names that were merged through values that no row states, or not by a key at all. */
  private async linkTheRest(
    individual: TermId,
    names: readonly TermId[],
    sets: NameSets,
    links: Link[],
    pace: Pace,
  ): Promise<void> {
    const { keys, facts } = this;
    const certain = this.onlyKeysMerge
      ? keys.all.find((key) => keys.probes.applies(facts, individual, key))
      : undefined;
    const anchor = links[0]?.names[0] ?? names[0];
    const [tried, shown] = [new Set<number>(), new Set<Key>()];
    // What a functional property joins needs no explanation, and along a chain each would be as long as the chain.
    const explained = keys.assertedSets(names);
    const group = groupIn(keys, facts, names, () => false);
    for (const bond of [...links, ...functionalBondsOf(keys, group, this.characteristics)]) explained.join(bond.names);
    for (const name of names) {
      if (explained.find(name) === explained.find(anchor) || tried.has(explained.find(name))) continue;
      tried.add(explained.find(name));
      const pair = [name, anchor];
      const denial = [{ type: 'DifferentIndividuals', individuals: pair }] as const;
      const found = await keys.explainer.find(
        { denial, excluded: this.setAside, reach: certain ? REACH : Infinity },
        pace,
      );
      const key = (found && (await this.keyBehind(found.justification, pair, pace))) ?? certain;
      if (!key) continue;
      const columns = shown.has(key) ? [] : keys.probes.values(facts, individual, key);
      const values = columns.flatMap((column, position) => column.map((value) => ({ key, position, value })));
      shown.add(key);
      links.push({ key, names: pair, values, statements: found?.justification ?? [] });
      sets.join(pair);
    }
  }

  /** The key that merged the first name itself, rather than something that it has a functional link from. */
  private async keyBehind(
    justification: readonly Unit[],
    names: readonly TermId[],
    pace: Pace,
  ): Promise<Key | undefined> {
    const { explainer, probes } = this.keys;
    const { units } = explainer;
    const used = this.keys.among(justification);
    if (used.length === 0) return undefined;
    const { text } = explainer.shapes.of(justification, names);
    if (this.byShape.has(text)) return this.byShape.get(text);
    const realize = (statements: readonly Unit[]): Promise<Facts> =>
      new Reasoner(probes.extend(units.subset(statements))).realize(pace);
    const [facts, keyless] = [
      await realize(justification),
      await realize(justification.filter((unit) => !units.isKey(unit))),
    ];
    const individual = facts.representative(names[0]);
    let key = used.find((each) => individual !== undefined && probes.applies(facts, individual, each));
    if (!justification.some((unit) => units.axioms(unit).some(mayMerge))) key ??= used[0];
    else if (keyless.representative(names[0]) !== undefined) {
      const others = keyless.names(keyless.representative(names[0]) as TermId);
      if (others.some((other) => this.keys.assertedClass(other) !== this.keys.assertedClass(names[0]))) key = undefined;
    }
    this.byShape.set(text, key);
    return key;
  }
}

function findingsOf(
  links: readonly Link[],
  names: readonly TermId[],
  setOf: (name: TermId) => number,
  keys: KeyAudit,
): RawFinding[] {
  if (links.length === 1 && links[0].names.length === names.length) {
    const [{ key, values, statements }] = links;
    return [{ kind: 'duplicate', keys: [key], individuals: names, values, statements }];
  }
  const [linksBySet, namesBySet] = [new Map<number, Link[]>(), new Map<number, TermId[]>()];
  for (const link of links) appendTo(linksBySet, setOf(link.names[0]), link);
  for (const name of names) appendTo(namesBySet, setOf(name), name);
  return [...linksBySet].map(([set, own]) => {
    const used = keys.all.filter((key) => own.some((link) => link.key === key));
    const statements: Unit[] = [];
    const values: KeyValue[] = [];
    for (const link of own) {
      for (const unit of link.statements) statements.push(unit);
      for (const value of link.values) values.push(value);
    }
    return { kind: 'duplicate', keys: used, individuals: namesBySet.get(set) as TermId[], values, statements };
  });
}
