type Child = Node | string | false | undefined;

/** An element with these children. A string only ever becomes text, which is what keeps markup in the data harmless. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const result = document.createElement(tag);
  if (className) result.className = className;
  for (const child of children) if (child) result.append(child);
  return result;
}

export function button(className: string, label: string, action: () => void): HTMLButtonElement {
  const result = element('button', className, label);
  result.type = 'button';
  result.addEventListener('click', action);
  return result;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function failure(error: unknown): HTMLElement {
  return element('pre', 'failure', error instanceof Error ? error.message : String(error));
}

/** Shows that something is being fetched, and then the result or the failure, unless the place was filled anew. */
export async function fill(place: HTMLElement, content: () => Promise<Node>): Promise<void> {
  const waiting = element('p', 'hint', 'Working…');
  place.replaceChildren(waiting);
  waiting.replaceWith(await content().catch(failure));
}

export function save(name: string, content: Blob): void {
  const link = element('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function searchField(label: string): HTMLInputElement {
  const field = element('input');
  field.type = 'search';
  field.placeholder = label;
  field.ariaLabel = label;
  return field;
}
