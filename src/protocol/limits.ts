import { MIB } from '../bundle/limits.ts';

export const API_PATH = 'api/v1';
/** Where the API has the catalog of the bundles that administrators offer. */
export const OFFERS_CATALOG_PATH = '/offers/registry.json';

/** The limits that both the browser and the server know. `docs/server.md` lists them. */
export const SERVER_LIMITS = {
  /** The body of any request that has no limit of its own. */
  bodyBytes: 64 * 1024,
  /** The body of a sync or data request. A bundle's largest value fits, even in a script of three bytes a letter. */
  syncBodyBytes: 64 * MIB,
  /** How deeply the JSON in a request may nest. */
  jsonDepth: 100,
  changesPerPush: 500,
  /** A page of changes, or a push, ends with the change that takes it past this many characters. */
  batchLength: 4 * MIB,
  losersPerChange: 100,
  claimsPerRequest: 100,
  claimDurationMs: 86_400_000,
  /** Sockets only announce changes, so a client has nothing long to send. */
  socketMessageBytes: 1024,
  socketsPerAccount: 100,
  minPasswordLength: 8,
} as const;
