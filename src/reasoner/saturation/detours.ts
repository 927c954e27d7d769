import type { Automaton } from '../clauses/automaton.js';
import { inverse, type Roles } from '../clauses/roles.js';
import type { Outline } from './outline.js';

/** The states in which a path that starts at an element in a given state can be back there without going above it. */
interface Summary {
  readonly outline: Outline;
  readonly states: number[];
  readonly callers: Set<Summary>;
}

/**
 * Follows an automaton down into unnamed elements and back up. Outlines are shared between parents, so a plain
 * search could come up under the wrong one; summaries make each path return the way it went.
 */
export class Detours {
  private readonly roles: Roles;
  private readonly automaton: Automaton;
  private readonly summaries = new Map<Outline, Summary[]>();
  private readonly agenda: Summary[] = [];

  constructor(roles: Roles, automaton: Automaton) {
    this.roles = roles;
    this.automaton = automaton;
  }

  from(outline: Outline, state: number): readonly number[] {
    const summary = this.summary(outline, state);
    for (let next = this.agenda.pop(); next; next = this.agenda.pop()) this.extend(next);
    return summary.states;
  }

  private summary(outline: Outline, state: number): Summary {
    let own = this.summaries.get(outline);
    if (!own) {
      own = [];
      this.summaries.set(outline, own);
    }
    if (!own[state]) {
      own[state] = { outline, states: [state], callers: new Set() };
      this.agenda.push(own[state]);
    }
    return own[state];
  }

  private extend(summary: Summary): void {
    const { roles } = this;
    const { transitions } = this.automaton;
    const { states, outline } = summary;
    const before = states.length;
    const reach = (state: number): void => {
      if (!states.includes(state)) states.push(state);
    };
    for (const state of states) {
      for (const down of transitions[state]) {
        if (roles.anySub(outline.loops, down.role)) reach(down.target);
        if (transitions[down.target].length === 0) continue;
        for (const link of outline.links) {
          if (!roles.anySub(link.roles, down.role)) continue;
          const below = this.summary(link.target, down.target);
          below.callers.add(summary);
          for (const returning of below.states) {
            for (const up of transitions[returning]) if (roles.anySub(link.roles, inverse(up.role))) reach(up.target);
          }
        }
      }
    }
    if (states.length > before) for (const caller of summary.callers) this.agenda.push(caller);
  }
}
