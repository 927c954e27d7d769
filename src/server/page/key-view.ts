import type { KeyReport } from './contract.js';
import { counted, element } from './dom.js';
import { ask } from './requests.js';
import { statementsView, termOf, termView } from './terms.js';

const MAX_INDIVIDUALS = 50;
const KINDS: Readonly<Record<string, readonly [string, string]>> = {
  conflict: ['conflict', 'conflicts'],
  inconsistency: ['inconsistency', 'inconsistencies'],
  'missing-value': ['missing value', 'missing values'],
  'multiple-values': ['record with several values', 'records with several values'],
  duplicate: ['merge', 'merges'],
};

function findingView({ kind, message, individuals, statements }: KeyReport['findings'][number]): HTMLElement {
  const names = individuals.slice(0, MAX_INDIVIDUALS).map((name) => termView(termOf(name)));
  const rest = individuals.length - names.length;
  return element(
    'article',
    kind === 'duplicate' ? 'card' : 'card fault',
    element('div', 'individuals', element('span', 'kind', KINDS[kind][0]), ...names, rest > 0 && `and ${rest} more`),
    element('p', '', message),
    statements.length > 0 &&
      element(
        'details',
        '',
        element('summary', '', counted(statements.length, 'statement')),
        statementsView(statements),
      ),
  );
}

/** The records that keys merge, and those that break them. */
export async function keyView(): Promise<Node> {
  const { conforms, counts, findings } = await ask<KeyReport>('keys');
  const kinds = Object.keys(KINDS).filter((kind) => kind in counts);
  const total = kinds.reduce((sum, kind) => sum + counts[kind], 0);
  const summary = kinds.map((kind) => counted(counts[kind], ...KINDS[kind])).join(' · ');
  return element(
    'div',
    '',
    element(
      'div',
      'heading',
      element('h2', '', conforms ? 'No record breaks a key' : 'Some records need a look'),
      element('span', 'hint', summary || 'No key merges any records either.'),
    ),
    ...findings.map(findingView),
    total > findings.length &&
      element('p', 'hint', `These are the first ${findings.length}. "oxowl validate" lists all.`),
  );
}
