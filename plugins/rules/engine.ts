import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Axiom } from '../../src/owl/axioms.js';
import { inverse } from '../../src/reasoner/clauses/roles.js';
import type { Assured, RuleEngine, TypeSolutions } from '../../src/reasoner/rule-engine.js';
import type { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../src/reasoner/saturation/saturation.js';
import type { Model } from '../../src/reasoner/tableau/model.js';
import { Doubts } from './cases/doubts.js';
import { Instances } from './cases/instances.js';
import { Calls } from './match/calls.js';
import { Heads } from './match/heads.js';
import { Join } from './match/join.js';
import type { NormalRule } from './match/normal-form.js';
import { normalForm } from './match/normal-form.js';
import type { Tuple } from './match/relation.js';
import { type Relation, Status } from './match/relation.js';
import { Relations } from './match/relations.js';

/** A rule's join, and for each pattern the first tuple that has not been joined yet. */
interface Progress {
  readonly join: Join;
  readonly ends: Int32Array;
}

/** Applies the rules of a program inside its saturation, semi-naively: each match is met once, at its last tuple. */
export class Engine implements RuleEngine {
  private readonly progress: readonly Progress[];
  private readonly heads: Heads;
  private readonly doubts: Doubts;
  private readonly instances: Instances;

  private constructor(
    private readonly saturation: Saturation,
    private readonly relations: Relations,
    private readonly calls: Calls,
    rules: readonly NormalRule[],
  ) {
    const joins = rules.map((rule) => new Join(rule, saturation, calls));
    this.progress = joins.map((join) => ({ join, ends: new Int32Array(join.rule.patterns.length) }));
    this.heads = new Heads(saturation, relations);
    this.doubts = new Doubts(saturation, relations, rules);
    this.instances = new Instances(saturation, relations, this.heads, this.doubts, joins);
  }

  static async of(saturation: Saturation): Promise<Engine> {
    const { program } = saturation;
    const relations = new Relations(saturation);
    const rules = program.clauses.rules.map((rule) => normalForm(rule, relations, program.ontology.dataset.terms));
    return new Engine(saturation, relations, await Calls.of(program, rules), rules);
  }

  get warnings(): Warning[] {
    return [...this.calls.warnings, ...this.instances.warnings];
  }

  get hasCases(): boolean {
    return this.doubts.hasAny || this.instances.withOpenDifferences.size > 0;
  }

  visit(individual: Individual): void {
    this.relations.visit(individual);
  }

  forget(individual: Individual): void {
    this.relations.forget(individual);
    if (this.saturation.watcher && this.saturation.individuals.find(individual) === individual) this.calls.renew();
  }

  async run(pace: Pace): Promise<void> {
    while (!this.relations.catchUp(pace)) await pace.breathe();
    for (let isBehind = true; isBehind; ) {
      isBehind = false;
      for (const each of this.progress) {
        for (let at = nextPattern(each); at >= 0; at = nextPattern(each)) {
          while (!this.fire(each, at, pace)) await pace.breathe();
          isBehind = true;
        }
      }
    }
  }

  seal(): void {
    for (const relation of this.relations.all) relation.strictEnd = relation.size;
  }

  observe(model: Model, pace: Pace): Promise<void> {
    return this.doubts.observe(model, pace);
  }

  canSee(solutions: TypeSolutions, type: ConceptType): boolean {
    return this.doubts.canSee(solutions, type);
  }

  ground(pace: Pace): Promise<Axiom[]> {
    return this.instances.find(pace);
  }

  forEachConclusion(...[individual, assured, visit, pace]: Parameters<RuleEngine['forEachConclusion']>): void {
    const onMatch = ({ rule, values }: Join): void => {
      for (const atom of rule.head) {
        if (atom.kind === 'call' || atom.kind === 'range') continue;
        const [subject, object] = [values[atom.slots[0]], values[atom.slots[1]]];
        const predicate = atom.kind === 'tuple' ? atom.relation.predicate : undefined;
        if (predicate && 'atom' in predicate) visit(subject, predicate.atom, subject);
        else visit(subject, undefined, object < 0 ? subject : object);
      }
    };
    const sweep = { least: Status.Known, pace, onMatch };
    for (const { join } of this.progress) {
      for (const [at, { relation }] of join.rule.patterns.entries()) {
        relation.forEachAt(individual, (tuple) => {
          if (!this.isAssured(relation, tuple, individual, assured)) join.from(at, tuple, sweep);
        });
      }
    }
  }

  private isAssured(relation: Relation, tuple: Tuple, individual: Individual, assured: Assured): boolean {
    const { predicate } = relation;
    if ('atom' in predicate) return assured.has(predicate.atom);
    const isSubject = relation.subject(tuple) === individual;
    const other = isSubject ? relation.spelling(tuple) : relation.subject(tuple);
    const below = this.saturation.clauses.roles.below(isSubject ? predicate.role : inverse(predicate.role));
    return below.some((role) => assured.hasEdge(role, other));
  }

  /** Joins the new tuples of one pattern. Returns false if it stopped to let the caller breathe. */
  private fire({ join, ends }: Progress, at: number, pace: Pace): boolean {
    const { relation } = join.rule.patterns[at];
    if (ends.some((end, other) => end === 0 && other !== at)) ends[at] = relation.size;
    const sweep = { least: Status.Known, ends, pace, onMatch: this.onMatch };
    // What this adds waits for its turn, so that no pattern of a recursion runs far ahead of the others.
    for (const { size } = relation; ends[at] < size; ) {
      const before = join.work;
      join.from(at, ends[at], sweep);
      ends[at]++;
      if (pace.due(4 + join.work - before)) return false;
    }
    return true;
  }

  private readonly onMatch = (match: Join): void => {
    const { differences } = match.rule;
    let isOpen = false;
    for (let at = 0; at < differences.length; at++) {
      const { slots } = differences[at];
      if (match.values[slots[0]] === match.values[slots[1]]) return;
      isOpen ||= !this.heads.holds(differences[at], match);
    }
    if (isOpen) this.instances.withOpenDifferences.add(match);
    else this.heads.conclude(match);
  };
}

/**
 * The pattern whose new tuples to join next, or -1. The dearest goes first, since it meets only those tuples of the
 * others that they have joined. So the first time, a whole rule is matched from its most selective pattern.
 */
function nextPattern({ join, ends }: Progress): number {
  const { patterns } = join.rule;
  let [next, dearest] = [-1, 0];
  for (let at = 0; at < patterns.length; at++) {
    const backlog = patterns[at].relation.size - ends[at];
    const cost = backlog > 0 ? backlog * join.planFrom(at).cost : 0;
    if (cost > dearest) [next, dearest] = [at, cost];
  }
  return next;
}
