import type { ClassTree } from './contract.js';
import { button, counted, element, searchField } from './dom.js';
import { expressionBox } from './expression-box.js';
import { showWhy } from './inspector.js';
import { ask } from './requests.js';
import { shortName, termOf, termView } from './terms.js';

/** About how many lines are unfolded at first, and how many matches are listed. */
const LINES = 200;
const SUBCLASS_OF = termOf('http://www.w3.org/2000/01/rdf-schema#subClassOf');
const NOTHING = termOf('http://www.w3.org/2002/07/owl#Nothing');

/** How many levels can be unfolded without a flood. A class with several parents is under each. */
function levelsToUnfold(nodes: ClassTree['nodes']): number {
  let levels = 0;
  for (let level = [0], lines = 0; level.length > 0; levels++) {
    level = level.flatMap((at) => nodes[at].children);
    lines += level.length;
    if (lines > LINES) break;
  }
  return Math.max(levels, 1);
}

/** The inferred class hierarchy. `query` runs a query in the editor. */
export async function classView(query: (text: string) => void): Promise<Node> {
  const { nodes, labels, unsatisfiable } = await ask<ClassTree>('classes');
  const labelView = (name: string): HTMLElement | string =>
    name in labels ? element('bdi', 'label', labels[name]) : '';

  function itemOf(at: number, levels: number, parent?: string): HTMLElement {
    const { names, children, instances } = nodes[at];
    const below = element('ul');
    const unfold = (opens: boolean): void => {
      toggle.ariaExpanded = String(opens);
      below.replaceChildren();
      if (opens) for (const child of children) below.append(itemOf(child, levels - 1, at === 0 ? undefined : names[0]));
    };
    const toggle = button('toggle', '', () => unfold(!below.hasChildNodes()));
    toggle.ariaLabel = `Subclasses of ${shortName(names[0])}`;
    toggle.disabled = children.length === 0;
    unfold(levels > 0);
    const line = element('div', 'class', toggle);
    for (const [i, name] of names.entries()) line.append(i > 0 ? '=' : '', termView(termOf(name)), labelView(name));
    if (instances > 0) {
      const text = `SELECT ?instance {\n  ?instance a <${names[0]}>\n} LIMIT 1000`;
      line.append(button('count', counted(instances, 'instance'), () => query(text)));
    }
    if (parent) {
      const triple = { subject: termOf(names[0]), predicate: SUBCLASS_OF, object: termOf(parent) };
      line.append(button('why', 'why here?', () => showWhy(triple)));
    }
    return element('li', '', line, below);
  }

  const whole = itemOf(0, levelsToUnfold(nodes));
  const tree = element('ul', 'tree', whole);
  const search = searchField('Find a class');
  search.addEventListener('input', () => {
    const wanted = search.value.trim().toLowerCase();
    if (!wanted) return tree.replaceChildren(whole);
    const found = [...nodes.keys()].filter((at) =>
      nodes[at].names.some((name) => `${shortName(name)} ${labels[name] ?? ''}`.toLowerCase().includes(wanted)),
    );
    tree.replaceChildren(...found.slice(0, LINES).map((at) => itemOf(at, 0)));
    const note =
      found.length === 0
        ? 'No class has that in its name.'
        : found.length > LINES && `and ${found.length - LINES} more`;
    if (note) tree.append(element('li', 'hint', note));
  });

  const total = nodes.reduce((sum, { names }) => sum + names.length, unsatisfiable.length - 1);
  const view = element(
    'div',
    '',
    expressionBox(),
    element('div', 'heading', element('h2', '', counted(total, 'class', 'classes')), search),
  );
  if (unsatisfiable.length > 0) {
    const list = element('ul', 'facts');
    for (const subject of unsatisfiable.map(termOf)) {
      const why = button('why', 'why?', () => showWhy({ subject, predicate: SUBCLASS_OF, object: NOTHING }));
      list.append(element('li', 'fact', termView(subject), labelView((subject as { value: string }).value), why));
    }
    view.append(element('div', 'card fault', element('h3', '', 'These can have no instance'), list));
  }
  view.append(element('div', 'card scroller', tree));
  return view;
}
