import type { Term, Triple } from './contract.js';
import { button, counted, element } from './dom.js';
import { showWhy } from './inspector.js';
import { termView } from './terms.js';

const PAGE_SIZE = 100;

type Row = Partial<Record<string, Term>>;

function tripleIn(row: Row): Triple | undefined {
  const { s, p, o, subject = s, predicate = p, object = o } = row;
  return subject && predicate?.type === 'uri' && object ? { subject, predicate, object } : undefined;
}

function rowView(variables: readonly string[], row: Row, hasTriples: boolean): HTMLElement {
  const cells = variables.map((name) => element('td', '', Object.hasOwn(row, name) && termView(row[name] as Term)));
  const triple = tripleIn(row);
  if (hasTriples) cells.push(element('td', 'action', triple && button('why', 'why?', () => showWhy(triple))));
  return element('tr', '', ...cells);
}

/**
 * Takes the place of Yasgui's table, which builds its cells as HTML, links to whatever an IRI says, and fills in
 * `{{templates}}` in literals.
 */
export class ResultTable {
  readonly label = 'Table';
  readonly priority = 10;

  constructor(private readonly yasr: Yasr) {}

  canHandleResults(): boolean {
    return this.yasr.results?.getBindings() != null;
  }

  draw(): void {
    const { results, resultsEl } = this.yasr;
    if (!results) return;
    const variables = results.getVariables();
    const rows: Row[] = results.getContentType()?.includes('json')
      ? JSON.parse(results.getOriginalResponseAsString()).results.bindings
      : results.getBindings();
    if (rows.length === 0) {
      resultsEl.append(element('p', 'hint', 'Nothing matches.'));
      return;
    }
    const hasTriples = rows.some(tripleIn);
    const titles = [...variables, ...(hasTriples ? [''] : [])].map((name) => element('th', '', name));
    const body = element('tbody');
    const showMore = (): void => {
      const shown = body.rows.length;
      body.append(...rows.slice(shown, shown + PAGE_SIZE).map((row) => rowView(variables, row, hasTriples)));
      more.textContent = `Show more (${counted(rows.length - body.rows.length, 'row')} left)`;
      more.hidden = body.rows.length === rows.length;
    };
    const more = button('more', '', showMore);
    showMore();
    const table = element('table', 'rows', element('thead', '', element('tr', '', ...titles)), body);
    resultsEl.append(element('div', 'scroller', table), more);
  }
}
