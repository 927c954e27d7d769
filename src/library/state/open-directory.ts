import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { hasMovedOn, readState } from '../../directory/reader.js';
import { VERSION } from '../../directory/version.js';
import { warnOfMisspeltOptions } from '../misspelt-options.js';
import { demand, type OpenOptions } from '../options.js';
import { Revision } from './revision.js';
import { droppedFlags } from './settings.js';
import { State } from './state.js';

export async function openDirectory(options: OpenOptions, pace: Pace): Promise<State> {
  const { directory, writable, create = true, lastComplete = false, files, store, endpoint, quads } = options;
  demand(typeof directory === 'string' && directory, 'directory must be a path');
  demand(!(files ?? store ?? endpoint ?? quads), 'a directory is opened by itself; add other input to it with load');
  const warnings = warnOfMisspeltOptions(options);
  const note = (code: string, message: string): void => void warnings.push({ code, message, incomplete: false });
  const home = { version: VERSION, warnings };
  const refuse = (): never => {
    throw new OxowlError('usage', `the store ${directory} is not open for writing; open it with writable: true`);
  };
  if (writable) {
    demand(!lastComplete, 'lastComplete is for a store that is only read');
    const { StoreWriter } = await import('../../directory/writer.js');
    const { writer, statements } = await StoreWriter.open(directory, create, pace);
    let isOpen = true;
    const state = new State(Revision.of(statements, options), options, {
      ...home,
      checkWritable: () => isOpen || refuse(),
      write: (...change) => writer.commit(...change),
      async close() {
        if (isOpen) await writer.close();
        isOpen = false;
      },
    });
    const dropped = droppedFlags(statements.notes.reasoning?.settings, state.revision.settings).join(' ');
    if (dropped) note('other-options', `the store was last materialized with ${dropped}, and this run is without`);
    return state;
  }
  const { manifest, statements } = await readState(directory, lastComplete, pace);
  const isStale = (): Promise<boolean> => hasMovedOn(directory, manifest, lastComplete);
  const state = new State(Revision.of(statements, options), options, {
    ...home,
    isStale,
    checkWritable: refuse,
    write: refuse,
  });
  const remedy = 'oxowl materialize --store';
  if (statements.notes.waiting) {
    note(
      'not-materialized',
      `the store has changed since it was materialized, so each run reasons anew; run ${remedy}`,
    );
  } else if (statements.notes.reasoning && !state.revision.stored) {
    note('other-options', 'the store was materialized with other options, so this run reasons anew');
  } else if (manifest.complete && manifest.complete.length < manifest.journal.length) {
    note('waiting-data', `data that was loaded since the store was materialized is left out until ${remedy} has run`);
  }
  return state;
}
