import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import { Dataset } from '../../rdf/dataset.js';
import { missingImports } from '../../rdf/read/imports.js';
import { SYNTAXES } from '../../rdf/read/syntax.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { addDocuments } from '../../statements/loading/add.js';
import type { Documents } from '../../statements/loading/documents.js';
import { warnOfLostSources, warnOfRepeatedBlanks } from '../../statements/loading/load-warnings.js';
import type { Statements } from '../../statements/statements.js';
import { checkGraphIri, type LoadInput, type LoadOptions } from '../options.js';
import { readInput } from '../read-input.js';
import type { Revision } from '../revision.js';
import type { Edit } from './transaction.js';

async function read({ terms }: Statements, input: LoadInput, pace: Pace): Promise<Documents> {
  const { text, files, quads, syntax, base, allowHosts, name = 'the loaded text' } = input;
  demand(
    [text, files, quads].filter((part) => part !== undefined).length === 1,
    'load takes one of text, files and quads',
  );
  const dataset = new Dataset(terms);
  if (text === undefined)
    return { dataset, warnings: await readInput(dataset, { files, quads, base, allowHosts }, pace) };
  demand(typeof text === 'string', 'text must be a string');
  demand(syntax === undefined || SYNTAXES.includes(syntax), `syntax must be one of ${SYNTAXES.join(', ')}`);
  const { readText } = await import('../../rdf/read/text.js');
  const warnings = await readText(dataset, text, { name, syntax, base, allowHosts, pace });
  return { dataset, warnings: [...warnings, ...missingImports(dataset)] };
}

async function load(statements: Statements, input: LoadInput, pace: Pace): Promise<Warning[]> {
  const { graph } = input;
  if (graph !== undefined && graph !== 'default') {
    checkGraphIri(graph);
    demand(!graph.startsWith(NAMESPACES.ox), `the graph <${graph}> is oxowl's own, and cannot be loaded into`);
  }
  const documents = await read(statements, input, pace);
  const repeated = input.files && !input.replace ? warnOfRepeatedBlanks(statements, documents.dataset) : [];
  const passing = addDocuments(statements, documents, {
    ...input,
    areFiles: input.files !== undefined,
    keepsLabels: input.quads !== undefined,
  });
  const lost = input.replace && graph === undefined ? warnOfLostSources(statements, documents.dataset) : [];
  return [...passing, ...repeated, ...lost];
}

/** The edit that adds documents or quads, or replaces graphs by them. */
export function loadOf(
  { options }: Revision,
  input: LoadInput,
  { defer, maxShrink = input?.maxShrink }: LoadOptions,
  pace: Pace,
): Edit {
  demand(typeof input === 'object' && input, 'load takes { text }, { files } or { quads }');
  const isPercentage = typeof maxShrink === 'number' && maxShrink >= 0 && maxShrink <= 100;
  demand(maxShrink === undefined || isPercentage, 'maxShrink must be a percentage from 0 to 100');
  demand(maxShrink === undefined || input.replace, 'maxShrink has a meaning only with replace');
  const { base = options.base, allowHosts = options.allowHosts } = input;
  return {
    reasoning: defer ? 'later' : 'on change',
    work: (statements) => load(statements, { ...input, base, allowHosts, maxShrink }, pace),
  };
}
