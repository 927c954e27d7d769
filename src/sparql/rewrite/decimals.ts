// Oxigraph's decimals have 18 places. It gives no value for a product or a quotient of zero, nor for one whose working
// needs more places than that. These formulas then find it in steps that it can take, cut off after the 18th place.

import { namedNode } from '../../rdf/data-factory.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { type Expression, operation, typed } from '../syntax/tree.js';

const decimal = (text: string): Expression => typed(text, 'decimal');
const ZERO = decimal('0');
const E9 = decimal(`1${'0'.repeat(9)}`);
const E18 = decimal(`1${'0'.repeat(18)}`);
const LAST_PLACE = decimal(`0.${'0'.repeat(17)}1`);
const ERROR = operation('coalesce');

const binary = (operator: string) => (a: Expression, b: Expression) => operation(operator, a, b);
const [plus, minus, times, over, equals, less] = ['+', '-', '*', '/', '=', '<'].map(binary);
/** For steps that fail only where their result is zero. */
const orZero = (expression: Expression): Expression => operation('coalesce', expression, ZERO);

/** Whether arithmetic on the two is that of decimals, rather than of integers, doubles or no numbers. */
function areDecimal(a: Expression, b: Expression): Expression {
  return equals(operation('datatype', plus(minus(a, a), minus(b, b))), namedNode(`${NAMESPACES.xsd}decimal`));
}

// With a = a₁ + a₀/10⁹, where a₁ and a₀ have nine places each:  ab = a₁b₁ + (a₁b₀ + a₀b₁ + a₀b₀/10⁹)/10⁹
export function product(a: Expression, b: Expression): Expression {
  const [a1, b1] = [a, b].map((factor) => times(orZero(over(factor, E9)), E9));
  const [a0, b0] = [times(minus(a, a1), E9), times(minus(b, b1), E9)];
  const high = operation('if', operation('||', equals(a1, ZERO), equals(b1, ZERO)), ZERO, times(a1, b1));
  const middle = plus(plus(orZero(times(a1, b0)), orZero(times(a0, b1))), orZero(over(times(a0, b0), E9)));
  return operation(
    'coalesce',
    times(a, b),
    operation('if', areDecimal(a, b), plus(high, orZero(over(middle, E9))), ERROR),
  );
}

/** One step of long division: a whole quotient, which may fall short by the fraction of `a`, and what remains. */
function divided(a: Expression, b: Expression): { whole: Expression; rest: Expression } {
  const whole = times(orZero(over(over(a, E18), b)), E18);
  return { whole, rest: minus(a, orZero(times(whole, b))) };
}

/** Nine places at a time. It fails for a divisor of 10¹¹ or more. */
function longDivision(a: Expression, b: Expression): Expression {
  const first = divided(a, b);
  const second = divided(times(first.rest, E9), b);
  const third = divided(times(second.rest, E9), b);
  const step = operation('if', equals(less(a, ZERO), less(b, ZERO)), LAST_PLACE, operation('-', LAST_PLACE));
  const carry = operation('if', less(operation('abs', third.rest), operation('abs', b)), ZERO, step);
  return plus(plus(plus(first.whole, orZero(over(second.whole, E9))), orZero(over(third.whole, E18))), carry);
}

export function quotient(a: Expression, b: Expression): Expression {
  const { whole, rest } = divided(a, b);
  const isDefined = operation('&&', areDecimal(plus(a, ZERO), b), operation('!=', b, ZERO));
  // A divisor that is left has at least 12 digits before its point, and loses those after its ninth place.
  const scaled = longDivision(orZero(over(a, E9)), over(b, E9));
  const isHuge = less(E9, operation('abs', b));
  const steps = operation(
    'coalesce',
    plus(whole, over(rest, b)),
    longDivision(a, b),
    operation('if', isHuge, scaled, ERROR),
  );
  return operation('coalesce', over(a, b), operation('if', isDefined, steps, ERROR));
}
