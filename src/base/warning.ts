/** Something that the user should know about a result. */
export interface Warning {
  /** A stable identifier for the kind of warning, such as `missing-import` or `invalid-literal`. */
  readonly code: string;
  /** One sentence that names what it is about, in the user's own prefixes. */
  readonly message: string;
  /** Whether entailments may be missing because of it. */
  readonly incomplete: boolean;
}

/** What every result says about itself. */
export interface Completeness {
  /** False if something had to be left out, so that entailments may be missing. The warnings name it. */
  readonly complete: boolean;
  readonly warnings: readonly Warning[];
}

export function completenessOf(warnings: readonly Warning[]): Completeness {
  const distinct = [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
  return { complete: !warnings.some(({ incomplete }) => incomplete), warnings: distinct };
}
