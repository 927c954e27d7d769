import { OxowlError } from '../../base/errors.js';

const MAX_STEPS = 20_000_000;
const MAX_STATES = 100_000;

/** Bounds one operation on automata, which can take exponential time and cannot be interrupted. */
export class Budget {
  private readonly task: string;
  private steps = 0;

  constructor(task: string) {
    this.task = task;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw this.exceeded(`${MAX_STEPS} steps`);
  }

  checkStates(states: number): void {
    if (states > MAX_STATES) throw this.exceeded(`${MAX_STATES} automaton states`);
  }

  private exceeded(what: string): OxowlError {
    return new OxowlError('limit', `${this.task} takes more than ${what}; simplify the pattern or its length bounds`);
  }
}
