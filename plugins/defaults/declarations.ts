import type { Term } from '@rdfjs/types';
import type { OxVocabulary } from '../../src/owl/ox-vocabulary.js';
import type { PluginInput } from '../../src/owl/plugin.js';
import { type Declaration, findDeclarations } from '../declarations.js';

const PROPERTIES = ['prerequisite', 'conclusion', 'unless', 'exception', 'overrides'];

export const VOCABULARY: OxVocabulary = { terms: ['Default', ...PROPERTIES], declares: 'a default' };

export function declareDefaults(input: PluginInput): void {
  for (const declaration of findDeclarations(input, ['Default'], PROPERTIES)) readDefault(input, declaration);
}

// :d a ox:Default ; ox:prerequisite :P ; ox:conclusion :C ; ox:unless :U ; ox:exception :E ; ox:overrides :e .
function readDefault(input: PluginInput, declaration: Declaration): void {
  const { name, types, statements } = declaration;
  const [prerequisites, conclusions] = [declaration.all('prerequisite'), declaration.all('conclusion')];
  const landmark = [...conclusions, ...prerequisites].find(({ termType }) => termType === 'NamedNode');
  const shown = name.termType === 'BlankNode' && landmark ? `about ${input.show(landmark)}` : input.show(name);
  const refuse = (fault: string): never => input.refuse(`the default ${shown} ${fault}`, statements[0]);
  const listed = (terms: readonly Term[]): string => terms.map((term) => input.show(term)).join(', ');

  if (types.length === 0) refuse(`has ${input.show(statements[0].predicate)} but is not declared an ox:Default`);
  if (conclusions.length === 0) refuse('has no ox:conclusion; name the class that usually holds');
  if (conclusions.length > 1) {
    refuse(`has more than one ox:conclusion (${listed(conclusions)}); use one default for each, or their intersection`);
  }
  if (prerequisites.length > 1) {
    refuse(`has more than one ox:prerequisite (${listed(prerequisites)}); use their intersection or their union`);
  }
  for (const property of PROPERTIES) {
    if (declaration.all(property).some((value) => input.list(value))) {
      refuse(`has a list as its ox:${property}; separate several values with commas`);
    }
  }
  input.claim(statements);
  input.declareDefault({
    name,
    prerequisite: prerequisites[0],
    conclusion: conclusions[0],
    unless: declaration.all('unless'),
    exceptions: declaration.all('exception'),
    overrides: declaration.all('overrides'),
    sources: statements,
  });
}
