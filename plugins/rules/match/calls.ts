import { OxowlError } from '../../../src/base/errors.js';
import type { Warning } from '../../../src/base/warning.js';
import { counted } from '../../../src/base/wording.js';
import type { Dictionary } from '../../../src/rdf/dictionary.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import type { Program } from '../../../src/reasoner/clauses/compile.js';
import { literalTarget, type Target, targetLiteral } from '../../../src/reasoner/saturation/individuals.js';
import { type BuiltIn, type Literal, loadBuiltIn, UnusableArgument, UnusableRegex } from '../built-ins/index.js';
import { ruleName } from '../rule-name.js';
import type { Call, NormalRule } from './normal-form.js';
import type { CallStep } from './plan.js';

/** A power of two. Few, so that a value that is met only once is collected young. */
const CACHED_LITERALS = 1024;
/** The calls that rules may make on values which they computed themselves: so many, and more for each statement. */
const [RECURSIVE_CALLS, RECURSIVE_CALLS_PER_STATEMENT] = [250_000, 10];
/** A call counts once more for each so many characters that it yields. */
const CHARACTERS_PER_CALL = 32;
/** A longer row of computations counts as a recursion, even if each step is another rule. */
const LONGEST_PIPELINE = 8;
const NO_SOLUTIONS: readonly never[] = [];

/** Calls built-ins on the literals of the dictionary, and stops a rule that invents values without end. */
export class Calls {
  private readonly faults = new Map<NormalRule, Warning>();
  private readonly targets = new Int32Array(CACHED_LITERALS);
  private readonly literals = new Array<Literal | undefined>(CACHED_LITERALS).fill(undefined);
  private readonly datatypeIris = new Map<TermId, string>();
  private readonly datatypeTerms = new Map<string, TermId>();
  private readonly terms: Dictionary;
  private readonly limit: number;
  private readonly recursiveGeneration: number;
  private spent = 0;

  private constructor(
    private readonly program: Program,
    private readonly builtIns: ReadonlyMap<string, BuiltIn>,
    rules: readonly NormalRule[],
  ) {
    this.terms = program.ontology.dataset.terms;
    this.limit = RECURSIVE_CALLS + RECURSIVE_CALLS_PER_STATEMENT * program.ontology.assertions.length;
    this.recursiveGeneration = Math.min(rules.filter(({ invents }) => invents).length, LONGEST_PIPELINE);
  }

  static async of(program: Program, rules: readonly NormalRule[]): Promise<Calls> {
    const builtIns = new Map<string, BuiltIn>();
    for (const atom of rules.flatMap(({ tests, head }) => [...tests, ...head]))
      if (atom.kind === 'call' && !builtIns.has(atom.name)) builtIns.set(atom.name, await loadBuiltIn(atom.name));
    return new Calls(program, builtIns, rules);
  }

  /** For each rule, the first value that a built-in could not be applied to. */
  get warnings(): Warning[] {
    return [...this.faults.values()];
  }

  /** An update builds some values anew, which is no step towards the limit. */
  renew(): void {
    this.spent = 0;
  }

  /** The arguments that satisfy a call. `generation` is the latest among the tuples of the match. */
  solve(rule: NormalRule, call: CallStep, spellings: Int32Array, generation: number): readonly (readonly Literal[])[] {
    const args = call.slots.map((slot, at) => (call.isBound[at] ? this.literal(spellings[slot]) : undefined));
    const solutions = this.attempt(rule, call, args);
    if (rule.invents)
      this.spend(
        rule,
        generation,
        solutions.reduce((sum, [{ lexical }]) => sum + Math.floor(lexical.length / CHARACTERS_PER_CALL), 1),
      );
    return solutions;
  }

  /** Counts work, in calls, towards the limit if it is part of a recursion. */
  spend(rule: NormalRule, generation: number, calls: number): void {
    if (!rule.invents || generation < this.recursiveGeneration) return;
    this.spent += calls;
    if (this.spent <= this.limit) return;
    const fault = `keeps computing new values from its own, and was stopped at the limit of ${counted(this.limit, 'call')}`;
    throw new OxowlError('limit', `${this.nameOf(rule)} ${fault}; bound the value with a comparison in its body`);
  }

  literal(target: Target): Literal {
    const slot = target & (CACHED_LITERALS - 1);
    let literal = this.targets[slot] === target ? this.literals[slot] : undefined;
    if (!literal) {
      const [{ terms }, term] = [this, targetLiteral(target)];
      const datatype = terms.datatype(term);
      if (!this.datatypeIris.has(datatype)) this.datatypeIris.set(datatype, terms.value(datatype));
      literal = {
        lexical: terms.value(term),
        datatype: this.datatypeIris.get(datatype) as string,
        language: terms.language(term) || undefined,
      };
      this.targets[slot] = target;
      this.literals[slot] = literal;
    }
    return literal;
  }

  intern({ lexical, datatype, language }: Literal): Target {
    const { terms, datatypeTerms } = this;
    if (!datatypeTerms.has(datatype)) datatypeTerms.set(datatype, terms.iri(datatype));
    return literalTarget(terms.literal(lexical, datatypeTerms.get(datatype), language));
  }

  private attempt(rule: NormalRule, { name }: Call, args: (Literal | undefined)[]): readonly (readonly Literal[])[] {
    try {
      return (this.builtIns.get(name) as BuiltIn)(args);
    } catch (error) {
      if (error instanceof OxowlError)
        throw new OxowlError(error.code, `${this.nameOf(rule)} failed: ${error.message}`);
      if (!(error instanceof UnusableArgument)) throw error;
      const incomplete = error instanceof UnusableRegex;
      const earlier = this.faults.get(rule);
      if (earlier && (earlier.incomplete || !incomplete)) return NO_SOLUTIONS;
      const message = `${this.nameOf(rule)} does not match where swrlb:${name} cannot be applied: ${error.message}`;
      this.faults.set(rule, { code: 'rule-argument', message, incomplete });
      return NO_SOLUTIONS;
    }
  }

  private nameOf({ source }: NormalRule): string {
    return ruleName(this.program.ontology.dataset, source);
  }
}
