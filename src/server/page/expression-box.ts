import type { Instances } from './contract.js';
import { counted, element, fill } from './dom.js';
import { request } from './requests.js';
import { termView } from './terms.js';

async function instancesView(expression: string): Promise<Node> {
  const { total, first }: Instances = await (await request('page/instances', { of: expression })).json();
  const rest = total > first.length && `and ${counted(total - first.length, 'more', 'more')}`;
  return element(
    'div',
    'individuals',
    element('span', 'kind', counted(total, 'instance')),
    ...first.map(termView),
    rest,
  );
}

/** A box that lists the instances of a class expression, as the DL Query tab of Protégé does. */
export function expressionBox(): HTMLElement {
  const field = element('input', 'expression');
  field.placeholder = "Pizza and hasTopping some 'cheese topping'";
  field.ariaLabel = 'Class expression';
  field.spellcheck = false;
  const answer = element('div');
  answer.role = 'status';
  const form = element(
    'form',
    'card',
    element('div', 'toolbar', field, element('button', 'primary', 'Find instances')),
    answer,
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (field.value.trim()) void fill(answer, () => instancesView(field.value));
  });
  return form;
}
