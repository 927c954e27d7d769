const MAX_LISTED = 5;

/** `a, b and c`, cut after a few. */
export function listed<Item>(items: readonly Item[], show: (item: Item) => string = String): string {
  const shown = items.slice(0, MAX_LISTED).map(show);
  if (shown.length < items.length) shown.push(`${items.length - shown.length} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** Text in which no character of the data can command a terminal, or reorder what it shows. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}

/** A number with its noun: `counted(2, 'class', 'classes')`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  // Not toLocaleString, which takes longer to start than a small run takes.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}
