import { demand } from '../../base/errors.js';
import { nodeOnly } from '../../base/node-only.js';
import type { Pace } from '../../base/pace.js';
import { writePatch } from '../../statements/patch.js';
import type { BackingStore } from '../backing-store.js';
import type { RefreshOptions } from '../options.js';
import type { Revision } from '../revision.js';
import type { Edit } from './transaction.js';

/** The edit that reasons about what waits, after catching up with a backing store that others can change. */
export async function refreshOf({ backing }: Revision, { diff }: RefreshOptions, pace: Pace): Promise<Edit> {
  demand(diff === undefined || (typeof diff === 'string' && diff), 'diff must be a path');
  const catchUp = backing?.catchUp;
  let write: BackingStore['write'] | undefined;
  return {
    reasoning: 'always',
    async work(statements) {
      const caught = await catchUp?.(statements, pace);
      write = caught?.write;
      return caught?.warnings ?? [];
    },
    beforeCommit: diff === undefined ? undefined : await patchWriter(diff, pace),
    write: catchUp && (async (...change) => write?.(...change)),
  };
}

/** Written after the commit, a patch could be lost for good. */
async function patchWriter(path: string, pace: Pace): Promise<Edit['beforeCommit']> {
  const { writeFileAtomically } = await nodeOnly('writing a file', import('../../rdf/write/file.js'));
  return ({ terms }, { layers: { inferred, moved } }) =>
    writeFileAtomically(
      path,
      writePatch(terms, [inferred.removed, moved.removed], [inferred.added, moved.added]),
      pace,
    );
}
