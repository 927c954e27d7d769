import { rmSync } from 'node:fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const drafts = new Set<string>();

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

/** A program that listens for the signal decides for itself. Any other ends by it, as it would have. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeDrafts();
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}

/** Removes the file if the process ends before the returned function is called. */
export function guardDraft(path: string): () => void {
  if (drafts.size === 0) {
    process.on('exit', removeDrafts);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  drafts.add(path);
  return () => {
    drafts.delete(path);
    if (drafts.size > 0) return;
    process.off('exit', removeDrafts);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
