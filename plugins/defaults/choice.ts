import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { type Step, type Steps, stepOf } from './step.js';

/** The ids of the rules that are applied to one individual, ascending. */
export type Course = readonly number[];

/** The least and the most, which may be `Infinity`. */
export type Range = readonly [least: number, most: number];

/** Interchangeable individuals, of which an extension is told only by how many take each course. */
export interface Crowd {
  readonly members: readonly Individual[];
  readonly courses: readonly Course[];
  /** For each alternative of the choice, how many members take each course. */
  readonly counts: readonly (readonly Range[])[];
}

/** A set of extensions: the steps of one alternative, with any courses for the crowds that fit its counts. */
export interface Choice {
  readonly alternatives: readonly Steps[];
  readonly crowds: readonly Crowd[];
}

export const NO_CROWDS: readonly never[] = [];

export function isUnbounded([least, most]: Range): boolean {
  return least === 0 && most === Infinity;
}

/** The choice that each member of a crowd has, whatever the others do. */
export function choicesOfMembers({ members, courses }: Crowd, rules: readonly unknown[]): Choice[] {
  return members.map((member) => ({
    alternatives: courses.map((course) => course.map((id) => stepOf(member, id, rules))),
    crowds: NO_CROWDS,
  }));
}

/** The applications that some of its extensions make. */
export function stepsIn({ alternatives, crowds }: Choice, rules: readonly unknown[]): Step[] {
  const ofCrowds = crowds.flatMap((crowd) => choicesOfMembers(crowd, rules));
  return [alternatives, ...ofCrowds.map((choice) => choice.alternatives)].flat(2);
}

function commonTo([first, ...others]: readonly (readonly number[])[]): readonly number[] {
  return others.reduce((common, items) => common.filter((item) => items.includes(item)), first);
}

/** Takes extensions apart. What all of them apply goes into `certain`, and the independent choices are returned. */
export function factor(whole: Choice, rules: readonly unknown[], certain: Step[]): readonly Choice[] {
  const common = commonTo(whole.alternatives);
  for (const step of common) certain.push(step);
  if (whole.alternatives.length === 1 && whole.crowds.length === 0) return NO_CROWDS;
  const varied = whole.crowds.flatMap(({ members, counts, courses }) => {
    const shared = commonTo(courses);
    for (const member of members) for (const id of shared) certain.push(stepOf(member, id, rules));
    const rests = courses.map((course) => course.filter((id) => !shared.includes(id)));
    return courses.length > 1 ? [{ members, counts, courses: rests }] : [];
  });
  const isFree = ({ counts }: Crowd): boolean => counts.flat().every(isUnbounded);
  const crowds = varied.filter((crowd) => !isFree(crowd));
  const alternatives = whole.alternatives.map((steps) => steps.filter((step) => !common.includes(step)));
  return [
    ...varied.filter(isFree).flatMap((crowd) => choicesOfMembers(crowd, rules)),
    ...(alternatives.length > 1 || crowds.length > 0 ? [{ alternatives, crowds }] : []),
  ];
}
