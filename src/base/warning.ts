/** Something that the user should know about a result. */
export interface Warning {
  /** A stable identifier for the kind of warning, such as `missing-import` or `invalid-literal`. */
  readonly code: string;
  /** One sentence that names what it is about, in the user's own prefixes. */
  readonly message: string;
  /** Whether entailments may be missing because of it. */
  readonly incomplete: boolean;
}
