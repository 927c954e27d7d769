/** How a server is set up. The command line has a flag for each of these, and gives the defaults. */
export interface Settings {
  /** The address, or name, to listen on. */
  readonly host: string;
  /** 0 takes a free one. */
  readonly port: number;
  readonly allowUpdate: boolean;
  /** What updates must carry as their bearer token. */
  readonly token?: string;
  /** The names by which clients reach the server, beside `localhost` and IP addresses. */
  readonly serverNames: readonly string[];
  /** The origins whose pages may use the server. `*` lets every page read. */
  readonly cors: readonly string[];
  /** Seconds that one request may work. */
  readonly timeout: number;
  /** Bytes. */
  readonly maxBody: number;
  readonly maxRows: number;
  /** How many requests may wait for their turn. */
  readonly maxQueue: number;
  /** The most percent by which a PUT may shrink its graph. */
  readonly maxShrink?: number;
}

/** Where the server tells its operator what clients are not to see. */
export type Log = (message: string) => void;
