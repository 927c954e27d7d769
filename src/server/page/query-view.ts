import type { Example } from './contract.js';
import { button, byId, counted, element, failure, save } from './dom.js';
import { request } from './requests.js';
import { ResultTable } from './result-table.js';

const ACCEPT = 'application/sparql-results+json, application/n-triples';

/**
 * Yasgui's editor and result viewer, without its shell: that one runs the query in a link as the page opens, updates
 * included, and keeps the headers of requests, such as a token, in the browser's storage.
 */
export class QueryView {
  private readonly editor: Yasqe;
  private readonly viewer: Yasr;
  private readonly runButton = byId<HTMLButtonElement>('run');
  private readonly outcome = byId('outcome');
  private running: AbortController | undefined;

  constructor(private readonly onUpdate: () => void) {
    // The other completers look names up on the web, or add prefixes that are not those of the data.
    Yasgui.Yasqe.defaults.autocompleters = ['variables'];
    const run = (): void => void this.run();
    this.editor = new Yasgui.Yasqe(byId('editor'), {
      value: '',
      persistenceId: 'oxowl-query',
      editorHeight: '220px',
      showQueryButton: false,
      createShareableLink: null,
      consumeShareLink: null,
      // It would mark the prefixes of the data as undeclared, and the server has the last word anyway.
      syntaxErrorCheck: false,
      extraKeys: { 'Ctrl-Enter': run, 'Cmd-Enter': run },
    });
    this.editor.getInputField().ariaLabel = 'SPARQL query';
    Yasgui.Yasr.registerPlugin('table', ResultTable);
    this.viewer = new Yasgui.Yasr(byId('results'), { persistenceId: null });
    this.runButton.addEventListener('click', () => (this.running ? this.running.abort() : run()));
  }

  /** The editor cannot measure itself while it is hidden. */
  refresh(): void {
    this.editor.refresh();
  }

  offer(examples: readonly Example[]): void {
    const buttons = examples.map(({ title, query }) => button('', title, () => this.ask(query)));
    byId('examples').replaceChildren(element('span', 'hint', 'Examples'), ...buttons);
    if (!this.editor.getValue().trim()) this.editor.setValue(examples[0].query);
  }

  ask(query: string): void {
    this.editor.setValue(query);
    void this.run();
  }

  private async run(): Promise<void> {
    this.running?.abort();
    const running = new AbortController();
    this.running = running;
    this.editor.saveQuery();
    this.runButton.textContent = 'Stop';
    this.outcome.replaceChildren(element('p', 'hint', 'Working…'));
    byId('results').hidden = true;
    const text = this.editor.getValue();
    const work =
      this.editor.getQueryMode() === 'update' ? this.update(text, running.signal) : this.query(text, running.signal);
    const outcome = await work.catch(failure);
    if (this.running !== running) return;
    this.outcome.replaceChildren(outcome);
    this.running = undefined;
    this.runButton.textContent = 'Run';
  }

  private async update(update: string, signal: AbortSignal): Promise<Node> {
    const token = byId<HTMLInputElement>('token').value.trim();
    const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
    const { inserted, deleted } = await (await request('sparql', { update }, { headers, signal })).json();
    this.onUpdate();
    return element(
      'p',
      'success',
      `Inserted ${counted(inserted, 'statement')} and deleted ${deleted.toLocaleString('en')}.`,
    );
  }

  private async query(query: string, signal: AbortSignal): Promise<Node> {
    const form = { query, infer: String(byId<HTMLInputElement>('infer').checked) };
    const start = performance.now();
    const response = await request('sparql', form, { headers: { accept: ACCEPT }, signal });
    const contentType = response.headers.get('content-type') ?? '';
    const data = await response.text();
    const warnings = (response.headers.get('oxowl-warnings')?.split(', ') ?? []).map((each) =>
      element('p', 'notice', decodeURIComponent(each)),
    );
    if (!data) return element('div', '', ...warnings, element('p', 'hint', 'Nothing matches.'));
    byId('results').hidden = false;
    this.viewer.setResponse({ data, contentType, status: response.status }, Math.ceil(performance.now() - start));

    const whole = (label: string, name: string) => button('', label, () => save(name, new Blob([data])));
    const csv = button('', 'CSV', () => {
      request('page/csv', form)
        .then(async (answer) => save('result.csv', await answer.blob()))
        .catch((error: unknown) => this.outcome.append(failure(error)));
    });
    const choices = contentType.includes('json')
      ? [csv, whole('JSON', 'result.json')]
      : [whole('N-Triples', 'result.nt')];
    return element(
      'div',
      '',
      ...warnings,
      element('div', 'downloads', element('span', 'hint', 'Download'), ...choices),
    );
  }
}
