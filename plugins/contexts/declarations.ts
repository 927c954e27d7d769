import type { Term } from '@rdfjs/types';
import type { OxVocabulary } from '../../src/owl/ox-vocabulary.js';
import type { BridgeDeclaration, PluginInput } from '../../src/owl/plugin.js';
import { type Declaration, findDeclarations } from '../declarations.js';
import { identify, isResource, OX } from '../terms.js';

const KINDS: readonly BridgeDeclaration['kind'][] = ['Into', 'Onto', 'Identical', 'Correspondence'];
const PROPERTIES = ['fromContext', 'from', 'toContext', 'to'];

/** Those of a default, of which a default bridge may have all but the first two. */
const DEFAULT_PROPERTIES = ['prerequisite', 'conclusion', 'unless', 'exception', 'overrides'];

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
  const bridges = findDeclarations(input, KINDS, PROPERTIES);
  const defaults = bridges.length > 0 ? findDeclarations(input, ['Default'], DEFAULT_PROPERTIES) : [];
  const byName = new Map(defaults.map((declaration) => [identify(declaration.name), declaration]));
  for (const declaration of bridges) readBridge(input, declaration, byName.get(identify(declaration.name)));
}

// [] a ox:Into ; ox:fromContext :g1 ; ox:from one:A ; ox:toContext :g2 ; ox:to two:B .
function readBridge(input: PluginInput, declaration: Declaration, asDefault: Declaration | undefined): void {
  const { name, types } = declaration;
  const statements = [...declaration.statements, ...(asDefault?.statements ?? [])];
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
  const byDefault = asDefault && readDefault(input, asDefault, refuse);
  input.claim(statements);
  input.declareBridge({ name, kind, fromContext, from, toContext, to, byDefault, sources: statements });
}

// :b a ox:Into, ox:Default ; … ; ox:unless one:U ; ox:exception one:E ; ox:overrides :d .
function readDefault(
  input: PluginInput,
  declaration: Declaration,
  refuse: (fault: string) => never,
): BridgeDeclaration['byDefault'] {
  if (declaration.types.length === 0)
    refuse(`has ${input.show(declaration.statements[0].predicate)} but is not declared an ox:Default`);
  const [prerequisites, conclusions, unless, exceptions, overrides] = DEFAULT_PROPERTIES.map((property) => {
    const values = declaration.all(property);
    if (values.some((value) => input.list(value)))
      refuse(`has a list as its ox:${property}; separate several values with commas`);
    const literal = values.find((value) => !isResource(value));
    return literal ? refuse(`has ${input.show(literal)} as its ox:${property}, which is not a name`) : values;
  });
  if (prerequisites.length + conclusions.length > 0)
    refuse('has an ox:prerequisite or an ox:conclusion; in a default bridge, ox:from and ox:to take their place');
  return { unless, exceptions, overrides };
}
