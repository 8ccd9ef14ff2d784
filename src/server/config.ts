import { MIB } from '../bundle/limits.ts';
import type { ModelInput } from '../protocol/assistant-model.ts';
import { MAX_BACKUP_BYTES } from '../protocol/backup.ts';
import { FETCH_LIMITS } from '../protocol/fetch-limits.ts';
import { SERVER_LIMITS } from '../protocol/limits.ts';

const OWN_LIMITS = {
  /** How many array items and object members a validated JSON body may have. */
  jsonItems: 200_000,
  /** Requests a minute from one account, on one node. */
  accountRequests: 6000,
  /** Requests a minute from one address that is not signed in, on one node. */
  addressRequests: 300,
  /** Wrong passwords from one address in 15 minutes, and as many wrong pairing codes. */
  addressFailures: 20,
  /** Wrong passwords for one name, from all addresses, in 15 minutes. */
  nameFailures: 50,
  /** Wrong pairing codes, from all addresses and nodes, that cancel an outstanding code. */
  pairingGuesses: 5,
  /** An account's changes of name in a minute. Everyone who is online is told of each. */
  renames: 10,
  /** An account's large bodies and replies that are in memory at a time, on one node. */
  accountTransferBytes: 256 * MIB,
  devicesPerAccount: 200,
  tokensPerAccount: 100,
  /** An account's export, zipped or not. Restore refuses a larger one. */
  exportBytes: MAX_BACKUP_BYTES,
  /** Exports at a time on one node. An account gets one of them. */
  concurrentExports: 3,
  /** The bundles that administrators may offer, and their total size. */
  offers: 200,
  offerBytes: 1024 * MIB,
  /** An account's requests to other sites at a time, on one node. */
  concurrentFetches: 32,
  /** An account's cache of other sites' replies and icons. */
  cacheBytes: 64 * MIB,
  cacheEntries: 3000,
  credentialsPerAccount: 200,
  originRequestsPerAccount: 50,
  connectors: 100,
  connectorCallMs: 60_000,
  /** An account's calls to one connector at a time, on one node. */
  concurrentConnectorCalls: 16,
  /** The body of a call, and its result. */
  connectorCallBytes: 8 * MIB,
  /** What one connector may keep for one account. */
  connectorDataBytes: 32 * MIB,
  connectorTasks: 1000,
  /** An account's extensions, the body that saves one or one of its files, and the size of them all. */
  extensions: 1000,
  extensionBytes: 4 * MIB,
  accountExtensionBytes: 32 * MIB,
  accountFiles: 5000,
  accountFileBytes: 64 * MIB,
  threads: 2000,
  /** The size of all the turns in an account's threads. */
  accountTurnBytes: 64 * MIB,
  /** An account's chats that are being answered at a time. */
  concurrentReplies: 8,
  /** How often a request is repeated that the model's provider has refused for now. */
  modelRetries: 2,
  /** Runs at a time of one account's jobs, on all nodes, and of all jobs on one node. */
  accountRunningJobs: 3,
  nodeRunningJobs: 32,
  /** Runs that wait, of one job and of one account. */
  jobQueue: 20,
  accountJobQueue: 100,
  /** The finished runs that are kept of each job. */
  jobHistory: 50,
  /** The body of a webhook or an event. */
  jobPayloadBytes: 256 * 1024,
  /** Calls a minute to one job's webhook, and runs an hour that the server's events and agents start, on one node. */
  webhookCalls: 60,
  jobEventRuns: 120,
  /** The experiments that are kept of one account. */
  experiments: 2000,
  /** An account's posts, messages and comments in a minute and in a day, on one node. */
  socialTexts: 60,
  socialDailyTexts: 3000,
  /** Its reactions, follows, blocks, deletions and changes of profile in a minute. */
  socialActions: 120,
  socialTyping: 60,
  /** Its changes of room and its read marks in a minute. */
  socialStatusChanges: 300,
  /** Its new social sockets in a minute. */
  socialConnects: 60,
  /** How often in a minute it may unblock someone or delete all that it wrote, which makes others read again. */
  socialResets: 10,
  /** The rooms that it may start in a day. */
  socialNewRooms: 30,
  /** The social events that are kept for clients that reconnect. */
  socialEvents: 2000,
  socialHeartbeatMs: 30_000,
};

export type Limits = Record<
  keyof typeof SERVER_LIMITS | keyof typeof FETCH_LIMITS | keyof typeof OWN_LIMITS,
  number
>;

export const DEFAULT_LIMITS: Limits = { ...SERVER_LIMITS, ...FETCH_LIMITS, ...OWN_LIMITS };
export const MIN_SECRET_KEY_LENGTH = 32;
export const DEFAULT_QUOTA_BYTES = 1024 * MIB;

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface OidcConfig {
  issuer: string;
  clientId: string;
  clientSecret?: string;
  /** What the sign-in button calls the provider. */
  name: string;
  /** Whether someone with no account and no invitation gets an account. */
  allowSignUp: boolean;
}

export interface Config {
  dataDir: string;
  /** A PostgreSQL URL. Without it, the database is a SQLite file in `dataDir`. */
  databaseUrl?: string;
  host: string;
  port: number;
  /** Where browsers reach the server, if that is not where it listens. It ends with a slash. */
  publicUrl?: string;
  /** How many reverse proxies stand in front of the server and add to `X-Forwarded-For`. */
  proxyCount: number;
  /** How much each account may store. */
  quotaBytes: number;
  limits: Limits;
  oidc?: OidcConfig;
  /** The origins that the server may reach at a private address, besides those that administrators add. */
  allowedOrigins?: string[];
  /** Whether administrators may add connectors that are programs, which run with the server's rights. */
  allowsPrograms?: boolean;
  /** The Python that has Imperal's SDK. */
  python?: string;
  /** What credentials are encrypted with. Without it, the key is a file in `dataDir`. */
  secretKey?: string;
  /** The language model, if variables set it. Administrators then cannot. */
  model?: ModelInput;
  /** A bearer token that reads the metrics, and nothing else. */
  metricsToken?: string;
  /** How long a node that is stopping goes on answering, so that a load balancer can notice first. */
  drainMs?: number;
}
