import { contexts } from '../../plugins/contexts/index.js';
import { daml } from '../../plugins/daml/index.js';
import { defaults } from '../../plugins/defaults/index.js';
import { federation } from '../../plugins/federation/index.js';
import { keys } from '../../plugins/keys/index.js';
import type { Plugin } from '../owl/plugin.js';

export const BUILT_IN_PLUGINS: readonly Plugin[] = [contexts, daml, keys, defaults, federation];
