import type { View } from '../../statements/view.js';
import { freshVariables, type Select } from '../syntax/tree.js';
import { spellOutClauses } from './clauses.js';
import { mendFunctions } from './functions.js';
import { spellOutGraphs } from './graphs.js';
import { spellOutPaths } from './paths.js';

/** The same query in the forms that Oxigraph answers rightly, which are also few enough to slice. */
export function rewrite(query: Select, view: View): Select {
  const fresh = freshVariables('v');
  const select = spellOutClauses(query, fresh);
  return { ...select, where: mendFunctions(spellOutGraphs(spellOutPaths(select.where, fresh), view, fresh), fresh) };
}
