import { ceiling, floor, type Rational, whole } from '../../../src/datatypes/sets/rational.js';
import { type BuiltIn, type BuiltIns, type Literal, MAX_DIGITS, tooManyDigits } from './built-in.js';
import {
  asDecimal,
  difference,
  isDecimal,
  magnitude,
  negated,
  ofDouble,
  product,
  quotient,
  remainder,
  roundedHalfToEven,
  roundedHalfUp,
  sum,
  toDouble,
  truncated,
} from './fractions.js';
import { computed, involution } from './modes.js';
import {
  commonKind,
  exact,
  floating,
  fractionOf,
  isFloating,
  type Numeric,
  numberLiteral,
  promoted,
  withinLimit,
} from './numbers.js';
import { integerOf, numberOf } from './values.js';

type Operation = (a: Numeric, b: Numeric) => Numeric | undefined;

/** For an operation whose result on safe integers is right whenever it is a safe integer too. */
function operation(
  onDoubles: (a: number, b: number) => number,
  onFractions: (a: Rational, b: Rational) => Rational | undefined,
): Operation {
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number') {
      const result = onDoubles(a, b);
      // Adding zero turns -0 into 0.
      if (Number.isSafeInteger(result)) return result + 0;
    }
    if (isFloating(a) || isFloating(b)) {
      const kind = commonKind(a, b);
      return floating(kind, onDoubles(promoted(a, kind), promoted(b, kind)));
    }
    const result = onFractions(fractionOf(a), fractionOf(b));
    return result && exact(withinLimit(result));
  };
}

/** A quotient of decimals is a decimal. Only an `owl:rational` among the arguments makes it a fraction. */
function exactQuotient(a: Rational, b: Rational): Rational | undefined {
  if (b.numerator === 0n) return undefined;
  const result = withinLimit(quotient(a, b));
  return isDecimal(a) && isDecimal(b) ? asDecimal(result) : result;
}

const divide = operation((a, b) => a / b, exactQuotient);

function integerDivide(a: Numeric, b: Numeric): Numeric | undefined {
  if (b === 0) return undefined;
  if (typeof a === 'number' && typeof b === 'number') return (a - (a % b)) / b + 0;
  if (!isFloating(a) && !isFloating(b)) return exact(whole(truncated(quotient(fractionOf(a), fractionOf(b)))));
  const result = promoted(divide(a, b) as Numeric, 'double');
  return Number.isFinite(result) ? exact(whole(BigInt(Math.trunc(result)))) : undefined;
}

function integerPower(base: bigint, exponent: bigint): bigint {
  if (magnitude(base) <= 1n) return exponent === 0n ? 1n : exponent % 2n === 0n ? base * base : base;
  const leastBits = (magnitude(base).toString(2).length - 1) * Number(exponent);
  if (leastBits * Math.log10(2) > 2 * MAX_DIGITS) throw tooManyDigits();
  return base ** exponent;
}

function power(a: Numeric, b: Numeric): Numeric | undefined {
  if (!isFloating(a) && !isFloating(b) && fractionOf(b).denominator === 1n) {
    const { numerator, denominator } = fractionOf(a);
    const exponent = fractionOf(b).numerator;
    const raised = {
      numerator: integerPower(numerator, magnitude(exponent)),
      denominator: integerPower(denominator, magnitude(exponent)),
    };
    return exponent < 0n ? divide(1, exact(raised)) : exact(raised);
  }
  const kind = isFloating(a) || isFloating(b) ? commonKind(a, b) : 'double';
  const [base, exponent] = [promoted(a, kind), promoted(b, kind)];
  // IEEE 754 gives 1 here, and JavaScript NaN.
  const isOne = base === 1 || (base === -1 && Math.abs(exponent) === Infinity);
  return floating(kind, isOne ? 1 : base ** exponent);
}

function roundHalfToEven(a: Numeric, precision: bigint): Numeric {
  // No number within the limit tells a greater precision from this one.
  const places = Math.max(-MAX_DIGITS - 1, Math.min(MAX_DIGITS + 1, Number(precision)));
  if (!isFloating(a)) return exact(roundedHalfToEven(fractionOf(a), places));
  if (!Number.isFinite(a.number) || a.number === 0) return a;
  const rounded = toDouble(roundedHalfToEven(ofDouble(Math.abs(a.number)), places));
  return floating(a.kind, Math.sign(a.number) * rounded);
}

/** Applies the operation from left to right. */
function folded(operate: Operation): BuiltIn {
  return computed((inputs) => {
    let result: Numeric | undefined = numberOf(inputs[0]);
    for (let i = 1; i < inputs.length && result !== undefined; i++) result = operate(result, numberOf(inputs[i]));
    return result === undefined ? undefined : numberLiteral(result);
  });
}

/** A function that keeps the type of its argument. */
function unary(onDouble: (a: number) => number, onFraction: (a: Rational) => Rational): (input: Literal) => Literal {
  return (input) => {
    const a = numberOf(input);
    if (typeof a === 'number') return numberLiteral(onDouble(a) + 0);
    return numberLiteral(isFloating(a) ? floating(a.kind, onDouble(a.number)) : exact(onFraction(a)));
  };
}

function ofOne(apply: (input: Literal) => Literal): BuiltIn {
  return computed((inputs) => apply(inputs[0]));
}

function trigonometric(apply: (radians: number) => number): BuiltIn {
  return ofOne((input) => numberLiteral(floating('double', apply(promoted(numberOf(input), 'double')))));
}

/** SWRL, section 8.2. */
export const MATHEMATICS: BuiltIns = {
  add: folded(operation((a, b) => a + b, sum)),
  subtract: folded(operation((a, b) => a - b, difference)),
  multiply: folded(operation((a, b) => a * b, product)),
  divide: folded(divide),
  integerDivide: folded(integerDivide),
  mod: folded(
    operation(
      (a, b) => a % b,
      (a, b) => (b.numerator === 0n ? undefined : remainder(a, b)),
    ),
  ),
  pow: folded(power),
  unaryPlus: involution((input) => numberLiteral(numberOf(input))),
  unaryMinus: involution(unary((a) => -a, negated)),
  abs: ofOne(unary(Math.abs, (a) => (a.numerator < 0n ? negated(a) : a))),
  ceiling: ofOne(unary(Math.ceil, (a) => whole(ceiling(a)))),
  floor: ofOne(unary(Math.floor, (a) => whole(floor(a)))),
  round: ofOne(unary(Math.round, (a) => whole(roundedHalfUp(a)))),
  roundHalfToEven: computed(([input, precision]) =>
    numberLiteral(roundHalfToEven(numberOf(input), precision ? integerOf(precision) : 0n)),
  ),
  sin: trigonometric(Math.sin),
  cos: trigonometric(Math.cos),
  tan: trigonometric(Math.tan),
};
