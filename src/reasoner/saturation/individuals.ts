import { grown, IntList } from '../../base/int-list.js';
import { PairMap } from '../../base/pair-map.js';
import type { TermId } from '../../rdf/term-id.js';
import { inverse, type Role } from '../clauses/roles.js';

/** An individual's number in `Individuals`. Numbers are dense. */
export type Individual = number;

/** The far end of an edge: an individual, or below zero the complement of a literal's id. */
export type Target = number;

export const NO_EDGE = -1;

export function literalTarget(literal: TermId): Target {
  return ~literal;
}

export function targetLiteral(target: Target): TermId {
  return ~target as TermId;
}

// The fields of an individual, and of a half-edge.
const [TERM, PARENT, FIRST_EDGE, LAST_EDGE, DEGREE, NEXT_NAME, GROUP, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];
const NO_GROUP = -1;
const [ROLE, TARGET, NEXT_EDGE] = [0, 1, 2];

/**
 * The individuals and the edges between them. An edge is stored at both of its ends, under the role that it was
 * given and none above it. Equality is union-find: a merge hands the edges to the representative in constant time.
 */
export class Individuals {
  count = 0;
  private fields: Int32Array;
  private readonly edges: IntList;
  private readonly freeEdges = new IntList();
  private readonly dense: Int32Array;
  private readonly sparse = new PairMap();
  /** The `owl:differentFrom` groups of each representative that is in several. A single one is among its fields. */
  private readonly groups = new Map<Individual, Set<number>>();
  groupCount = 0;
  private statedEnd = 0;
  /** Until it is set, nothing need be looked up at the far end of an edge, which is seldom in the cache. */
  private hasMerged = false;

  /** `termCount` is the size of the dictionary, and `rowCount` about the number of facts to come. */
  constructor(termCount: number, rowCount: number) {
    this.dense = new Int32Array(rowCount * 16 > termCount ? termCount : 0).fill(-1);
    this.edges = new IntList(rowCount * 4 + 16);
    this.fields = new Int32Array(FIELDS * (Math.min(termCount, rowCount) + 16));
  }

  /** The individual with this name, or -1. */
  lookup(term: TermId): Individual {
    return term < this.dense.length ? this.dense[term] : this.sparse.get(term, 0);
  }

  /** The individual with this name, made if need be. */
  of(term: TermId): Individual {
    const known = this.lookup(term);
    if (known >= 0) return known;
    const individual = this.count++;
    if (term < this.dense.length) this.dense[term] = individual;
    else this.sparse.add(term, 0, individual);
    const at = individual * FIELDS;
    if (at === this.fields.length) this.fields = grown(this.fields, at + FIELDS);
    const { fields } = this;
    fields[at + TERM] = term;
    fields[at + PARENT] = individual;
    fields[at + NEXT_NAME] = individual;
    fields[at + FIRST_EDGE] = NO_EDGE;
    fields[at + GROUP] = NO_GROUP;
    return individual;
  }

  term(individual: Individual): TermId {
    return this.fields[individual * FIELDS + TERM] as TermId;
  }

  /** The representative of an individual's equals. */
  find(individual: Individual): Individual {
    const { fields } = this;
    let at = individual;
    for (let parent = fields[at * FIELDS + PARENT]; parent !== at; parent = fields[at * FIELDS + PARENT]) {
      at = fields[at * FIELDS + PARENT] = fields[parent * FIELDS + PARENT];
    }
    return at;
  }

  /** One individual for each set of equals. */
  representatives(): Individual[] {
    const representatives: Individual[] = [];
    for (let individual = 0; individual < this.count; individual++) {
      if (this.fields[individual * FIELDS + PARENT] === individual) representatives.push(individual);
    }
    return representatives;
  }

  degree(individual: Individual): number {
    return this.fields[individual * FIELDS + DEGREE];
  }

  firstEdge(individual: Individual): number {
    return this.fields[individual * FIELDS + FIRST_EDGE];
  }

  nextEdge(edge: number): number {
    return this.edges.items[edge + NEXT_EDGE];
  }

  role(edge: number): Role {
    return this.edges.items[edge + ROLE];
  }

  /** The far end: a representative or a literal. */
  target(edge: number): Target {
    const target = this.edges.items[edge + TARGET];
    return target < 0 || !this.hasMerged ? target : this.find(target);
  }

  /** Both ends must be representatives, or the far one a literal. */
  addEdge(source: Individual, role: Role, target: Target): void {
    this.addHalf(source, role, target);
    if (target >= 0) this.addHalf(target, inverse(role), source);
  }

  /** Notes that the edges so far are the dataset's rows. */
  markStated(): void {
    this.statedEnd = this.edges.length;
  }

  /** Whether a row states the edge in this direction, between these very names. Not to be asked once edges are removed. */
  isStated(source: Individual, edge: number): boolean {
    const { items } = this.edges;
    if (edge >= this.statedEnd || items[edge + ROLE] % 2 === 1 || this.hasEquals(source)) return false;
    return items[edge + TARGET] < 0 || !this.hasEquals(items[edge + TARGET]);
  }

  /** States that the individuals differ pairwise. Returns one that stands twice among them, or -1. */
  separate(members: readonly Individual[]): Individual {
    const group = this.groupCount++;
    let repeated = -1;
    for (const member of members) if (!this.join(member, group)) repeated = member;
    return repeated;
  }

  groupsOf(individual: Individual): Iterable<number> {
    const group = this.fields[individual * FIELDS + GROUP];
    return group === NO_GROUP ? [] : (this.groups.get(individual) ?? [group]);
  }

