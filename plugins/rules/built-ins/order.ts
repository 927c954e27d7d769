import { compare } from '../../../src/datatypes/sets/rational.js';
import { type Literal, shown, UnusableArgument } from './built-in.js';
import type { Duration } from './duration-forms.js';
import { compareNumbers } from './numbers.js';
import { isKind, isNumeric, type Operand, operandOf, parseOperand } from './values.js';

/** JavaScript's own order is by UTF-16 units, which puts U+10000 before U+E000. */
function compareCodePoints(a: string, b: string): number {
  if (a === b) return 0;
  let i = 0;
  while (a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** A month is no fixed number of seconds, so the two parts must not disagree. */
function compareDurations(a: Duration, b: Duration): number | undefined {
  const byMonths = Math.sign(Number(a.months - b.months));
  const bySeconds = compare(a.seconds, b.seconds);
  return byMonths * bySeconds < 0 ? undefined : byMonths + bySeconds;
}

function compareOperands(a: Operand, b: Operand): number | undefined {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (isNumeric(a)) return isNumeric(b) ? compareNumbers(a, b) : undefined;
  switch (a.kind) {
    case 'text':
      return isKind(b, 'text') && a.language === b.language ? compareCodePoints(a.text, b.text) : undefined;
    case 'time':
      return isKind(b, 'time') && a.clock === b.clock ? compare(a.instant, b.instant) : undefined;
    case 'duration':
      return isKind(b, 'duration') ? compareDurations(a, b) : undefined;
    case 'boolean':
      return isKind(b, 'boolean') ? Number(a.isTrue) - Number(b.isTrue) : undefined;
    case 'other':
      return isKind(b, 'other') && a.key === b.key ? 0 : undefined;
  }
}

/** Negative, zero or positive, or NaN if one of them is. */
export function order(a: Literal, b: Literal): number {
  const result = compareOperands(operandOf(a), operandOf(b));
  if (result === undefined) throw new UnusableArgument(`${shown(a)} cannot be compared with ${shown(b)}`);
  return result;
}

export function areEqual(a: Literal, b: Literal): boolean {
  return compareOperands(operandOf(a), operandOf(b)) === 0;
}

/** Whether a bound argument is the result that was worked out. Here NaN is itself, or binding and testing would differ. */
export function isResult(argument: Literal, result: Literal): boolean {
  if (argument.lexical === result.lexical && argument.datatype === result.datatype) {
    if ((argument.language ?? '') === (result.language ?? '')) return true;
  }
  return compareOperands(operandOf(argument), parseOperand(result)) === 0;
}
