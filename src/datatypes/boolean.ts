import { type Family, trimmed, typedLiteral, type Value, XSD } from './family.js';
import { Whole } from './sets/whole.js';

function parse(lexical: string): Value | undefined {
  const text = trimmed(lexical);
  return text === 'true' || text === '1' ? TRUE : text === 'false' || text === '0' ? FALSE : undefined;
}

export const booleans: Family = {
  all: new Whole(2, (index) => (index === 0 ? FALSE : TRUE)),
  datatypes: [{ iri: `${XSD}boolean`, parse, region: () => booleans.all }],
  facet: () => undefined,
  literal: (value) => typedLiteral(String(value === TRUE), `${XSD}boolean`),
};

const FALSE: Value = { key: 'boolean:false', opaque: false, family: booleans };
const TRUE: Value = { key: 'boolean:true', opaque: false, family: booleans };
