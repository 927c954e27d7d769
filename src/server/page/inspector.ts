import type { Description, Term, Triple, Why } from './contract.js';
import { button, byId, element, fill } from './dom.js';
import { ask } from './requests.js';
import { statementsView, termView } from './terms.js';

const panel = byId('inspector');
let opener: Element | null = null;

export function closeInspector(): void {
  if (panel.hidden) return;
  panel.hidden = true;
  if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
}

function open(title: string, subtitle: Node, content: () => Promise<Node>): void {
  if (!panel.contains(document.activeElement)) opener = document.activeElement;
  const body = element('div');
  const heading = element('div', 'heading', element('h2', '', title), button('', 'Close', closeInspector));
  panel.replaceChildren(heading, element('p', 'subject', subtitle), body);
  panel.hidden = false;
  panel.focus({ preventScroll: true });
  void fill(body, content);
}

async function reasons(triple: Triple): Promise<Node> {
  const { answer, statements, blocked } = await ask<Why>('why', triple);
  if (answer !== 'entailed') {
    const verdict =
      answer === 'unknown' ? 'No reason was found, but part of the input was left out.' : 'It does not follow.';
    return element('div', '', ...[verdict, ...blocked].map((line) => element('p', '', line)));
  }
  const lead = statements.length === 0 ? 'It is true whatever the data says.' : 'It follows from:';
  return element('div', 'reasons', element('p', 'hint', lead), statementsView(statements));
}

export function showWhy(triple: Triple): void {
  const { subject, predicate, object } = triple;
  const claim = element('span', '', termView(subject), ' ', termView(predicate), ' ', termView(object));
  open('Why?', claim, () => reasons(triple));
}

function factView(subject: Term, { predicate, object, inferred }: Description['facts'][number]): HTMLElement {
  const answer = element('div');
  const toggle = button('why', 'why?', () => {
    const opens = !answer.hasChildNodes();
    toggle.ariaExpanded = String(opens);
    if (opens)
      void fill(answer, () => reasons({ subject, predicate, object })).then(() =>
        answer.scrollIntoView({ block: 'nearest' }),
      );
    else answer.replaceChildren();
  });
  const fact = element('span', '', termView(predicate), ' ', termView(object));
  return element('li', '', element('div', 'fact', fact, inferred && toggle), answer);
}

/** Shows what is asserted and what is inferred about a resource. */
export function showResource(subject: Term): void {
  const name = subject.type === 'bnode' ? `_:${subject.value}` : String(subject.value);
  open('Resource', element('code', '', name), async () => {
    const { facts, isCut } = await ask<Description>('describe', { subject });
    const view = element('div');
    for (const inferred of [false, true]) {
      const items = facts.filter((fact) => fact.inferred === inferred).map((fact) => factView(subject, fact));
      if (items.length === 0) continue;
      view.append(element('h3', '', inferred ? 'Inferred' : 'Asserted'), element('ul', 'facts', ...items));
    }
    if (facts.length === 0) view.append(element('p', 'hint', 'No triple has it as its subject.'));
    if (isCut) view.append(element('p', 'hint', `These are the first ${facts.length}. A query gives the rest.`));
    return view;
  });
}
