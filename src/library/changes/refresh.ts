import { demand } from '../../base/errors.js';
import { nodeOnly } from '../../base/node-only.js';
import type { Pace } from '../../base/pace.js';
import { writePatch } from '../../statements/patch.js';
import type { BackingStore } from '../backing-store.js';
import type { RefreshOptions } from '../options.js';
import type { Revision } from '../revision.js';
import type { Edit } from './transaction.js';

/** The edit that reasons about what waits, after catching up with a backing store that others can change. */
export async function refreshOf(
  { backing }: Revision,
  { diff, diffAppend }: RefreshOptions,
  pace: Pace,
): Promise<Edit> {
  demand(diff === undefined || (typeof diff === 'string' && diff), 'diff must be a path');
  demand(diffAppend === undefined || (typeof diffAppend === 'string' && diffAppend), 'diffAppend must be a path');
  demand(diff === undefined || diff !== diffAppend, 'diff would overwrite the file of diffAppend');
  const catchUp = backing?.catchUp;
  let write: BackingStore['write'] | undefined;
  return {
    reasoning: 'always',
    async work(statements) {
      const caught = await catchUp?.(statements, pace);
      write = caught?.write;
      return caught?.warnings ?? [];
    },
    beforeCommit: (diff ?? diffAppend) === undefined ? undefined : await patchWriter(diff, diffAppend, pace),
    write: catchUp && (async (...change) => write?.(...change)),
  };
}

/** Written after the commit, a patch could be lost for good. */
async function patchWriter(
  diff: string | undefined,
  diffAppend: string | undefined,
  pace: Pace,
): Promise<Edit['beforeCommit']> {
  const { writeFileAtomically } = await nodeOnly('writing a file', import('../../rdf/write/file.js'));
  const { appendPatch } = await nodeOnly('writing a file', import('../../store/patch-file.js'));
  return async ({ terms }, { layers: { inferred, moved } }) => {
    const [removed, added] = [
      [inferred.removed, moved.removed],
      [inferred.added, moved.added],
    ];
    const isEmpty = [...removed, ...added].every(({ size }) => size === 0);
    if (diff !== undefined) await writeFileAtomically(diff, writePatch(terms, removed, added), pace);
    if (diffAppend !== undefined) await appendPatch(diffAppend, writePatch(terms, removed, added), isEmpty, pace);
  };
}
