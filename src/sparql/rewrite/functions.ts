// The operators and functions that Oxigraph gets wrong, each in terms of those that it gets right.
import type * as RDF from '@rdfjs/types';
import { literal } from '../../rdf/data-factory.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import {
  type Bind,
  bind,
  type Expression,
  exists,
  type Fresh,
  filter,
  isTerm,
  type Operation,
  operation,
  type Pattern,
  typed,
} from '../syntax/tree.js';
import { mapExpression, mapMembers } from '../syntax/walk.js';
import { named } from './clauses.js';
import { product, quotient } from './decimals.js';

const [ZERO, ONE] = [0, 1].map((number) => typed(number, 'integer'));

function isLiteral(expression: Expression, datatypes: RegExp, value = /./): boolean {
  if (!isTerm(expression) || expression.termType !== 'Literal' || !value.test(expression.value)) return false;
  return datatypes.test(expression.datatype.value.replace(NAMESPACES.xsd, ''));
}

const isDouble = (expression: Expression): boolean => isLiteral(expression, /^(double|float)$/);
/** Oxigraph multiplies and divides well by a whole number that is small and not zero. */
const isSmallWhole = (expression: Expression): boolean => isLiteral(expression, /^integer$/, /^[+-]?[1-9]\d{0,8}$/);

/** Mends the expressions of a run of BINDs, or of one filter. */
class Mender {
  /** They must come before the expression that was mended. */
  binds: Bind[] = [];
  private solution: RDF.Variable | undefined;

  constructor(private readonly fresh: Fresh) {}

  mend(expression: Expression): Expression {
    return mapExpression(expression, (part) => ('operator' in part ? this.operation(part) : part));
  }

  /** The formulas use an operand many times, so it is worked out once. */
  private once(expression: Expression): Expression {
    return isTerm(expression) ? expression : named(expression, this.binds, this.fresh);
  }

  private operation(written: Operation): Expression {
    const { operator, args } = written;
    const [a, b, c] = args;
    switch (operator) {
      case '*':
        return args.some((each) => isDouble(each) || isSmallWhole(each))
          ? written
          : product(this.once(a), this.once(b));
      case '/':
        return args.some(isDouble) || isSmallWhole(b) ? written : quotient(this.once(a), this.once(b));
      case 'round': {
        // Half goes up. Oxigraph has it go away from zero for doubles.
        const x = this.once(a);
        const isHalf = operation('=', operation('-', x, operation('floor', x)), typed('0.5', 'decimal'));
        return operation('if', isHalf, operation('ceil', x), operation('round', x));
      }
      case 'substr':
        return args.slice(1).every((each) => isLiteral(each, /^integer$/, /^[1-9]/))
          ? written
          : this.substring(a, b, c);
      case 'in':
        return args.length === 1 ? typed(false, 'boolean') : written;
      case 'bnode':
        if (args.length === 0) return written;
        // A node is new for each solution. Oxigraph takes the text for its label, and so could give one of the data.
        this.solution ??= named(operation('struuid'), this.binds, this.fresh);
        return operation('bnode', operation('concat', literal('b'), this.solution, operation('md5', a)));
      default:
        return written;
    }
  }

  /** Places before the first count towards the length. Oxigraph gives no value for them. */
  private substring(text: Expression, from: Expression, length: Expression | undefined): Expression {
    const atLeast = (least: Expression, number: Expression): Expression =>
      operation('if', operation('<', number, least), least, number);
    const start = this.once(from);
    if (!length) return operation('substr', text, atLeast(ONE, start));
    const rest = this.once(operation('-', operation('+', start, length), atLeast(ONE, start)));
    return operation('substr', text, atLeast(ONE, start), atLeast(ZERO, rest));
  }
}

/** The clauses are spelt out. */
export function mendFunctions(patterns: readonly Pattern[], fresh: Fresh): Pattern[] {
  let run = new Mender(fresh);
  return patterns.flatMap((written): Pattern[] => {
    const pattern = mapMembers(written, (members) => mendFunctions(members, fresh));
    if (pattern.type === 'bind') {
      const expression = run.mend(pattern.expression);
      return [...run.binds.splice(0), bind(expression, pattern.variable)];
    }
    run = new Mender(fresh);
    if (pattern.type !== 'filter') return [pattern];
    // The filter of an OPTIONAL sees more than a BIND beside it would.
    const own = new Mender(fresh);
    const mended = filter(own.mend(pattern.expression));
    return [own.binds.length > 0 ? filter(exists([...own.binds, mended])) : mended];
  });
}
