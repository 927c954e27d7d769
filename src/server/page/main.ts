import { classView } from './class-view.js';
import type { Overview, Term } from './contract.js';
import { byId, counted, element, failure, fill } from './dom.js';
import { closeInspector, showResource } from './inspector.js';
import { keyView } from './key-view.js';
import { QueryView } from './query-view.js';
import { ask } from './requests.js';
import { prefixes } from './terms.js';

const VIEWS = ['query', 'classes', 'keys'] as const;

const queryView = new QueryView(() => void showOverview());

async function showOverview(): Promise<void> {
  try {
    const overview = await ask<Overview>('overview');
    const { statements, updates, complete, warnings } = overview;
    for (const [prefix, iri] of overview.prefixes) prefixes.set(prefix, iri);
    byId('summary').textContent =
      `${counted(statements, 'statement')} · ${updates === 'no' ? 'read-only' : 'takes updates'}`;
    byId('token-field').hidden = updates !== 'with a token';
    const title = complete
      ? counted(warnings.length, 'warning')
      : 'Part of the input was left out, so answers may be missing';
    const list = element('ul', '', ...warnings.map((warning) => element('li', '', warning)));
    const banner = element('details', 'card warning', element('summary', '', title), list);
    byId('warnings').replaceChildren(warnings.length > 0 ? banner : '');
    queryView.offer(overview.examples);
  } catch (error) {
    byId('summary').textContent = '';
    byId('warnings').replaceChildren(failure(error));
  }
}

function runInEditor(query: string): void {
  location.hash = 'query';
  queryView.ask(query);
}

function showView(): void {
  const current = VIEWS.find((view) => location.hash === `#${view}`) ?? 'query';
  for (const view of VIEWS) byId(`${view}-view`).hidden = view !== current;
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.ariaCurrent = link.hash === `#${current}` ? 'page' : null;
  }
  closeInspector();
  queryView.refresh();
  if (current === 'query') return;
  void fill(byId(`${current}-view`), async () => {
    await firstOverview;
    return current === 'keys' ? keyView() : classView(runInEditor);
  });
}

byId('endpoint').textContent = new URL('sparql', location.href).href;
addEventListener('hashchange', showView);
addEventListener('inspect', (event) => showResource((event as CustomEvent<Term>).detail));
addEventListener('keydown', ({ key }) => key === 'Escape' && closeInspector());
const firstOverview = showOverview();
showView();
