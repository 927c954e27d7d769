import type { BuiltIns, Literal } from './built-in.js';
import { FALSE, predicate } from './modes.js';
import { areEqual, order } from './order.js';

/** SWRL, section 8.1. */
export const COMPARISON: BuiltIns = {
  equal(args) {
    const a = (args[0] ?? args[1]) as Literal;
    const b = args[1] ?? a;
    return areEqual(a, b) ? [[a, b]] : FALSE;
  },
  notEqual: predicate((args) => !areEqual(args[0], args[1])),
  lessThan: predicate((args) => order(args[0], args[1]) < 0),
  lessThanOrEqual: predicate((args) => order(args[0], args[1]) <= 0),
  greaterThan: predicate((args) => order(args[0], args[1]) > 0),
  greaterThanOrEqual: predicate((args) => order(args[0], args[1]) >= 0),
};