  /** Whether two different representatives were stated to differ. */
  shareGroup(first: Individual, second: Individual): boolean {
    const [own, others] = [this.groups.get(first), this.groups.get(second)];
    if ((own?.size ?? 1) > (others?.size ?? 1)) return this.shareGroup(second, first);
    for (const group of this.groupsOf(first))
      if (others ? others.has(group) : group === this.fields[second * FIELDS + GROUP]) return true;
    return false;
  }

  hasEquals(individual: Individual): boolean {
    return this.hasMerged && this.fields[individual * FIELDS + NEXT_NAME] !== individual;
  }

  /** An individual and its equals. */
  equalsOf(individual: Individual): Individual[] {
    const equals = [individual];
    const after = (member: Individual): Individual => this.fields[member * FIELDS + NEXT_NAME];
    for (let next = after(individual); next !== individual; next = after(next)) equals.push(next);
    return equals;
  }

  /** Makes `winner` stand for `loser` too. Returns false if the two were stated to differ. */
  merge(winner: Individual, loser: Individual): boolean {
    const { fields } = this;
    const [won, lost] = [winner * FIELDS, loser * FIELDS];
    this.hasMerged = true;
    fields[lost + PARENT] = winner;
    [fields[won + NEXT_NAME], fields[lost + NEXT_NAME]] = [fields[lost + NEXT_NAME], fields[won + NEXT_NAME]];
    if (fields[lost + FIRST_EDGE] !== NO_EDGE) {
      if (fields[won + FIRST_EDGE] === NO_EDGE) fields[won + LAST_EDGE] = fields[lost + LAST_EDGE];
      this.edges.items[fields[lost + LAST_EDGE] + NEXT_EDGE] = fields[won + FIRST_EDGE];
      fields[won + FIRST_EDGE] = fields[lost + FIRST_EDGE];
      fields[won + DEGREE] += fields[lost + DEGREE];
      fields[lost + FIRST_EDGE] = NO_EDGE;
    }
    return this.mergeGroups(winner, loser);
  }

  /** Removes a representative's ends of the edges whose far end passes the test. */
  removeEdges(individual: Individual, isRemoved: (target: Target) => boolean): void {
    const { fields } = this;
    const { items } = this.edges;
    const at = individual * FIELDS;
    let last = NO_EDGE;
    for (let edge = fields[at + FIRST_EDGE]; edge !== NO_EDGE; edge = items[edge + NEXT_EDGE]) {
      if (!isRemoved(this.target(edge))) {
        last = edge;
        continue;
      }
      if (last === NO_EDGE) fields[at + FIRST_EDGE] = items[edge + NEXT_EDGE];
      else items[last + NEXT_EDGE] = items[edge + NEXT_EDGE];
      fields[at + DEGREE]--;
      this.freeEdges.push(edge);
    }
    fields[at + LAST_EDGE] = last;
  }

  /** Makes a representative and its equals separate individuals again, in no group. No edge may be left at them. */
  dissolve(individual: Individual): void {
    for (const member of this.equalsOf(individual)) {
      const at = member * FIELDS;
      this.fields[at + PARENT] = this.fields[at + NEXT_NAME] = member;
      this.fields[at + DEGREE] = 0;
      this.fields[at + GROUP] = NO_GROUP;
      this.groups.delete(member);
    }
  }

  /** Whether there is an edge with exactly this role. */
  hasEdge(source: Individual, role: Role, target: Target): boolean {
    if (target >= 0 && this.degree(target) < this.degree(source)) return this.hasEdge(target, inverse(role), source);
    for (let edge = this.firstEdge(source); edge !== NO_EDGE; edge = this.nextEdge(edge)) {
      if (this.role(edge) === role && this.target(edge) === target) return true;
    }
    return false;
  }

  /** Puts an individual in a group, and tells whether it was not in it yet. */
  join(member: Individual, group: number): boolean {
    const own = this.fields[member * FIELDS + GROUP];
    if (own === NO_GROUP) this.fields[member * FIELDS + GROUP] = group;
    if (own === NO_GROUP || own === group) return own === NO_GROUP;
    const groups = this.groups.get(member) ?? new Set([own]);
    this.groups.set(member, groups);
    return groups.size < groups.add(group).size;
  }

  private mergeGroups(winner: Individual, loser: Individual): boolean {
    if (this.fields[loser * FIELDS + GROUP] === NO_GROUP) return true;
    let moved = this.groupsOf(loser);
    const lost = this.groups.get(loser);
    if (lost && lost.size > (this.groups.get(winner)?.size ?? 1)) {
      moved = this.groupsOf(winner);
      this.groups.set(winner, lost);
      this.fields[winner * FIELDS + GROUP] = this.fields[loser * FIELDS + GROUP];
    }
    this.groups.delete(loser);
    let mayBeEqual = true;
    for (const group of moved) mayBeEqual = this.join(winner, group) && mayBeEqual;
    return mayBeEqual;
  }

  private addHalf(source: Individual, role: Role, target: Target): void {
    const { edges, fields } = this;
    const at = source * FIELDS;
    const edge = this.freeEdges.length > 0 ? this.freeEdges.pop() : edges.extend(3);
    edges.items[edge + ROLE] = role;
    edges.items[edge + TARGET] = target;
    edges.items[edge + NEXT_EDGE] = fields[at + FIRST_EDGE];
    if (fields[at + FIRST_EDGE] === NO_EDGE) fields[at + LAST_EDGE] = edge;
    fields[at + FIRST_EDGE] = edge;
    fields[at + DEGREE]++;
  }
}
