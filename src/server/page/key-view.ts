import type { KeyReport } from './contract.js';
import { button, counted, element, failure, save, searchField } from './dom.js';
import { ask, request } from './requests.js';
import { statementsView, termOf, termView } from './terms.js';

const TYPING_MILLISECONDS = 200;
const KINDS: Readonly<Record<string, readonly [string, string]>> = {
  suspicious: ['suspicious group', 'suspicious groups'],
  'large-group': ['large group', 'large groups'],
  conflict: ['conflict', 'conflicts'],
  inconsistency: ['inconsistency', 'inconsistencies'],
  'missing-value': ['missing value', 'missing values'],
  'multiple-values': ['record with several values', 'records with several values'],
  duplicate: ['merge', 'merges'],
  'near-duplicate': ['near-duplicate', 'near-duplicates'],
};

function findingView(finding: KeyReport['findings'][number]): HTMLElement {
  const { kind, suspicious, message, individuals, size, statements, statementCount } = finding;
  const rest = size - individuals.length;
  const unlisted = statementCount - statements.length;
  return element(
    'article',
    !kind.endsWith('duplicate') ? 'card fault' : suspicious ? 'card suspicious' : 'card',
    element(
      'div',
      'individuals',
      element('span', 'kind', `${suspicious ? 'suspicious ' : ''}${KINDS[kind][0]}`),
      ...individuals.map((name) => termView(termOf(name))),
      rest > 0 && `and ${counted(rest, 'more', 'more')}`,
    ),
    element('p', '', message),
    statements.length > 0 &&
      element(
        'details',
        '',
        element('summary', '', counted(statementCount, 'statement')),
        statementsView(statements),
        unlisted > 0 && element('p', 'hint', `and ${counted(unlisted, 'more', 'more')}`),
      ),
  );
}

function verdictView({ conforms, counts, warnings }: KeyReport): Node {
  const kinds = Object.keys(KINDS).filter((kind) => kind in counts);
  const summary = kinds.map((kind) => counted(counts[kind], ...KINDS[kind])).join(' · ');
  const title = !conforms
    ? 'Some records need a look'
    : warnings.length > 0
      ? 'Some merges look like a fault in the data'
      : 'No record breaks a key';
  return element(
    'div',
    '',
    element(
      'div',
      'heading',
      element('h2', '', title),
      element('span', 'hint', summary || (warnings.length === 0 && 'No key merges any records either.')),
    ),
    warnings.length > 0 && element('ul', 'card suspicious', ...warnings.map((warning) => element('li', '', warning))),
  );
}

function pagerView({ total, offset, pageSize, findings }: KeyReport, goTo: (offset: number) => void): HTMLElement {
  const [previous, next] = [
    button('', 'Previous', () => goTo(offset - pageSize)),
    button('', 'Next', () => goTo(offset + pageSize)),
  ];
  previous.disabled = offset === 0;
  next.disabled = offset + pageSize >= total;
  const place = `${(offset + 1).toLocaleString('en')} to ${(offset + findings.length).toLocaleString('en')} of ${counted(total, 'finding')}`;
  return element('div', 'toolbar pager', previous, element('span', 'hint', place), next);
}

/** The records that keys merge, and those that break them. */
export async function keyView(): Promise<Node> {
  const [verdict, list] = [element('div'), element('div')];
  const search = searchField('Find a record or a value');
  const kind = element('select');
  kind.ariaLabel = 'Kind of finding';
  const similar = element('input');
  similar.type = 'checkbox';
  const filter = (): URLSearchParams =>
    new URLSearchParams({ search: search.value, kind: kind.value, similar: String(similar.checked) });

  let latest = 0;
  async function show(offset: number): Promise<void> {
    const own = ++latest;
    const report = await ask<KeyReport>(`keys?${filter()}&offset=${offset}`);
    if (own !== latest) return;
    const { counts, findings, total, pageSize } = report;
    const chosen = kind.value;
    const kinds = Object.keys(KINDS).filter((each) => each in counts || each === chosen);
    kind.replaceChildren(new Option('All kinds', ''), ...kinds.map((each) => new Option(KINDS[each][1], each)));
    kind.value = chosen;
    verdict.replaceChildren(verdictView(report));
    const pager = (): HTMLElement | string => (total > pageSize ? pagerView(report, goTo) : '');
    const none = total === 0 && Object.keys(counts).length > 0 ? element('p', 'hint', 'No finding fits.') : '';
    list.replaceChildren(pager(), ...findings.map(findingView), none, pager());
  }
  function goTo(offset: number): void {
    show(offset).catch((error: unknown) => list.replaceChildren(failure(error)));
  }

  let typing: ReturnType<typeof setTimeout> | undefined;
  search.addEventListener('input', () => {
    clearTimeout(typing);
    typing = setTimeout(() => goTo(0), TYPING_MILLISECONDS);
  });
  for (const choice of [kind, similar]) choice.addEventListener('change', () => goTo(0));
  const download = button('', 'Download CSV', () => {
    request(`page/keys.csv?${filter()}`)
      .then(async (answer) => save('findings.csv', await answer.blob()))
      .catch((error: unknown) => list.prepend(failure(error)));
  });
  await show(0);
  const tools = element(
    'div',
    'toolbar',
    search,
    kind,
    element('label', '', similar, ' Near-duplicates too'),
    download,
  );
  return element('div', '', verdict, tools, list);
}
