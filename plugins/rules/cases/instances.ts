import type { Pace } from '../../../src/base/pace.js';
import type { Warning } from '../../../src/base/warning.js';
import type { Axiom } from '../../../src/owl/axioms.js';
import type { Rule } from '../../../src/owl/rules.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import type { Saturation } from '../../../src/reasoner/saturation/saturation.js';
import type { Heads } from '../match/heads.js';
import type { Join } from '../match/join.js';
import { Status } from '../match/relation.js';
import type { Relations } from '../match/relations.js';
import { ruleName } from '../rule-name.js';
import type { Doubts } from './doubts.js';
import { instanceAxioms } from './instance-axioms.js';

/** The most matches of one rule that are reasoned about by cases. */
const MOST_INSTANCES = 20_000;

/** Marks the axiom that a match became. */
interface Instance {
  readonly instanceOf: Rule;
  readonly match: string;
}

/** Finds the matches that rest on a doubted fact or an open difference, and makes an axiom of each. */
export class Instances {
  /** The joins that met a match with two individuals that are not known to differ. */
  readonly withOpenDifferences = new Set<Join>();
  private readonly made = new Map<Rule, Set<string>>();
  private readonly undecided = new Set<Rule>();
  /** For each join and pattern, the tuple from which on doubted ones have not been joined. */
  private cursors = new Map<Join, Int32Array>();
  private revision = -1;
  private found: Axiom[] = [];
  private link: TermId | undefined;

  constructor(
    private readonly saturation: Saturation,
    private readonly relations: Relations,
    private readonly heads: Heads,
    private readonly doubts: Doubts,
    private readonly joins: readonly Join[],
  ) {
    for (const { rule } of joins) this.made.set(rule.source, new Set());
    for (const axiom of saturation.program.axioms as readonly (Axiom & Partial<Instance>)[])
      if (axiom.instanceOf) this.made.get(axiom.instanceOf)?.add(axiom.match as string);
  }

  get warnings(): Warning[] {
    return Array.from(this.undecided, (rule) => ({
      code: 'undecided-rule',
      message:
        `${ruleName(this.saturation.program.ontology.dataset, rule)} has over ${MOST_INSTANCES} matches that ` +
        'depend on an open choice, and the further ones were not applied',
      incomplete: true,
    }));
  }

  /** The axioms that the program lacks. */
  async find(pace: Pace): Promise<Axiom[]> {
    if (!this.doubts.hasAny && this.withOpenDifferences.size === 0) return this.found;
    await this.saturation.run(pace);
    // A new known tuple may complete a match with an old doubted one.
    if (this.revision !== this.saturation.revision)
      this.cursors = new Map(this.joins.map((join) => [join, new Int32Array(join.rule.patterns.length)]));
    this.revision = this.saturation.revision;
    const sweep = { least: Status.Doubted, pace, onMatch: (match: Join): void => this.instantiate(match) };
    for (let isBehind = true; isBehind; ) {
      isBehind = false;
      for (const [join, cursors] of this.cursors) {
        for (const [at, { relation }] of join.rule.patterns.entries()) {
          const takesAll = at === 0 && this.withOpenDifferences.has(join);
          for (; cursors[at] < relation.size && !this.undecided.has(join.rule.source); cursors[at]++) {
            isBehind = true;
            if (takesAll || relation.status(cursors[at]) === Status.Doubted) join.from(at, cursors[at], sweep);
            if (pace.due(4)) await pace.breathe();
          }
        }
      }
    }
    return this.found;
  }

  private instantiate(match: Join): void {
    const { rule, values } = match;
    if (rule.differences.some(({ slots }) => values[slots[0]] === values[slots[1]]) || this.heads.isMet(match)) return;
    const made = this.made.get(rule.source) as Set<string>;
    const slots = [...rule.patterns.map((pattern) => pattern.slots[0]), ...rule.variables.values()];
    const key = slots.map((slot) => this.relations.termOf(values[slot])).join();
    if (made.has(key)) return;
    if (made.size >= MOST_INSTANCES) return void this.undecided.add(rule.source);
    made.add(key);
    this.link ??= this.saturation.program.ontology.dataset.terms.helper();
    const [main, ...links] = instanceAxioms(match, this.relations, this.link);
    const mark: Instance = { instanceOf: rule.source, match: key };
    this.found.push({ ...main, ...mark, rows: rule.source.rows }, ...links.map((link) => ({ ...link, rows: [] })));
    this.heads.tell(match);
    // Some model is going to have the head, so what it leads to need not wait for another round.
    for (const atom of rule.head) if (atom.kind === 'tuple') this.heads.enter(atom, match, Status.Doubted);
  }
}
