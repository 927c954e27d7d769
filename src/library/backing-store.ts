import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Change, Statements } from '../statements/statements.js';

/** Where the statements are kept beside memory: a store directory, or a user's own Oxigraph store. */
export interface BackingStore {
  /** The version of oxowl that is running, if inferences can come from another. */
  readonly version?: string;
  /** What opening it noticed. */
  readonly warnings?: readonly Warning[];
  /** Throws unless it takes changes. */
  checkWritable?(): void;
  /** Spells what a change added as it will be kept. */
  adopt?(statements: Statements): Promise<void>;
  /** Repeats a change that the statements have undergone, wholly or not at all. `last` runs when nothing else can fail. */
  write(statements: Statements, change: Change, pace: Pace, last?: () => Promise<void>): Promise<void>;
  /** If others can change it: makes the statements assert what it does, and gives the way to write what follows. */
  catchUp?(statements: Statements, pace: Pace): Promise<{ warnings: readonly Warning[]; write: BackingStore['write'] }>;
  /** Writes the statements anew, and removes all earlier states. */
  compact?(statements: Statements, pace: Pace): Promise<void>;
  /** Whether data waits in it now, which may be later than it was opened. */
  dataWaits?(): Promise<boolean>;
  isStale?(): Promise<boolean>;
  close?(): Promise<void>;
}
