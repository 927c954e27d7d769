import { join } from 'node:path';
import { KnowledgeBase, type OpenOptions } from '../../src/index.js';
import { folderWith } from '../cli/oxowl.js';
import { PREFIXES } from '../library/turtle.js';

/** Opens TriG as a file, so that messages and questions have its prefixes. */
export function open(trig: string, options: OpenOptions = {}): Promise<KnowledgeBase> {
  const folder = folderWith({ 'input.trig': PREFIXES + trig });
  return KnowledgeBase.open({ files: [join(folder, 'input.trig')], ...options });
}

export const usually = (name: string, prerequisite: string, conclusion: string, more = '') =>
  `${name} a ox:Default ; ox:prerequisite ${prerequisite} ; ox:conclusion ${conclusion} ${more && `; ${more}`} .`;
