import { OxowlError } from '../../base/errors.js';
import type { Warning } from '../../base/warning.js';
import { counted } from '../../base/wording.js';
import type { Row } from '../../rdf/quad-table.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Statements } from '../statements.js';
import { graphName, hasBlank } from './load-warnings.js';

/** How a replaced graph fared. Blank nodes may come back under other labels, so `gone` counts no statement with one. */
interface Balance {
  before: number;
  after: number;
  gone: number;
}

/**
 * For a replacement that is made and not yet committed; `replaced` are the rows that it emptied. Throws if a graph has
 * shrunk by more than `maxShrink` percent, and warns of each that lost over half of its statements.
 */
export function reviewShrinkage(statements: Statements, replaced: readonly Row[], maxShrink = 100): Warning[] {
  const { terms, asserted } = statements;
  const { table } = asserted;
  const balances = new Map<TermId, Balance>();
  for (const row of replaced) {
    const balance = balances.get(table.graph(row)) ?? { before: 0, after: 0, gone: 0 };
    if (balance.before++ === 0) balances.set(table.graph(row), balance);
    if (!asserted.isPresent(row) && !hasBlank(terms, table, row)) balance.gone++;
  }
  for (let row = 0; balances.size > 0 && row < table.size; row++) {
    const balance = asserted.isPresent(row) ? balances.get(table.graph(row)) : undefined;
    if (balance) balance.after++;
  }
  return [...balances].flatMap(([graph, { before, after, gone }]) => {
    const name = graphName(terms, graph);
    if ((before - after) * 100 > maxShrink * before) {
      const sizes = `from ${counted(before, 'statement')} to ${counted(after, 'statement')}`;
      const message = `${name} would shrink ${sizes}, which is by more than the ${maxShrink}% that is allowed, so nothing was loaded`;
      throw new OxowlError('shrinkage', message);
    }
    const lost = Math.max(gone, before - after);
    if (lost * 2 <= before) return [];
    const message = `replacing ${name} removed ${counted(lost, 'statement')} of ${before}, and it now has ${after}; --max-shrink refuses an export that is cut short`;
    return [{ code: 'mostly-replaced', message, incomplete: false }];
  });
}
