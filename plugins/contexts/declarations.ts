import type { Term } from '@rdfjs/types';
import type { OxVocabulary } from '../../src/owl/ox-vocabulary.js';
import type { BridgeDeclaration, PluginInput } from '../../src/owl/plugin.js';
import { type Declaration, findDeclarations } from '../declarations.js';
import { isResource, OX } from '../terms.js';

const KINDS: readonly BridgeDeclaration['kind'][] = ['Into', 'Onto', 'Identical', 'Correspondence'];
const PROPERTIES = ['fromContext', 'from', 'toContext', 'to'];

export const VOCABULARY: OxVocabulary = {
  terms: ['Context', ...KINDS, ...PROPERTIES],
  declares: 'a context or a bridge',
};

export function declareContexts(input: PluginInput): void {
  for (const { name, statements } of findDeclarations(input, ['Context'], [])) {
    if (name.value.startsWith(OX))
      input.refuse(`${input.show(name)} is oxowl's own, and cannot be a context`, statements[0]);
    input.claim(statements);
    input.declareContext(name);
  }
  for (const declaration of findDeclarations(input, KINDS, PROPERTIES)) readBridge(input, declaration);
}

// [] a ox:Into ; ox:fromContext :g1 ; ox:from one:A ; ox:toContext :g2 ; ox:to two:B .
function readBridge(input: PluginInput, declaration: Declaration): void {
  const { name, types, statements } = declaration;
  const refuse = (fault: string): never => {
    const ends = ['from', 'to'].flatMap((end) => declaration.all(end).map((term) => `${end} ${input.show(term)}`));
    const shown = name.termType === 'BlankNode' && ends.length > 0 ? ends.join(' ') : input.show(name);
    return input.refuse(`the bridge ${shown} ${fault}`, statements[0]);
  };
  if (types.length === 0) refuse('is not declared an ox:Into, ox:Onto, ox:Identical or ox:Correspondence');
  if (types.length > 1 && types.includes('Correspondence'))
    refuse(`is both an ox:${types[0]} and an ox:Correspondence`);
  const [fromContext, from, toContext, to] = PROPERTIES.map((property): Term => {
    const values = declaration.all(property);
    if (values.length === 0) refuse(`has no ox:${property}`);
    if (values.length > 1) refuse(`has more than one ox:${property}; use one bridge for each`);
    if (!isResource(values[0])) refuse(`has ${input.show(values[0])} as its ox:${property}, which is not a name`);
    return values[0];
  });
  const kind = types.length > 1 ? 'Identical' : (types[0] as BridgeDeclaration['kind']);
  input.claim(statements);
  input.declareBridge({ name, kind, fromContext, from, toContext, to, sources: statements });
}
