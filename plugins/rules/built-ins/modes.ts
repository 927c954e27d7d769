import type { BuiltIn, Literal } from './built-in.js';
import { isResult } from './order.js';

type Tuples = readonly (readonly Literal[])[];

export const FALSE: Tuples = [];

/** A built-in whose arguments are all bound. */
export function predicate(holds: (args: readonly Literal[]) => boolean): BuiltIn {
  return (args) => (holds(args as readonly Literal[]) ? [args as readonly Literal[]] : FALSE);
}

/** Binds the first argument to the result, or tests it. */
function withFirst(args: readonly (Literal | undefined)[], result: Literal | undefined): Tuples {
  if (result === undefined) return FALSE;
  if (args[0] !== undefined) return isResult(args[0], result) ? [args as readonly Literal[]] : FALSE;
  const tuple = args.slice() as Literal[];
  tuple[0] = result;
  return [tuple];
}

/** A built-in whose first argument is a function of the others. It is false where the function has no value. */
export function computed(compute: (inputs: readonly Literal[]) => Literal | undefined): BuiltIn {
  return (args) => withFirst(args, compute(args.slice(1) as Literal[]));
}

/** A built-in of two arguments, each of which is the same function of the other. */
export function involution(apply: (input: Literal) => Literal): BuiltIn {
  return (args) => {
    const [first, second] = args;
    return second === undefined ? [[first as Literal, apply(first as Literal)]] : withFirst(args, apply(second));
  };
}

/** How a value is made of parts. */
export interface Composite {
  build(parts: readonly Literal[]): Literal | undefined;
  /** Parts beyond those that the atom has are ignored. */
  split(whole: Literal): readonly Literal[];
  /** Whether a bound argument stands for the part that `split` gave, where equal values are not the only way. */
  isPart?(argument: Literal, part: Literal, index: number): boolean;
  /** Whether parts that `split` would never give still describe the value that they build, as 14 months do. */
  readonly hasLooseParts: boolean;
}

/** A built-in whose first argument is made of the others. */
export function composite({ build, split, isPart = isResult, hasLooseParts }: Composite): BuiltIn {
  return (args) => {
    const [whole, ...given] = args;
    if (whole === undefined) return withFirst(args, build(given as Literal[]));
    const parts = split(whole);
    if (given.every((argument, i) => argument === undefined || isPart(argument, parts[i], i))) {
      return [[whole, ...given.map((argument, i) => argument ?? parts[i])]];
    }
    return hasLooseParts && !given.includes(undefined) ? withFirst(args, build(given as Literal[])) : FALSE;
  };
}
