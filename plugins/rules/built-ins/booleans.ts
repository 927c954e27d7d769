import { XSD } from '../../../src/datatypes/family.js';
import { type BuiltIns, isNot } from './built-in.js';
import { involution } from './modes.js';
import { isKind, operandOf } from './values.js';

/** SWRL, section 8.3. */
export const BOOLEANS: BuiltIns = {
  booleanNot: involution((literal) => {
    const operand = operandOf(literal);
    if (!isKind(operand, 'boolean')) throw isNot(literal, 'a boolean');
    return { lexical: String(!operand.isTrue), datatype: `${XSD}boolean` };
  }),
};
