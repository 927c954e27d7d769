import { cluster } from '../../plugins/cluster/index.js';
import { contexts } from '../../plugins/contexts/index.js';
import { daml } from '../../plugins/daml/index.js';
import { defaults } from '../../plugins/defaults/index.js';
import { federation } from '../../plugins/federation/index.js';
import { keys } from '../../plugins/keys/index.js';
import { rules } from '../../plugins/rules/index.js';
import type { BuiltInPlugin } from '../reasoner/extension-points.js';

// The one file of the core that knows plugins by name.

export const BUILT_IN_PLUGINS: readonly BuiltInPlugin[] = [daml, keys, rules, defaults, contexts, federation, cluster];

/** What the first plugin that has an answer says. */
export function firstAnswer<T>(ask: (plugin: BuiltInPlugin) => T | undefined): T | undefined {
  for (const plugin of BUILT_IN_PLUGINS) {
    const answer = ask(plugin);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

// What plugins add to the public interface.

export { joinCluster } from '../../plugins/cluster/index.js';
export type { DefaultsReport } from '../../plugins/defaults/report.js';
export type { Finding } from '../../plugins/keys/finding-writer.js';
export type { ValidationReport } from '../../plugins/keys/report.js';

export const loadKeysReport = (): Promise<typeof import('../../plugins/keys/report.js')> =>
  import('../../plugins/keys/report.js');
export const loadReportFormats = (): Promise<typeof import('../../plugins/keys/report-formats.js')> =>
  import('../../plugins/keys/report-formats.js');
export const loadDefaultsReport = (): Promise<typeof import('../../plugins/defaults/report.js')> =>
  import('../../plugins/defaults/report.js');
