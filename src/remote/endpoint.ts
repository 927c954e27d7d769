/** Who oxowl is to a store. `user` and `password` answer Basic and Digest, and `token` is sent as a Bearer token. */
export interface Credentials {
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
}

/** An external store that speaks the SPARQL 1.1 Protocol. */
export interface Endpoint extends Credentials {
  /** Where it takes queries. */
  readonly url: string;
  /** Where it takes updates, if not at `url`. */
  readonly updateUrl?: string;
  /** The IRIs of the graphs to read, `default` for the unnamed one. By default, all but oxowl's and the system's. */
  readonly graphs?: readonly string[];
  /** The graph that inferences are published to, and that is never read. By default, `urn:oxowl:inferred`. */
  readonly inferredGraph?: string;
}

/** How long things are waited for. */
export const PATIENCE = {
  /** Before the first retry. Each further one waits twice as long. */
  retryMilliseconds: 250,
  /** Between two signs of life from a run that publishes. */
  beatMilliseconds: 1000,
};
