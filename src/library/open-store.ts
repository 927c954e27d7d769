import { demand, OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { droppedFlags } from '../statements/settings.js';
import { dataWaits } from '../store/manifest.js';
import { demandManifest, hasMovedOn, readState } from '../store/reader.js';
import { VERSION } from '../store/version.js';
import { warnOfMisspeltOptions } from './misspelt-options.js';
import type { OpenOptions } from './options.js';
import { Revision } from './revision.js';

export async function openDirectory(options: OpenOptions, pace: Pace): Promise<Revision> {
  const { directory, writable, create = true, lastComplete = false, files, store, endpoint, quads } = options;
  demand(typeof directory === 'string' && directory, 'directory must be a path');
  demand(!(files ?? store ?? endpoint ?? quads), 'a directory is opened by itself; add other input to it with load');
  const warnings = warnOfMisspeltOptions(options);
  const note = (code: string, message: string): void => void warnings.push({ code, message, incomplete: false });
  const backing = { version: VERSION, warnings };
  const refuse = (): never => {
    throw new OxowlError('usage', `the store ${directory} is not open for writing; open it with writable: true`);
  };
  if (writable) {
    demand(!lastComplete, 'lastComplete is for a store that is only read');
    const { StoreWriter } = await import('../store/writer.js');
    const { writer, statements } = await StoreWriter.open(directory, create, pace);
    let isOpen = true;
    const revision = Revision.of(statements, options, {
      ...backing,
      checkWritable: () => isOpen || refuse(),
      write: (...change) => writer.commit(...change),
      compact: (...state) => writer.compact(...state),
      async close() {
        if (isOpen) await writer.close();
        isOpen = false;
      },
    });
    const dropped = droppedFlags(statements.notes.reasoning?.settings, revision.settings).join(' ');
    if (dropped) note('other-options', `the store was last materialized with ${dropped}, and this run is without`);
    return revision;
  }
  const { manifest, statements } = await readState(directory, lastComplete, pace);
  const isStale = (): Promise<boolean> => hasMovedOn(directory, manifest, lastComplete);
  const revision = Revision.of(statements, options, {
    ...backing,
    isStale,
    dataWaits: async () => dataWaits(await demandManifest(directory)),
    checkWritable: refuse,
    write: refuse,
  });
  const remedy = 'oxowl materialize --store';
  if (statements.notes.waiting) {
    note(
      'not-materialized',
      `the store has changed since it was materialized, so each run reasons anew; run ${remedy}`,
    );
  } else if (statements.notes.reasoning && !revision.stored) {
    note('other-options', 'the store was materialized with other options, so this run reasons anew');
  } else if (manifest.complete && dataWaits(manifest)) {
    note('waiting-data', `data that was loaded since the store was materialized is left out until ${remedy} has run`);
  }
  return revision;
}
