import { daml } from '../../plugins/daml/index.js';
import { keys } from '../../plugins/keys/index.js';
import type { Plugin } from '../owl/plugin.js';

export const BUILT_IN_PLUGINS: readonly Plugin[] = [daml, keys];
