import type { ErrorCode } from '../base/errors.js';

export const Exit = { Yes: 0, No: 1, BadInput: 2, Undecided: 3 } as const;
export type Exit = (typeof Exit)[keyof typeof Exit];

export const EXIT_OF_ERROR: Readonly<Record<ErrorCode, Exit>> = {
  usage: Exit.BadInput,
  io: Exit.BadInput,
  syntax: Exit.BadInput,
  malformed: Exit.BadInput,
  locked: Exit.BadInput,
  'bad-store': Exit.BadInput,
  inconsistent: Exit.No,
  'no-extension': Exit.No,
  'large-group': Exit.No,
  shrinkage: Exit.No,
  incomplete: Exit.Undecided,
  limit: Exit.Undecided,
  timeout: Exit.Undecided,
  aborted: Exit.Undecided,
};

export const EXIT_OF_ANSWER = {
  consistent: Exit.Yes,
  entailed: Exit.Yes,
  inconsistent: Exit.No,
  'not entailed': Exit.No,
  unknown: Exit.Undecided,
} as const;
