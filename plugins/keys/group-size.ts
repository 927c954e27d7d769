/** Fewer names than this are never an unusual group. */
export const LARGE_GROUP = 10;
